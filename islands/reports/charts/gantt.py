"""Draws Gantt charts."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from islands.reports.charts.axes import TimeAxis
from islands.reports.charts.bars import MOST_BARS, Block, block_bars, label_of, outlines
from islands.reports.charts.chart import DASHED, Chart, Plotly, axis, scatter, tip
from islands.reports.charts.colours import FURTHER, SERIES, TONES
from islands.reports.charts.gantt_rows import Rows, fit_rows
from problems.core.pictures import Gantt, Number, Task, Tasks, Tone

_COLOURS = (*SERIES, *FURTHER)
_UNAVAILABLE = "#8793a0"
_FAR_ON = 0.9  # if the first task starts after this share of the time, the axis starts there
_MANY_TASKS = 500
_LANE, _SHARED_ROW, _TALLEST_ROW = 11, 15, 36  # in pixels
_USUAL_HEIGHT, _MOST_HEIGHT, _MARGINS = 480, 1000, 84

Band = tuple[float, float]
"""The part of its row's height that a bar covers."""


def gantt_chart(
    gantt: Gantt, time_axis: TimeAxis, end: Number, families: Mapping[str, int]
) -> Chart:
    """Draw one chart. `end` and the numbers of `families` are shared by a schedule's charts."""
    rows = fit_rows(gantt, end)
    tasks = [task for kind in rows.kinds for task in kind.tasks]
    traces, labels = [], []
    for kind in rows.kinds:
        blocks = [*_blocks(kind, rows, families, time_axis)]
        labels += [label_of(block) for block in blocks if block.label]
        for name, alike in _legend(kind, blocks, rows, families):
            is_dense = len(tasks) > MOST_BARS
            traces += (
                outlines(name, alike) if is_dense else [block_bars(name, alike), *_instants(alike)]
            )
    if gantt.deadline is not None:
        deadline = time_axis.scale.place(gantt.deadline, end=True)
        traces.append(scatter([deadline] * 2, [0, rows.number], "deadline", line=DASHED))

    lanes = axis(gantt.noun if rows.names else "", showgrid=False, range=[rows.number, 0])
    first = min((task.start for task in tasks), default=0)
    # Times such as Unix timestamps start far from zero.
    is_far = not time_axis.timeline.labels and first > _FAR_ON * float(end)
    start = first if is_far else min(first, 0)
    layout = {
        "xaxis": time_axis.axis(start, end),
        "yaxis": lanes | {"showticklabels": bool(rows.names)},
        "showlegend": True,
    }
    row = max(min(_USUAL_HEIGHT // rows.number, _TALLEST_ROW), _SHARED_ROW if labels else _LANE)
    marks = time_axis.marks(start, end, "below")
    remarks = [*time_axis.remarks(marks), rows.remark, *_hints(tasks, rows)]
    return Chart(
        gantt.title,
        " ".join(filter(None, [gantt.caption, *remarks])),
        [*traces, *marks],
        layout,
        min(row * rows.number, _MOST_HEIGHT) + _MARGINS,
        time_axis.names | ({"yaxis": rows.names} if rows.names else {}),
        is_wide=not (rows.is_list and rows.names),
        labels=labels,
        dates=time_axis.dates,
    )


def _hints(tasks: Sequence[Task], rows: Rows) -> Iterator[str]:
    families = len({task.family for task in tasks if task.family})
    if families > len(_COLOURS):
        yield "Colours repeat."
    if 1 < families < len(tasks) <= MOST_BARS:
        yield "Click a bar to fade the unrelated ones."
    if len(tasks) > _MANY_TASKS and not rows.remark:
        yield "Drag across it to zoom in for the names."


def _band(kind: Tasks, rows: Rows) -> Band:
    """Place a bar in its row.

    A task's position in the old plan is a thin bar, which lies in the middle if the task has its
    own lane, and else under the new work.
    """
    old = next((each for each in rows.kinds if each.tone is Tone.BEFORE), None)
    if not old or not rows.names:
        return 0.12, 0.88
    if rows.is_list:
        return (0.38, 0.62) if kind is old else (0.12, 0.88)
    return (0.7, 0.86) if kind is old else (0.08, 0.66)


def _blocks(
    kind: Tasks, rows: Rows, families: Mapping[str, int], time_axis: TimeAxis
) -> Iterator[Block]:
    plain = _UNAVAILABLE if kind.tone is Tone.LIMIT else TONES[kind.tone]
    band = _band(kind, rows)
    is_work = kind.tone in (Tone.MAIN, Tone.SOFT, Tone.ALERT)
    is_labelled = not rows.names if rows.is_list else is_work
    for lane, start, end, name, note, family in kind.tasks:
        member, row = families.get(family), rows.places[lane]
        is_own = member is not None and kind.tone is not Tone.BEFORE
        where = kind.name if rows.is_list else f"{kind.name} on {lane}"
        yield Block(
            *time_axis.scale.span(start, end),
            round(row + band[0], 2),
            round(row + band[1], 2),
            colour=_COLOURS[(member or 0) % len(_COLOURS)] if is_own else plain,
            tip=name and tip(name, where, time_axis.scale.words(start, end), note),
            label=name if is_labelled else "",
            family=member,
        )


def _legend(
    kind: Tasks, blocks: list[Block], rows: Rows, families: Mapping[str, int]
) -> Iterator[tuple[str, list[Block]]]:
    """Group the blocks by legend entry: their kind, their family if there are few, or none."""
    if kind.tone is Tone.BEFORE or blocks[0].family is None:
        yield kind.name * (len(rows.kinds) > 1), blocks
    elif len(families) > len(SERIES) or len(blocks) <= len(families):
        yield "", blocks
    else:
        names = [*families]
        ordered = sorted(blocks, key=lambda block: block.family or 0)
        for member, alike in groupby(ordered, lambda block: block.family or 0):
            yield names[member], [*alike]


def _instants(blocks: Sequence[Block]) -> Iterator[Plotly]:
    """Draw tasks of zero duration as diamonds."""
    if found := [block for block in blocks if block.left == block.right]:
        yield scatter(
            [block.left for block in found],
            [(block.low + block.high) / 2 for block in found],
            mode="markers",
            marker={"symbol": "diamond", "size": 7, "color": [block.colour for block in found]},
            hovertext=[block.tip for block in found],
            cliponaxis=False,
        )
