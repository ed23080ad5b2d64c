"""Charts the machines' work, each job's way through the shop, and how late each job is."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from problems.core.amounts import tidy
from problems.core.errors import counted
from problems.core.outline import Delivery
from problems.core.pictures import (
    Gantt,
    Picture,
    Task,
    Tasks,
    Tone,
    by_number,
    by_start,
    lateness,
    moved,
    use_of_time,
)
from problems.jobshop.check import Work, changeover, sequences_of, works_of
from problems.jobshop.data.instance import Instance, Job, Key, joined
from problems.tables.table import Table


def pictures(instance: Instance, schedule: Table, before: Table | None) -> Iterator[Picture]:
    works, _ = works_of(instance, schedule)
    lanes = {
        _lane(instance, machine, station + 1): machine
        for machine in by_number(instance.machines)
        for station in range(instance.machines[machine])
    }
    sequences = _by_lane(instance, works.values())
    work = Tasks("operation", Tone.MAIN, _operations(sequences))
    changeovers = Tasks("changeover", Tone.QUIET, list(_changeovers(instance, sequences)))
    end = max(each.done for each in works.values())
    stops = [
        Task(lane, first, min(last, end), "down", f"until {tidy(last)}")
        for lane, machine in lanes.items()
        for first, last in joined(instance.downtime.get(machine, ()))
        if first < end
    ]
    down = Tasks("down", Tone.LIMIT, stops)
    kinds = [kind for kind in (down, changeovers) if kind.tasks]
    planned = works_of(instance, before)[0].values() if before else ()
    old = moved(_operations(_by_lane(instance, planned)), work.tasks)
    caption = "A job's operations have one colour."
    yield Gantt("Machines", caption, "machine", list(lanes), [*kinds, work, old])

    jobs = [_job(job, works) for job in instance.jobs]
    caption = "From the start of the first operation to the end of the last."
    yield Gantt("Jobs", caption, "job", by_start(jobs), [Tasks("job", Tone.MAIN, jobs)])
    dues = zip((job.due for job in instance.jobs), jobs, strict=True)
    if delays := sorted((due, job.name, job.end - due) for due, job in dues if due is not None):
        caption = "The jobs' ends, in the order of their due dates"
        yield lateness("Earliness and tardiness", caption, (each[1:] for each in delays))
    changing = changeovers._replace(tasks=[*_while_up(changeovers.tasks, stops)])
    uses = [kind for kind in (down, changing) if kind.tasks]
    yield use_of_time("Use of the machines", list(lanes), [work, *uses], end)


def deliveries(instance: Instance, schedule: Table) -> dict[str, Delivery]:
    works, _ = works_of(instance, schedule)
    lasts = ((job, works[job.name, len(job.route)]) for job in instance.jobs)
    return {job.name: Delivery(job.due, last.alternative.transfer) for job, last in lasts}


def _while_up(tasks: Iterable[Task], stops: Iterable[Task]) -> Iterator[Task]:
    """Each task, shortened by the time for which its machine is down."""
    by_lane = defaultdict(list)
    for stop in stops:
        by_lane[stop.lane].append(stop)
    for task in tasks:
        shared = (min(task.end, s.end) - max(task.start, s.start) for s in by_lane[task.lane])
        yield task._replace(end=task.end - sum(time for time in shared if time > 0))


def _lane(instance: Instance, machine: str, station: int) -> str:
    return f"{machine} ({station})" if instance.machines[machine] > 1 else machine


def _by_lane(instance: Instance, works: Iterable[Work]) -> dict[str, list[Work]]:
    return {_lane(instance, *key): held for key, held in sequences_of(instance, works).items()}


def _operations(sequences: Mapping[str, Sequence[Work]]) -> list[Task]:
    placed = sorted((work.key, lane, work) for lane, held in sequences.items() for work in held)
    return [
        Task(lane, work.start, work.end, job, f"operation {position}", job)
        for (job, position), lane, work in placed
    ]


def _changeovers(instance: Instance, sequences: Mapping[str, Sequence[Work]]) -> Iterator[Task]:
    """A changeover is shown just before the operation that it is for."""
    for lane, held in sequences.items():
        for before, work in zip([None, *held], held, strict=False):
            if time := changeover(instance, before, work):
                note = f"from {before.alternative.family}" if before else ""
                yield Task(
                    lane, work.start - time, work.start, f"to {work.alternative.family}", note
                )


def _job(job: Job, works: Mapping[Key, Work]) -> Task:
    first, last = works[job.name, 1], works[job.name, len(job.route)]
    due = f", due at {tidy(job.due)}" if job.due is not None else ""
    note = counted(len(job.route), "operation") + due
    return Task(job.name, first.start, last.done, job.name, note, job.name)
