"""Panels one above the other, on one axis of time."""

from collections.abc import Sequence

from islands.reports.charts.chart import Spec, axis, literal
from islands.reports.charts.colours import INK

_HEADING = 0.24  # of a panel's height, where there are several


def panel_layout(names: Sequence[str], time: Spec) -> Spec:
    layout: Spec = {"xaxis": time | {"anchor": on_panel(len(names) - 1)["yaxis"]}}
    heading = _HEADING if len(names) > 2 else _HEADING / 2
    for place, name in enumerate(names):
        low, high = (1 - edge / len(names) for edge in (place + 1, place + heading))
        layout[f"yaxis{place + 1}" if place else "yaxis"] = axis(
            domain=[max(low, 0), high], rangemode="tozero", fixedrange=True, nticks=6
        )
        layout.setdefault("annotations", []).append(
            {"text": literal(name), "font": {"size": 12, "color": INK}, "showarrow": False}
            | {"xref": "paper", "x": 0, "xanchor": "left"}
            | {"yref": "paper", "y": high, "yanchor": "bottom"}
        )
    return layout | {"hovermode": "x", "hoverdistance": -1, "showlegend": True}


def on_panel(place: int) -> Spec:
    return {"yaxis": f"y{place + 1}" if place else "y"}
