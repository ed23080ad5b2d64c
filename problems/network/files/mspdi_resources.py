"""The resources in MS Project's XML, and how much of them an assignment takes."""

from datetime import date, time
from decimal import Decimal

from problems.network.files.documents import Node
from problems.network.files.plan import Resource, Supply

_FIRST_DAY, _LAST_DAYS = date(1984, 1, 1), (date(2049, 12, 31), date(2149, 12, 31))
"""The ends of MS Project's time, which stand for 'always'."""
_FLAT_CONTOURS = ("", "0")
_ROUNDING = Decimal("0.01")


def is_work(resource: Node) -> bool:
    """Materials and costs have no capacity. UID 0 without a name stands for 'unassigned'."""
    is_nobody = resource.text("UID") == "0" and resource.text("Name") in ("", "Unassigned")
    is_other = resource.flag("IsNull") or resource.flag("IsCostResource")
    return resource.whole("Type", 1) == 1 and not (is_nobody or is_other)


def units_worked(assignment: Node, seconds: int) -> Decimal:
    """The units that do an assignment's work in so much time.

    Since 2010, MS Project leaves `Units` as they were when the work of a task with a fixed
    duration changes, or the duration of one with fixed work. It levels by the work.
    """
    units = assignment.units("Units")
    work = (assignment.seconds("Work") or 0) - (assignment.seconds("OvertimeWork") or 0)
    if work <= 0 or seconds <= 0 or abs((mean := Decimal(work) / seconds) - units) < _ROUNDING:
        return units
    return mean if assignment.text("WorkContour") in _FLAT_CONTOURS else max(mean, units)


def resource_of(node: Node, name: str) -> Resource:
    """Outside its periods of availability, a resource is not there at all."""
    periods = node.all("AvailabilityPeriods", "AvailabilityPeriod")
    supplies = [_supply(period, "AvailableUnits") for period in periods] or [
        _supply(node, "MaxUnits")
    ]
    if len(supplies) == 1 and supplies[0][:2] == (None, None):
        return Resource(name, supplies[0].capacity)
    return Resource(name, Decimal(0), tuple(supplies))


def _supply(node: Node, units: str) -> Supply:
    since, until = node.moment("AvailableFrom"), node.moment("AvailableTo")
    if until and until.date() in _LAST_DAYS:
        until = None
    return Supply(
        since if since and since.date() > _FIRST_DAY else None,
        until.date() if until and until.time() in (time(0), time(23, 59)) else until,
        node.units(units),
    )
