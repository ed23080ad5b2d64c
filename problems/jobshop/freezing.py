"""Takes the frozen past out of a job shop, and leaves a smaller shop to search.

A job that is under way keeps the rest of its route, and is released when its past is done. A job
that is finished keeps one operation of no length, so that its end still counts in the objective.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from problems.core.amounts import exactly, tidy
from problems.core.checking import OperationKey
from problems.core.errors import Faults, InputError
from problems.core.replanning import Plan
from problems.jobshop.check import Work, broken_rules, sequences_of, works_of
from problems.jobshop.data.fixed_starts import clashes_in
from problems.jobshop.data.instance import Alternative, Instance, Job, Key, Operation, check_sizes
from problems.jobshop.search.arrays import Opening
from problems.tables.table import Cell, Table, text_of

_describe = OperationKey("job").describe


@dataclass(frozen=True)
class Remainder(Instance):
    """The work that is left of a shop."""

    past: Mapping[Key, Work]
    """The frozen operations, each with its station."""

    @property
    def openings(self) -> dict[tuple[str, int], Opening]:
        """How the past leaves each station that it has used."""
        sequences = sequences_of(self, self.past.values()).items()
        return {
            at: Opening(held[-1].end, held[-1].alternative.family or None) for at, held in sequences
        }

    def renumbered(self, plan: Table) -> Table:
        """The rows of a plan that are not frozen, numbered within what is left of each route."""
        done, planned = Counter(job for job, _ in self.past), Plan(plan, "job")
        columns = "machine", "start", "station"
        rows: list[tuple[Cell, ...]] = [
            (job, position, *map(row.text, columns))
            for job, position in self.operations
            if (row := planned.row(job, position + done[job])).cells
        ]
        return Table(("job", "operation", *columns), rows)

    def rejoined(self, whole: Instance, works: Iterable[Work]) -> list[Work]:
        """All work of the whole shop, from that of the remainder."""
        done = Counter(job for job, _ in self.past)
        rest = {(work.key[0], work.key[1] + done[work.key[0]]): work for work in works}
        return [self.past.get(key) or rest[key]._replace(key=key) for key in whole.operations]

    def _times(self) -> Iterator[Decimal]:
        yield from super()._times()
        yield from (work.end for work in self.past.values())


@exactly
def remainder_of(instance: Instance, past: Table, until: Decimal) -> Remainder:
    works = _works_in(instance, past)
    with Faults() as faults:
        for cause in [*broken_rules(instance, works)] or _obstacles(instance, works, until):
            faults.add(InputError(cause))
    jobs = tuple(_rest_of(job, works, until) for job in instance.jobs)
    remainder = Remainder(jobs, instance.machines, instance.changeovers, instance.downtime, works)
    check_sizes(remainder, "the work that is left")
    return remainder


def _works_in(instance: Instance, past: Table) -> dict[Key, Work]:
    """The operations of the past, without those that the shop no longer has."""
    plan = Plan(past, "job")
    rows = [row for key in instance.operations if (row := plan.row(*key)).cells]
    cells = [[*row.cells.values()] for row in rows]
    known = Table([*rows[0].cells] if rows else past.header, cells, "", [row.row for row in rows])
    works, faults = works_of(instance, known)
    if len(works) < len(rows):
        raise InputError(next(each for each in faults if not each.endswith("is not scheduled")))
    for (_, station), sequence in sequences_of(instance, works.values()).items():
        works |= {work.key: work._replace(station=station) for work in sequence}
    return works


def _obstacles(instance: Instance, works: Mapping[Key, Work], until: Decimal) -> Iterator[str]:
    """Why the rest cannot follow a past that keeps the rules in itself."""
    for job in instance.jobs:
        keys = [(job.name, position + 1) for position in range(len(job.route))]
        for before, after in pairwise([*keys, (job.parent, 1)]):
            if after in works and before not in works:
                starts = f"{_describe(after)} starts at {tidy(works[after].start)}"
                yield f"{starts}, but {_describe(before)} comes before it and has not started"
        for key, (_, fixed) in zip(keys, job.route, strict=True):
            if fixed is not None and fixed < until and key not in works:
                yield f"{_describe(key)} is fixed at {tidy(fixed)}, and the plan has not started it"
    pinned = replace(instance, jobs=tuple(_pinned(job, works, until) for job in instance.jobs))
    for key, cause in clashes_in(pinned):
        yield f"{_describe(key)} is fixed at {text_of(pinned.operations[key].fixed)}, but {cause}"


def _done_of(job: Job, works: Mapping[Key, Work]) -> list[Work]:
    return [works[key] for at in range(len(job.route)) if (key := (job.name, at + 1)) in works]


def _pinned(job: Job, works: Mapping[Key, Work], until: Decimal) -> Job:
    """A job whose past has fixed starts and machines."""
    done = [Operation((work.alternative,), work.start) for work in _done_of(job, works)]
    release = job.release if done else max(job.release, until)
    return replace(job, route=(*done, *job.route[len(done) :]), release=release)


def _rest_of(job: Job, works: Mapping[Key, Work], until: Decimal) -> Job:
    done = _done_of(job, works)
    ready = done[-1].done if done else job.release
    if rest := job.route[len(done) :]:
        return replace(job, route=rest, release=max(ready, until))
    ending = Operation((Alternative(done[-1].alternative.machine, Decimal(0)),))
    return replace(job, route=(ending,), release=ready)
