"""Runs `auto` on one thread for an amount of CPU time, which a busy machine does not shorten."""

import time
from pathlib import Path

import islands

_NEVER = 10**9  # epochs


def values_after(name: str, instance: Path, seconds: list[float], seed: int) -> list[float | None]:
    """The best value at the end of the epoch in which each of the rising `seconds` runs out.

    The time includes reading the instance. A run that meets its bound keeps its last value.
    """
    values: list[float | None] = []
    started = time.process_time()

    def note(progress: islands.Progress) -> bool:
        spent = time.process_time() - started
        values.extend(progress.best for limit in seconds[len(values) :] if spent >= limit)
        return len(values) == len(seconds)

    search = {"seed": seed, "islands": 4, "engine": "local", "workers": 1}
    result = islands.solve(name, instance, epochs=_NEVER, progress=note, **search)
    return values + [result.value] * (len(seconds) - len(values))


def load_kernels(name: str, instance: Path) -> None:
    islands.solve(name, instance, epochs=1, islands=1, engine="local", workers=1)
