"""The cards that show a run's schedule: the plan, its charts and its tables."""

from collections.abc import Iterator, Sequence

from islands.replanning.movement import movement_of
from islands.reports.cards import Rows, chart_card, prose_card, table_card
from islands.reports.charts.gantt_rows import MOST_LANES
from islands.reports.charts.pictures import charts_of, with_names
from islands.reports.markup import Html
from islands.reports.outline import outline_card
from islands.reports.runs.data import RunData
from islands.result import describe_movement
from islands.storage import layout
from islands.wall.chart import WallChart
from islands.wall.dates import DateScale
from islands.wall.lists import late_work, work_lists
from islands.wall.scales import spelt
from problems.core.descriptions import fits
from problems.core.errors import counted
from problems.core.outline import BEGUN, FIXED, Arrow
from problems.core.pictures import Gantt, Picture, plain_pictures
from problems.tables.table import Table, text_of


def schedule_cards(run: RunData) -> Iterator[Html]:
    if (schedule := run.schedule) is None:
        return
    yield from _drawings(run, schedule)
    if chart := run.chart:
        yield from _lists(chart)
    if (changes := run.changes) is not None:
        caption = f"{counted(len(changes.rows), 'change')}, as in {layout.CHANGES}"
        if run.problem and run.start and changes.rows:
            movement = movement_of(run.problem, run.start.changes(schedule))
            caption += f": {describe_movement(movement.plain())}"
        yield table_card("Changes to the plan", f"{caption}.", _rows(changes))
    yield table_card("All rows", f"As in {layout.SCHEDULE}.", _rows(schedule))
    for description in run.descriptions:
        if not fits(description, schedule):
            caption = "From your input. These describe, and were not read as rules."
            yield table_card(f"Notes: {description.name}", caption, _rows(description.table))


def _drawings(run: RunData, schedule: Table) -> list[Html]:
    """The plan comes first in a project, and after the machines in a shop."""
    problem, chart, plan = run.problem, run.chart, run.start.plan if run.start else None
    pictures = problem.pictures(schedule, plan) if problem else plain_pictures(schedule)
    outline = outline_card(chart) if chart and _tells_more(chart) else None
    if chart:
        kept = (each for each in pictures if not (outline and _repeats(each, chart)))
        pictures = [with_names(each, chart.outline.noun, chart.names) for each in kept]
    cards = [*_charts(run, pictures)]
    if chart and outline:
        cards.insert(int(chart.outline.doer == "machine"), outline)
    return cards


def _tells_more(chart: WallChart) -> bool:
    """Whether the plan shows anything that the problem's charts do not."""
    lines = [row.line for row in chart.rows]
    has_limits = any(line.due is not None or line.earliest is not None for line in lines)
    has_summaries = chart.outline.is_main and any(line.is_summary for line in lines)
    has_lags = any(arrow != Arrow(arrow.source) for line in lines for arrow in line.arrows)
    is_pinned = any({BEGUN, FIXED} & {*line.remarks} for line in lines)
    return has_limits or has_summaries or has_lags or is_pinned or _is_for_people(chart)


def _is_for_people(chart: WallChart) -> bool:
    return bool(chart.names) or isinstance(chart.scale, DateScale)


def _repeats(picture: Picture, chart: WallChart) -> bool:
    """Whether a picture has the plan's rows. With many, it packs them and serves as an overview."""
    if not isinstance(picture, Gantt):
        return False
    return picture.noun == chart.outline.noun and len(picture.lanes) <= MOST_LANES


def _charts(run: RunData, pictures: Sequence[Picture]) -> Iterator[Html]:
    calendar = run.problem.calendar if run.problem else None
    until = run.chart.frozen_until if run.chart else None
    for chart in charts_of(pictures, run.inputs.time_unit, calendar, until):
        is_blank = not chart.traces  # for example, when nothing is early or late
        yield prose_card(chart.title, chart.caption, ()) if is_blank else chart_card(chart)


def _lists(chart: WallChart) -> Iterator[Html]:
    if chart.late:
        yield table_card("Late work", "The latest comes first.", _spelt(late_work(chart)))
    if _is_for_people(chart) and any(row.uses for row in chart.rows):
        caption = f"The work of each {chart.outline.doer}, in the order of time."
        yield table_card("Who does what", caption, _spelt(work_lists(chart)))


def _spelt(table: Table) -> Rows:
    return [table.header, *([*map(spelt, row)] for row in table.rows)]


def _rows(table: Table) -> Rows:
    blanks = [""] * len(table.header)
    return [table.header, *([*map(text_of, row), *blanks][: len(blanks)] for row in table.rows)]
