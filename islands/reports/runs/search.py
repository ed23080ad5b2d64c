"""The charts of a search: the islands' values over time, the layers and the topology."""

import math
from collections.abc import Iterator

import numpy as np

from islands.formatting import format_brief
from islands.reports.charts.axes import on_panel, panel_layout
from islands.reports.charts.chart import DASHED, Chart, Plotly, axis, scatter, tip
from islands.reports.charts.colours import INK, MAIN, faded
from islands.reports.charts.spread import MOST_LINES, island_traces, line
from islands.reports.charts.topology import topology_chart
from islands.reports.runs.data import RunData
from islands.reports.runs.history import MOST_POINTS, Numbers, SampledHistory
from problems.core.catalogue import is_own

_BEST = "Best value by island"
_SPREAD = "The dark band holds half of the islands, and the light one all."
_HEADROOM = 2.0
"""A bound is drawn if its distance from the values is at most this multiple of their range."""


def search_charts(run: RunData, history: SampledHistory | None) -> Iterator[Chart]:
    inputs, objective = run.inputs, run.outcome.objective
    if _has_rounds(run):
        yield from _round_charts(run, history) if history else ()
        return
    if history:
        if np.isfinite(history.every["threshold"]).any():
            yield _best_in_layers(run, history)
        elif np.isfinite(history.every["best"]).any():
            caption = "Each island's best feasible schedule since it last started afresh."
            yield _best(run, history, _BEST, caption)
        if inputs.settings.get("layers", "off") != "off" and (layers := layers_chart(history)):
            yield layers
        caption = "Of all its members, feasible or not."
        means = history.by_island["mean"]
        yield _by_island("Mean value by island", caption, history, means, axis(objective), [])
        caption = "The share of an island's genes that differ from its leader's."
        shares = np.round(100 * history.by_island["diversity"], 2)
        scale = axis("diversity", ticksuffix="%", rangemode="tozero")
        yield _by_island("Diversity", caption, history, shares, scale, [])
    if inputs.islands > 1:
        yield topology_chart(inputs.topology, inputs.islands)


def _has_rounds(run: RunData) -> bool:
    settings = run.inputs.settings  # a user's problem may have a setting of this name
    return str(settings.get("subproblems")).isdigit() and not is_own(run.inputs.problem)


def _round_charts(run: RunData, history: SampledHistory) -> Iterator[Chart]:
    if np.isfinite(history.every["best"]).any():
        caption = "In each round, the islands improve parts of one schedule, which are then merged."
        yield _best(run, history, "Best value", caption)
    caption = "The value with one island's part of the round, before the merge."
    values, scale = history.by_island["mean"], axis(run.outcome.objective)
    yield _by_island("Value by island", caption, history, values, scale, [])


def _best(run: RunData, history: SampledHistory, title: str, caption: str) -> Chart:
    outcome, best, kept = run.outcome, history.every["best"], history.kept
    seconds, marks = history.every["seconds"][kept], []
    so_far = (np.fmax if history.maximised else np.fmin).accumulate(best)[kept]
    if not np.array_equal(so_far, best[kept], equal_nan=True):
        marks.append(line(seconds, so_far, "best so far", {"color": INK, "width": 2}))
    values = history.by_island["best"]
    if _has_rounds(run):  # all islands have the same best, so none gets a line of its own
        marks.insert(
            0, line(seconds, values[:, 0], "merged schedule", {"color": MAIN, "width": 1.8})
        )
        values = values[:, :0]
    if (bound := outcome.bound) is not None:
        shown = np.append(values, best)
        low, high = np.nanmin(shown), np.nanmax(shown)
        distance = min(abs(bound - low), abs(bound - high))
        if outcome.gap == 0 or distance <= _HEADROOM * (high - low):
            marks.append(scatter([0, seconds[-1]], [bound] * 2, "bound", line=DASHED))
        else:
            caption += f" The bound, {format_brief(bound)}, is off the chart."
    return _by_island(title, caption, history, values, axis(outcome.objective), marks)


def _best_in_layers(run: RunData, history: SampledHistory) -> Chart:
    seconds, thresholds = (history.every[name][history.kept] for name in ("seconds", "threshold"))
    marks = [line(seconds, thresholds, "threshold", {"color": INK, "width": 1.4, "dash": "dot"})]
    caption = "Each layer starts afresh, on partial schedules that may pass the bound."
    values, scale = history.by_island["best"], axis(run.outcome.objective)
    return _by_island(_BEST, caption, history, values, scale, marks)


def _by_island(
    title: str,
    caption: str,
    history: SampledHistory,
    values: Numbers,
    scale: Plotly,
    marks: list[Plotly],
) -> Chart:
    if values.shape[1] > MOST_LINES:
        caption += f" {_SPREAD}"
    if len(history.kept) < history.epochs:
        caption += f" Of {history.epochs:,} epochs, {len(history.kept):,} are drawn."
    traces = [*island_traces(history.every["seconds"][history.kept], values), *marks]
    time = axis("seconds", rangemode="tozero", showline=True)
    return Chart(title, caption, traces, {"xaxis": time, "yaxis": scale}, height=320)


_MOST_MARKED = 120


def layers_chart(history: SampledHistory) -> Chart | None:
    """Plot a point for each layer, at its last epoch. Return None if no layer was run."""
    every = history.every
    evolves = np.isfinite(every["threshold"]).any()
    # A beam's layers take one epoch each, and the islands evolve in the epochs between.
    epochs = np.flatnonzero(evolves | (every["pool"] > 0) | (every["layer"] > 0))
    if not len(epochs):
        return None
    moves_on = (np.diff(every["attempt"][epochs]) != 0) | (np.diff(every["layer"][epochs]) != 0)
    ends = epochs[np.append(moves_on, True)] if evolves else epochs
    drawn = ends[:: -math.ceil(len(ends) / MOST_POINTS)][::-1]
    seconds, attempts, layers, pools, thresholds = (
        every[name][drawn] for name in ("seconds", "attempt", "layer", "pool", "threshold")
    )
    if not evolves:  # a beam's last layer makes no pool, since its schedules join the populations
        pools = np.where(pools > 0, pools, np.nan)
    tips = [
        tip(
            f"attempt {attempt + 1:.0f}, layer {layer + 1:.0f}",
            f"{pool:,.0f} offered to the pool" if np.isfinite(pool) else "",
            f"threshold {format_brief(threshold)}" if np.isfinite(threshold) else "",
        )
        for attempt, layer, pool, threshold in zip(attempts, layers, pools, thresholds, strict=True)
    ]
    style: Plotly = {
        "mode": "lines+markers" if len(drawn) <= _MOST_MARKED else "lines",
        "line": {"color": MAIN, "width": 1.2, "shape": "vh"},
        "marker": {"size": 4},
        "connectgaps": True,
        "fill": "tozeroy",
        "fillcolor": faded(MAIN, 0.12),
        "hovertext": tips,
    }
    traces = [
        scatter(seconds, values, **style, **on_panel(place))
        for place, values in enumerate((layers + 1, pools))
    ]
    time = axis("seconds", rangemode="tozero", showline=True)
    layout = panel_layout(["layer", "partial schedules offered to its pool"], time)
    layout["yaxis"]["dtick"] = math.ceil(np.nanmax(layers + 1) / 5)
    caption = "Each attempt climbs from the first layer. Offers include duplicates."
    if len(drawn) < len(ends):
        caption += f" Of {len(ends):,} layers, {len(drawn):,} are drawn."
    return Chart("Layers and pools", caption, traces, layout, height=320)
