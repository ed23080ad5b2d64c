"""The tables that go with a wall chart: who does what, and what is late."""

from islands.wall.chart import WallChart
from problems.tables.table import Table


def work_lists(chart: WallChart) -> Table:
    """The work of each machine, resource or owner, in the order of time."""
    outline, lateness = chart.outline, {row.line.key: row.line.lateness for row in chart.late}
    pairs = [*chart.by_doer()]
    has_amounts = any(use.amount != 1 for use, _ in pairs)
    rows = [
        (
            *(doer, line.key, line.operation, chart.names.get(line.key)),
            *(amount if has_amounts else None, *chart.scale.cells(line.start, line.end)),
            *(lateness.get(line.key), ", ".join(remarks) or None),
        )
        for (doer, amount), (line, _, _, remarks, _) in pairs
    ]
    header = outline.doer, outline.noun, "operation", "name", "amount", "from", "until"
    return Table((*header, with_unit("late by", chart), "remarks"), rows).without_empty_columns()


def late_work(chart: WallChart) -> Table:
    rows = [
        (line.key, name or None, chart.due(row), chart.scale.cells(*line[1:3])[1], line.lateness)
        for row in chart.late
        for line, name, *_ in [row]
    ]
    header = chart.outline.noun, "name", "due", "ends", with_unit("late by", chart)
    return Table(header, rows).without_empty_columns()


def with_unit(heading: str, chart: WallChart) -> str:
    return f"{heading} ({chart.scale.unit})" if chart.scale.unit else heading
