"""From a chromosome to a schedule in the user's terms."""

from problems.landscape import Genes
from problems.maintenance.instance import Instance
from problems.tables.table import Table


def schedule_of(instance: Instance, genes: Genes) -> Table:
    label, rows = instance.calendar.label, []
    for unit, start in zip(instance.units, genes.tolist(), strict=True):
        last = label(start + unit.duration) if unit.duration else None
        rows.append((unit.name, label(start + 1), last, unit.capacity))
    return Table(("unit", "start", "last", "capacity"), rows)
