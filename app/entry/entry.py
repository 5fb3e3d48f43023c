"""What Enter does with the entry line, and what happens when the disk refuses the contact."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Protocol

from msgspec.structs import replace as replace_contact

from app.entry.line import EntryLine
from app.entry.rovers import may_have_moved
from app.entry.stack import CallStack
from app.entry.tuning import OnAir
from app.entry.typed import Typed as Typed
from app.entry.typed_ahead import AFRESH, ENTER, ESCAPE, Key
from app.log.logbook import Logbook
from app.log.own_words import questions, read_answer
from app.lookup.callbook import CallBook
from app.signal import Signal, run_each
from resources.words import Trouble, tr
from rules.contact import Contact
from rules.line import Status

OPERATOR_ON = "OPON"  # typed in Call, as in N1MM Logger+


class _Surroundings(Protocol):
    """What the entry line needs besides its log."""

    @property
    def station(self) -> OnAir: ...

    @property
    def callbook(self) -> CallBook: ...

    def stored(self, trouble: Trouble | None) -> None: ...

    def move_to(self, text: str) -> None: ...


class Entry(EntryLine):
    def __init__(
        self,
        logbook: Logbook,
        desk: _Surroundings,
        takes_enter: Callable[[], bool] = bool,
        takes_escape: Callable[[], bool] = bool,
        takes_letter: Callable[[str], bool] = lambda _: False,
        spotted_at: Callable[[str], str] = lambda _: "",
    ) -> None:
        """A keyer sees Enter, Esc and what is typed in Exchange first. It takes a key by returning True."""
        super().__init__(logbook, desk.station, desk.callbook, spotted_at)
        self._desk, self.takes_enter, self.takes_escape = desk, takes_enter, takes_escape
        self._takes_letter = takes_letter
        self.stack = CallStack(self)
        self.operator_wanted = Signal[[]]()
        self.set_aside = Signal[[]]()  # `start_afresh` has wiped something
        self.ahead.due.connect(lambda key: self._set_aside() if key.command == AFRESH.command else None)
        self._being_saved: Contact | None = None
        self._asked = ("", "")  # a contact's id, and the doubt about a word that Enter has stopped for
        logbook.repaired.connect(lambda _: self._try_again() if logbook.waiting.is_paused else None)

    def type_exchange(self, text: str) -> None:
        if not (text and text[:-1] == self.typed.exchange and self._takes_letter(text[-1].upper())):
            super().type_exchange(text)

    @property
    def is_live(self) -> bool:
        """Whether the contact is on the air now: not on paper, nor typed while the disk refused another."""
        return not (self.paper or (self.ahead.pressing and self.ahead.is_late))

    @property
    def is_dupe(self) -> bool:
        """A rover is not taken for one until it has said where it is."""
        tally = self.logbook.tally
        if tally.preview(self.expected()).status is not Status.DUPE:
            return False
        return self.has_location or not may_have_moved(self.call, tally)

    def enter(self) -> None:
        """Log the contact; or, if something is missing, go there and say what."""
        if self.logbook.waiting.is_paused:
            self._try_again()
        else:
            self._in_turn(self._enter)

    def keep_sent_word(self, name: str) -> bool:
        """With no callsign typed, Enter in one of our words changes it for the contacts to come."""
        logbook, text = self.logbook, self.typed.sent.get(name)
        rules = logbook.event.rules
        if self.typed.call or text is None or name not in rules.words:
            return False
        question = next(each for each in questions(rules, "") if name in each.names)
        try:
            answer = read_answer(logbook.event, question, text)
        except Trouble as trouble:
            self.show(self.typed, str(trouble))
            return True
        others = {key: word for key, word in logbook.setup.sends.items() if key not in question.names}
        logbook.set_up(tr("change of what we send"), self._desk.stored, sends=others | answer)
        self.show(
            replace(self.typed, sent={key: each for key, each in self.typed.sent.items() if key != name})
        )
        self.focus.emit("start")
        return True

    def _in_turn(self, action: Callable[[], None]) -> None:
        """A contact is made from the log as the changes before it leave it: our location, the serial."""

        def run() -> None:
            self.saving = False
            if not self.logbook.waiting.is_paused:
                action()

        if not self.saving:
            self.saving = True
            self.logbook.waiting.run(run)

    def _enter(self) -> None:
        self.take_correction()
        if self.typed.call == OPERATOR_ON:
            self.show(replace(self.typed, call=""))
            self.operator_wanted.emit()
        elif qsy := self.qsy():
            self.show(replace(self.typed, call=""))
            qsy.go()
            self.changed.emit()
        elif qsy := self.frequency_in_exchange():
            self.show(
                replace(self.typed, exchange=f"{self.typed.filled} ".lstrip(), offered=bool(self._offer))
            )
            qsy.go()
            self.changed.emit()
        elif not (self.is_live and self.takes_enter()):
            self.log_if_whole()

    def log_if_whole(self) -> None:
        if self.check():
            self.log_as_it_stands()

    def word_doubt(self) -> str:
        """Why a typed word may be a slip, though its field accepts it; or ""."""
        event, typed = self.logbook.event, self.typed
        if not event.rules.words:
            return ""
        from rules.checking.doubts_word import displacing_word, unlikely_words  # most contests have none

        draft, words = self.draft(), typed.exchange.removeprefix(typed.filled).replace(",", " ").split()
        filled = typed.known if typed.filled and typed.exchange.startswith(typed.filled) else {}
        unlikely = unlikely_words(draft, event.rules, event.countries)
        doubts = (doubt for name, doubt in unlikely.items() if draft.received[name] in words)
        return displacing_word(words, filled, draft.received, event.rules) or next(doubts, "")

    def _unasked_doubt(self) -> str:
        doubt = self.word_doubt()
        return "" if self._asked == (self.contact_id, doubt) else doubt

    @property
    def needs_confirming(self) -> bool:
        """A zone follows from the callsign, and the verdict shows it, so it needs no second Enter."""
        if self._unasked_doubt():
            return True
        supplied, rules = self.guess or self._to_fill(), self.logbook.event.rules
        if supplied and rules.words:
            known = self.words_known_for(self.call)
            return not set(supplied.split()) <= {known.parts[name] for name in known.from_prefix}
        return bool(supplied) and not (supplied.isdigit() and rules.field_of_kind("zone", "shire-or-zone"))

    def check(self) -> bool:
        """Fill in what is known. True if the contact can be logged; otherwise go to what it lacks."""
        unconfirmed = self.needs_confirming
        typed_before, filled = self.typed.exchange.strip(), self.fill()
        place, complaint = self.lacking()
        if not place and (doubt := self._unasked_doubt()):
            place, complaint = "exchange", tr("{doubt} Enter again logs it", doubt=doubt)
            self._asked = self.contact_id, doubt
        elif not place and unconfirmed and (guess := self.guess):
            place, complaint = "exchange", tr("{place} is a guess. Enter again confirms it", place=guess)
            self.typed = replace(self.typed, guess="")
        elif not place and unconfirmed and filled:
            place, complaint = "exchange", tr("Filled in from an earlier contact: Enter again logs it")
        if not place:
            return True
        if self.typed.call or typed_before:
            self.show(self.typed, complaint)
        self.focus.emit(place)
        return False

    def lacking(self, *, filled: bool = False) -> tuple[str, str]:
        """The first field that keeps Enter from logging, and why; or two empty strings.

        With `filled`, as it would be after `fill`.
        """
        draft = self.expected() if filled and self._to_fill() else self.draft()
        if self.paper and not self.paper.read(self.typed.time):
            return "time", tr("The time is needed: such as 0312, or 14 for the minutes alone")
        if not draft.call:
            return "call", tr("The callsign is missing")
        if not any(letter.isalpha() for letter in draft.call):
            return "call", tr("{text} is neither a callsign nor a frequency in a band", text=draft.call)
        if "?" in draft.call:
            return "doubt", tr("{call} is only part of a callsign", call=draft.call)
        if self.typed.offered:
            return "exchange", tr("Type the exchange that {call} gives, or another callsign", call=draft.call)
        if draft.note:
            return "exchange", tr(
                "“{text}” is not understood. Ctrl+Alt+Enter logs it as it stands", text=draft.note
            )
        fields = self.logbook.event.rules.exchange
        for name, part in self.logbook.event.rules.words.items():  # even one that is optional
            if (word := draft.received.get(name)) and not part.meaning(word):
                complaint = self.logbook.event.rules.word_complaint(
                    self.logbook.event.rules.alternatives(name), word
                )
                return "exchange", tr("{complaint}. Ctrl+Alt+Enter logs it as it stands", complaint=complaint)
        for name in self.typed.sent.keys() & draft.sent.keys():
            if complaint := fields[name].complaint(draft.sent[name]):
                return f"sent.{name}", tr("What you send: {complaint}", complaint=complaint)
        gaps = self.logbook.tally.preview(draft).gaps
        if theirs := [gap for name, gap in gaps.items() if name]:
            return "exchange", tr("Incomplete: {reason}", reason=", ".join(theirs))
        return ("location", tr("Incomplete: {reason}", reason=gaps[""])) if gaps else ("", "")

    def log_as_it_stands(self) -> None:
        self._in_turn(self._log)

    def _log(self) -> None:
        self.take_correction()
        if not self.typed.call:
            return
        if self.paper and not self.paper.read(self.typed.time):  # a paper contact always needs its time
            self.log_if_whole()
            return
        if key := self.ahead.pressing:  # a draft knows by this id whether the key has done its work
            self.contact_id = key.contact_id
        self._held = self.tuning.band, self._serial()
        self._save(replace_contact(self.draft(), id=self.contact_id))

    def _save(self, contact: Contact) -> None:
        self.saving, self._being_saved, typed = True, contact, self.typed

        def then(trouble: Trouble | None) -> None:
            self.saving, self._being_saved = False, None
            if trouble:
                self.show(typed)
                self.logbook.waiting.pause(contact)
            else:
                self.heard = ""
                if self.paper:
                    self.paper.last = contact.time
                run_each(partial(self.go_to, "start"), partial(self.show, Typed()), self.cleared.emit)
                self.stack.go_on_from(contact.call)

        self.logbook.log(
            contact, lambda trouble: run_each(partial(then, trouble), partial(self._desk.stored, trouble))
        )

    # Keys typed ahead, and a change that the disk refused

    @property
    def unsaved(self) -> Contact | str | None:
        """The contact that is being saved; or the contact or move that was refused."""
        return self._being_saved or self.logbook.waiting.refused

    def holds(self, key: Key) -> bool:
        """Every key comes here first. True if it has been kept for later, or used up."""
        if not self.ahead.must_wait(key):
            return False
        paused, keys = self.logbook.waiting.is_paused, self.ahead.keys
        if paused and key.text == ESCAPE and not keys:
            self._give_up()
        elif paused and key.text == ENTER and not key.command:
            if keys and keys[-1].text != ENTER:  # it also ends the contact that was typed meanwhile
                self.ahead.hold(key)
            self._try_again()
        else:
            self.ahead.hold(key)
        return True

    def start_afresh(self) -> None:
        """The next key goes into an empty line. A refused contact, and the keys behind it, come first."""
        if self.ahead.is_clear:
            self._set_aside()
        else:
            self.ahead.hold(AFRESH)

    def _set_aside(self) -> None:
        if not self.empty:
            self.wipe()
            self.set_aside.emit()

    def _try_again(self) -> None:
        waiting = self.logbook.waiting
        refused, self.ahead.is_late = waiting.refused, True
        waiting.unpause()
        if isinstance(refused, Contact):
            self._save(refused)
        elif refused:
            self._desk.move_to(refused)
        waiting.go_on()

    def _give_up(self) -> None:
        if isinstance(self.logbook.waiting.refused, Contact):
            self.wipe()
        self.logbook.waiting.unpause()

    def restore(
        self,
        typed: Typed,
        held: tuple[str, str],
        unsaved: Contact | str | None,
        keys: Sequence[Key],
        contact_id: str,
    ) -> None:
        """Take up a draft. Whatever of it reached the log before Hilltop stopped is left out."""
        logged = self.logbook.history.heads["contact"]
        done = max((place for place, key in enumerate(keys, 1) if key.contact_id in logged), default=0)
        if done or (isinstance(unsaved, Contact) and unsaved.id in logged):
            typed, unsaved, keys = Typed(), None, keys[done:]
        self._held = held if held[1] else ("", "")
        self.show(typed)
        self.contact_id = contact_id or self.contact_id
        if unsaved or keys:
            self.logbook.waiting.pause(unsaved or "")
            self.ahead.restore(keys)
