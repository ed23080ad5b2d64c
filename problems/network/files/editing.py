"""Changes the fields of MS Project's elements, once their namespace has been taken off."""

from datetime import datetime, timedelta
from xml.etree.ElementTree import Element

from problems.calendars.week import MINUTE

_ORDERS = {
    "Task": (
        "Start Finish Duration ManualStart ManualFinish ManualDuration DurationFormat Work Stop "
        "Resume EffortDriven Estimated Milestone Summary Critical EarlyStart EarlyFinish "
        "FixedCost PercentComplete ActualStart ActualFinish ActualDuration RemainingDuration "
        "ConstraintType CalendarUID ConstraintDate Deadline LevelAssignments LevelingCanSplit "
        "LevelingDelay LevelingDelayFormat PreleveledStart PreleveledFinish Hyperlink "
        "HyperlinkAddress HyperlinkSubAddress IgnoreResourceCalendar Notes HideBar Rollup BCWS "
        "BCWP PhysicalPercentComplete EarnedValueMethod PredecessorLink ActualWorkProtected "
        "ActualOvertimeWorkProtected ExtendedAttribute Baseline OutlineCode IsPublished "
        "StatusManager CommitmentStart CommitmentFinish CommitmentType TimephasedData"
    ),
    "Calendar": "WeekDays Exceptions WorkWeeks",
}
"""MS Project passes over a field that is not in the order of its schema."""


def update(parent: Element, **values: object) -> None:
    """Change those of these fields that are there. None removes a field."""
    for name, value in values.items():
        if (child := parent.find(name)) is not None:
            if value is None:
                parent.remove(child)
            else:
                child.text = _spelt(value)


def put(parent: Element, name: str, value: object) -> None:
    child_of(parent, name).text = _spelt(value)


def child_of(parent: Element, name: str) -> Element:
    """The field of this name, which is added in its place if it is missing."""
    if (child := parent.find(name)) is not None:
        return child
    order = _ORDERS.get(parent.tag, "").split()
    later = order[order.index(name) :] if name in order else ()
    at = next((at for at, each in enumerate(parent) if each.tag in later), len(parent))
    parent.insert(at, child := Element(name))
    child.tail = parent.text
    return child


def _spelt(value: object) -> str:
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), MINUTE)
        return f"PT{minutes // 60}H{minutes % 60}M{seconds}S"
    return value.isoformat() if isinstance(value, datetime) else str(value)
