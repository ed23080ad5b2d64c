"""Tells the user of a run without a feasible schedule which rules its nearest schedule breaks."""

import logging

import numpy as np

from islands.coordinator.state import Snapshot
from islands.run.spec import SearchConfig
from problems.core.errors import counted
from problems.core.landscape import COST, VIOLATION

log = logging.getLogger("islands")

_SHOWN = 5


def warn_of_shortfall(search: SearchConfig, end: Snapshot) -> None:
    """Log the violations of the islands' best individual, unless that is a partial schedule."""
    problem, bests = search.problem, [each.best for each in end.islands if len(each.best.genes)]
    if not bests or not problem.has_checker or search.layering():
        return
    genes, scores = (np.concatenate(arrays) for arrays in zip(*bests, strict=True))
    nearest = genes[np.lexsort((scores[:, COST], scores[:, VIOLATION]))[0]]
    if violations := problem.check(problem.schedule(nearest)).violations:
        more = f"; and {len(violations) - _SHOWN:,} more" if len(violations) > _SHOWN else ""
        count, shown = counted(len(violations), "rule"), "; ".join(violations[:_SHOWN])
        log.warning("the nearest schedule that was found breaks %s: %s%s", count, shown, more)
