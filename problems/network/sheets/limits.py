"""Turns the constraints of MS Project and P6 into earliest starts, deadlines and fixed starts."""

from decimal import Decimal
from enum import Enum, auto

from problems.core.errors import InputError
from problems.network.sheets import columns
from problems.network.sheets.rows import Rows
from problems.tables.names import key_of
from problems.tables.schema import Column


class Constraint(Enum):
    AS_SOON_AS_POSSIBLE = auto()
    AS_LATE_AS_POSSIBLE = auto()
    MUST_START_ON = auto()
    MUST_FINISH_ON = auto()
    START_NO_EARLIER_THAN = auto()
    START_NO_LATER_THAN = auto()
    FINISH_NO_EARLIER_THAN = auto()
    FINISH_NO_LATER_THAN = auto()

    @property
    def is_on_finish(self) -> bool:
        return "FINISH" in self.name


_OTHER_NAMES = {
    Constraint.AS_SOON_AS_POSSIBLE: "asap, none, na, ",
    Constraint.AS_LATE_AS_POSSIBLE: "alap",
    Constraint.MUST_START_ON: "mso, start on, mandatory start",
    Constraint.MUST_FINISH_ON: "mfo, finish on, mandatory finish",
    Constraint.START_NO_EARLIER_THAN: "snet, start on or after",
    Constraint.START_NO_LATER_THAN: "snlt, start on or before",
    Constraint.FINISH_NO_EARLIER_THAN: "fnet, finish on or after",
    Constraint.FINISH_NO_LATER_THAN: "fnlt, finish on or before",
}
_BY_KEY = {
    key_of(name): constraint
    for constraint, names in _OTHER_NAMES.items()
    for name in (constraint.name, *names.split(","))
}
_OF_SUMMARIES = (
    Constraint.START_NO_EARLIER_THAN,
    Constraint.MUST_START_ON,
    Constraint.FINISH_NO_LATER_THAN,
)


class Limits:
    """The limits of each row, which can only be tightened."""

    def __init__(self, rows: Rows) -> None:
        self._rows = rows
        self.earliest = rows.times(columns.EARLIEST)
        self.deadline = rows.times(columns.DEADLINE)
        self.fixed = rows.times(columns.FIXED)
        self._unread: dict[tuple[str, str], list[int]] = {}
        for kinds, dates in columns.CONSTRAINTS:
            self._read_constraints(kinds, dates)
        for (topic, cause), unread in self._unread.items():
            rows.report(topic, cause, unread)

    def start_from(self, row: int, time: Decimal) -> None:
        self.earliest[row] = max(time, self.earliest[row] or Decimal(0))

    def end_by(self, row: int, time: Decimal) -> None:
        known = self.deadline[row]
        self.deadline[row] = time if known is None else min(time, known)

    def write(self) -> None:
        self._rows.put(columns.EARLIEST, self.earliest)
        self._rows.put(columns.DEADLINE, self.deadline)
        self._rows.put(columns.FIXED, self.fixed)

    def _read_constraints(self, kinds: Column, dates: Column) -> None:
        rows = self._rows
        for row, (text, date) in enumerate(zip(rows.texts(kinds), rows.texts(dates), strict=True)):
            kind = _BY_KEY.get(key_of(text))
            if kind is Constraint.AS_SOON_AS_POSSIBLE and (text or not date):
                continue
            if kind is Constraint.AS_LATE_AS_POSSIBLE:
                self._note(row, "constraints as late as possible", "these may start sooner")
            elif kind is None:
                self._note(row, "unknown constraints", "their types are not MS Project's or P6's")
            elif not (text and date):
                self._note(row, "incomplete constraints", "a type or a date is missing for")
            elif rows.names[row] in rows.summaries and kind not in _OF_SUMMARIES:
                self._note(row, "constraints of summaries", "their types need a duration")
            else:
                try:
                    self._apply(row, kind, rows.clock.time(date, end=kind.is_on_finish))
                except InputError as error:
                    raise rows.raw.fault(rows.raw[dates.name], row, str(error)) from None

    def _note(self, row: int, topic: str, cause: str) -> None:
        self._unread.setdefault((topic, cause), []).append(row)

    def _apply(self, row: int, kind: Constraint, time: Decimal) -> None:
        """With several modes the shortest counts, so that the constraint holds in all of them."""
        rows, name = self._rows, self._rows.names[row]
        duration = min(rows.durations[each] for each in rows.by_name[name])
        start = time - duration if kind.is_on_finish else time
        match kind:
            case Constraint.START_NO_EARLIER_THAN | Constraint.FINISH_NO_EARLIER_THAN:
                self.start_from(row, start)
            case Constraint.START_NO_LATER_THAN | Constraint.FINISH_NO_LATER_THAN:
                self.end_by(row, start + duration)
            case Constraint.MUST_FINISH_ON if rows.has_modes(name):
                self.start_from(row, start)
                self.end_by(row, time)
            case _ if self.fixed[row] in (None, start):
                self.fixed[row] = start
                if kind.is_on_finish and not duration:  # This dates it on that evening.
                    self.end_by(row, time)
            case _:
                raise InputError("this contradicts the activity's other fixed start")
