"""`hilltop new`, `import` and `export`."""

import sys
from argparse import Namespace
from contextlib import closing
from pathlib import Path

from app import wording
from app.cli.sources import choices_in, report, sheets_in
from app.clock import utc_now
from app.files import check_name
from app.formats.detect import is_hilltop_log, opens_as_log, read_file
from app.formats.sheet import Problem
from app.importing.choices import Choices
from app.importing.importing import arrive
from app.log.country_file import changed_since_scored
from app.log.logbook import Logbook, read_history
from app.log.merging import Merge
from app.log.naming import log_in, means_folder, usual_name
from app.log.own_words import read_sends
from app.log.setup import new_setup
from app.progress import Progress
from app.settings.settings import laptop_id
from app.submit.checking import check
from app.submit.exporting import prepare
from app.sync.file_merge import OtherLog, doubts, merge_other, read_other
from app.sync.identity import Identity, found_log, need_same
from app.sync.news import news_of
from resources.words import Trouble, tr
from rules.definition.event import Event
from rules.library.catalogue import DEFAULT, Catalogue
from rules.scoring.tally import Tally


def new(args: Namespace, catalogue: Catalogue = DEFAULT) -> int:
    choices = choices_in(args, catalogue)
    day = choices.day or catalogue.next_day(choices.contest, utc_now().date(), choices.entry)
    event = Event(
        catalogue.edition(choices.contest, choices.edition, day),
        day,
        choices.entry,
        args.call.upper(),
        countries=catalogue.countries,
    )
    path = args.log
    if means_folder(getattr(args, "log_as_typed", ""), path):
        path = log_in(path, usual_name(event.call, event.edition.id, day))
    sends = read_sends(event, args.sends) if getattr(args, "sends", "") else {}
    Logbook(path, laptop_id(), new=new_setup(event, args.location, sends), catalogue=catalogue).close()
    report(choices.ignored_in(event))
    print(
        tr(
            "Created {path}: {name}, {day}. {entry}",
            path=path,
            name=event.name,
            day=day,
            entry=event.entry_title,
        )
    )
    return 0


def import_files(args: Namespace, catalogue: Catalogue = DEFAULT) -> int:
    # Everything is read first, so that a file that cannot be used leaves no log behind.
    choices, today, added, repeated = choices_in(args, catalogue), utc_now().date(), 0, 0
    part = getattr(args, "part", "")
    if part and means_folder(getattr(args, "log_as_typed", ""), args.log):
        return _import_separately(args, choices)
    check_name(args.log)
    logs = [path for path in args.files if opens_as_log(path)]
    others, files = [read_other(path) for path in logs], [path for path in args.files if path not in logs]
    databases = not part and any(map(is_hilltop_log, files))  # the log says which of their contests is meant
    ours = read_history(args.log).setup() if databases and args.log.exists() else None
    sheets = sheets_in(files, part, choices, ours)
    if others and not args.log.exists():
        for other in others:
            need_same(others[0].identity, other.identity, other.name)
        arrive(sheets, choices, today, read_history(logs[0]))  # the options may not suit it
        found_log(args.log, [each for each in others[0].revisions if each.kind != "contact"], catalogue)
    first = None if args.log.exists() else arrive(sheets, choices, today)
    with closing(
        Logbook(args.log, laptop_id(), new=first.setup if first else None, catalogue=catalogue)
    ) as logbook:
        for other in others:
            need_same(Identity.of(logbook.setup), other.identity, other.name)
        for other in others:
            new_here = _merge(other, logbook)
            added, repeated = added + new_here, repeated + max(0, other.contacts - new_here)
        arrival = first or arrive(sheets, choices, today, logbook.history)
        logbook.add_imported(arrival.contacts, arrival.event)
        report(arrival.problems)
        message = "Added {added} to {path}; {repeated:,} there already. The score is {score:,}."
        count, repeated = wording.contact_count(added + len(arrival.contacts)), repeated + arrival.repeated
        print(tr(message, added=count, path=args.log, repeated=repeated, score=logbook.tally.score))
    return 0


def _import_separately(args: Namespace, choices: Choices) -> int:
    from app.importing import separately

    sheets = sheets_in(args.files, args.part, choices, apart=True)
    logs, problems = separately.plan(sheets, args.log, choices, utc_now().date(), Progress())
    if not logs:
        raise Trouble(str(problems[0]))
    report(problems)
    for log in separately.make(logs, choices, Progress()):
        print(log)
    return 0


def _merge(other: OtherLog, logbook: Logbook) -> int:
    """Returns how many contacts are new."""
    outcomes: list[Merge | Trouble] = []
    merge_other(other, logbook, outcomes.append)
    if isinstance(merge := outcomes[0], Trouble):
        raise merge
    for notice in (news_of(merge, logbook) | doubts(other, logbook)).values():
        print(f"warning: {notice.text}", file=sys.stderr)
    return len(merge.added)


def export(args: Namespace, catalogue: Catalogue = DEFAULT) -> int:
    history = read_history(args.log)
    setup = history.setup()
    tally = Tally(setup.event(catalogue), history.contacts())
    prepared = prepare(setup, tally, args.format)
    if path := next(filter(_is_another_loggers, prepared.would_replace(args.out)), None):
        raise Trouble(
            tr("{path} is another logger's, and is not written over. Choose another folder.", path=path)
        )
    for path in prepared.save(args.out):
        print(path)
    if prepared.sending:
        print(prepared.sending, file=sys.stderr)
    if words := changed_since_scored(history, tally.event):
        report([Problem("warning", args.log.name, words)])
    findings = check(setup, tally, uses=history.uses)
    report(finding.as_problem() for finding in findings)
    of_the_entry = [finding.message for finding in findings if not finding.line]
    for warning in prepared.warnings:
        if not any(warning in message for message in of_the_entry):
            print(f"warning: {warning}", file=sys.stderr)
    return 0


def _is_another_loggers(path: Path) -> bool:
    """Such as the file that the log was imported from. The window asks; a command cannot."""
    try:
        sheet = read_file(path)
    except Trouble:
        return False
    return bool(sheet.rows) and not sheet.own
