"""Callsigns that we know of, and where they were: from this log, earlier logs and a loaded list."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, islice
from pathlib import Path

import msgspec

from app.files import data_folder, write_whole
from app.progress import Progress
from resources.words import Trouble, tr
from rules import callsign
from rules.contact import Contact
from rules.definition.event import Event
from rules.definition.exchange import LONGEST_WORD, Field
from rules.scoring.tally import Tally
from rules.similar_calls import near_in

Calls = dict[str, str]  # by station: where it has been, as words, the latest first


class Shelf:
    """One source. Its calls are also kept as one text, which a partial call is found in without a loop."""

    def __init__(self, calls: Calls) -> None:
        self.calls, self._text = calls, "\n".join(["", *calls, ""])

    def add(self, station: str) -> None:
        if station not in self.calls:
            self.calls[station] = ""
            self._text += f"{station}\n"

    def holding(self, part: str) -> Iterator[str]:
        at = self._text.find(part)
        while at >= 0:
            end = self._text.index("\n", at)
            yield self._text[self._text.rindex("\n", 0, at) + 1 : end]
            at = self._text.find(part, end)


class CallBook:
    def __init__(self) -> None:
        self.troubles: list[str] = []
        self._earlier, self._listed = (Shelf(self._read(name)) for name in ("earlier-calls", "call-history"))
        self.earlier_bands = self._read("earlier-bands")  # by station, as words
        self._names = self._read("call-names")
        self._ours = Shelf({})
        self._tally: Tally | None = None

    def _read(self, name: str) -> Calls:
        try:
            return msgspec.json.decode(_path(name).read_bytes(), type=Calls)
        except FileNotFoundError:
            return {}
        except (OSError, msgspec.DecodeError, UnicodeError) as error:
            self.troubles.append(
                tr("The calls in {path} cannot be offered: {error}.", path=_path(name), error=error)
            )
            return {}

    def turn_to(self, tally: Tally) -> None:
        self._ours, self._tally = Shelf(dict.fromkeys(tally.by_station, "")), tally

    def note(self, call: str) -> None:
        self._ours.add(callsign.station(call))

    def matches(self, typed: str, most: int = 8) -> list[str]:
        """Calls with `typed` in them, and calls one character off; this log's come first, as last logged."""
        part = callsign.station(typed)
        if len(part) < 2 or "\n" in part:
            return []
        worked, is_long = self._tally.by_station if self._tally else {}, 3 < len(part) < 12
        ours, *others = (
            chain(shelf.holding(part), near_in(shelf.calls, part) if is_long else ())
            for shelf in (self._ours, self._earlier, self._listed)
        )
        found = chain((call for call in ours if call in worked), *others)
        stations = [call for call in dict.fromkeys(islice(found, 3 * most)) if call != part][:most]
        return [lines[-1].contact.call if (lines := worked.get(call)) else call for call in stations]

    @property
    def has_list(self) -> bool:
        return bool(self._listed.calls)

    def is_known(self, station: str) -> bool:
        """Whether it is in a loaded list. Earlier logs do not count, as they hold miscopies too."""
        return station in self._listed.calls

    def known_near(self, station: str) -> list[str]:
        """The calls in a loaded list that are one apart from it."""
        return near_in(self._listed.calls, station)

    def name_of(self, call: str) -> str:
        return self._names.get(callsign.station(call), "")

    def guess(self, call: str, field: Field) -> str:
        """Where the station was in an earlier log, or else where the list has it."""
        station = callsign.station(call)
        words = f"{self._earlier.calls.get(station, '')} {self._listed.calls.get(station, '')}".split()
        return next((word for word in words if field.meaning(word)), "")

    @cached_property
    def _words(self) -> Calls:
        """By station, as KEY=WORD pairs. It is read only for a contest whose exchange has words."""
        return self._read("call-words")

    def guess_word(self, call: str, contest: str, fields: Mapping[str, Field]) -> dict[str, str]:
        """One of these alternatives, by its name: from this contest before, a list, or another contest."""
        kept = _pairs(self._words.get(callsign.station(call), ""))
        kept["list.NAME"] = self.name_of(call).upper().partition(" ")[0]
        keys = [
            *((name, f"{contest}.{name}") for name in fields),
            *((name, f"list.{title.upper()}") for name in fields for title in fields[name].history),
            *((name, f"adif.{field.adif}") for name, field in fields.items()),
            *((name, key) for name, field in fields.items() for key in _shared_keys(field)),
        ]
        return next(({name: kept[key]} for name, key in keys if fields[name].meaning(kept.get(key, ""))), {})

    def _keep_words(self, words: Mapping[str, Mapping[str, str]]) -> None:
        """By station and then by key. An empty word takes that key away."""
        before = self._read("call-words")
        kept = dict(before)
        for station, new in words.items():
            pairs = _pairs(kept.get(station, "")) | dict(new)
            kept[station] = " ".join(f"{key}={word}" for key, word in pairs.items() if word)
        if kept != before:
            write_whole(_path("call-words"), msgspec.json.encode(kept))
        self._words = kept

    def _remember_words(self, tally: Tally) -> None:
        rules, contest = tally.rules, tally.event.edition.id
        words: dict[str, dict[str, str]] = {}
        for station in tally.by_station:
            for name, word in tally.words_of(station).items():
                new = words.setdefault(station, {})
                new |= {f"{contest}.{other}": "" for other in rules.alternatives(name)}
                new[f"{contest}.{name}"] = word
                if tag := rules.words[name].adif:
                    new[f"adif.{tag}"] = word
                if rules.words[name].listed(word):
                    new |= dict.fromkeys(_shared_keys(rules.words[name]), word)
        self._keep_words(words)

    def remember(self, tally: Tally) -> None:
        """Keep a log's stations for the logs to come."""
        calls = self._earlier.calls | self._read("earlier-calls")  # another window may have added some
        for station in tally.by_station:
            places = dict.fromkeys([*tally.location_of(station).split(), *calls.get(station, "").split()])
            calls[station] = " ".join(list(places)[:4])
        if calls != self._earlier.calls:
            self._earlier = Shelf(calls)
            write_whole(_path("earlier-calls"), msgspec.json.encode(calls))
        self._remember_bands(tally)
        if tally.rules.words:
            self._remember_words(tally)

    def _remember_bands(self, tally: Tally) -> None:
        known = self.earlier_bands | self._read("earlier-bands")
        for station, lines in tally.by_station.items():
            if bands := {line.band for line in lines if line.contact.claimed and line.band}:
                known[station] = " ".join(sorted(bands.union(known.get(station, "").split())))
        if known != self.earlier_bands:
            self.earlier_bands = known
            write_whole(_path("earlier-bands"), msgspec.json.encode(known))

    def take_in(self, worked: Sequence[tuple[Event, Sequence[Contact]]]) -> int:
        """Keep the stations of some files, as if each were an earlier log. Returns how many they have."""
        calls = self._earlier.calls | self._read("earlier-calls")
        bands = self.earlier_bands | self._read("earlier-bands")
        names, stations = self._names | self._read("call-names"), set()
        contacts = (contact for _, each in worked for contact in each)
        for contact in sorted(contacts, key=lambda contact: contact.time):
            stations.add(station := callsign.station(contact.call))
            # A locator is of use in other contests, even if this one did not ask for it.
            given = {"locator": contact.extra.get("GRIDSQUARE", ""), **contact.received}
            said = [given.get(name, "").upper() for name in ("location", "shire", "zone", "locator")]
            places = [place for place in said if place.isalnum() and len(place) <= 10]
            calls[station] = " ".join(list(dict.fromkeys([*places, *calls.get(station, "").split()]))[:4])
            bands[station] = " ".join(sorted({*contact.band.split(), *bands.get(station, "").split()}))
            if name := given.get("name") or contact.extra.get("NAME") or contact.extra.get("APP_CSV_NAME"):
                names[station] = " ".join(name.split())[:24]
        for file, kept in (("earlier-calls", calls), ("earlier-bands", bands), ("call-names", names)):
            write_whole(_path(file), msgspec.json.encode(kept))
        self._earlier, self.earlier_bands, self._names = Shelf(calls), bands, names
        for event, each in worked:
            if event.rules.words:
                self.remember(Tally(event, each))
        return len(stations)

    def load(self, path: Path, progress: Progress | None = None) -> int:
        """Take MASTER.SCP, an N1MM call-history file or VKCL's Name.db3, beside those loaded before."""
        from app.lookup.call_lists import read_call_list  # not needed until a list is loaded

        progress = progress or Progress()
        progress.reach(tr("Reading {name}", name=path.name), 0)
        rows = read_call_list(path)
        progress.reach(tr("Saving"), 0.8)
        loaded = {row.station: row.places for row in rows}
        if not loaded:
            raise Trouble(tr("{name} has no callsigns at the start of its lines.", name=path.name))
        calls = self._listed.calls | {
            call: places or self._listed.calls.get(call, "") for call, places in loaded.items()
        }
        write_whole(_path("call-history"), msgspec.json.encode(calls))
        self._listed = Shelf(calls)
        if named := {row.station: row.name for row in rows if row.name}:
            self._names |= named
            write_whole(_path("call-names"), msgspec.json.encode(self._names))
        if columns := {row.station: _as_words(row.columns) for row in rows if row.columns}:
            self._keep_words(columns)
        return len(loaded)


def _shared_keys(field: Field) -> list[str]:
    """A call-history column such as State means the same in every contest. Exch1 and Misc do not."""
    titles = (title.upper() for title in field.history if title.isalnum())
    return [f"any.{title}" for title in titles if not title.startswith(("EXCH", "MISC", "USERTEXT"))]


def _pairs(text: str) -> dict[str, str]:
    return {key: word for key, _, word in (pair.partition("=") for pair in text.split())}


def _as_words(columns: Mapping[str, str]) -> dict[str, str]:
    """A cell of several words is no word of an exchange."""
    return {
        f"list.{title}": cell.upper()
        for title, cell in columns.items()
        if title.isalnum() and len(cell.split()) == 1 and len(cell) <= LONGEST_WORD
    }


def _path(name: str) -> Path:
    return data_folder() / f"{name}.json"
