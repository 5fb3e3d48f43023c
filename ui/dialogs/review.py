"""The page after the contest, to view, print or save."""

from collections.abc import Generator
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QDialog, QFileDialog, QTextBrowser

from app.files import check_name, unused, write_whole
from app.freeing import free_slowly
from app.progress import Progress
from app.settings.paths import name_to_offer, readable, using
from app.submit.review import Review, Snapshot, snapshot_of
from app.submit.review_page import Page
from resources.words import tr
from ui.background import Background
from ui.dialogs.form import Form
from ui.file_chooser import choose_files
from ui.review_drawing import Paths, map_image, paths_in, pdf_of, png_of, print_on
from ui.shell import Shell

_ROWS = 100  # of the log at a time: Qt would hold the window while it laid out thousands


class ReviewDialog(Form):
    def __init__(self, window: Shell) -> None:
        super().__init__(window, tr("After the contest"))
        self._desk = desk = window.desk
        self._log_path = desk.logbook.path
        self.view = QTextBrowser()
        self.view.setAccessibleName(tr("Page"))
        self.view.setOpenLinks(False)
        self.view.setStyleSheet("QTextBrowser { background: white; }")
        self.view.document().setDocumentMargin(16)
        self.view.anchorClicked.connect(self._turn_to)
        self.background = Background(desk.post, self._failed)
        self._outputs = [
            self.add_button(tr("&Print…"), self._choose_printer),
            self.add_button(tr("Save as &HTML…"), partial(self._choose_file, ".html")),
            self.add_button(tr("Save as P&DF…"), partial(self._choose_file, ".pdf")),
        ]
        self.set_body(self.view, self.background, width=840, height=700)
        self.view.setFocus()
        self.finished.connect(self._forget)
        self._page: Page | None = None
        self._offer(False)
        snapshot = snapshot_of(desk)
        self.background.run(partial(_make_page, snapshot), self._draw_map)

    def _forget(self) -> None:
        """A closed form may stay in memory for hours."""
        self.background.cancel()
        free_slowly(self._page)
        self._page = None

    def _offer(self, offered: bool) -> None:
        for button in self._outputs:
            button.setEnabled(offered and self._page is not None)

    def _failed(self, text: str) -> None:
        self.say(text)
        self._offer(True)

    def _draw_map(self, made: tuple[Page, Paths]) -> None:
        """Here, since the window's fonts are not for another thread."""
        image = map_image(made[1])
        self.background.run(lambda _: png_of(image), partial(self._show, made[0]))

    def _show(self, page: Page, map_png: bytes) -> None:
        self._page, page.map_png = page, map_png
        self._list_from(0)
        self._offer(True)

    def _turn_to(self, link: QUrl) -> None:
        self._list_from(int(link.fragment()))

    def _list_from(self, first: int) -> None:
        assert self._page
        count, links = len(self._page.log), []
        for start in range(0, count, _ROWS):
            # A long log has links only to the pages nearby, and to every tenth or hundredth further off.
            page, away = start // _ROWS, abs(start - first) // _ROWS
            if away and (away < 10 or not page % (10 if away < 100 else 100) or start + _ROWS >= count):
                words = tr("Contacts {first:,}–{last:,}", first=start + 1, last=min(count, start + _ROWS))
                links.append((start, words if start else tr("First page")))
        self.view.setHtml(self._page.html(range(first, first + _ROWS), figures=not first, links=links))

    def _start_output(self) -> Page:
        assert self._page
        self.say("")
        self.view.setFocus()
        self._offer(False)
        return self._page

    def _end_output(self, words: str) -> None:
        self.say(words, "good")
        self._offer(True)

    def _choose_file(self, suffix: str) -> None:
        self._desk.need_real_log()
        start = name_to_offer(self._log_path.with_name(f"{self._log_path.stem}-review{suffix}"))
        choose_files(
            self, tr("Save the page"), QFileDialog.FileMode.AnyFile, start,
            lambda paths: self._save(paths[0], suffix), f"*{suffix}",
        )  # fmt: skip

    def _save(self, path: Path, suffix: str) -> None:
        page, run = self._start_output(), self.background.run
        if suffix == ".pdf":
            self.background.run_in_steps(
                partial(pdf_of, page), lambda pdf: run(lambda _: _write(path, suffix, pdf), self._end_output)
            )
        else:
            run(lambda progress: _write(path, suffix, page.encoded(progress)), self._end_output)

    def _choose_printer(self) -> None:
        self._desk.need_real_log()
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        assert self._page
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(self._page.title)

        def send(page: Page, progress: Progress) -> Generator[None, None, str]:
            yield from print_on(printer, page, progress)
            if path := printer.outputFileName():
                return tr("Saved {path}.", path=path)
            return tr("Sent to {printer}.", printer=printer.printerName())

        def chosen(accepted: int) -> None:
            if accepted:
                self.background.run_in_steps(partial(send, self._start_output()), self._end_output)

        dialog = QPrintDialog(printer, self)
        dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.finished.connect(chosen)
        QDialog.open(dialog)  # PySide gives QPrintDialog only the `open` that takes a slot


def _make_page(snapshot: Snapshot, progress: Progress) -> tuple[Page, Paths]:
    page = Page(Review(snapshot, progress), progress)
    page.html(range(0), figures=False)  # the first time, this compiles the template
    return page, paths_in(page.review)


def _write(path: Path, suffix: str, content: bytes) -> str:
    """No file is written over: the chooser has not asked about that."""
    check_name(path)
    with using(path):
        path = unused(path if path.suffix.lower() == suffix else path.with_name(path.name + suffix))
        write_whole(path, content)
    return tr("Saved {path}.", path=readable(str(path)))
