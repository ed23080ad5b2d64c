"""A run's page shows the answer, the schedule, the search, and how to repeat the run."""

from collections.abc import Iterator
from pathlib import Path

from islands.formatting import format_exact
from islands.reports.cards import Rows, chart_card, paired, table_card
from islands.reports.page import Command, Page
from islands.reports.runs import headline
from islands.reports.runs.data import RunData, read_run
from islands.reports.runs.history import sample_history
from islands.reports.runs.schedule import schedule_cards
from islands.reports.runs.search import search_charts
from islands.storage import layout
from problems.core.protocol import Problem
from problems.tables.table import Table


def page_of(folder: Path, problem: Problem | None, checked: Table | None) -> Page:
    run = read_run(folder, problem, checked)
    history = sample_history(folder / layout.HISTORY, run.inputs.islands)
    inputs, command = run.inputs, run.outcome.command
    return Page(
        subject=f"{inputs.problem} · {run.problem.summary}" if run.problem else inputs.problem,
        title=inputs.title,
        answer=headline.answer(run),
        notices=[*headline.notices(run, history.epochs if history else 0)],
        tiles=[*headline.tiles(run, history.maximised if history else None)],
        command=Command("Repeat this run", command) if command else None,
        sections={
            "The schedule": [*schedule_cards(run)],
            "The search": [*map(chart_card, paired([*search_charts(run, history)]))],
            "The run": [
                table_card("Facts", run.outcome.versions, [("fact", "value"), *_facts(run)]),
                table_card("Settings", "With the seed, they decide the run.", _settings(run)),
            ],
        },
    )


def _facts(run: RunData) -> Iterator[tuple[str, str]]:
    inputs, outcome = run.inputs, run.outcome
    for name, value in ((outcome.objective, outcome.value), ("bound", outcome.bound)):
        if value is not None:
            yield name, format_exact(value)
    for subject, values in outcome.figures.items():
        for name, value in values.items():
            yield f"{name}, {subject.replace('_', ' ')}", format_exact(value)
    yield from (("preset", inputs.preset), ("seed", inputs.seed))
    yield from outcome.facts.items()


def _settings(run: RunData) -> Rows:
    """List the settings, with those that the user gave first."""
    settings, given = run.inputs.settings, run.inputs.given
    names = sorted(settings, key=lambda name: name not in given)
    rows = ((name, settings[name], "given" if name in given else "") for name in names)
    return [("setting", "value", ""), *rows]
