"""The top of a run's page, which gives the answer in a few numbers and sentences."""

from collections.abc import Iterator

from islands.formatting import format_percent, format_time, format_trimmed
from islands.replanning.movement import movement_of
from islands.reports.page import Tile
from islands.reports.runs.data import RunData
from islands.result import AS_READ, GIVEN_THE_PAST, describe_stop
from islands.wall.dates import DateScale
from islands.wall.scales import spelt
from problems.core.errors import counted
from problems.tables.inventory import reservation

_WIDE_GAP = 0.2


def answer(run: RunData) -> str:
    outcome, unread = run.outcome, run.inputs.unread
    if outcome.value is None:
        if not outcome.stopped:
            return "No feasible schedule has been saved yet."
        return "The search found no schedule that keeps the rules. A longer one may."
    if outcome.checked:
        rules = "the rules that were read" if unread else "every rule"
        sentences = [f"The schedule has been checked against {rules}."]
    elif outcome.stopped:
        sentences = ["No checker has passed this schedule."]
    else:  # the value of a user's own problem is known only from the run's progress
        return "The value is the search's latest, so it may be ahead of the saved schedule."
    if freeze := run.start and run.start.freeze:
        sentences.append(f"The old plan is frozen until {freeze.given}.")
    if outcome.gap == 0:
        reservations = AS_READ * bool(unread) + GIVEN_THE_PAST * bool(freeze)
        sentences.append(f"It meets the bound, so it is optimal{reservations}.")
    elif outcome.gap and outcome.gap > _WIDE_GAP:
        sentences.append("A wide gap may only mean that the bound is far out of reach.")
    elif outcome.gap:
        sentences.append("The best that is possible lies between its value and the bound.")
    if outcome.stopped and outcome.stopped != "bound":
        reason = describe_stop(outcome.stopped)
        sentences.append(f"The search stopped because {reason}.")
    return " ".join(sentences)


def notices(run: RunData, epochs_in_history: int) -> Iterator[str]:
    outcome = run.outcome
    if unread := run.inputs.unread:
        yield f"Some input was {reservation(unread)}."
    if outcome.is_running:
        yield "This run was still going. The report reaches as far as its last checkpoint."
    elif not outcome.stopped:
        yield "This run was cut short. The report reaches as far as its last checkpoint."
    elif epochs_in_history < outcome.epochs:
        yield f"The history has only {epochs_in_history:,} of {counted(outcome.epochs, 'epoch')}."


def tiles(run: RunData, maximised: bool | None) -> Iterator[Tile]:
    """Yield the key figures. For a user's own problem, `maximised` comes from the history."""
    outcome = run.outcome
    maximised = run.problem.objective.maximised if run.problem else maximised
    better = {True: "higher is better", False: "lower is better", None: ""}[maximised]
    if outcome.value is None:
        yield Tile(outcome.objective, "none", "no feasible schedule")
    else:
        yield Tile(outcome.objective, format_trimmed(outcome.value), better)
    if outcome.bound is not None:
        yield Tile("bound", format_trimmed(outcome.bound), "no schedule beats it")
    if outcome.gap is not None:
        yield Tile("gap", format_percent(outcome.gap), "to the bound")
    yield from _before(run)
    yield from _work(run)
    islands = counted(run.inputs.islands, "island")
    yield Tile("search", format_time(outcome.seconds), f"on {islands}")


def _work(run: RunData) -> Iterator[Tile]:
    """Yield when the work ends, how much of it is late, and how much of it has moved."""
    if run.start and run.problem and run.schedule:
        movement = movement_of(run.problem, run.start.changes(run.schedule))
        yield Tile(
            "moved", f"{movement.moved:,}", f"of {counted(movement.moved + movement.kept, 'row')}"
        )
    if not (chart := run.chart):
        return
    if isinstance(chart.scale, DateScale):
        last = chart.scale.cells(0, max(row.line.end for row in chart.rows))[1]
        weekday, day, month, year, *hours = spelt(last).split()
        yield Tile("ends", f"{day} {month} {year}", " ".join([weekday, *hours]))
    if due := sum(row.line.due is not None for row in chart.rows):
        yield Tile("late", f"{len(chart.late):,}", f"of {due:,} with a due date")


def _before(run: RunData) -> Iterator[Tile]:
    """Yield values to compare with: the old plan's, and those of other measured schedules."""
    outcome = run.outcome
    if run.start:
        check = run.start.check
        if check.feasible and check.value is not None:
            yield Tile("old plan", format_trimmed(float(check.value)), outcome.objective)
        else:
            yield Tile("old plan", "unfit", f"it broke {counted(len(check.violations), 'rule')}")
    for subject, values in outcome.figures.items():
        if subject != "schedule" and outcome.objective in values:
            other = format_trimmed(values[outcome.objective])
            yield Tile(subject.replace("_", " "), other, outcome.objective)
