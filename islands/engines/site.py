"""Where a run takes place: on threads, on a private Ray, or on a cluster."""

import logging
import math
import os
import sys
from contextlib import ExitStack, closing, suppress
from pathlib import Path

from islands import compiling
from islands.budget import Work, count_of, seconds_in
from islands.defaults import LONGEST_LOCAL_RUN
from islands.engines.crew import Crew, ThreadCrew
from islands.engines.local import LocalEngine
from islands.engines.protocol import Engine
from islands.engines.serial import SerialEngine
from islands.fitting import generation_work
from islands.island import Habitat
from islands.search import Search
from islands.signals import Signals
from problems.errors import InputError, counted, unknown

log = logging.getLogger("islands")

_ENGINES = ("auto", "ray", "local")


class Site(ExitStack):
    """It starts nothing before it is needed, and on exit ends all that it started."""

    def __init__(
        self, engine: str, address: str | None, workers: int | None, wait: float | str
    ) -> None:
        super().__init__()
        if engine not in _ENGINES:
            raise unknown("engine", engine, _ENGINES)
        if engine == "local" and address:
            raise InputError("the local engine joins no cluster: leave out the address")
        address = None if engine == "local" else address or os.environ.get("RAY_ADDRESS") or None
        self._engine = "ray" if address else engine
        self._address = None if address == "local" else address  # Ray's word for a private one
        self._workers = None if workers is None else count_of("workers", workers)
        self._wait = seconds_in("wait", wait)

    def join(self) -> None:
        """Connect to the cluster, if there is one."""
        if self.has_cluster:
            from islands.engines.ray.session import joined

            self.enter_context(joined(self._address))

    def cpus(self) -> int:
        """The CPUs at hand: the cluster's, or else this machine's."""
        if not self.has_cluster:
            return machine_cpus()
        from islands.engines.ray import session

        return session.cpus()

    def engine(self, search: Search, work: Work, signals: Signals) -> Engine:
        here = min(self._workers or machine_cpus(), search.islands)
        is_compiled = search.problem.is_compiled
        if self._suits_threads(search, work, here if is_compiled else 1):
            if not is_compiled:  # threads would wait for each other, and share the user's object
                return SerialEngine(_habitat(search), search.islands, LocalEngine.name)
            local = LocalEngine(_habitat(search), range(search.islands), here)
            return self.enter_context(closing(local))
        if self.has_cluster:
            wanted = min(self._workers or search.islands, search.islands)
        else:
            from islands.engines.ray.private import private_ray

            _habitat(search)  # compiles here, in the user's sight, what the workers will load
            signals.raise_if_received()
            self.enter_context(private_ray(here))
            wanted = here
        from islands.engines.ray.engine import RayEngine

        return self.enter_context(closing(RayEngine(search, wanted, self._wait, signals)))

    def crew(
        self, errands: int, seconds: float, signals: Signals, *, timed: bool, is_compiled: bool
    ) -> Crew:
        """Workers of one CPU each, for so many errands that take about `seconds` together."""
        here = min(self._workers or machine_cpus(), errands)
        if timed and not self.has_cluster and here > machine_cpus():
            here = machine_cpus()
            log.info("runs with a time budget get a core each: using %s", counted(here, "worker"))
        threads = here if is_compiled else 1
        is_short = self._engine == "auto" and seconds / threads <= LONGEST_LOCAL_RUN
        if self.has_cluster:
            most = self._workers or errands
        elif self._engine == "local" or is_short:
            return self.enter_context(closing(ThreadCrew(threads)))
        else:
            from islands.engines.ray.private import private_ray

            self.enter_context(private_ray(here))
            most = here
        from islands.engines.ray.crew import RayCrew

        return self.enter_context(closing(RayCrew(most, self._wait, signals)))

    @property
    def has_cluster(self) -> bool:
        ray = sys.modules.get("ray")
        return self._engine != "local" and bool(self._address or (ray and ray.is_initialized()))

    def _suits_threads(self, search: Search, work: Work, threads: int) -> bool:
        if self._engine == "local" or work.epochs == 0:
            return True
        if self._engine == "ray" or self.has_cluster:
            return False
        generation = generation_work(search.settings, search.problem.landscape()) / 1e9
        epoch = generation * search.epoch_generations * search.islands / threads
        return min(work.seconds, work.epochs * epoch) <= LONGEST_LOCAL_RUN


def machine_cpus() -> int:
    """The CPUs that this process may use, by its affinity and its container's quota."""
    has_affinity = hasattr(os, "sched_getaffinity")
    cpus = len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
    with suppress(OSError, ValueError):
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        cpus = min(cpus, math.ceil(int(quota) / int(period)))
    return cpus


def _habitat(search: Search) -> Habitat:
    with compiling.one_first(search.problem.name):
        return Habitat(search)
