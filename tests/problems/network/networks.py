"""Small networks for tests: a list of activities, each with its modes and its predecessors."""

from hypothesis import strategies as st

from problems.network.graph import graph_of
from problems.network.paths import Paths


@st.composite
def networks(draw, *, most, modes, durations, resources, demands):
    """A mode is a duration followed by its demands. Predecessors come earlier in the list."""
    mode = st.tuples(durations, *[demands] * resources)
    return [
        (
            draw(st.lists(mode, min_size=1, max_size=modes)),
            sorted(draw(st.sets(st.integers(0, at - 1), max_size=5))) if at else [],
        )
        for at in range(draw(st.integers(1, most)))
    ]


def activities_csv(network, unit=1):
    """The rows are in reverse, so that no code can rely on predecessors coming first."""
    names = [f"R{at}" for at in range(len(network[0][0][0]) - 1)]
    rows = [
        [f"A{at}", number, duration, " ".join(f"A{other}" for other in before)]
        + [demand * unit for demand in demands]
        for at, (modes, before) in enumerate(network)
        for number, (duration, *demands) in enumerate(modes, start=1)
    ]
    header = ["activity", "mode", "duration", "predecessors", *names]
    return "\n".join(",".join(map(str, row)) for row in [header, *rows[::-1]])


def timings(network, durations, horizon):
    """Every list of starts that keeps precedence and ends by `horizon`."""
    found = [[]]
    for (_, before), duration in zip(network, durations, strict=True):
        found = [
            [*starts, start]
            for starts in found
            for start in range(
                max((starts[at] + durations[at] for at in before), default=0),
                horizon - duration + 1,
            )
        ]
    return found


def profile(modes, starts, resource):
    """The demand in each period."""
    load = [0] * max(start + mode[0] for mode, start in zip(modes, starts, strict=True))
    for (duration, *demands), start in zip(modes, starts, strict=True):
        for period in range(start, start + duration):
            load[period] += demands[resource]
    return load


def depth_of(network):
    """The number of activities on the longest path."""
    graph = graph_of(network)
    return Paths(graph, [[1]] * len(graph.nodes)).length
