"""A model with an interval for each operation, and a route of loaded trips for each vehicle."""

from collections import defaultdict
from decimal import Decimal

from ortools.sat.python.cp_model import CpModel, CpSolver

from benchmarks.peers.cpsat.formulation import Decisions, Formulation, arcs_along, routes_along
from benchmarks.peers.start import rows_by
from problems.agv.problem import Agv
from problems.tables.table import Table


def formulate(problem: Agv) -> Formulation:
    instance, fleet, model = problem.instance, problem.fleet, CpModel()
    scale, operations = instance.scale(fleet), instance.operations
    loaded = [int(instance.loaded_time(step, fleet) * scale) for step in operations]
    durations = [int(step.duration * scale) for step in operations]
    farthest = int(max(max(row.values()) for row in instance.travel.values()) * scale)
    horizon = sum(loaded) + sum(durations) + farthest * len(operations)
    pickups, starts = ([model.new_int_var(0, horizon, "") for _ in operations] for _ in range(2))
    makespan, held = model.new_int_var(0, horizon, ""), defaultdict(list)
    for at, step in enumerate(operations):
        if step.number > 1:
            model.add(pickups[at] >= starts[at - 1] + durations[at - 1])
        model.add(starts[at] >= pickups[at] + loaded[at])
        model.add(makespan >= starts[at] + durations[at])
        if durations[at]:
            held[step.machine].append(
                model.new_fixed_size_interval_var(starts[at], durations[at], "")
            )
    for intervals in held.values():
        model.add_no_overlap(intervals)
    model.minimize(makespan)

    trips, arcs = (
        dict(enumerate((at for at, step in enumerate(operations) if step.needs_trip), 1)),
        [],
    )
    for head, later in trips.items():
        arcs.append((head, 0, model.new_bool_var("")))
        for tail, earlier in [(0, None), *trips.items()]:
            if earlier is None:
                free, place = 0, instance.station
            elif earlier < later or operations[earlier].job != operations[later].job:
                free, place = pickups[earlier] + loaded[earlier], operations[earlier].machine
            else:
                continue
            arcs.append((tail, head, follows := model.new_bool_var("")))
            empty = int(instance.travel[place][operations[later].origin] * scale)
            model.add(pickups[later] >= free + empty).only_enforce_if(follows)
    model.add_multiple_circuit(arcs)
    model.add(sum(is_first for tail, _, is_first in arcs if tail == 0) <= fleet.vehicles)
    drives = [
        model.new_fixed_size_interval_var(pickups[at], loaded[at], "") for at in trips.values()
    ]
    model.add_cumulative(drives, [1] * len(drives), fleet.vehicles)

    def schedule(solver: CpSolver) -> Table:
        routes = enumerate(routes_along(arcs, solver), start=1)
        vehicles = {trips[node]: vehicle for vehicle, route in routes for node in route}
        rows = []
        for at, step in enumerate(operations):
            pickup, start = (
                Decimal(solver.value(times[at])) / scale for times in (pickups, starts)
            )
            rows.append((step.job, step.number, vehicles.get(at), pickup, start))
        return Table(("job", "operation", "vehicle", "pickup", "start"), rows)

    def decisions(plan: Table) -> Decisions:
        by_operation = rows_by(plan, "job", "operation")
        rows, routes = (
            [by_operation[step.job, step.number] for step in operations],
            defaultdict(list),
        )
        yield from ((start, row["start"] * scale) for start, row in zip(starts, rows, strict=True))
        for node, at in sorted(trips.items(), key=lambda trip: rows[trip[1]]["trip"]):
            routes[rows[at]["vehicle"]].append(node)
            yield pickups[at], rows[at]["pickup"] * scale
        yield from arcs_along(arcs, routes.values())

    return Formulation(model, Decimal(1) / scale, schedule, decisions)
