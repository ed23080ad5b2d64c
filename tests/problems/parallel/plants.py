"""Small awkward plants, and slow and obvious ways to time and to solve them."""

import random
from decimal import Decimal
from functools import cache
from itertools import pairwise, permutations, product

import numpy as np
from scipy.optimize import linprog

from tests.support.instances import problem_of


def awkward(seed, jobs, machines=2, unit=1, own_earliness=True, **settings):
    """Zeros, own weights, barred types, and setups that break the triangle inequality."""
    draw = random.Random(seed)
    names = ["007", "type", "from", "a", "A", *map(str, range(jobs))][:jobs]
    types = ["due", "ready"][: draw.randint(1, min(machines, 2))]
    horizon = draw.choice([2, 5, 9]) * jobs // machines
    latest_ready = draw.choice([0, horizon])

    def time(*options):
        return str(draw.choice(options) * Decimal(unit))

    rows = []
    for name in names:
        durations = [time(0, 1, 2, 3, 5, 8) for _ in types]
        if len(types) > 1 and draw.random() < 0.3:
            durations[draw.randrange(2)] = ""
        dates = [time(*range(latest_ready + 1)), time(*range(-1, horizon + 5))]
        weights = [draw.choice(["", "", "0", "0.5", "3"]) for _ in range(2)]
        weights[0] = weights[0] if own_earliness else ""
        rows.append(",".join([name, *dates, *weights, *durations]))
    texts = {
        "jobs": "\n".join([",".join(["job,ready,due,earliness,tardiness", *types]), *rows]),
        "machines": "machine,type\n"
        + "\n".join(f"M{at},{types[at % len(types)]}" for at in range(machines)),
    }
    if seed % 4:
        setups = [
            ",".join([kind, before, *(time(0, 1, 1, 2, 12) for _ in names)])
            for kind, before in product(types, ["", *names])
        ]
        texts["setups"] = "\n".join([",".join(["type,from", *names]), *setups])
    return problem_of("parallel", texts, **{"earliness": 0.25, "tardiness": 2} | settings)


def sequences_of(problem, genes):
    """For each machine, its type and its jobs."""
    count = len(problem.instance.jobs)
    return [
        (kind, tuple(job for job in genes[:count].tolist() if genes[count + job] == machine))
        for machine, kind in enumerate(problem.instance.machines.values())
    ]


def gaps_of(problem, kind, sequence):
    """For each job that holds the machine: the one before it, itself, and the time between ends."""
    instance = problem.instance
    holding = [job for job in sequence if instance.holds_machine(job, kind)]
    for before, job in pairwise([None, *holding]):
        row = instance.setups.get((kind, "" if before is None else instance.jobs[before].name))
        yield before, job, (row[job] if row else 0) + instance.jobs[job].durations[kind]


def linear_program(problem, kind, sequence):
    """The least penalty of one machine's sequence. Each job has an earliness and a tardiness."""
    if not sequence:
        return 0.0
    jobs = [problem.instance.jobs[job] for job in sequence]
    lateness = dict(zip(sequence, np.kron(np.eye(len(jobs)), [-1, 1]), strict=True))
    lateness[None] = np.zeros(2 * len(jobs))
    due = {None: 0} | {index: job.due for index, job in zip(sequence, jobs, strict=True)}
    rules = [
        (None, index, job.ready + job.durations[kind])
        for index, job in zip(sequence, jobs, strict=True)
    ]
    rules += gaps_of(problem, kind, sequence)
    return linprog(
        [float(weight) for job in jobs for weight in job.weights(problem.weights)],
        [lateness[before] - lateness[job] for before, job, _ in rules],
        [float(due[job] - due[before] - gap) for before, job, gap in rules],
    ).fun


def by_the_clock(problem, kind, sequence):
    """The same for whole times, by trying every end for every job."""
    jobs, ends = problem.instance.jobs, np.arange(160)

    def penalties(job):
        early, late = map(float, job.weights(problem.weights))
        costs = np.maximum(early * (int(job.due) - ends), late * (ends - int(job.due)))
        return np.where(ends >= job.ready + job.durations[kind], costs, np.inf)

    least = np.zeros(len(ends))
    for _, job, gap in gaps_of(problem, kind, sequence):
        shifted = np.concatenate([np.full(int(gap), np.inf), least])[: len(ends)]
        least = np.minimum.accumulate(shifted + penalties(jobs[job]))
    aside = [job for job in sequence if not problem.instance.holds_machine(job, kind)]
    return least[-1] + sum(penalties(jobs[job]).min() for job in aside)


def optimum(problem):
    jobs, kinds = problem.instance.jobs, list(problem.instance.machines.values())

    @cache
    def best(kind, chosen):
        if any(kind not in jobs[job].durations for job in chosen):
            return np.inf
        return min(by_the_clock(problem, kind, order) for order in permutations(chosen))

    return min(
        sum(
            best(kind, tuple(job for job, at in enumerate(machines) if at == machine))
            for machine, kind in enumerate(kinds)
        )
        for machines in product(range(len(kinds)), repeat=len(jobs))
    )
