"""Runs `islands solve` so that the whole command ends within a wall-clock budget.

The command's `--time` is search time. So a run's search gets the budget less what similar runs have
spent outside their search: on starting Python, reading, a first schedule, checking and the report.
"""

import json
import shutil
import subprocess
import sys
import time
from collections import defaultdict, deque
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks.public.results import Run
from benchmarks.public.sets import Instance
from islands.cli.terminal import Exit
from islands.storage.layout import SCHEDULE
from problems.core.errors import InputError

_ATTEMPTS = 3
_REMEMBERED = 3
_MARGIN = 0.1
_SHORTEST_SEARCH = 0.01


@dataclass(frozen=True)
class _Command:
    """What one call of `islands solve` gave."""

    value: float | None
    epochs: int
    seconds: float
    overhead: float
    """The seconds beyond the search time that was asked for or, if less, used."""
    compiled: bool


@dataclass
class Stopwatch:
    budget: float
    islands: int
    workers: int
    folder: Path
    """The folder of the latest run, which the next one replaces."""
    _overheads: dict[tuple[str, int], deque[float]] = field(
        default_factory=lambda: defaultdict(lambda: deque(maxlen=_REMEMBERED))
    )

    @property
    def schedule(self) -> Path:
        return self.folder / SCHEDULE

    def run(self, instance: Instance, seed: int, target: int | None) -> Run:
        """Solve the instance.

        A run that ends late is repeated with a shorter search, whatever its value. The last
        attempt counts even if it is late too, and its seconds then show that.
        """
        overheads = self._overheads[instance.set, instance.path.stat().st_size.bit_length()]
        if not overheads:
            overheads.append(self._solve(instance, seed, _SHORTEST_SEARCH, None).overhead)
        for _ in range(_ATTEMPTS):
            search = max(round(self.budget - max(overheads) - _MARGIN, 2), _SHORTEST_SEARCH)
            done = self._solve(instance, seed, search, target)
            overheads.append(done.overhead)
            if done.seconds <= self.budget or search == _SHORTEST_SEARCH:
                break
        return Run(
            set=instance.set,
            instance=instance.name,
            seed=seed,
            budget=self.budget,
            islands=self.islands,
            workers=self.workers,
            target=target,
            value=done.value,
            seconds=round(done.seconds, 2),
            search=search,
            epochs=done.epochs,
        )

    def _solve(self, instance: Instance, seed: int, search: float, target: int | None) -> _Command:
        """Call the command, and once more if it had to compile kernels."""
        words = [instance.problem, str(instance.path.absolute()), *instance.flags]
        words += ["--seed", str(seed), "--islands", str(self.islands)]
        words += ["--workers", str(self.workers)]
        words += [] if target is None else ["--target", str(target)]
        done = self._call(words, search)
        return self._call(words, search) if done.compiled else done

    def _call(self, words: list[str], search: float) -> _Command:
        shutil.rmtree(self.folder, ignore_errors=True)
        command = [sys.executable, "-m", "islands", "solve", *words, "--time", str(search)]
        command += ["--engine", "local", "--out", str(self.folder), "--json"]
        started = time.monotonic()
        process = subprocess.run(command, capture_output=True, text=True, check=False)
        seconds = time.monotonic() - started
        if process.returncode not in (0, Exit.NO_SCHEDULE) or not process.stdout:
            raise InputError(f"'islands solve {' '.join(words)}' failed:\n{process.stderr.strip()}")
        result = json.loads(process.stdout)
        overhead = seconds - min(search, result["seconds"])
        compiled = "compiling the kernels" in process.stderr
        return _Command(result["value"], result["epochs"], seconds, overhead, compiled)
