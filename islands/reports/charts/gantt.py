"""A Gantt chart."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from islands.reports.charts.blocks import MOST_BARS, Block, bars, outlines
from islands.reports.charts.chart import Chart, Spec, axis, scatter, tip
from islands.reports.charts.colours import INK, SERIES, TONES, faded, nth
from islands.reports.charts.timeline import Clock
from problems.pictures import Gantt, Task, Tasks, Tone

_MOST_LABELLED = 500
_MOST_TASKS = 60_000
_COLUMNS = 1000  # across a chart whose tasks are merged
_LANE = 11, 36  # the least and the most pixels
_USUAL_HEIGHT, _MOST_HEIGHT, _MARGINS = 420, 792, 72
_BANDS = {Tone.BEFORE: (0.7, 0.96)}  # an old place shows under a task that has taken it
_BAND, _BAND_OVER_OLD = (0.14, 0.86), (0.08, 0.66)


def gantt_chart(gantt: Gantt, unit: str | None) -> Chart:
    clock, kinds = Clock(gantt.timeline, unit), [kind for kind in gantt.kinds if kind.tasks]
    tasks, caption = [task for kind in kinds for task in kind.tasks], gantt.caption
    start = min([0, *(task.start for task in tasks)])
    end = max([gantt.deadline or 0, *(task.end for task in tasks)])
    if len(tasks) > _MOST_TASKS:
        kinds = [_merged(kind, float(end - start) / _COLUMNS) for kind in kinds]
        caption = f"Its {len(tasks):,} bars are too many, so those that nearly touch are merged."
    families = _places(task.family for kind in kinds for task in kind.tasks if task.family)
    if len(families) > len(SERIES):
        caption += " Colours repeat."
    is_dense = len(tasks) > MOST_BARS
    if families and not is_dense and len(families) < len(tasks):
        caption += " Click a bar to single out those that belong with it."

    least, most = _LANE
    lanes = _places(gantt.lanes)
    height = min(min(max(_USUAL_HEIGHT // len(lanes), least), most) * len(lanes), _MOST_HEIGHT)
    is_fine = len(tasks) > _MOST_LABELLED or height < least * len(lanes) / 2
    usual = _BAND_OVER_OLD if any(kind.tone is Tone.BEFORE for kind in kinds) else _BAND
    traces = []
    for kind in kinds:
        blocks = [*_blocks(kind, lanes, families, clock, _BANDS.get(kind.tone, usual))]
        is_coloured = kind.tone is not Tone.BEFORE and any(task.family for task in kind.tasks)
        name = "" if is_coloured or len(kinds) == 1 else kind.name
        if is_dense:
            traces += outlines(name, blocks)
        elif is_fine:
            traces.append(bars(name, [each._replace(label="") for each in blocks], {"width": 0.4}))
        else:
            traces += [bars(name, blocks, {"width": 0.6, "color": "white"}), *_instants(blocks)]
    if gantt.deadline is not None:
        line = {"color": INK, "width": 1.2, "dash": "dash"}
        traces.append(scatter([gantt.deadline] * 2, [0, len(lanes)], "deadline", line=line))
    layout = {"xaxis": clock.axis(start, end), "yaxis": axis(showgrid=False), "showlegend": True}
    names = clock.names | {"yaxis": gantt.lanes}
    is_wide = height == _MOST_HEIGHT or any(len(kind.tasks) > len(lanes) for kind in kinds)
    return Chart(gantt.title, caption, traces, layout, height + _MARGINS, names, is_wide)


def _places(names: Iterable[str]) -> dict[str, int]:
    return {name: place for place, name in enumerate(dict.fromkeys(names))}


def _blocks(
    kind: Tasks,
    lanes: Mapping[str, int],
    families: Mapping[str, int],
    clock: Clock,
    band: tuple[float, float],
) -> Iterator[Block]:
    plain = faded(INK, 0.55) if kind.tone is Tone.LIMIT else TONES[kind.tone]
    is_labelled = kind.tone in (Tone.MAIN, Tone.SOFT, Tone.ALERT)
    for lane, start, end, name, note, family in kind.tasks:
        member = families.get(family)
        where = f"{kind.name}{'' if name == lane else f' on {lane}'}"
        yield Block(
            float(start),
            float(end),
            round(lanes[lane] + band[0], 2),
            round(lanes[lane] + band[1], 2),
            colour=plain if member is None or kind.tone is Tone.BEFORE else nth(member),
            tip=name and tip(name, where, clock.span(start, end), note),
            label=name if is_labelled and name != lane else "",
            family=member,
        )


def _instants(blocks: Sequence[Block]) -> Iterator[Spec]:
    """What takes no time is a diamond."""
    if found := [block for block in blocks if block.left == block.right]:
        yield scatter(
            [block.left for block in found],
            [(block.low + block.high) / 2 for block in found],
            mode="markers",
            marker={"symbol": "diamond", "size": 7, "color": [block.colour for block in found]},
            hovertext=[block.tip for block in found],
            cliponaxis=False,
        )


def _merged(kind: Tasks, gap: float) -> Tasks:
    stretches: list[Task] = []
    for task in sorted(kind.tasks):
        last = stretches[-1] if stretches else None
        if last and last.lane == task.lane and task.start - last.end < gap:
            stretches[-1] = last._replace(end=max(last.end, task.end))
        else:
            stretches.append(Task(task.lane, task.start, task.end, name=""))
    return kind._replace(tasks=stretches)
