"""Reads changeovers as shops keep them.

They may be a list or a matrix, between jobs or between families of jobs, for all machines or for
some, and on one sheet or on a sheet for each machine.
"""

import logging
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import permutations
from typing import NamedTuple

from problems.core.errors import Faults, InputError, quoted, some, suggestion
from problems.tables.detection.advice import sheet_option
from problems.tables.detection.content import words_of
from problems.tables.inventory import Use
from problems.tables.names import Names, key_of
from problems.tables.parsing.units import heading_of
from problems.tables.raw import RawColumn, RawTable, UnmatchedColumn
from problems.tables.schema import Column, Kind, TableSchema
from problems.tables.vocabulary import DURATION, SETUP

log = logging.getLogger("islands")

FIRST = ""
"""Stands for the job, or the family, before a machine's first."""
ANY = "*"
"""Stands for every other job or family."""

FROM = Column(
    "from",
    Kind.NAME,
    "from to, from job, previous, previous job, after; from order, from product, from family, "
    "from item, from part, from colour, from color, from sku, previous product, previous family",
    blanks=True,
)
TO = Column(
    "to",
    Kind.NAME,
    "to job, next, next job; to order, to product, to family, to item, to part, to colour, "
    "to color, to sku, next product, next family",
)
CHANGEOVER = replace(
    DURATION, synonyms=f"{SETUP.synonyms.replace(';', ',')}, setup; {DURATION.synonyms}"
)

_NO_JOB = re.compile(r"start|initial|first|idle|none|empty|[-–—]", re.IGNORECASE)
_ANY_JOB = re.compile(r"\*|any|all|others?|default", re.IGNORECASE)
_ABOUT_SETUPS = {"setup", "set", "changeover", "change", "cleaning", "rüstzeiten", "rüstmatrix"}
_OF_ANY_SHEET = _ABOUT_SETUPS | {
    *("up", "over", "time", "duration", "matrix", "list", "table", "sheet", "data"),
    *("from", "to", "job", "family", "product", "sequence", "dependent", "all", "machine"),
}

Times = dict[tuple[str, str], dict[str, str]]
"""For a type of machine and the family before, the setup for each family after."""


def setups_schema(*columns: Column, belongs_with: str, wide: Column | None = None) -> TableSchema:
    return TableSchema(
        "setups",
        "setup times, setup matrix, changeovers, changeover times",
        columns,
        optional=True,
        wide=wide,
        wide_names=[("setups", "from")] if wide else [],
        belongs_with=belongs_with,
        unlike="cost price penalty waste scrap distance precedence predecessor lag conflict "
        "downtime outage shutdown shift availability maintenance breakdown stoppage break "
        "unavailability transport travel transfer",
        repeats=True,
    )


class Changeover(NamedTuple):
    scope: str
    """A machine or a type; empty for all of them."""
    before: str
    after: str
    time: str
    raw: RawTable
    row: int
    """Its index in the table."""

    def fault(self, column: str, cause: str) -> InputError:
        return self.raw.fault(self.raw.get(column) or self.raw["from"], self.row, cause)


def scopes_of(setups: RawTable, machines: Names) -> list[str]:
    """The machine or type of each row: from its column, or else from the name of the sheet."""
    if field := _scope_column(setups):
        return field.texts
    words = re.split(r"[\s_:-]+", re.sub(r"\.\w+$", "", setups.label))
    runs = (" ".join(words[at : at + n]) for n in (3, 2, 1) for at in range(len(words) - n + 1))
    named = (machines.heading(run) for run in runs if len(run) > 1 and not run.isdigit())
    return [next(filter(None, named), "")] * len(setups.numbers)


def changeovers_in(setups: RawTable, machines: Names) -> Iterator[Changeover]:
    rows = [*enumerate(zip(scopes_of(setups, machines), setups["from"].texts, strict=True))]
    if to := setups.get("to"):
        columns = [(to.texts, setups["duration"].texts)]
    else:
        columns = [([field.name] * len(rows), field.texts) for field in setups.wide]
    for afters, times in columns:
        for index, (scope, before) in rows:
            yield Changeover(scope, before, afters[index], times[index], setups, index)


def families_of(jobs: RawTable, changeovers: Sequence[Changeover]) -> list[str]:
    """What the changeovers call each job: its own name, or a cell in its row such as its colour."""
    names = Names(name for each in changeovers for name in (each.before, each.after))
    declared = jobs.get("family")
    columns = [(each, each.texts) for each in (jobs["job"], declared) if each]
    if changeovers and {"job", "order"}.isdisjoint(words_of(changeovers[0].raw["from"].heading)):
        columns.reverse()  # where families and jobs are both numbered, the families are meant
    candidates: list[tuple[RawColumn | UnmatchedColumn, list[str]]] = [
        *columns,
        *((unmatched, jobs.cells_of(unmatched)) for unmatched in jobs.unmatched),
    ]
    best, cells = max(candidates, key=lambda pair: sum(bool(names.find(c)) for c in pair[1]))
    if declared and jobs.headers.is_chosen(declared.column):
        best, cells = declared, declared.texts
    if best is not declared:
        jobs.set_aside("family")
    jobs.pop("family")
    families = [names.find(cell) or cell for cell in cells]
    if best is not jobs["job"]:
        jobs.settle(best, Use.USED, "as family", read_as="family")
        jobs.remarks[best.heading] = cells
        if key_of(best.heading) != "family":
            note = "%s: the changeovers are between the values of %s"
            log.info(note, jobs.source, quoted(best.heading))
    if changeovers:
        _require_matching(changeovers, {*families}, are_jobs=best is jobs["job"])
    return families


