"""Small forms for the log: a bulk change, history, deleted contacts, a pin, and the operator on duty."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtWidgets import QLineEdit, QWidget

from app import wording
from app.editing.bulk import changed_together, history_of
from app.entry.heading import set_beam_locator
from app.entry.session import EntrySession
from resources.words import Trouble, tr
from rules.contact import Contact
from ui.dialogs.form import Form, add_row, form_layout
from ui.table import Heading, Table, TableRow
from ui.widgets import paragraph

Texts = dict[str, str]
_TRIED = 200  # contacts


class Questions(Form):
    """A few lines of text. Each question is a title, what it holds at first, and a hint."""

    def __init__(
        self, parent: QWidget, title: str, intro: str, questions: Mapping[str, tuple[str, str, str]],
        take: Callable[[Texts], None],
    ) -> None:  # fmt: skip
        super().__init__(parent, title, tr("OK"))
        self._take, self.fields, layout = take, dict[str, QLineEdit](), form_layout()
        for name, (label, text, hint) in questions.items():
            self.fields[name] = QLineEdit(text, placeholderText=hint)
            add_row(layout, label, self.fields[name])
        self.set_body(paragraph(intro), layout)

    def submit(self) -> None:
        self._take({name: field.text() for name, field in self.fields.items()})
        self.accept()


def ask_bulk(parent: QWidget, desk: EntrySession, contacts: Sequence[Contact]) -> None:
    def take(texts: Texts) -> None:
        event = desk.logbook.event
        changed_together(contacts[:_TRIED], texts, event)  # so that the form says what cannot be used
        desk.logbook.edit_in_turn(
            contacts, lambda now, progress: changed_together(now, texts, event, progress), desk.stored
        )
        desk.entry.go_to("start")

    questions = {
        "shift": (tr("Shift the time by"), "", tr("+9 (minutes), -11h, -1:30 or +1d")),
        "band": (tr("Band or MHz"), "", ""),
        "mode": (tr("Mode"), "", ""),
        "operator": (tr("Operator"), "", ""),
    }
    if desk.logbook.event.rules.numbers_transmitters:
        questions["transmitter_id"] = (tr("Transmitter"), "", tr("0 or 1"))
    if desk.logbook.event.rules.own_field:
        questions["location"] = (tr("Our location"), "", "")
    for name, part in desk.logbook.event.rules.words.items():
        questions[f"sent.{name}"] = (tr("Our {field}", field=part.title), "", "")
    questions["call"] = (tr("Their call"), "", "")
    if desk.logbook.event.rules.location:
        questions["their_location"] = (tr("Their location"), "", "")
    count = wording.contact_count(len(contacts))
    intro = tr("This changes {count}, as one step to undo. What is left empty stays as it is.", count=count)
    Questions(parent, tr("Change the selection"), intro, questions, take).open()


def ask_pin(parent: QWidget, desk: EntrySession, call: str) -> None:
    def show_understood(text: str) -> None:
        try:
            form.say(desk.pins.understood(text), "plain")
        except Trouble as trouble:
            form.say(str(trouble), "wait")
        form.message.show()  # even when empty, so that the form does not jump

    pin = desk.pins.pin_on(call)
    questions = {
        "call": (tr("Station"), call, ""),
        "text": (tr("Note or sked"), pin.text if pin else "", tr("such as: 23 cm at 0715, or 3:45 pm")),
    }
    intro = tr(
        "It shows on the board, and when the call is typed. A time in it brings a reminder: UTC, unless"
        " you add am, pm or local. Empty unpins."
    )
    form = Questions(parent, tr("Pin a note"), intro, questions, lambda texts: desk.pins.pin(**texts))
    form.fields["text"].textChanged.connect(show_understood)
    show_understood(form.fields["text"].text())
    form.resize(form.width(), form.height() + 2 * form.message.fontMetrics().lineSpacing())
    form.fields["text" if call else "call"].setFocus()
    form.open()


def ask_beam_locator(parent: QWidget, desk: EntrySession) -> None:
    intro = tr(
        "Beam headings start from here when the contest's exchange has no locator. "
        "With none, they start from the middle of your country or call area."
    )
    questions = {"typed": (tr("Our locator"), desk.settings.beam_locator, "KO29")}

    def take(texts: Texts) -> None:
        set_beam_locator(desk, texts["typed"])
        if desk.has_log:
            desk.entry.refresh()

    Questions(parent, tr("Beam headings"), intro, questions, take).open()


def ask_operator(parent: QWidget, desk: EntrySession) -> None:
    setup = desk.logbook.setup
    questions = {"call": (tr("Operator"), setup.operator, tr("a callsign"))}
    if desk.logbook.event.rules.numbers_transmitters:
        questions["transmitter_id"] = (tr("Transmitter"), setup.transmitter_id or "0", tr("0 or 1"))
    intro = tr("The operator on duty is recorded with each contact from now on.")
    form = Questions(
        parent, tr("Operator on duty"), intro, questions, lambda texts: desk.set_operator(**texts)
    )
    form.fields["call"].selectAll()
    form.open()


class HistoryDialog(Form):
    def __init__(self, parent: QWidget, desk: EntrySession, contact: Contact) -> None:
        super().__init__(parent, tr("History of {call}", call=contact.call), tr("&Go back to this one"))
        self.desk, self._versions = desk, history_of(contact, desk.logbook)
        self.table = Table(tr("History"))
        self.table.set_headings(
            [Heading(tr("UTC"), 15), Heading(tr("Action"), 20), Heading(tr("Change"), prose=True)]
        )
        self.table.list_rows([TableRow((each.when, each.action, each.changes)) for each in self._versions])
        self.table.chosen = lambda _: self.submit()
        self.set_body(self.table, width=980, height=340)
        self.table.selectRow(len(self._versions) - 1)
        self.table.setFocus()

    def submit(self) -> None:
        self.desk.logbook.edit([self._versions[self.table.currentIndex().row()].contact], self.desk.stored)
        self.desk.entry.go_to("start")
        self.accept()


class DeletedDialog(Form):
    def __init__(self, parent: QWidget, desk: EntrySession) -> None:
        super().__init__(parent, tr("Deleted contacts"), tr("&Bring back"))
        self.desk, self._deletions = desk, desk.logbook.history.deletions()
        self.table = Table(tr("Deleted contacts"))
        self.table.setSelectionMode(Table.SelectionMode.ExtendedSelection)
        self.table.set_headings([
            Heading(tr("UTC"), 12), Heading(tr("Band"), 6), Heading(tr("Call"), 12, bold=True),
            Heading(tr("Sent")), Heading(tr("Rcvd")), Heading(tr("Deleted"), 12),
        ])  # fmt: skip
        self.table.empty_text = tr("No contact has been deleted.")
        self.table.rows.row_at = self._row_at
        self.table.set_count(len(self._deletions))
        self.table.chosen = lambda _: self.submit()
        self.set_body(self.table, width=800, height=340)
        self.table.selectRow(0)
        self.table.setFocus()

    def _row_at(self, row: int) -> TableRow:
        contact, deleted = self._deletions[row].value, self._deletions[row].made
        sent, received = (" ".join(parts.values()) for parts in (contact.sent, contact.received))
        return TableRow(
            (
                f"{contact.time:%d %b %H:%M}",
                contact.band,
                contact.call,
                sent,
                received,
                f"{deleted:%d %b %H:%M}",
            )
        )

    def submit(self) -> None:
        if contacts := [self._deletions[row].value for run in self.table.selected_runs() for row in run]:
            self.desk.logbook.edit(contacts, self.desk.stored)
        self.desk.notices.clear("deleted")
        self.accept()
