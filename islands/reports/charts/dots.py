"""A row for each name, with dots: for values whose differences matter, and not their size."""

from collections.abc import Sequence
from typing import NamedTuple

from islands.reports.charts.chart import Chart, axis, scatter, tip
from islands.reports.charts.colours import faded
from islands.reports.numbers import brief

_LONGEST_NAME = 44


class Dots(NamedTuple):
    name: str
    """Those of one name have one entry in the legend."""
    colour: str
    values: dict[int, float]
    """By row."""
    is_joined: bool = False


def dots_chart(
    title: str, caption: str, quantity: str, names: Sequence[str], series: Sequence[Dots]
) -> Chart:
    traces, listed = [], {""}
    for name, colour, values, is_joined in series:
        trace = scatter(
            values.values(),
            [row + 0.5 for row in values],
            name,
            mode="lines+markers" if is_joined else "markers",
            line={"color": faded(colour, 0.45), "width": 2},
            marker={"color": colour, "size": 10},
            hovertext=[tip(names[row], name, brief(value, 5)) for row, value in values.items()],
            legendgroup=colour,
        )
        traces.append(trace | {"showlegend": name not in listed})
        listed.add(name)
    layout = {"xaxis": axis(quantity, showline=True), "yaxis": axis(), "showlegend": True}
    height = 90 + max(min(34 * len(names), 240), 16 * len(names))
    return Chart(title, caption, traces, layout, height, {"yaxis": names}, longest=_LONGEST_NAME)
