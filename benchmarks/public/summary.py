"""Puts runs into words: a line for each, and a Markdown table with a row for each set."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean

from benchmarks.public.best_known import SOLVERS, BestKnown
from benchmarks.public.results import Run
from benchmarks.public.sets import Instance
from islands.formatting import format_number

Outcome = tuple[Instance, Run]

_HEADER = "Set", "Instances", "Mean gap", "Reached", "Beaten", "Longest run", *SOLVERS.values()


def line(instance: Instance, run: Run) -> str:
    value = "no schedule" if run.value is None else format_number(run.value)
    if (best := instance.best) is None:
        against = "with no listed value"
    else:
        gap = None if run.value is None else best.gap(run.value)
        against = f"against {best.value}{'*' * best.is_optimal}"
        against += "" if gap is None else f" ({gap:+.2%})"
    late = ", OVER ITS BUDGET" if run.seconds > run.budget else ""
    return f"{instance.label}, seed {run.seed}: {value} {against}, in {run.seconds:.1f} s{late}"


def table(outcomes: Sequence[Outcome]) -> Iterator[str]:
    """Yield a row for each set, and below it one for each of its families if it has several."""
    yield f"| {' | '.join(_HEADER)} |"
    yield "|---" * len(_HEADER) + "|"
    sets: dict[str, dict[str, list[tuple[BestKnown, Run]]]] = defaultdict(lambda: defaultdict(list))
    for instance, run in outcomes:
        if instance.best:
            sets[instance.set][instance.family].append((instance.best, run))
    for name, families in sets.items():
        yield _row(f"`{name}`", [each for own in families.values() for each in own])
        if len(families) > 1:
            yield from (_row(f"`{name}`: `{family}`", own) for family, own in families.items())


def _row(title: str, runs: Sequence[tuple[BestKnown, Run]]) -> str:
    listed = {run.instance: best for best, run in runs}
    values = [(best, run.value) for best, run in runs if run.value is not None]
    gap = _mean([best.gap(value) for best, value in values])
    if failed := len(runs) - len(values):
        gap += f" ({failed} without a schedule)"
    reached = f"{sum(value <= best.value for best, value in values)} of {len(runs)}"
    if zeros := [run.value == 0 for best, run in runs if best.value == 0]:
        reached += f" ({sum(zeros)} of {len(zeros)} zeros)"
    beaten = sum(value < best.value for best, value in values)
    longest = f"{max(run.seconds for _, run in runs):.1f} s"
    published = (_published(solver, [*listed.values()]) for solver in SOLVERS)
    cells = title, len(listed), gap, reached, beaten, longest, *published
    return f"| {' | '.join(map(str, cells))} |"


def _published(solver: str, listed: Sequence[BestKnown]) -> str:
    """The solver's mean gap, and its number of instances if it has not run on all."""
    gaps = [best.gap(best.solvers[solver]) for best in listed if solver in best.solvers]
    return _mean(gaps) + (f" on {len(gaps)}" if 0 < len(gaps) < len(listed) else "")


def _mean(gaps: Sequence[float | None]) -> str:
    known = [gap for gap in gaps if gap is not None]
    return f"{fmean(known):.2%}" if known else ""
