"""The machines' jobs and setups, and how early or late each job is."""

from collections.abc import Iterator, Mapping

from problems.amounts import tidy
from problems.parallel.instance import FIRST, Instance
from problems.pictures import Gantt, Picture, Task, Tasks, Tone, lateness, moved, use_of_time
from problems.replanning import Plan
from problems.tables.table import Table


def pictures(instance: Instance, schedule: Table, before: Table | None) -> Iterator[Picture]:
    jobs, machines = _jobs(instance, schedule), list(instance.machines)
    by_due = sorted(jobs, key=lambda index: instance.jobs[index].due)
    delays = {jobs[at].name: jobs[at].end - instance.jobs[at].due for at in by_due}
    tasks = list(jobs.values())
    setups = Tasks("setup", Tone.QUIET, list(_setups(instance, jobs)))
    early = Tasks("early", Tone.SOFT, [task for task in tasks if delays[task.name] < 0])
    on_time = Tasks("on time", Tone.MAIN, [task for task in tasks if not delays[task.name]])
    late = Tasks("late", Tone.ALERT, [task for task in tasks if delays[task.name] > 0])
    old = moved(_jobs(instance, before).values() if before else (), tasks)
    caption = "A setup is shown just before its job."
    yield Gantt("Machines", caption, "machine", machines, [setups, early, on_time, late, old])
    caption = "The jobs' ends, in the order of their due dates"
    yield lateness("Earliness and tardiness", caption, delays.items())
    yield use_of_time("Use of the machines", machines, [Tasks("jobs", Tone.MAIN, tasks), setups])


def _jobs(instance: Instance, schedule: Table) -> dict[int, Task]:
    plan, tasks = Plan(schedule, "job"), {}
    for index, job in enumerate(instance.jobs):
        machine, start = plan.row(job.name).text("machine"), plan.number("start", job.name)
        duration = job.durations.get(instance.machines.get(machine, ""))
        if start is not None and duration is not None:
            note = f"ready at {tidy(job.ready)}, due at {tidy(job.due)}"
            tasks[index] = Task(machine, start, start + duration, job.name, note)
    return tasks


def _setups(instance: Instance, jobs: Mapping[int, Task]) -> Iterator[Task]:
    last = dict.fromkeys(instance.machines, FIRST)
    for index, task in sorted(jobs.items(), key=lambda item: (item[1].start, item[1].end)):
        kind, before = instance.machines[task.lane], last[task.lane]
        if not instance.holds_machine(index, kind):
            continue
        if (row := instance.setups.get((kind, before))) and row[index]:
            start, note = task.start - row[index], before and f"after {before}"
            yield Task(task.lane, start, task.start, f"for {task.name}", note)
        last[task.lane] = task.name