def _require_matching(
    changeovers: Sequence[Changeover], families: set[str], are_jobs: bool
) -> None:
    """A table may know more families than are on order. If it also lacks some, one is misspelt."""
    known = {name for each in changeovers for name in (each.before, each.after)}
    if not (missing := sorted(families - known - {""})) or any(map(_ANY_JOB.fullmatch, known)):
        return
    with Faults() as faults:
        for each in changeovers if are_jobs else ():
            for column, name in (("from", each.before), ("to", each.after)):
                if name and name not in families and not is_special(name):
                    hint = suggestion(name, missing) or ", nor a value of any column of the jobs"
                    faults.add(each.fault(column, f"'{name}' is not a job{hint}"))
    note = "%s: no changeover is given to or from %s, so it takes no time"
    log.warning(note, changeovers[0].raw.source, some(missing))


def times_of(
    changeovers: Sequence[Changeover],
    families: set[str],
    types: Sequence[str],
    types_of: Callable[[str], list[str]],
) -> Times:
    """A changeover for some machines goes before one for all."""
    given: dict[tuple[str, str, str], Changeover] = {}
    with Faults() as faults:
        for each in (each for each in changeovers if each.time):
            if each.scope and not types_of(each.scope):
                column = "type" if each.raw.get("type") else "machine"
                cause = "no machine has the type" if column == "type" else "there is no machine"
                faults.add(each.fault(column, f"{cause} '{each.scope}'"))
            for kind in types_of(each.scope) if each.scope else [""]:
                key = kind, _meaning(each.before, families), _meaning(each.after, families)
                if (other := given.setdefault(key, each)).time != each.time:
                    faults.add(each.fault("from", _conflict(each, other)))
    times: Times = {}
    for (scope, before, after), each in sorted(given.items(), key=lambda pair: bool(pair[0][0])):
        for kind in [scope] if scope else types:
            times.setdefault((kind, before), {})[after] = each.time
    return times


def is_special(name: str) -> bool:
    return bool(_NO_JOB.fullmatch(name) or _ANY_JOB.fullmatch(name))


def _meaning(name: str, families: set[str]) -> str:
    if name in families or not is_special(name):
        return name
    return FIRST if _NO_JOB.fullmatch(name) else ANY


def time_between(times: Times, kind: str, before: str, after: str) -> Decimal | None:
    """A row for any family counts between different families. Of two such, the longer counts."""
    own, common = times.get((kind, before), {}), times.get((kind, ANY), {})
    if after in own:
        return Decimal(own[after])
    is_change = before != after
    others = [own.get(ANY), *((common.get(after), common.get(ANY)) if before != FIRST else ())]
    return max((Decimal(time) for time in others if time and is_change), default=None)


def tell_of_gaps(source: str, times: Times, families: Sequence[str]) -> None:
    """A matrix shows its empty cells, but in a list a pair may have been forgotten."""
    known = {name for (_, before), row in times.items() for name in (before, *row)}
    names = [name for name in dict.fromkeys(families) if name and name in known]
    kinds = {kind for kind, _ in times}
    for before, after in permutations(names, 2):
        if all(time_between(times, kind, before, after) is None for kind in kinds):
            note = "%s: pairs that are not listed take no time, such as %s to %s"
            log.warning(note, source, quoted(before), quoted(after))
            return


def _conflict(one: Changeover, other: Changeover) -> str:
    cause = f"the changeover to {quoted(one.after)} takes {one.time} here and {other.time} in "
    if one.raw is other.raw:
        return f"{cause}row {other.raw.numbers[other.row]}"
    return (
        f"{cause}{other.raw.label}. If each is for other machines, put the machine or type into "
        f"its name. If one does not count, leave it out, as with {sheet_option(one.raw.label)}"
    )


def tell_use(setups: RawTable, machines: Names, families: set[str], *, is_alone: bool) -> None:
    """Say how a table was taken. It is a warning if that rests on little."""
    if setups.numbers and families.isdisjoint([*setups["from"].texts, *_afters(setups)]):
        for field in setups.fields:
            setups.settle(field, Use.UNREAD, "it names none of the jobs or their families")
    elif setups.numbers and _scope_column(setups) is None and not _is_own_list(setups):
        scope = scopes_of(setups, machines)[0]
        captions = (setups.label, *(field.heading for field in setups.fields[:4]))
        is_sure = any(_ABOUT_SETUPS.intersection(words_of(text)) for text in captions)
        is_sure &= not is_alone if scope else not _may_name_a_machine(setups.label)
        level = logging.INFO if is_sure else logging.WARNING
        where = f"{quoted(scope)} alone" if scope else "every machine"
        direction = ", from each row to each column" * bool(setups.wide)
        note = "%s: taking these for changeover times on %s%s"
        log.log(level, note, setups.source, where, direction)


def _is_own_list(setups: RawTable) -> bool:
    """A list under the table's own name leaves nothing to guess."""
    return key_of(_name_in(setups.label)) == setups.spec.name and not setups.wide


def _may_name_a_machine(label: str) -> bool:
    """'Setups Paint' may be meant for the 'Paint booth' alone."""
    return not _OF_ANY_SHEET.issuperset(words_of(heading_of(_name_in(label)).stem))


def _name_in(label: str) -> str:
    return re.sub(r"\.\w+$", "", label.rpartition(":")[2])


def _afters(setups: RawTable) -> list[str]:
    return to.texts if (to := setups.get("to")) else [field.name for field in setups.wide]


def _scope_column(setups: RawTable) -> RawColumn | None:
    return setups.get("type") or setups.get("machine")
