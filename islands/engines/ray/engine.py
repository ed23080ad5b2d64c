"""The Ray engine: each worker hosts a run of consecutive islands, in proportion to its CPUs."""

import logging
import pickle
import time
from functools import partial
from itertools import accumulate, pairwise
from typing import Any

from islands.engines.protocol import Ticket
from islands.engines.ray.host import Host
from islands.engines.ray.roster import Roster, width_for
from islands.engines.ray.shipping import shipped
from islands.engines.ray.watch import answers
from islands.engines.ray.worker import Reference, Worker, packed, shared
from islands.island import IslandState
from islands.messages import Plan, Report
from islands.search import Search
from islands.signals import Signals
from problems.errors import counted

log = logging.getLogger("islands")

_REVIEW_INTERVAL = 0.5


class RayEngine:
    name = "ray"

    def __init__(self, search: Search, cpus: int, patience: float, signals: Signals) -> None:
        self._islands, self._patience, self._signals = search.islands, patience, signals
        widest = width_for(cpus) if search.problem.is_compiled else 1  # Python runs on one thread
        self._roster = Roster(shipped(partial(Host, search), search.problem), cpus, widest)
        self._hosts: list[Worker] = []
        self._stage: int | None = None
        """The one that the hosts have been sent."""
        self._next_review = 0.0

    @property
    def workers(self) -> int:
        return sum(host.cpus for host in self._hosts if host in self._roster.ready)

    def load(self, states: list[IslandState]) -> None:
        self._roster.muster(self._patience, self._signals)
        self._spread(states)

    def run(self, plan: Plan) -> Ticket[Report]:
        self._take_on_newcomers()
        stage = None if plan.stage.number == self._stage else shared(packed(plan.stage))
        self._stage = plan.stage.number
        calls = {
            host: host.ask("run", plan.epoch, *plan.share_of(host.islands), shared=stage)
            for host in self._hosts
        }
        return lambda: Report.join(self._collect(calls))

    def states(self) -> Ticket[list[IslandState]]:
        calls = {host: host.ask("states") for host in self._hosts}
        return lambda: [state for states in self._collect(calls) for state in states]

    def close(self) -> None:
        self._roster.close()

    def _spread(self, states: list[IslandState]) -> None:
        self._hosts, self._stage = [*self._roster.ready], None
        cpus, calls = self.workers, {}
        shares = accumulate((host.cpus for host in self._hosts), initial=0)
        edges = (share * self._islands // cpus for share in shares)
        for host, (first, end) in zip(self._hosts, pairwise(edges), strict=True):
            host.islands = range(first, end)
            calls[host] = host.ask("load", host.islands, states[first:end])
        self._collect(calls)
        log.info("%s on %s of Ray", counted(self._islands, "island"), counted(cpus, "CPU"))

    def _take_on_newcomers(self) -> None:
        """Let the epochs under way end, whose reports keep, and deal the islands out again."""
        if time.monotonic() >= self._next_review:
            self._roster.review()
            if self._roster.ready != self._hosts:
                self._spread(self.states()())
            self._next_review = time.monotonic() + _REVIEW_INTERVAL

    def _collect(self, calls: dict[Worker, Reference]) -> list[Any]:
        return [pickle.loads(answer) for answer in answers(calls, self._roster.dismiss)]
