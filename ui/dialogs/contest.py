"""The new-log form, and the same fields for changing an open log's contest and entry."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLineEdit, QWidget

from app.log.naming import usual_name
from app.log.setup import Setup, checked_call, checked_location, new_setup
from app.lookup.loading import report_mistakes
from app.session import Session
from resources.words import Trouble, tr
from rules.definition.event import Event
from ui.command import Commands
from ui.dialogs.date_note import DateNote
from ui.dialogs.event_form import EventForm
from ui.dialogs.form import Form, add_row, form_layout
from ui.path_field import PathField
from ui.widgets import paragraph


def _fit(dialog: Form) -> None:
    """Contests ask for more or fewer options. Qt lays the new ones out only once it is idle."""

    def fit() -> None:
        dialog.resize(dialog.width(), dialog.sizeHint().height())
        room, frame = dialog.screen().availableGeometry(), dialog.frameGeometry()
        if frame.bottom() > room.bottom():
            dialog.move(frame.left(), max(room.top(), room.bottom() - frame.height()))

    QTimer.singleShot(0, dialog, fit)


@contextmanager
def _blaming(field: QLineEdit) -> Iterator[None]:
    try:
        yield
    except Trouble:
        field.setFocus()
        raise


class NewLogDialog(Form):
    def __init__(self, parent: QWidget, desk: Session, commands: Commands) -> None:
        super().__init__(parent, tr("New log"), tr("Start logging"))
        self.desk = desk
        settings, now = desk.settings, desk.clock()
        self.form = EventForm(
            now.date(), settings.contest, settings.call, settings.locations, desk.catalogue, now
        )
        report_mistakes(desk)  # the form has just read the folder again
        self.hours, self.note, self.file = paragraph(), DateNote(), PathField()
        place = form_layout()
        add_row(place, tr("Save as"), self.file)
        if not desk.has_log:
            self.add_button(tr("&Open or import a log…"), lambda: self._instead(commands, "open"))
            self.add_button(tr("&Join a team…"), lambda: self._instead(commands, "join"))
        self.form.changed.connect(self._follow)
        self.set_body(self.form, self.hours, self.note, place, width=560)
        self._follow()
        (self.form.contest if settings.call else self.form.call).setFocus()

    def _follow(self) -> None:
        form = self.form
        self.hours.setText(form.hours_text())
        self.note.show_day(form.edition, form.day.day)
        _fit(self)
        if not self.file.isModified():
            self.file.setText(str(self.desk.place_for(*self._name_words())))

    def _name_words(self) -> tuple[str, ...]:
        form = self.form
        return form.call.text(), form.contest.currentData(), form.day.day.isoformat()

    def _instead(self, commands: Commands, name: str) -> None:
        self.reject()
        commands.actions[name].trigger()

    def submit(self) -> None:
        form = self.form
        with _blaming(form.day):
            form.day.checked()
        event = form.chosen_event()
        with _blaming(form.call):
            checked_call(event.call)
        with _blaming(form.location):
            checked_location(event, form.location.text())
        setup = new_setup(event, form.location.text(), form.words.checked(event))
        with _blaming(self.file):
            path = self.desk.log_path(self.file.text(), usual_name(*self._name_words()))
        self.after_leaving(self.desk, partial(self._create, path, setup))

    def _create(self, path: Path, setup: Setup) -> None:
        self.desk.create(path, setup)
        self.desk.settings.locations |= self.form.locations_typed() | self.form.words.typed()
        self.desk.save_settings()
        self.accept()


class EntryDialog(Form):
    def __init__(
        self,
        parent: QWidget,
        desk: Session,
        event: Event,
        take: Callable[[Event], None],
        *,
        asks_words: bool = True,
    ) -> None:
        super().__init__(parent, tr("Contest and entry"), tr("Save and re-score"))
        self._desk, self._take = desk, take
        self.form = EventForm(desk.clock().date(), event.edition.id, "", None, desk.catalogue)
        self.form.moves_date = False
        self.form.asks_words = asks_words
        self.form.show_event(event)
        self.form.words.show(desk.logbook.setup.sends)
        self.hours, self.note = paragraph(), DateNote()
        self.form.changed.connect(self._follow)
        self.set_body(self.form, self.hours, self.note, width=560)
        self._follow()

    def _follow(self) -> None:
        self.hours.setText(self.form.hours_text())
        self.note.show_day(self.form.edition, self.form.day.day)
        _fit(self)

    def submit(self) -> None:
        event = self.form.chosen_event()
        checked_call(event.call)
        sends = self.form.words.checked(event) if any(self.form.words.typed().values()) else {}
        self._take(event)
        self._desk.set_sends(sends)
        self.accept()
