"""The entry pane: frequency, call, exchange, what to send, and the verdict."""

import re
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QSizePolicy, QWidget

from app.entry.typed_ahead import AFRESH, Key
from app.log.logbook import Change
from app.notices import Notice
from app.panes import entry_hints
from app.panes.ladder import Ladder
from app.panes.suggestions import suggestion_words
from app.panes.verdict import Advice
from app.station.station import StationSession
from resources.words import Trouble, tr
from ui.fields import Field, action_for, is_enter, is_plain_letter, tab_step
from ui.panes.entry_field import EntryField
from ui.panes.held_keys import as_key, press
from ui.panes.ladder import LadderView
from ui.panes.verdict import VerdictLine
from ui.theme import look
from ui.widgets import Text, caption, column, readout, row

_LARGE, _LARGE_IF_NARROW = 26, 21


class EntryPane(QFrame):
    entered = Signal()  # the keyboard was sent here
    operator_wanted = Signal()

    def __init__(self, desk: StationSession) -> None:
        super().__init__()
        self.desk = desk
        self.setObjectName("card")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self._typing_in: QWidget | None = None  # where the keys that wait were typed
        self._location_trouble = self._new_location = ""
        self._held_words = ""  # what is typed for a log that is still opening
        self._type_size = _LARGE
        # What these two parts were last drawn from. A key press seldom changes either.
        self._tuning_shown: object = None
        self._sent_shown: object = None
        self.dial = Text(size=30, bold=True, mono=True, firm=True)
        self.mode = Text(size=18, bold=True)
        self.heading = row(self.dial, 6, self.mode, "stretch")  # the station's devices add their states
        self.call, self.exchange = self._field(tr("Call")), self._field(tr("Exchange"))
        self.call.textEdited.connect(lambda text: desk.entry.type_call(text))
        self.exchange.textEdited.connect(lambda text: desk.entry.type_exchange(text))
        self.time, self._time_caption = self._field(tr("Time")), caption(tr("UTC"))
        self.time.textEdited.connect(lambda text: desk.entry.type_time(text))
        self.sent: dict[str, EntryField] = {}
        self._sending = row("stretch", spacing=0)
        self.hint = readout(
            12, "faint"
        )  # how the exchange is read; or, until there is one, calls to choose from
        self.verdict, self.ladder = VerdictLine(), LadderView()
        self.lines = column(
            self.heading, self._grid(), self.verdict, self.ladder, spacing=5, margins=(14, 8, 13, 12)
        )
        self.setLayout(self.lines)
        desk.opened.connect(self._attach)
        desk.log_changed.connect(self._follow)
        desk.station.changed.connect(self.refresh)
        self._build_sent()

    def _grid(self) -> QGridLayout:
        grid = self.grid = QGridLayout()
        grid.setHorizontalSpacing(11)
        grid.setVerticalSpacing(4)
        for place, (title, stretch) in enumerate(
            ((tr("Call"), 25), (tr("Exchange"), 29), (tr("Send"), 24)), 1
        ):
            grid.addWidget(caption(title), 0, place)
            grid.setColumnStretch(place, stretch)
        grid.addWidget(self._time_caption, 0, 0)
        for place, field in enumerate((self.time, self.call, self.exchange)):
            grid.addWidget(field, 1, place)
        grid.addLayout(self._sending, 1, 3)
        grid.addWidget(self.hint, 2, 1, 1, 3)
        return grid

    def _field(self, name: str, *, framed: bool = True) -> EntryField:
        field = EntryField(name, framed=framed)
        field.takes, field.keeps = partial(self._takes, field), partial(self._keeps, field)
        return field

    def _attach(self) -> None:
        self._new_location = ""
        entry = self.desk.entry
        entry.changed.connect(self.refresh)
        entry.focus.connect(self.go_to)
        entry.operator_wanted.connect(self.operator_wanted.emit)
        entry.ahead.due.connect(self._press)
        self._build_sent()
        self.go_to("exchange" if entry.typed.exchange else "call")

    def _follow(self, change: Change) -> None:
        if list(self.desk.logbook.event.rules.exchange) != list(self.sent):
            self._build_sent()
        elif not self.desk.entry.saving:  # otherwise the entry is about to clear
            self.refresh()

    def _build_sent(self) -> None:
        """The fields to send come from the contest's rules."""
        for field in self.sent.values():
            field.hide()
            field.deleteLater()
        self.sent = {}
        fields = self.desk.logbook.event.rules.exchange if self.desk.has_log else {}
        before: QWidget = self.exchange
        for name, part in fields.items():
            field = self.sent[name] = self._field(tr("Sent {field}", field=part.title), framed=False)
            field.setPlaceholderText("··")
            field.textEdited.connect(partial(self._type_sent, name))
            field.editingFinished.connect(self._leave_location, Qt.ConnectionType.QueuedConnection)
            self._sending.insertWidget(len(self.sent) - 1, field)
            self.setTabOrder(before, field)
            before = field
        self.restyle()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if (size := _LARGE if self.width() > 700 else _LARGE_IF_NARROW) != self._type_size:
            self._type_size = size
            self.restyle()
        if self.desk.has_log:
            self._show_hint()  # it lines up with Exchange, which has moved

    def restyle(self) -> None:
        self.time.setFixedWidth(look.px(104))
        for field in self._fields:
            field.restyle(self._type_size)
            field.setEnabled(self.desk.has_log)
        self._tuning_shown = self._sent_shown = None
        self.refresh()

    # Showing

    @property
    def _fields(self) -> list[EntryField]:
        return [self.time, self.call, self.exchange, *self.sent.values()]

    @property
    def location(self) -> Field | None:
        return self.sent.get(self.desk.logbook.event.rules.own_field) if self.desk.has_log else None

    def refresh(self) -> None:
        self._show_tuning()
        if not self.desk.has_log:
            self.verdict.say(Advice("plain", tr("No log is open"), tr("The Log menu starts or opens one")))
            return
        entry, moving = self.desk.entry, self._moving
        self.time.show_text(entry.typed.time)
        self.call.show_text(entry.typed.call)
        self.exchange.show_text(entry.typed.exchange)
        self._show_hint()
        if not self.ladder.isHidden():
            self.ladder.show_rungs(Ladder(entry).rungs())
        self._show_sent(entry.to_send(), moving)
        if moving:
            headline = self._location_trouble or tr("Type where you are now, then Enter")
            self.verdict.say(
                Advice("wait", headline, "" if self._location_trouble else tr("Esc cancels the move"))
            )
        else:
            self.verdict.say(entry_hints.verdict(self.desk))

    def _show_sent(self, sending: dict[str, str], moving: bool) -> None:
        if sending == self._sent_shown and not moving:
            return
        self._sent_shown = None if moving else sending
        letter = look.metrics(self._type_size, bold=True, mono=True).horizontalAdvance("0")
        for name, field in self.sent.items():
            if not (moving and field is self.location):
                field.show_text(sending.get(name, ""))
            field.setHidden(name not in sending)
            field.setFixedWidth(letter * min(12, max(2, len(field.text()))) + look.px(14))

    def show_held(self, words: str) -> None:
        if words != self._held_words:
            self._held_words = words
            self._show_hint()

    def _show_hint(self) -> None:
        if not self.desk.has_log:
            self.hint.setText(self._held_words and tr("Waiting: {keys}", keys=self._held_words))
            return
        entry = self.desk.entry
        waiting = self._held_words or entry.ahead.words()
        reading = tr("Waiting: {keys}", keys=waiting) if waiting else entry_hints.reading_words(entry)
        self.hint.colour, self.hint.indent_px = (
            ("faint", self.exchange.x() - self.call.x()) if reading else ("accent", 0)
        )
        stacked = tr("Next: {calls}", calls=" ".join(entry.stack.calls)) if entry.stack.calls else ""
        self.hint.setText(" · ".join(filter(None, (stacked, reading or suggestion_words(entry)))))

    def _show_tuning(self) -> None:
        tuning = self.desk.entry.tuning if self.desk.has_log else self.desk.station.tuning
        radio = self.desk.station.tuner.radio
        rit_hz = radio.state.rit_hz if radio and radio.state and tuning.read else 0
        on_paper = self.desk.has_log and self.desk.entry.paper is not None
        if (tuning, rit_hz, on_paper) == self._tuning_shown:
            return
        self._tuning_shown = tuning, rit_hz, on_paper
        for widget in (self.time, self._time_caption):
            widget.setVisible(on_paper)
        dial, mode = entry_hints.tuning_words(tuning, rit_hz)
        self.dial.setText(dial)
        self.mode.colour = "wait" if tuning.tx_hz else "text"
        self.mode.setText(mode)

    @property
    def has_keyboard(self) -> bool:
        return self.isAncestorOf(self.window().focusWidget() or self.call)

    def go_to(self, place: str) -> None:
        if place == "start" and not self.time.isHidden():
            place = "time"
        if place == "location" and self.location is None and self.desk.has_log:  # our state, or the like
            words = [name for name in self.desk.logbook.event.rules.words if not self.sent[name].isHidden()]
            place = f"sent.{words[-1]}" if words else place
        fields = {"time": self.time, "exchange": self.exchange, "location": self.location}
        field = (fields | {f"sent.{name}": each for name, each in self.sent.items()}).get(place) or self.call
        arriving = not self.has_keyboard
        field.setFocus()
        if arriving:
            self.entered.emit()
        if field in self.sent.values():
            field.selectAll()
            self.refresh()
        elif place == "whole call":  # so that another call replaces it
            field.selectAll()
        elif place == "doubt" and "?" in field.text():  # so that the missing letters replace it
            field.setSelection(field.text().index("?"), 1)
        else:
            field.end(False)

    # Keys

    def _type_sent(self, name: str, text: str) -> None:
        self._sent_shown = None
        if self.sent[name] is self.location:
            self._location_trouble, self._new_location = "", text
            self.refresh()
        else:
            self.desk.entry.type_sent(name, text)

    @property
    def _moving(self) -> bool:
        """Whether our location is being typed. It stays true while a form is in front."""
        return self.location is not None and self.window().focusWidget() is self.location

    def _leave_location(self) -> None:
        if self._moving or not self.desk.has_log:
            return
        if self._new_location not in ("", location := self.desk.logbook.setup.location):
            words = tr("You have not moved, and are still in {place}. A move needs Enter.", place=location)
            self.desk.notices.post("command", Notice(words, command="moved"))
        self._new_location = self._location_trouble = ""
        self.refresh()

    def _keeps(self, field: Field, event: QKeyEvent) -> bool:
        action = action_for(field, event)
        if (key := as_key(self, event)) and self.desk.entry.ahead.must_wait(key):
            return True
        if field is self.location and event.key() == Qt.Key.Key_Escape:
            return True
        typing = field is self.location or not self.desk.entry.empty  # then undo belongs to the text
        return action is not None and action.objectName() in ("undo", "redo") and typing

    def _takes(self, field: Field, event: QKeyEvent) -> bool:
        entry, key = self.desk.entry, event.key()
        if is_plain_letter(event) and entry.ahead.is_clear:
            return False
        if key == Qt.Key.Key_Escape and entry.takes_escape():
            return True  # stopping the transmitter never waits
        if event.isAutoRepeat() and (is_enter(event) or action_for(field, event)):
            return True  # a key that is held down must not confirm a guess, or change the log again
        if (typed := as_key(self, event)) and entry.holds(typed):
            return True
        if field is self.location and (is_enter(event) or key == Qt.Key.Key_Escape):
            self._end_move(field.text() if is_enter(event) else None)
        elif field is self.location and tab_step(event) and field.text() != entry.logbook.setup.location:
            self._end_move(field.text())
        elif field is self.time and not entry.typed.call and (is_enter(event) or key == Qt.Key.Key_Space):
            if re.fullmatch(r"[0-9]{4}-[0-9]+-[0-9]+", field.text()):  # a date: its time follows
                return False
            entry.enter_time()
        elif is_enter(event):
            if not any(field is each and entry.keep_sent_word(name) for name, each in self.sent.items()):
                entry.enter()
        elif action := self._action_of_letter(field, event):
            if not event.isAutoRepeat():
                action.trigger()
        elif field is self.call and (key == Qt.Key.Key_Space or tab_step(event) == 1):
            if entry.typed.call or key == Qt.Key.Key_Tab:
                entry.go_to_exchange()
            else:
                entry.take_heard()
        elif key in (Qt.Key.Key_Down, Qt.Key.Key_Up):
            entry.press_arrow(1 if key == Qt.Key.Key_Down else -1, in_call=field is self.call)
        elif tab_step(event):
            self._walk(field, tab_step(event))
        else:
            return False
        return True

    def _action_of_letter(self, field: Field, event: QKeyEvent) -> QAction | None:
        """The command of a key that would type, such as ; or '. An exchange of free text keeps those."""
        text = event.text()
        if len(text) != 1 or text.isalnum() or not text.isprintable():
            return None
        if field is self.exchange and self.desk.logbook.event.rules.field_of_kind("text"):
            return None
        return next((action for action in self.actions() if QKeySequence(text) in action.shortcuts()), None)

    def _walk(self, field: Field, step: int) -> None:
        fields: list[Field] = [each for each in self._fields if not each.isHidden()]
        fields[(fields.index(field) + step) % len(fields)].setFocus(Qt.FocusReason.TabFocusReason)
        self.refresh()

    def _end_move(self, text: str | None) -> None:
        try:
            if text is not None:
                self.desk.move_to(text)
        except Trouble as trouble:
            self._location_trouble = str(trouble)
        else:
            self._location_trouble = self._new_location = ""
            self.go_to("start")
        self.refresh()

    def _press(self, key: Key) -> None:
        """A click elsewhere while the keys waited must not send them into the log's table."""
        if key.command == AFRESH.command:  # the entry line sees to it
            return
        if not self.has_keyboard and self.window().focusWidget() is not self._typing_in:
            self.go_to("exchange" if self.desk.entry.typed.exchange else "start")
        press(self.window().focusWidget() or self.call, key)
        self._typing_in = self.window().focusWidget()
