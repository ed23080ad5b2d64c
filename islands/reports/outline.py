"""Draws a wall chart as a table whose last column holds the bars, so that it prints over pages."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from urllib.parse import quote

from islands.formatting import format_exact
from islands.reports.cards import card
from islands.reports.charts.colours import GRID, INK, OFF
from islands.reports.markup import Html, joined, tag
from islands.wall.chart import KINDS, Row, WallChart
from islands.wall.scales import Division, Span, spelt
from problems.core.errors import counted
from problems.core.pictures import Number
from problems.tables.table import Cell

_MOST_ROWS = 6000
_MOST_OPEN, _MOST_JOBS_OPEN, _MOST_UNFOLDED = 300, 30, 600  # rows
_MOST_DIVISIONS = 42
_LETTER = 1.15  # its width, in hundredths of the axis


def outline_card(chart: WallChart) -> Html | None:
    """Return the card, or None if even the top level has too many rows."""
    depth = _deepest(chart.rows, _MOST_ROWS)
    rows = [row for row in chart.rows if row.line.level <= depth]
    if len(rows) > _MOST_ROWS:
        return None
    open_depth = _deepest(rows, _MOST_OPEN if chart.outline.is_main else _MOST_JOBS_OPEN)
    drawing = _Drawing(chart, rows)
    lines = (drawing.row(row, open_depth, depth) for row in rows)
    table = tag(
        "table", drawing.head(), tag("tbody", *lines), style=drawing.widths() + drawing.ground()
    )
    content = tag("div.outline", tag("div.sheet", table), tabindex="0")
    if sum(row.line.level <= open_depth for row in rows) > _MOST_UNFOLDED:
        content = tag("details", tag("summary", counted(len(rows), "row")), content)
    remarks = [_extent(chart)]
    remarks += ["Click a summary to fold or unfold it."] * bool(depth)
    remarks += ["The lowest levels are left out."] * (len(rows) < len(chart.rows))
    return card("The plan", " ".join(remarks), drawing.legend(), content, is_wide=True)


def _deepest(rows: Sequence[Row], most: int) -> int:
    """The deepest level down to which there are no more than so many rows, or else 0."""
    levels = sorted(row.line.level for row in rows)
    return levels[-1] if len(levels) <= most else max(levels[most] - 1, 0)


def _extent(chart: WallChart) -> str:
    lines = [row.line for row in chart.rows]
    first, last = min(line.start for line in lines), max(line.end for line in lines)
    return f"It runs from {chart.scale.words(first, last)}."


class _Drawing:
    def __init__(self, chart: WallChart, rows: Sequence[Row]) -> None:
        self._chart, self._scale, self._rows = chart, chart.scale, rows
        self._divisions = chart.scale.divisions(*chart.extent, _MOST_DIVISIONS)
        self._left, self._right = self._divisions[0].left, self._divisions[-1].right
        self._pauses = chart.scale.pauses(self._left, self._right)
        self._places = {row.line.key: at for at, row in enumerate(rows)}
        self._has_uses = any(row.uses for row in rows)

    def head(self) -> Html:
        headings = (
            tag("span", heading, style=self._box((alike[0].left, alike[-1].right)))
            for heading, alike in _grouped(self._divisions)
        )
        outline = self._chart.outline
        cells = [tag("th.what", outline.noun), *[tag("th.who", outline.doer)] * self._has_uses]
        cells += [tag("th.when", "from"), tag("th.when", "until")]
        return tag("thead", tag("tr", *cells, tag("th.time", *headings, *self._labels())))

    def _labels(self) -> Iterator[Html]:
        """Label the divisions, but for those that a label before them would run into."""
        free = 0.0
        for left, _, label, _ in self._divisions:
            if label and self._x(left) >= free:
                free = self._x(left) + _LETTER * len(label)
                yield tag("span.mark", label, style=f"left:{self._x(left)}%")

    def widths(self) -> str:
        """A style with the number of letters in each column."""
        rows = self._rows
        letters = {
            "what": max(len(row.label) + len(row.name) + 2 * row.line.level for row in rows) + 4,
            "who": max(len(row.who) for row in rows),
            "when": max(len(spelt(cell)) for row in rows for cell in self._cells(row)),
        }
        return "".join(f"--{name}:{max(count, 8)};" for name, count in letters.items())

    def ground(self) -> str:
        """A style with the picture behind all bars: time off, grid, freeze and deadline."""
        off = "".join(
            f"M{self._x(left)} 0H{self._x(right)}V1H{self._x(left)}z"
            for left, right in self._pauses
        )
        marks = [
            f'<path d="{off}" fill="{OFF}"/>',
            self._rule([each.left for each in self._divisions], GRID),
        ]
        if (until := self._chart.frozen_until) is not None:
            marks.append(self._rule([self._scale.place(until)], INK))
        if (deadline := self._chart.outline.deadline) is not None:
            marks.append(self._rule([self._scale.place(deadline, end=True)], KINDS["late"].colour))
        picture = (
            '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 1" '
            f'preserveAspectRatio="none">{"".join(marks)}</svg>'
        )
        return f"--ground-picture:url(data:image/svg+xml,{quote(picture)})"

    def legend(self) -> Html:
        lines, kinds = [row.line for row in self._rows], {row.kind for row in self._rows}
        entries = {f"bar.{name}": kind.words for name, kind in KINDS.items() if name in kinds}
        optional = (
            ("window", "room to move", any(line.window for line in lines)),
            ("old", "in the old plan", any(row.shift for row in self._rows)),
            ("earliest", "earliest start", any(line.earliest is not None for line in lines)),
            ("due", "due", any(line.due is not None for line in lines)),
            ("off", "time off", self._pauses),
            ("freeze", "frozen until", self._chart.frozen_until is not None),
            ("deadline", "deadline", self._chart.outline.deadline is not None),
        )
        entries |= {name: words for name, words, is_shown in optional if is_shown}
        return tag(
            "p.legend", *(tag("span", tag(f"i.{name}"), words) for name, words in entries.items())
        )

    def row(self, row: Row, open_depth: int, depth: int) -> Html:
        line, attributes = row.line, {"data_level": str(row.line.level)}
        words: str = joined([tag("span.key", row.label), " ", row.name]) if row.name else row.label
        if line.is_summary and line.level < depth:
            is_open = "true" if line.level < open_depth else "false"
            words = tag("button", words, type="button", aria_expanded=is_open)
        if line.level > open_depth:
            attributes["hidden"] = ""
        if arrows := [each for each in line.arrows if each.source in self._places]:
            attributes["data_links"] = " ".join(
                f"{self._places[each.source]}{each.kind}" for each in arrows
            )
        cells = [tag("td.what", words, style=f"--level:{line.level}", title=row.name or row.label)]
        cells += [tag("td.who", row.who, title=row.who)] * self._has_uses
        cells += [tag("td.when", spelt(cell)) for cell in self._cells(row)]
        cells.append(tag("td.time", *self._marks(row), title="; ".join(self._facts(row))))
        classes = ".summary" * line.is_summary + ".late" * bool(line.lateness)
        return tag(f"tr{classes}", *cells, **attributes)

    def _marks(self, row: Row) -> Iterator[Html]:
        line, scale = row.line, self._scale
        if line.window:
            yield tag("i.window", style=self._box(scale.span(*line.window)))
        old = line.start - row.shift, line.end - row.shift
        if row.shift and all(map(scale.can_show, old)):
            yield tag("i.old", style=self._box(scale.span(*old)))
        shape = ".milestone" * (line.start == line.end)
        yield tag(f"i.bar.{row.kind}{shape}", style=self._box(scale.span(line.start, line.end)))
        for name, time in (("earliest", line.earliest), ("due", line.due)):
            if (
                time is not None
                and self._left <= (at := scale.place(time, end=name == "due")) <= self._right
            ):
                yield tag(f"i.{name}", style=f"left:{self._x(at)}%")

    def _facts(self, row: Row) -> Iterator[str]:
        line, scale = row.line, self._scale
        yield self._length(line.end - line.start)
        yield from row.remarks
        if line.earliest is not None:
            yield f"not before {spelt(scale.cells(line.earliest, line.end)[0])}"
        if line.due is not None:
            yield f"due {spelt(self._chart.due(row))}"
        if line.lateness:
            yield f"late by {self._length(line.lateness)}"
        if row.shift:
            side = "later" if row.shift > 0 else "earlier"
            yield f"{self._length(max(row.shift, -row.shift))} {side} than planned"
        for source, kind, lag in line.arrows:
            yield f"after {source} ({kind}{f' {lag:+}' if lag else ''})"

    def _cells(self, row: Row) -> tuple[Cell, Cell]:
        return self._scale.cells(row.line.start, row.line.end)

    def _length(self, time: Number) -> str:
        unit = self._scale.unit
        return f"{format_exact(time)} {unit.removesuffix('s') if time == 1 else unit}".strip()

    def _x(self, place: float) -> float:
        return round(min(max(100 * (place - self._left) / (self._right - self._left), 0), 100), 2)

    def _box(self, span: Span) -> str:
        left, right = map(self._x, span)
        return f"left:{left}%;width:{right - left:.2f}%"

    def _rule(self, places: Sequence[float], colour: str) -> str:
        path = "".join(f"M{self._x(place)} 0V1" for place in places)
        stroke = f'stroke="{colour}" stroke-width="{1 if colour == GRID else 2}"'
        return f'<path d="{path}" {stroke} vector-effect="non-scaling-stroke"/>'


def _grouped(divisions: Sequence[Division]) -> Iterator[tuple[str, list[Division]]]:
    for heading, alike in groupby(divisions, lambda each: each.heading):
        yield heading, [*alike]
