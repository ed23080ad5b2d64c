"""The result of a run."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import pyarrow as pa

from islands.formatting import format_number, format_time, format_value, printable
from islands.progress import gap_between
from problems.core.amounts import plain_number
from problems.core.checking import Figures
from problems.core.errors import counted
from problems.tables.inventory import reservation

AS_READ = " for what was read"
"""This qualifies the words 'checked' and 'optimal' when some of the input was not read."""

GIVEN_THE_PAST = ", given its frozen past"
"""This qualifies the word 'optimal' when part of the plan was frozen."""

_REASONS = {
    "time": "its time was up",
    "epochs": "its epochs were done",
    "generations": "its generations were done",
    "target": "it met its target",
    "progress": "its progress callback asked",
    "bound": "it met the bound, so the schedule is optimal",
    "goal": "a schedule met the goal in its settings",
    "threshold met": "its attempt met the threshold",
    "threshold missed": "its attempt missed the threshold",
}


def describe_stop(stopped: str) -> str:
    """Return the words that follow 'the run stopped because'."""
    return _REASONS.get(stopped, f"of {stopped}")


def describe_movement(movement: Mapping[str, float]) -> str:
    """Return words such as '3 moved (by 7 in all and 4 at most, 1 reassigned), 38 kept'."""
    total, longest = (format_number(movement[name]) for name in ("total_shift", "longest_shift"))
    details = [f"by {total} in all and {longest} at most"] * bool(movement["total_shift"])
    details += [f"{movement['reassigned']:,} reassigned"] * bool(movement["reassigned"])
    counts = {name: f"{movement[name]:,} {name}" for name in ("moved", "added", "dropped", "kept")}
    counts["moved"] += f" ({', '.join(details)})" * bool(details)
    return ", ".join(words for name, words in counts.items() if movement[name])


def plain_figures(figures: Figures) -> dict[str, dict[str, float]]:
    return {
        subject: {name: plain_number(value) for name, value in values.items()}
        for subject, values in figures.items()
    }


def figure_lines(figures: Mapping[str, Mapping[str, float]]) -> list[str]:
    """Return a line for each measured schedule, such as 'by hand: cost 12, delay 3'."""
    width = max(map(len, figures), default=0) + 2
    return [
        f"{subject.replace('_', ' ')}:".ljust(width)
        + ", ".join(f"{name} {format_number(value)}" for name, value in values.items())
        for subject, values in figures.items()
    ]


@dataclass(frozen=True, kw_only=True)
class Result:
    """The best schedule that a run found, and the facts of the run.

    Attributes:
        problem: The name of the problem.
        instance: The instance's absolute path, or `"in memory"`, or None if the problem reads no
            tables.
        objective: The name of the objective.
        value: The schedule's objective value, or None if no feasible schedule was found.
        checked: Whether the problem's checker has passed the schedule. Only your own problem may
            lack a checker.
        unread: The columns, as `"table.column"`, and the files and sheets that were not read. The
            value, the check and the bound ignore any rule that these hold.
        bound: A value that no schedule beats. Only your own problem may have None.
        figures: Further values from the checker, by the schedule that they measure and then by
            name.
        preset: The name of the preset.
        seed: The seed of the run.
        islands: The number of islands.
        epochs: The number of epochs that were run.
        generations: The number of generations that those epochs stand for on each island.
        evaluations: The number of evaluations on all islands together.
        seconds: The search time, which leaves out reading, compiling and starting Ray.
        stopped: Why the run stopped: `"time"`, `"epochs"`, `"generations"`, `"target"`, `"bound"`,
            `"progress"`, `"goal"`, `"threshold met"`, `"threshold missed"`, or the name of a
            signal.
        engine: The engine that was used, `"local"` or `"ray"`.
        workers_lost: The number of workers that were lost during the run.
        command: A command that repeats the run with the same schedule. It is a call in Python if a
            shell could not name the input.
        frozen_until: The time or the date that was given as `freeze_until`, or None. The bound then
            holds for the schedules that keep the frozen past.
        movement: How much has moved from the plan given as `start`, or None without a plan. It
            counts the rows that were `kept`, `moved`, `added` and `dropped`, and the moved ones
            that were `reassigned` to another machine, vehicle or mode. `total_shift` and
            `longest_shift` measure by how much time the starts have changed.
        settings: Every setting of the problem and of the search, with the automatic ones resolved.
        versions: The versions of Islands, Python and the main libraries.
        schedule: The schedule as an Arrow table, or None if no feasible schedule was found.
        changes: An Arrow table of the differences from the plan given as `start`, or None without a
            plan.
        folder: The run's folder, or None if the run was not saved.
    """

    problem: str
    instance: str | None
    objective: str
    value: float | None
    checked: bool
    unread: list[str] = field(default_factory=list)
    bound: float | None
    figures: Mapping[str, Mapping[str, float]]
    preset: str
    seed: int
    islands: int
    epochs: int
    generations: int
    evaluations: int
    seconds: float
    stopped: str
    engine: str
    workers_lost: int
    command: str
    frozen_until: str | None = None
    movement: Mapping[str, float] | None = None
    settings: Mapping[str, Any] = field(repr=False)
    versions: Mapping[str, str] = field(repr=False)
    schedule: pa.Table | None = field(repr=False)
    changes: pa.Table | None = field(repr=False)
    folder: Path | None = None

    @property
    def feasible(self) -> bool:
        """Whether the run found a feasible schedule."""
        return self.value is not None

    @property
    def gap(self) -> float | None:
        """The distance from value to bound, as a share of the larger, or None without both."""
        return gap_between(self.value, self.bound)

    def summary(self) -> str:
        """Describe the result for a reader.

        Returns:
            A few lines with the value, the bound, the effort, and why the run stopped.
        """
        answer = format_value(self.objective, self.value, self.bound, self.gap)
        verdict = ", checked" if self.checked else ", unchecked" if self.feasible else " was found"
        reason = describe_stop(self.stopped)
        further = "".join(f"{line}\n" for line in figure_lines(self.figures))
        if self.unread:
            verdict += AS_READ * self.checked
            reason += AS_READ * (self.stopped == "bound")
            further = f"{printable(reservation(self.unread))}\n{further}"
        if self.frozen_until is not None:
            reason += GIVEN_THE_PAST * (self.stopped == "bound")
            further += f"frozen until {printable(self.frozen_until)}\n"
        if self.changes is not None:
            details = (
                f": {describe_movement(self.movement)}" if self.movement and self.changes else ""
            )
            further += f"{counted(len(self.changes), 'change')} to the plan{details}\n"
        return (
            f"{answer}{verdict}\n{further}"
            f"{counted(self.epochs, 'epoch')} on {counted(self.islands, 'island')}, "
            f"{counted(self.evaluations, 'evaluation')} in {format_time(self.seconds)}; "
            f"the run stopped because {reason}"
        )

    def to_dict(self) -> dict[str, Any]:
        """Convert the result to plain data.

        Returns:
            The content of `result.json`. It leaves out `schedule`, `changes` and `folder`, and adds
            `feasible`, `gap` and the number of changes as `changed`.
        """
        plain = (
            each.name for each in fields(self) if each.name not in ("schedule", "changes", "folder")
        )
        values = {name: getattr(self, name) for name in plain}
        changed = None if self.changes is None else len(self.changes)
        return values | {"feasible": self.feasible, "gap": self.gap, "changed": changed}
