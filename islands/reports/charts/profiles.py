"""Draws profiles, which show amounts such as resource use over time."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from islands.formatting import format_exact
from islands.reports.charts.axes import TimeAxis, on_panel, panel_layout, y_axis
from islands.reports.charts.chart import Chart, Plotly, scatter, tip
from islands.reports.charts.colours import TONES, faded
from islands.wall.scales import Scale
from problems.core.pictures import Curve, Number, Panel, Profiles, Tone

_MOST_PANELS = 12
_MOST_TIPS = 1000
_MANY_STEPS = 200
_LINES: dict[Tone, Plotly] = {
    Tone.LIMIT: {"width": 1.3, "dash": "dash"},
    Tone.BEFORE: {"width": 1.5},
}


def profiles_chart(profiles: Profiles, time_axis: TimeAxis) -> Chart:
    caption, panels = profiles.caption, profiles.panels[:_MOST_PANELS]
    if len(panels) < len(profiles.panels):
        caption += f" These are the first {len(panels)} of {len(profiles.panels):,}."
    traces, listed = [], set[str]()
    for place, panel in enumerate(panels):
        for trace in (*_curves(panel, time_axis.scale), _tips(panel, time_axis)):
            trace |= {"legendgroup": trace["name"], **on_panel(place)}
            trace["showlegend"] &= trace["name"] not in listed
            listed.add(trace["name"])
            traces.append(trace)
    times = [curve.times for panel in panels for curve in panel.curves]
    first, last = min(each[0] for each in times), max(each[-1] for each in times)
    traces += (marks := time_axis.marks(first, last, "above"))
    caption = " ".join([caption, *time_axis.remarks(marks)])
    layout = panel_layout([panel.name for panel in panels], time_axis.axis(first, last))
    for place, panel in enumerate(panels):
        if panel.is_close_up:
            layout[y_axis(place)]["range"] = _close_up(panel)
    height, is_wide = min(150 + 125 * len(panels), 1000), max(map(len, times)) > _MANY_STEPS
    names, dates = time_axis.names, time_axis.dates
    return Chart(profiles.title, caption, traces, layout, height, names, is_wide, dates=dates)


def _close_up(panel: Panel) -> list[float]:
    levels = [float(each) for curve in panel.curves for each in curve.levels if each is not None]
    span = max(levels) - min(levels) or 1
    return [max(min(levels) - span / 3, min(*levels, 0)), max(levels) + span / 10]


def _curves(panel: Panel, scale: Scale) -> Iterator[Plotly]:
    below: list[Number] = []
    for name, tone, steps, levels in panel.curves:
        times = [*map(scale.place, steps[:-1]), scale.place(steps[-1], end=True)]
        line, held = {"shape": "hv", "color": TONES[tone]}, [*levels, *levels[-1:]]
        if tone in _LINES:
            fine = {"width": _width(times, _LINES[tone]["width"])}
            yield scatter(times, held, name, line=line | _LINES[tone] | fine)
        elif sum(curve.tone not in _LINES for curve in panel.curves) == 1:
            fill = {"fill": "tozeroy", "fillcolor": faded(TONES[tone], 0.35)}
            yield scatter(times, held, name, line=line | {"width": _width(times, 1.2)}, **fill)
        else:
            fill = {"fill": "tonexty" if below else "tozeroy", "fillcolor": TONES[tone]}
            below = [(level or 0) + (below[at] if below else 0) for at, level in enumerate(held)]
            yield scatter(times, below, name, line=line | {"width": 0}, **fill)


def _width(times: Sequence[float], usual: float) -> float:
    """Return a thinner line for a curve with many steps, which would otherwise fill the panel."""
    return round(usual * math.sqrt(min(_MANY_STEPS / len(times), 1)), 2)


def _tips(panel: Panel, time_axis: TimeAxis) -> Plotly:
    steps = [*pairwise(sorted({time for curve in panel.curves for time in curve.times}))]
    steps = steps[:: math.ceil(len(steps) / _MOST_TIPS) or 1]
    texts = [
        tip(time_axis.scale.words(start, end), *(_reading(curve, start) for curve in panel.curves))
        for start, end in steps
    ]
    middles = [sum(time_axis.scale.span(start, end)) / 2 for start, end in steps]
    heights = [_level(panel.curves[0], start) or 0 for start, _ in steps]
    return scatter(middles, heights, mode="none", hovertext=texts)


def _reading(curve: Curve, time: Number) -> str:
    level = _level(curve, time)
    return "" if level is None else f"{curve.name}: {format_exact(level)}"


def _level(curve: Curve, time: Number) -> Number | None:
    step = bisect_right(curve.times, time) - 1
    return curve.levels[step] if 0 <= step < len(curve.levels) else None
