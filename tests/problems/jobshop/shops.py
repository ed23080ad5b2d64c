"""Tiny shops with every feature, and slow and obvious ways to time and to solve them."""

from decimal import Decimal
from itertools import permutations, product

from hypothesis import reject
from hypothesis import strategies as st

from problems.core.errors import InputError
from problems.jobshop.data.instance import Alternative, Instance, Job, Operation, write
from tests.support.instances import from_tables

TIMES = st.integers(0, 6).map(Decimal)
FAMILIES = st.sampled_from(["", "a", "b"])


def rarely(values, otherwise):
    return st.one_of(st.just(otherwise), st.just(otherwise), values)


@st.composite
def instances(draw, most=5, calendar=True):
    """Without a `calendar`, there is no downtime and no fixed start."""
    machines = {name: draw(st.sampled_from([1, 1, 2])) for name in "XYZ"[: draw(st.integers(1, 3))]}
    names, is_plain = st.sampled_from([*machines]), draw(st.integers(0, 3)) == 0

    def operation():
        alternatives = (
            Alternative(
                machine,
                draw(st.sampled_from([1, 2, 3, 5, 7, 0]).map(Decimal)),
                draw(FAMILIES),
                Decimal(0) if is_plain else draw(rarely(TIMES, Decimal(0))),
            )
            for machine in draw(st.lists(names, min_size=1, max_size=2, unique=True))
        )
        is_fixed = calendar and draw(st.integers(0, 9)) == 9
        return Operation(tuple(alternatives), 3 * draw(TIMES) if is_fixed else None)

    owners = draw(st.lists(st.integers(0, most // 2), min_size=max(most - 3, 1), max_size=most))
    ranked = draw(st.permutations(sorted(set(owners))))
    jobs = (
        Job(
            f"J{job}",
            tuple(operation() for _ in range(owners.count(job))),
            release=draw(rarely(TIMES, Decimal(0))),
            due=2 * draw(TIMES) - 1 if job == owners[0] or draw(st.booleans()) else None,
            weight=draw(st.sampled_from(["1", "3", "0.5", "0"]).map(Decimal)),
            parent=draw(rarely(st.sampled_from([f"J{each}" for each in later] or [""]), "")),
        )
        for job in sorted(set(owners))
        for later in [[] if is_plain else ranked[ranked.index(job) + 1 :]]
    )
    pairs = st.dictionaries(st.tuples(FAMILIES, st.sampled_from("ab")), TIMES, min_size=1)
    changeovers = {} if is_plain else draw(st.dictionaries(st.sampled_from(["", "X"]), pairs))
    stops = st.lists(st.tuples(st.integers(0, 12), st.integers(1, 4)), min_size=1, max_size=3)
    downtime = {
        machine: tuple(sorted((Decimal(at), Decimal(at + length)) for at, length in intervals))
        for machine, intervals in draw(st.dictionaries(names, stops, max_size=2 * calendar)).items()
    }
    return Instance(tuple(jobs), machines, changeovers, downtime)


def problem_with(instance, objective):
    try:
        return from_tables("jobshop", write(instance), objective=objective)
    except InputError as error:
        if "is fixed at" in str(error):
            reject()
        raise


def predecessors(instance, key):
    if key[1] > 1:
        return [(key[0], key[1] - 1)]
    return [(job.name, len(job.route)) for job in instance.jobs if job.parent == key[0]]


def slow_starts(instance, order, places, floors=None):
    """Time the operations in an order. `places` has each one's alternative and station.

    `floors` has a time before which some of them do not start.
    """
    releases, starts, done, last = {job.name: job.release for job in instance.jobs}, {}, {}, {}
    for key in order:
        (machine, duration, family, transfer), station = places[key]
        fixed = instance.operations[key].fixed
        time = max([releases[key[0]], fixed or 0, *map(done.get, predecessors(instance, key))])
        time = max(time, (floors or {}).get(key, 0))
        if duration:
            free, before = last.get((machine, station), (0, None))
            time = max(
                time, free + (before != "") * instance.changeover(machine, before or "", family)
            )
            stops = instance.downtime.get(machine, ()) if fixed is None else ()
            while any(first < time + duration and time < end for first, end in stops):
                time = int(time) + 1
            last[machine, station] = time + duration, family
        starts[key], done[key] = time, time + duration + transfer
    return starts, done


def optimum(instance):
    """The least makespan, and the least tardiness with its makespan; None if infeasible."""
    operations, values = instance.operations, []
    options = [
        [
            (each, station)
            for each in operation.alternatives
            for station in range(instance.machines[each.machine])
            if operation.fixed is None
            or not any(
                each.duration and first < operation.fixed + each.duration and operation.fixed < end
                for first, end in instance.downtime.get(each.machine, ())
            )
        ]
        for operation in operations.values()
    ]
    for order in permutations(operations):
        if any(set(predecessors(instance, key)) & set(order[at:]) for at, key in enumerate(order)):
            continue
        for places in product(*options):
            starts, done = slow_starts(instance, order, dict(zip(operations, places, strict=True)))
            if all(step.fixed in (None, starts[key]) for key, step in operations.items()):
                ends = [(job, done[job.name, len(job.route)]) for job in instance.jobs]
                late = sum(j.weight * max(end - j.due, 0) for j, end in ends if j.due is not None)
                values.append((late, max(done.values())))
    return (min(length for _, length in values), min(values)) if values else None
