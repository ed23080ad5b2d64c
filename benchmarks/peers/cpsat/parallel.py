"""A routing model in which each type of machine has a route through the jobs for each machine."""

from decimal import Decimal

from ortools.sat.python.cp_model import CpModel, CpSolver

from benchmarks.peers.cpsat.formulation import Decisions, Formulation, arcs_along, routes_along
from benchmarks.peers.start import rows_by
from problems.parallel.data.instance import FIRST
from problems.parallel.problem import Parallel
from problems.tables.table import Table


def formulate(problem: Parallel) -> Formulation:
    instance, model = problem.instance, CpModel()
    jobs, scale, price = instance.jobs, instance.time_scale, instance.weight_scale(problem.weights)
    work = sum(max(job.durations.values()) + max(instance.setup_times) for job in jobs)
    horizon = int((max(max(job.ready, job.due) for job in jobs) + work) * scale)
    starts = [model.new_int_var(int(job.ready * scale), horizon, "") for job in jobs]
    runs_on = [{kind: model.new_bool_var("") for kind in job.durations} for job in jobs]
    penalties = []
    for job, start, kinds in zip(jobs, starts, runs_on, strict=True):
        model.add_exactly_one(kinds.values())
        early, late = model.new_int_var(0, horizon, ""), model.new_int_var(0, horizon, "")
        end = start + sum(int(job.durations[kind] * scale) * kinds[kind] for kind in kinds)
        model.add(end + early - late == int(job.due * scale))
        weights = job.weights(problem.weights)
        penalties += [int(weights.earliness * price) * early, int(weights.tardiness * price) * late]
    model.minimize(sum(penalties))

    def route(kind: str, machines: int) -> list[tuple[int, int, object]]:
        able = [at for at, job in enumerate(jobs) if kind in job.durations]
        lengths, arcs = {at: int(jobs[at].durations[kind] * scale) for at in able}, []
        for at in set(range(len(jobs))) - set(able):
            arcs.append((at + 1, at + 1, True))
        for later in able:
            arcs += [
                (later + 1, later + 1, ~runs_on[later][kind]),
                (later + 1, 0, model.new_bool_var("")),
            ]
            for earlier in (at for at in [-1, *able] if at != later):
                setups = instance.setups.get((kind, jobs[earlier].name if earlier >= 0 else FIRST))
                free = starts[earlier] + lengths[earlier] if earlier >= 0 else 0
                arcs.append((earlier + 1, later + 1, follows := model.new_bool_var("")))
                setup = int(setups[later] * scale) if setups else 0
                model.add(starts[later] >= free + setup).only_enforce_if(follows)
        model.add_multiple_circuit(arcs)
        model.add(sum(is_first for tail, _, is_first in arcs if tail == 0) <= machines)
        busy = [
            model.new_optional_fixed_size_interval_var(
                starts[at], lengths[at], runs_on[at][kind], ""
            )
            for at in able
        ]
        model.add_cumulative(busy, [1] * len(busy), machines)
        return arcs

    named = {
        kind: [name for name, its in instance.machines.items() if its == kind]
        for kind in instance.types
    }
    arcs = {kind: route(kind, len(machines)) for kind, machines in named.items()}

    def schedule(solver: CpSolver) -> Table:
        rows = [
            (jobs[node - 1].name, machine, Decimal(solver.value(starts[node - 1])) / scale)
            for kind, machines in named.items()
            for machine, nodes in zip(machines, routes_along(arcs[kind], solver), strict=False)
            for node in nodes
        ]
        return Table(("job", "machine", "start"), rows)

    def decisions(plan: Table) -> Decisions:
        by_job = rows_by(plan, "job")
        rows, routes = [by_job[job.name] for job in jobs], {name: [] for name in instance.machines}
        for at in sorted(range(len(jobs)), key=lambda at: (rows[at]["start"], rows[at]["end"])):
            routes[rows[at]["machine"]].append(at + 1)
            yield starts[at], rows[at]["start"] * scale
        for kind, machines in named.items():
            yield from arcs_along(arcs[kind], (routes[machine] for machine in machines))

    return Formulation(model, Decimal(1) / (scale * price), schedule, decisions)
