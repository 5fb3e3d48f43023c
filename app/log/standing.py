"""All that is derived from a log's revisions: the tally, the rival entries' tallies, the serials."""

from app.log.history import History, Revision
from app.log.serials import Serials
from app.progress import Progress
from resources.words import tr
from rules.countries import Countries
from rules.library.catalogue import DEFAULT, Catalogue
from rules.scoring.tally import Tally, rival_tallies


class Standing:
    def __init__(
        self,
        history: History,
        laptop: str = "",
        catalogue: Catalogue = DEFAULT,
        countries: Countries | None = None,
        progress: Progress | None = None,
    ) -> None:
        event, contacts = history.setup().event(catalogue, countries), history.contacts()
        self.tally = Tally(event, progress.through(tr("Scoring"), contacts) if progress else contacts)
        self.rivals = rival_tallies(event, contacts)
        self.serials = Serials(event.rules, history, laptop)

    @property
    def country_file(self) -> str:
        """The version of the country file that the tally uses, or "" if it uses none."""
        return self.tally.entered.country_file

    def work_ahead(self) -> None:
        """On a worker: the first serial and the first search for the best hours take longest."""
        self.serials.next("")
        for tally in (self.tally, *self.rivals.values()):
            _ = tally.totals

    def follow(self, before: Revision | None, head: Revision) -> None:
        """Take in a contact's new revision."""
        self.serials.count(head, 1)
        self.serials.count(before, -1)
        for tally in (self.tally, *self.rivals.values()):
            if not head.deleted:
                tally.put(head.value)
            elif head.key in tally.by_id:
                tally.remove(head.key)
