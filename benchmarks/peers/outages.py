"""What the two time-indexed models of `maintenance` share."""

from problems.maintenance.data.instance import Instance
from problems.tables.table import Table


def starts_in(instance: Instance, schedule: Table) -> dict[str, int]:
    """The number of the period in which each unit's outage starts."""
    records = schedule.records(("unit", "start"), quiet=True)
    listed = {
        record.name("unit"): instance.calendar.periods_in(record, "start")[0]
        for record in records
        if record.text("start")
    }
    return {unit.name: listed.get(unit.name, instance.starts(unit)[0]) for unit in instance.units}
