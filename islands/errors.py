"""The ways in which a run ends without its result, other than by bad input."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from islands.result import Result


class RunError(RuntimeError):
    """The machine or the cluster failed the run. Its folder can be resumed."""


class ScheduleRejectedError(RunError):
    """The checker disagreed with the search about a schedule, which is therefore withheld."""


class Interrupted(KeyboardInterrupt):
    """SIGINT or SIGTERM stopped the run. `result` is None unless there was time to save one.

    `signal` is None if it was a callback that stopped `tune`.
    """

    def __init__(self, signal: int | None, result: "Result | None" = None) -> None:
        super().__init__(signal)
        self.signal = signal
        self.result = result
