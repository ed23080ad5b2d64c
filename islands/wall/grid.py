"""Draws a wall chart's bars as coloured cells, with a column for each division of the time."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import groupby

from islands.wall.chart import KINDS, Row, WallChart
from islands.wall.scales import Division, Span
from problems.tables.files.workbooks.export import HEADER, Sheet, Style

TOP = 5
"""The rows above the first line: a title, the run's result, a legend, and two for the scale."""
RULE: Style = {"bottom": 1, "bottom_color": "#d5dbe1"}
SOFT = "#586775"

_WIDTH, _NARROWEST, _WIDEST, _LETTER = 1100, 5, 36, 6  # in pixels
_MOST_CELLS = 400_000  # a long plan gets fewer columns
_OFF, _WINDOW = "#e3e7eb", "#dcebf7"
_MILESTONE, _DUE = "◆", "▼"
_GAP: Style = {"top": 2, "top_color": "white", "bottom": 2, "bottom_color": "white"}


class Grid:
    def __init__(self, sheet: Sheet, chart: WallChart, first_column: int) -> None:
        self._sheet, self._chart, self._first = sheet, chart, first_column
        most = min(_WIDTH // _NARROWEST, _MOST_CELLS // len(chart.rows))
        columns = chart.scale.divisions(*chart.extent, most)
        self._lefts = [each.left for each in columns]
        self._rights = [each.right for each in columns]
        self._pixels = min(_WIDTH // len(columns), _WIDEST)
        self.width, self.last_column = self._pixels * len(columns), first_column + len(columns) - 1
        self._labelled = self._labelled_divisions()
        self._off: set[int] = set()
        for left, right in chart.scale.pauses(self._lefts[0], self._rights[-1]):
            self._off.update(
                range(bisect_left(self._lefts, left), bisect_right(self._rights, right))
            )
        self._edges: dict[int, Style] = {}
        if chart.frozen_until is not None:
            at = bisect_left(self._lefts, chart.scale.place(chart.frozen_until))
            self._edges[at] = {"left": 2, "left_color": KINDS["summary"].colour}

    def write_scale(self) -> None:
        """Write the two rows of headings, and give each column its background."""
        sheet, style = self._sheet, {**HEADER, "align": "left", "left": 1, "left_color": SOFT}
        for at, count in _runs(each.heading for each in self._labelled):
            words = _shortened(self._labelled[at].heading, count * self._pixels // _LETTER)
            self._write_over(TOP - 2, at, count, words, {**style, "font_size": 9, "bottom": 0})
        style |= {"bold": False, "font_size": 8, "left_color": RULE["bottom_color"]}
        for at, count in _runs(self._labelled):
            label = _shortened(self._labelled[at].label, count * self._pixels // _LETTER)
            self._write_over(TOP - 1, at, count, label, style)
        for at, column in enumerate(range(self._first, self.last_column + 1)):
            sheet.page.set_column_pixels(
                column, column, self._pixels, sheet.format(self._ground(at))
            )

    def write_legend(self) -> None:
        lines, kinds = (
            [row.line for row in self._chart.rows],
            {row.kind for row in self._chart.rows},
        )
        entries = (
            *(("■", kind.colour, kind.words, name in kinds) for name, kind in KINDS.items()),
            ("■", _WINDOW, "room to move", any(line.window for line in lines)),
            ("■", _OFF, "time off", self._off),
            (_MILESTONE, SOFT, "milestone", any(line.start == line.end for line in lines)),
            (_DUE, SOFT, "due", any(line.due is not None for line in lines)),
            ("┃", SOFT, "frozen until here", self._edges),
        )
        sheet, parts = self._sheet, []
        for sign, colour, words, is_shown in entries:
            if is_shown:
                parts += [sheet.format({"font_color": colour}), sign]
                parts += [sheet.format({"font_color": SOFT, "font_size": 9}), f" {words}     "]
        sheet.page.write_rich_string(2, 0, *parts)

    def write_bar(self, at: int, row: Row) -> None:
        line, scale, colour = row.line, self._chart.scale, KINDS[row.kind].colour
        window = self._covered(scale.span(*line.window)) if line.window else ()
        fills, signs = dict.fromkeys(window, _WINDOW), {}
        if line.due is not None:
            due = scale.place(line.due, end=True)
            if self._lefts[0] <= due <= self._rights[-1]:
                signs[self._covered((due, due))[0]] = _DUE
        covered = self._covered(scale.span(line.start, line.end))
        if line.start == line.end:
            signs[covered[0]] = _MILESTONE
        else:
            fills |= dict.fromkeys(covered, colour)
        for place in sorted(fills.keys() | signs.keys()):
            style = {**self._ground(place), "align": "center", "valign": "vcenter", "font_size": 8}
            is_filled = place in fills and (place not in self._off or line.is_summary)
            style |= {"bg_color": fills[place], **_GAP} if is_filled else {}
            style["font_color"] = "white" if style.get("bg_color") == colour else colour
            self._sheet.write(at, self._first + place, signs.get(place), style)

    def _labelled_divisions(self) -> list[Division]:
        """For each column, the division over it. They are the finest that their labels fit."""
        most = len(self._lefts)
        while True:
            divisions = self._chart.scale.divisions(*self._chart.extent, most)
            needed = _LETTER * max(len(each.label) for each in divisions) + 2
            if len(divisions) * needed <= self.width or most <= 2:
                lefts = [each.left for each in divisions]
                return [divisions[max(bisect_right(lefts, left) - 1, 0)] for left in self._lefts]
            most = max(min(most, len(divisions)) - 1, 2)

    def _write_over(self, row: int, at: int, count: int, text: str, style: Style) -> None:
        first = self._first + at
        if count > 1:
            self._sheet.page.merge_range(
                row, first, row, first + count - 1, "", self._sheet.format(style)
            )
        self._sheet.write(row, first, text, style)

    def _covered(self, span: Span) -> range:
        """The columns that a span touches. An instant belongs to the one that it ends."""
        last = min(bisect_left(self._rights, span[1]), len(self._rights) - 1)
        return range(min(bisect_right(self._rights, span[0]), last), last + 1)

    def _ground(self, at: int) -> Style:
        shade = {"bg_color": _OFF} if at in self._off else {}
        return {**RULE, **shade, **self._edges.get(at, {})}


def _runs(items: Iterable[object]) -> Iterator[tuple[int, int]]:
    """The first place and the length of each run of equal items."""
    first = 0
    for _, alike in groupby(items):
        yield first, (length := len([*alike]))
        first += length


def _shortened(heading: str, letters: int) -> str:
    """The first words of a heading that fit."""
    words = heading.split()
    while words and len(" ".join(words)) > letters:
        words.pop()
    return " ".join(words)
