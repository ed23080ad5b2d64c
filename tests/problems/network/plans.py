"""Small plans with every kind of link and limit, and all their schedules by enumeration."""

from decimal import Decimal
from functools import reduce
from itertools import product

import numpy as np
from hypothesis import strategies as st

from problems.network.activities import Activity, Availability, Link, Mode, Network, Resource
from problems.network.tables import write
from problems.tables.table import Table
from tests.support.instances import from_tables

KINDS = ("FS", "SS", "FF", "SF")
SHARES = tuple(map(Decimal, ("-1.5", "-0.5", "0.3", "0.5", "1")))


def plans(**shape):
    return st.randoms(use_true_random=True).map(lambda draw: random_plan(draw, **shape))


def random_plan(draw, *, work, modes=1, time=7, stretch=1, limits=0.12, budget=False):
    """Summaries come before their work, and links only from what is wholly earlier in the list."""
    activities, open_summaries = [], []

    def sometimes(chance, low, high):
        return draw.randint(low, high) * stretch if draw.random() < chance else None

    def add(own_modes):
        closed = [at for at in range(len(activities)) if at not in open_summaries]
        links = []
        for before in draw.choices(closed, k=draw.choice([0, 1, 1, 2])) if closed else ():
            link = Link(before, draw.choice(KINDS), sometimes(0.6, -4, 2) or 0)
            if activities[before].modes[1:] and draw.random() < 0.4:
                link = link._replace(lag=0, share=draw.choice(SHARES))
            links.append(link)
        activities.append(
            Activity(
                f"A{len(activities)}",
                own_modes,
                tuple(sorted(set(links))),
                earliest=sometimes(limits, 0, time // 2),
                deadline=sometimes(limits, time // 2, time),
                fixed=sometimes(limits / 2, 0, time // 2),
                begun=sometimes(limits * bool(own_modes), -3, 2),
                parent=open_summaries[-1] if open_summaries else None,
            )
        )

    def mode():
        demands = [Decimal(draw.choice([0, 1, 1, 2, 3])) for _ in range(2 + budget)]
        return Mode(draw.choice([0, 1, 1, 2, 2, 3]) * stretch, tuple(demands))

    for _ in range(draw.randint(min(2, work), work)):
        while draw.random() < 0.25:
            add(())
            open_summaries.append(len(activities) - 1)
        add(tuple(mode() for _ in range(draw.randint(1, modes))))
        while open_summaries and draw.random() < 0.35:
            open_summaries.pop()

    def availability():
        edges = sorted(draw.sample(range(time), draw.choice([0, 0, 1, 2, 3])))
        times = [edge * stretch for edge in edges]
        return tuple(
            Availability(start, end, Decimal(draw.randint(0 if end else 2, 4)))
            for start, end in zip(times, [*times[1:], None], strict=False)
            if end or draw.random() < 0.3
        )

    resources = [Resource(f"R{at}", Decimal(3), availability=availability()) for at in range(2)]
    resources += [Resource("N", Decimal(draw.randint(work, 2 * work)), renewable=False)] * budget
    return Network(tuple(activities), tuple(resources))


def problem_for(name, network, **settings):
    return from_tables(name, write(network), **settings)


def work_in(network, index):
    inside = (leaf for child in network.children[index] for leaf in work_in(network, child))
    return [index] if network.activities[index].modes else [*inside]


class Timings:
    """Every choice of starts up to a horizon, for one choice of modes. Each is an array's cell."""

    def __init__(self, network, numbers, horizon):
        self.network, self.numbers, self.horizon = network, numbers, horizon
        self.modes = {at: network.activities[at].modes[number] for at, number in numbers.items()}
        begun = [network.activities[at].begun for at in numbers]
        grid = np.meshgrid(*(range(horizon + 1) if at is None else [at] for at in begun))
        self.starts = {at: starts.ravel() for at, starts in zip(numbers, grid, strict=True)}
        self.ends = {at: self.starts[at] + self.modes[at].duration for at in numbers}
        self.makespan = reduce(np.maximum, self.ends.values(), 0)
        self.everywhere = self.makespan >= 0

    def has_begun(self, index):
        return self.network.activities[index].begun is not None

    def start_of(self, index):
        work = work_in(self.network, index)
        return reduce(
            np.minimum, (self.starts[at] for at in [*filter(self.has_begun, work)] or work)
        )

    def end_of(self, index):
        return reduce(np.maximum, (self.ends[at] for at in work_in(self.network, index)))

    def are_timely(self):
        holds = self.makespan <= self.horizon
        for index, activity in enumerate(self.network.activities):
            work = work_in(self.network, index)
            for at in (at for at in work if not self.has_begun(at)):
                holds &= self.starts[at] >= max(activity.earliest or 0, activity.fixed or 0)
                if activity.deadline is not None:
                    holds &= self.ends[at] <= activity.deadline
                for before, kind, lag, share in activity.links:
                    start, end = self.start_of(before), self.end_of(before)
                    own = (self.ends if kind[1] == "F" else self.starts)[at]
                    waited = own - (end if kind[0] == "F" else start) - lag
                    holds &= 10 * waited >= int(10 * share) * (end - start)
            if activity.fixed is not None and not any(map(self.has_begun, work)):
                holds &= self.start_of(index) == activity.fixed
        return holds

    def load(self, resource, period, work=None):
        return sum(
            (
                int(self.modes[at].demands[resource])
                * ((self.starts[at] <= period) & (period < self.ends[at]))
                for at in (self.modes if work is None else work)
            ),
            0 * self.makespan,
        )

    def fit(self):
        holds, begun = self.everywhere.copy(), [*filter(self.has_begun, self.modes)]
        for index, resource in enumerate(self.network.resources):
            if not resource.renewable:
                uses = {at: mode.demands[index] for at, mode in self.modes.items()}
                holds &= sum(uses.values()) <= max(resource.capacity, sum(map(uses.get, begun)))
            for period in range(self.horizon if resource.renewable else 0):
                capacity = resource.capacity
                for start, end, other in resource.availability:
                    capacity = other if start <= period < (end or period + 1) else capacity
                allowed = np.maximum(int(capacity), self.load(index, period, begun))
                holds &= self.load(index, period) <= allowed
        return holds

    def schedule(self, cell):
        names = [activity.name for activity in self.network.activities]
        rows = [(names[at], self.numbers[at] + 1, int(self.starts[at][cell])) for at in self.modes]
        return Table(("activity", "mode", "start"), rows)


def every_timing(network, horizon):
    counts = {
        index: len(activity.modes) if activity.begun is None else 1
        for index, activity in enumerate(network.activities)
        if activity.modes
    }
    for numbers in product(*map(range, counts.values())):
        yield Timings(network, dict(zip(counts, numbers, strict=True)), horizon)


def some_cells(holds, draw, count=4):
    """Cells in which the rules hold, those next to them, and others."""
    inside = np.flatnonzero(holds).tolist()
    chosen = draw.sample(inside, min(count, len(inside)))
    steps = [1, -1, 8, -8, 64, -64]
    near = [(cell + draw.choice(steps)) % len(holds) for cell in chosen]
    return [*chosen, *near, *draw.choices(range(len(holds)), k=count)]
