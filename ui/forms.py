"""Opens the forms. Each is imported when it is asked for, to keep the start short."""

from app.files import config_folder, data_folder
from app.panes.ladder import Ladder
from resources.words import Trouble, tr
from rules.contact import Contact
from ui.shell import Shell
from ui.widgets import paragraph


def read_contests(window: Shell) -> None:
    """For a worker. A form that offers every contest would otherwise read all their files as it opens."""
    from rules.library.upcoming import diary

    now = window.desk.real_time()
    diary(now.date(), window.desk.catalogue, now)


def entry(window: Shell) -> None:
    from ui.dialogs.contest import EntryDialog

    EntryDialog(window, window.desk, window.desk.logbook.tally.entered, window.desk.set_event).open()


def details(window: Shell) -> None:
    from ui.dialogs.details import DetailsDialog

    DetailsDialog(window, window.desk).open()


def export(window: Shell) -> None:
    from ui.dialogs.export import ExportDialog

    window.desk.need_real_log()

    def mend(contact: Contact, field: str) -> None:
        window.log.edit(contact, field)
        window.log.editor.replace_then(lambda: export(window))

    ExportDialog(window, window.desk, window.log.selected(), mend).open()


def keys(window: Shell) -> None:
    from ui.dialogs.keys import KeysDialog

    KeysDialog(window, window.desk, window.commands).open()


def bulk(window: Shell) -> None:
    from ui.dialogs.editing import ask_bulk

    if not (selected := window.log.selected()):
        raise Trouble(
            tr("Select the contacts first: go to the log, then Shift with the arrows, or Ctrl+A for all.")
        )
    ask_bulk(window, window.desk, selected)


def history(window: Shell) -> None:
    from ui.dialogs.editing import HistoryDialog

    HistoryDialog(window, window.desk, window.log.selected_or_last()[-1]).open()


def deleted(window: Shell) -> None:
    from ui.dialogs.editing import DeletedDialog

    DeletedDialog(window, window.desk).open()


def pin(window: Shell) -> None:
    from ui.dialogs.editing import ask_pin

    selected, subject = window.log.selected(), Ladder(window.desk.entry).subject()
    chosen = window.docks.board.chosen_call() or window.docks.grid.chosen_call()
    call = chosen or next((each.call for each in (*selected, subject) if each), "")
    ask_pin(window, window.desk, call)


def operator(window: Shell) -> None:
    from ui.dialogs.editing import ask_operator

    ask_operator(window, window.desk)


def beam_locator(window: Shell) -> None:
    from ui.dialogs.editing import ask_beam_locator

    ask_beam_locator(window, window.desk)


def about(window: Shell) -> None:
    from app.formats.submission import created_by
    from ui.dialogs.form import Form

    form = Form(window, tr("About"))
    words = tr(
        "{version} is free software under the MIT licence. It uses Qt and Hamlib under the LGPL, "
        "Jim Reisert AD1C's country file, outlines from Natural Earth, and typefaces made from DejaVu.\n\n"
        "Settings: {settings}\nBackups and the fault log: {data}",
        version=created_by(),
        settings=config_folder(),
        data=data_folder(),
    )
    form.set_body(paragraph(words))
    form.open()


def backups(window: Shell) -> None:
    from ui.dialogs.backups import BackupsDialog

    BackupsDialog(window, window.desk).open()
