"""The ways into a log: new, open, recent and import."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMenu

from app.files import logs_folder
from app.lookup.shires import load_places
from app.notices import Notice
from app.settings.paths import name_to_offer, readable, using
from resources.words import tr, trn
from ui.file_chooser import choose_files
from ui.shell import Shell


def folder_of(window: Shell) -> Path:
    return window.desk.real_logbook.path.parent if window.desk.has_log else logs_folder()


def new_log(window: Shell) -> None:
    from ui.dialogs.contest import NewLogDialog

    window.desk.end_practice()  # the form goes by the real date
    NewLogDialog(window, window.desk, window.commands).open()


def _is_log(path: Path) -> bool:
    if path.suffix == ".hilltop":
        return True
    from app.formats.detect import opens_as_log

    with using(path):
        return path.is_file() and opens_as_log(path)


def _open(window: Shell, path: Path, soon: bool, then: Callable[[], object] = lambda: None) -> None:
    if soon:
        window.desk.open_soon(path, then)
    else:
        window.desk.open(path)
        then()


def open_files(window: Shell, paths: Sequence[Path], *, soon: bool = False) -> None:
    """A Hilltop log opens, now or `soon`; anything else is offered for import."""
    if len(paths) == 1 and _is_log(paths[0]):
        _open(window, paths[0], soon)
    else:
        import_files(window, paths, soon=soon)


def import_files(window: Shell, paths: Sequence[Path], *, soon: bool = False) -> None:
    """Another laptop's log is merged; anything else is shown first."""
    window.desk.need_real_log()
    logs = list(filter(_is_log, paths))
    sheets = [path for path in paths if path not in logs]
    if logs and not window.desk.has_log:
        rest = [*logs[1:], *sheets]
        _open(window, logs[0], soon, lambda: import_files(window, rest) if window.desk.has_log else None)
        return
    if logs:
        from app.sync.file_merge import merge_at_desk

        merge_at_desk(window.desk, logs)
    if sheets:
        from ui.dialogs.importing import ImportDialog

        ImportDialog(window, window.desk, sheets, window.desk.callbook).open()


def _attempting(window: Shell, use: Callable[[Shell, list[Path]], None]) -> Callable[[list[Path]], None]:
    return lambda paths: window.commands.attempt(partial(use, window, paths))


def choose_log(window: Shell) -> None:
    pattern = tr("Hilltop logs (*.hilltop);;Other loggers' files (*)")
    mode = QFileDialog.FileMode.ExistingFiles
    choose_files(
        window,
        tr("Open a log"),
        mode,
        folder_of(window),
        _attempting(window, partial(open_files, soon=True)),
        pattern,
    )


def choose_import(window: Shell) -> None:
    window.desk.need_real_log()
    mode = QFileDialog.FileMode.ExistingFiles
    choose_files(
        window,
        tr("Import contacts"),
        mode,
        folder_of(window),
        _attempting(window, partial(import_files, soon=True)),
    )


def choose_shires(window: Shell) -> None:
    def load(window: Shell, paths: list[Path]) -> None:
        loaded = trn(
            "The shire list has 1 shire, and is kept for every log.",
            "The shire list has {count} shires, and is kept for every log.",
            load_places(paths[0]),
        )
        window.desk.notices.post("command", Notice(loaded, "good"))

    title, mode = tr("The sponsor's shire list: a CSV file, or Shire.db3"), QFileDialog.FileMode.ExistingFile
    choose_files(window, title, mode, folder_of(window), _attempting(window, load))


def choose_calls(window: Shell) -> None:
    def load(window: Shell, paths: list[Path]) -> None:
        window.desk.long_work.run(partial(window.desk.callbook.load, paths[0]), tell)

    def tell(count: int) -> None:
        loaded = trn(
            "1 callsign will be offered in every log.",
            "{count:,} callsigns will be offered in every log.",
            count,
        )
        window.desk.notices.post("command", Notice(loaded, "good"))

    title = tr("MASTER.SCP, an N1MM call-history file, or VKCL's Name.db3")
    choose_files(
        window, title, QFileDialog.FileMode.ExistingFile, folder_of(window), _attempting(window, load)
    )


def save_copy(window: Shell) -> None:
    window.desk.need_real_log()
    start = name_to_offer(window.desk.folder_warning.folder_for_copy / window.desk.logbook.path.name)
    title, mode = tr("Save a copy, and carry on in it"), QFileDialog.FileMode.AnyFile
    choose_files(
        window, title, mode, start, _attempting(window, lambda _, paths: window.desk.save_copy(paths[0]))
    )


def list_recent(window: Shell, menu: QMenu) -> None:
    menu.clear()
    for number, name in enumerate(window.desk.settings.recent, 1):
        action = menu.addAction(f"&{number % 10}  {readable(Path(name).stem).replace('&', '&&')}")
        action.triggered.connect(
            lambda _=False, path=Path(name): window.commands.attempt(partial(window.desk.open_soon, path))
        )
    if menu.isEmpty():
        menu.addAction(tr("No logs yet")).setEnabled(False)
