"""Times, in the user's own terms."""

from collections.abc import Sequence
from typing import NamedTuple

from islands.reports.charts.chart import Spec, axis
from problems.pictures import Number, Timeline
from problems.tables.table import text_of


class Dial(NamedTuple):
    timeline: Timeline
    unit: str | None
    """The instance's, such as 'minutes'."""

    @property
    def names(self) -> dict[str, Sequence[str]]:
        return {"xaxis": self.timeline.labels} if self.timeline.labels else {}

    def axis(self, start: Number, end: Number) -> Spec:
        margin = (float(end - start) or 1) / 200
        title = (not self.timeline.labels and self.unit) or self.timeline.noun or "time"
        return axis(title, range=[float(start), float(end) + margin], showline=True)

    def span(self, start: Number, end: Number) -> str:
        """'week 3 to 5' for whole periods, and else '120 to 135 minutes'."""
        noun, labels = self.timeline
        if not labels:
            times = dict.fromkeys(map(text_of, (start, end)))
            return f"{' to '.join(times)} {self.unit or ''}".strip()
        ends = (labels[min(int(time), len(labels) - 1)] for time in (start, max(end - 1, start)))
        periods = " to ".join(dict.fromkeys(ends))
        return periods if periods.lower().startswith(noun) else f"{noun} {periods}"
