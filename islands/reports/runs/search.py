"""The charts of a search: how its islands fared over time, its layers and its topology."""

from collections.abc import Iterator

import numpy as np

from islands.reports.charts.chart import DASHED, Chart, Spec, axis, scatter
from islands.reports.charts.colours import INK
from islands.reports.charts.spread import MOST_LINES, island_traces, line
from islands.reports.charts.topology import topology_chart
from islands.reports.numbers import brief
from islands.reports.runs.layers import layers_chart
from islands.reports.runs.record import Record
from islands.reports.runs.trace import Numbers, Trace

_BEST = "Best value by island"
_SPREAD = "The dark band holds half of the islands, and the light one all."
_HEADROOM = 2.0
"""A bound is drawn if it is within so many times the range of the values."""


def search_charts(record: Record, trace: Trace | None) -> Iterator[Chart]:
    terms, objective = record.terms, record.outcome.objective
    if trace:
        if np.isfinite(trace.every["threshold"]).any():
            yield _best_in_layers(record, trace)
        elif np.isfinite(trace.every["best"]).any():
            yield _best(record, trace)
        if terms.settings.get("layers", "off") != "off" and (layers := layers_chart(trace)):
            yield layers
        caption = "Of all its members, feasible or not."
        means = trace.by_island["mean"]
        yield _by_island("Mean value by island", caption, trace, means, axis(objective), [])
        caption = "The share of an island's genes that differ from its leader's."
        shares = np.round(100 * trace.by_island["diversity"], 2)
        scale = axis("diversity", ticksuffix="%", rangemode="tozero")
        yield _by_island("Diversity", caption, trace, shares, scale, [])
    if terms.islands > 1:
        yield topology_chart(terms.topology, terms.islands)


def _best(record: Record, trace: Trace) -> Chart:
    outcome, best, kept = record.outcome, trace.every["best"], trace.kept
    seconds, marks = trace.every["seconds"][kept], []
    caption = "Each island's best feasible schedule since it last started afresh."
    so_far = (np.fmax if trace.maximised else np.fmin).accumulate(best)[kept]
    if not np.array_equal(so_far, best[kept], equal_nan=True):
        marks.append(line(seconds, so_far, "best so far", {"color": INK, "width": 2}))
    values = trace.by_island["best"]
    if (bound := outcome.bound) is not None:
        shown = np.append(values, best)
        low, high = np.nanmin(shown), np.nanmax(shown)
        distance = min(abs(bound - low), abs(bound - high))
        if outcome.gap == 0 or distance <= _HEADROOM * (high - low):
            marks.append(scatter([0, seconds[-1]], [bound] * 2, "bound", line=DASHED))
        else:
            caption += f" The bound, {brief(bound)}, is off the chart."
    return _by_island(_BEST, caption, trace, values, axis(outcome.objective), marks)


def _best_in_layers(record: Record, trace: Trace) -> Chart:
    seconds, thresholds = (trace.every[name][trace.kept] for name in ("seconds", "threshold"))
    marks = [line(seconds, thresholds, "threshold", {"color": INK, "width": 1.4, "dash": "dot"})]
    caption = "Each layer starts afresh, on partial schedules that may pass the bound."
    values, scale = trace.by_island["best"], axis(record.outcome.objective)
    return _by_island(_BEST, caption, trace, values, scale, marks)


def _by_island(
    title: str, caption: str, trace: Trace, values: Numbers, scale: Spec, marks: list[Spec]
) -> Chart:
    if values.shape[1] > MOST_LINES:
        caption += f" {_SPREAD}"
    if len(trace.kept) < trace.epochs:
        caption += f" Of {trace.epochs:,} epochs, {len(trace.kept):,} are drawn."
    traces = [*island_traces(trace.every["seconds"][trace.kept], values), *marks]
    time = axis("seconds", rangemode="tozero", showline=True)
    return Chart(title, caption, traces, {"xaxis": time, "yaxis": scale}, height=320)
