"""HiGHS on a time-indexed model of `maintenance`, with a binary column for each unit and start.

It cannot share a process with OR-Tools, which carries another build of HiGHS.
"""

from collections.abc import Iterator, Sequence

import highspy
import numpy as np
from scipy.sparse import csc_array

from benchmarks.peers.contest import CORES, Contest, Trace
from benchmarks.peers.outages import starts_in
from problems.maintenance.data.instance import Instance, Unit
from problems.tables.table import Table

Outage = tuple[Unit, int]
"""A unit and its start. The model has a column for each, and a last one for the least reserve."""


def contend(contest: Contest) -> Trace:
    instance = contest.problem.instance
    outages = [(unit, start) for unit in instance.units for start in instance.starts(unit)]
    solver = highspy.Highs()
    options = {"output_flag": False, "threads": CORES, "random_seed": contest.seed}
    for name, value in (options | {"time_limit": contest.seconds, "mip_rel_gap": 0.0}).items():
        solver.setOptionValue(name, value)
    solver.passModel(_model(instance, outages))

    starts, first = starts_in(instance, contest.start), highspy.HighsSolution()
    reserve = contest.problem.check(contest.start).value
    chosen = [float(starts[unit.name] == start) for unit, start in outages]
    first.col_value = [*chosen, float(reserve * instance.power_scale)]
    solver.setSolution(first)

    trace = Trace()

    def note(event: highspy.HighsCallbackEvent) -> None:
        """HiGHS can overrun its limit by far, and what it finds then does not count."""
        values = np.array(event.data_out.mip_solution)
        cost = -round(values[-1]) / instance.power_scale
        if trace.seconds <= contest.seconds and trace.note(cost):
            taken = (outages[at] for at in np.flatnonzero(values[:-1] > 0.5))
            trace.schedule = Table(("unit", "start"), [(unit.name, at) for unit, at in taken])

    trace.start_from(contest)
    solver.cbMipImprovingSolution.subscribe(note)
    solver.run()
    status = solver.getModelStatus()
    if status not in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kTimeLimit):
        raise RuntimeError(f"HiGHS ends with '{solver.modelStatusToString(status)}'")
    return trace


def _model(instance: Instance, outages: Sequence[Outage]) -> highspy.HighsLp:
    """Maximise the least reserve. All coefficients are scaled to whole numbers."""
    power, staff, installed = instance.power_scale, instance.crew_scale, instance.installed
    limits = {("unit", unit.name): (1, 1) for unit in instance.units}
    groups = sorted({unit.group for unit in instance.units if unit.group})
    for number, period in enumerate(instance.periods, start=1):
        limits["reserve", number] = -highspy.kHighsInf, int((installed - period.load) * power)
        if period.crew is not None:
            limits["crew", number] = -highspy.kHighsInf, int(period.crew * staff)
        limits |= {("group", group, number): (-highspy.kHighsInf, 1) for group in groups}
    row_of = {key: row for row, key in enumerate(limits)}

    def entries(unit: Unit, start: int) -> Iterator[tuple[tuple[object, ...], int]]:
        yield ("unit", unit.name), 1
        capacity, crew = int(unit.capacity * power), int(unit.crew * staff)
        for number in range(start, start + unit.duration):
            yield ("reserve", number), capacity
            yield ("crew", number), crew
            yield ("group", unit.group, number), 1

    cells = [
        (amount, row_of[key], column)
        for column, outage in enumerate(outages)
        for key, amount in entries(*outage)
        if amount and key in row_of
    ]
    cells += [(1, row, len(outages)) for key, row in row_of.items() if key[0] == "reserve"]
    amounts, rows, columns = np.array(cells).T
    matrix = csc_array((amounts.astype(float), (rows, columns)), (len(limits), len(outages) + 1))

    model = highspy.HighsLp()
    model.num_row_, model.num_col_ = matrix.shape
    model.col_cost_ = [0] * len(outages) + [-1]
    model.col_lower_ = [0] * model.num_col_
    model.col_upper_ = [1] * len(outages) + [int(installed * power)]
    model.integrality_ = [highspy.HighsVarType.kInteger] * model.num_col_
    model.row_lower_, model.row_upper_ = map(list, zip(*limits.values(), strict=True))
    stored = model.a_matrix_
    stored.start_, stored.index_, stored.value_ = matrix.indptr, matrix.indices, matrix.data
    return model
