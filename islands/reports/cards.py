"""The cards that fill a page's sections: charts, tables and prose."""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from html import escape

from islands.reports.charts.chart import Chart
from islands.reports.markup import Html, tag, visible
from problems.core.amounts import plain_number
from problems.core.errors import counted

Rows = Sequence[Sequence[str]]

_MOST_UNSCROLLED = 16
_MOST_UNFOLDED = 200
_MOST_ROWS = 20_000
_FEW_COLUMNS = 5
_FIGURE = re.compile(r"(?:[<+-]? ?[0-9][0-9,./]*(?: to -?[0-9][0-9,.]*|%)?|∞)?")


def chart_card(chart: Chart) -> Html:
    content = json.dumps(
        chart.figure(), separators=(",", ":"), allow_nan=False, default=plain_number
    )
    label, height = f"{chart.title}. {chart.caption}", f"--height:{chart.height}px"
    return card(
        chart.title,
        chart.caption,
        tag("div.chart", tag("div.plot"), style=height, role="img", aria_label=label),
        tag("script", Html(content.replace("<", r"\u003c")), type="application/json"),
        is_wide=chart.is_wide,
    )


def paired(charts: Sequence[Chart]) -> list[Chart]:
    """Arrange charts two to a row. With an odd number, the first gets a row to itself."""
    odd = len(charts) % 2
    return [*(replace(chart, is_wide=True) for chart in charts[:odd]), *charts[odd:]]


def table_card(title: str, caption: str, rows: Rows) -> Html:
    """Show rows under their header. A long table is folded, which also keeps it from printing."""
    header, *body = rows
    if len(body) > _MOST_ROWS:
        caption += f" Only the first {_MOST_ROWS:,} of its {len(body):,} rows are here."
        del body[_MOST_ROWS:]
    element = "div.rows.long" if len(body) > _MOST_UNSCROLLED else "div.rows"
    content = tag(element, _table(header, body), tabindex="0") if body else Html()
    if is_folded := len(body) > _MOST_UNFOLDED:
        content = tag("details", tag("summary", counted(len(body), "row")), content)
    return card(title, caption, content, is_wide=is_folded or len(header) > _FEW_COLUMNS)


def prose_card(title: str, caption: str, lines: Iterable[str]) -> Html:
    """Show lines as paragraphs. An indented line becomes an item under the previous one."""
    paragraphs = (tag("p.item" if line.startswith(" ") else "p", line.strip()) for line in lines)
    return card(title, caption, tag("div.prose", *paragraphs), is_wide=False)


def card(title: str, caption: str, *content: Html, is_wide: bool) -> Html:
    heading = tag("h3", title), caption and tag("p.caption", caption)
    return tag("article.card.wide" if is_wide else "article.card", *heading, *content)


def _table(header: Sequence[str], body: Rows) -> Html:
    """Build a table. Numeric columns are right-aligned, except the first, which names the rows."""
    sample = body[:_MOST_UNFOLDED]
    styles = [
        ' class="n"' * bool(at and all(_FIGURE.fullmatch(row[at]) for row in sample))
        for at in range(len(header))
    ]

    def line(element: str, cells: Sequence[str]) -> str:
        pairs = zip(styles, cells, strict=True)
        return "<tr>" + "".join(f"<{element}{how}>{escape(visible(cell))}" for how, cell in pairs)

    lines = "\n".join(line("td", row) for row in body)
    return Html(f"<table><thead>{line('th', header)}<tbody>{lines}</table>")
