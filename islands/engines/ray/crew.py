"""A crew of Ray actors. They outlive their errands, and so do the problems that they were sent."""

import pickle
import time
from threading import Event

import ray
from ray.exceptions import RayError

from islands.engines.crew import Back, Errand
from islands.engines.protocol import WorkersLostError
from islands.engines.ray.failures import cause_of, is_crash, raise_if_own_fault
from islands.engines.ray.roster import Roster
from islands.engines.ray.shipping import shipped
from islands.engines.ray.worker import Reference, Worker, packed, shared
from islands.signals import Signals
from problems.protocol import Problem

_REVIEW_INTERVAL = 0.5
_PROBLEMS_KEPT = 32


class ErrandHost:
    """What runs inside an actor."""

    def __init__(self, cpus: int) -> None:
        self._problems: dict[int, Problem] = {}
        self._halted = Event()

    def serve(self, turn: int, method: str, arguments: bytes, problem: bytes) -> bytes:
        if method == "halt":
            self._halted.set()
            return b""
        errand, key = pickle.loads(arguments)
        is_kept = key in self._problems
        self._problems[key] = self._problems.pop(key) if is_kept else pickle.loads(problem)
        if len(self._problems) > _PROBLEMS_KEPT:
            del self._problems[next(iter(self._problems))]
        return packed(errand(self._problems[key], self._halted))


class RayCrew:
    name = "ray"

    def __init__(self, most: int, patience: float, signals: Signals) -> None:
        self._most, self._patience, self._signals = most, patience, signals
        self._roster = Roster(packed(ErrandHost), cpus=0, widest=1)
        self._under_way: dict[Reference, tuple[Worker, Errand]] = {}
        self._sent: dict[Problem, tuple[int, Reference]] = {}
        self._next_review = 0.0

    @property
    def workers(self) -> int:
        return len(self._roster.ready)

    def expect(self, errands: int) -> None:
        self._roster.want(min(errands, self._most))
        if not self._roster.ready:
            self._roster.muster(self._patience, self._signals)

    def give(self, errand: Errand, problem: Problem) -> None:
        if problem not in self._sent:
            self._sent[problem] = len(self._sent), shared(shipped(problem, problem))
        key, message = self._sent[problem]
        busy = {worker for worker, _ in self._under_way.values()}
        worker = next(worker for worker in self._roster.ready if worker not in busy)
        self._under_way[worker.ask("run", errand, key, shared=message)] = worker, errand

    def collect(self, timeout: float) -> list[Back]:
        calls = list(self._under_way)
        ray.wait(calls, timeout=timeout)
        over = [*map(self._receive, ray.wait(calls, num_returns=len(calls), timeout=0)[0])]
        if time.monotonic() >= self._next_review:
            self._roster.review()
            for call, (worker, _) in [*self._under_way.items()]:
                if cause := worker.silence():
                    over.append(self._lose(call, cause, crashed=False))
            self._next_review = time.monotonic() + _REVIEW_INTERVAL
        return over

    def halt(self) -> None:
        self._roster.want(0)
        for worker, _ in self._under_way.values():
            worker.ask("halt")

    def close(self) -> None:
        self._roster.close()

    def _receive(self, call: Reference) -> Back:
        worker, errand = self._under_way[call]
        try:
            answer = ray.get(call)
        except RayError as error:
            raise_if_own_fault(error, worker)
            return self._lose(call, cause_of(error, worker), is_crash(error))
        del self._under_way[call]
        return Back(errand, pickle.loads(answer))

    def _lose(self, call: Reference, cause: str, crashed: bool) -> Back:
        worker, errand = self._under_way.pop(call)
        self._roster.dismiss(worker)
        return Back(errand, loss=WorkersLostError(1, cause, crashed))
