"""Follows what is typed while another log is about to open. The window holds the keys themselves."""

from app.entry.session import EntrySession
from app.entry.typed_ahead import Key, words_of
from app.notices import Notice
from resources.words import tr

_TOPIC = "between logs"


class BetweenLogs:
    def __init__(self, session: EntrySession) -> None:
        self._session = session
        self._keys: list[Key] = []
        self._has_opened = False  # since the first of them
        session.opened.connect(self._note_opening)

    @property
    def words(self) -> str:
        return words_of(self._keys)

    def note(self, key: Key) -> None:
        """For each key that is held."""
        if not self._keys:
            self._has_opened = False
        if self._keys or self._session.leaving.is_under_way:
            self._keys.append(key)

    def _note_opening(self) -> None:
        self._has_opened = True
        self._session.notices.clear(_TOPIC)

    def end(self, *, in_form: bool) -> None:
        """The keys are about to be pressed."""
        session, words, keys, self._keys = self._session, self.words, self._keys, []
        if not any(key.text and not key.command for key in keys):
            return
        if self._has_opened:
            session.entry.start_afresh()
        elif words and not in_form:
            if session.has_log:
                message = "No other log was opened, so what you typed meanwhile went to {name}: {keys}"
                words = tr(message, name=session.logbook.path.name, keys=words)
            else:
                words = tr("No log was opened, so this is not logged: {keys}", keys=words)
            session.notices.post(_TOPIC, Notice(words))
