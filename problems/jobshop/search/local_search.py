"""The local search of a child: tabu search where its estimates hold, and annealing elsewhere."""

from typing import NamedTuple

from problems.compiled.dtypes import signed
from problems.compiled.jit import kernel
from problems.compiled.references import by_reference, keep_alive
from problems.compiled.rng import Rng
from problems.core.landscape import Genes, Scores
from problems.jobshop.search.annealing import anneal
from problems.jobshop.search.arrays import Shop
from problems.jobshop.search.decoding import Value, evaluate, time_all
from problems.jobshop.search.graph import graph_of, sort_by_start, write_genes
from problems.jobshop.search.tabu import tabu_search
from problems.search.annealing import Cooling, log_uniform
from problems.search.search_slice import SearchSlice, is_last, progress, shared_rng, work_of

_FIRST_TEMPERATURE = 0.2, 1.5  # its range, in temperature units
_SMALL, _MOST_HEAT = 200, 3.0  # a shop of fewer operations is hotter, up to this factor


class SearchData(NamedTuple):
    shop: Shop
    bound: Value
    temperature_unit: float


def temperature_unit(shop: Shop) -> float:
    """The mean duration, or more in a small shop, which has the time to settle from a hot start."""
    return float(shop.modes.duration.mean()) * min(max(_SMALL / shop.operations, 1.0), _MOST_HEAT)


def suits_tabu_search(shop: Shop) -> bool:
    return not (shop.minimises_tardiness or len(shop.downtime.end) or len(shop.fixed_operations))


@kernel
def evaluate_all(
    data: SearchData, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng
) -> int:
    return evaluate(data.shop, genes, scores, search_slice, rng)


@kernel
def improve_by_tabu_search(
    data: SearchData, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng
) -> int:
    steps, work = 0, work_of(search_slice)
    for row in range(len(genes)):
        steps += tabu_search(data.shop, genes[row], data.bound.makespan, work, rng)
        sort_genes(data.shop, genes[row])
    return steps + evaluate(data.shop, genes, scores, search_slice, rng)


@kernel
def improve_by_annealing(
    data: SearchData, genes: Genes, scores: Scores, search_slice: SearchSlice, rng: Rng
) -> int:
    moves, lasting_rng = 0, shared_rng(search_slice, rng)
    for row in range(len(genes)):
        heat = hottest(data, lasting_rng)
        first, last = progress(search_slice, 0.0), progress(search_slice, 1.0)
        cooling = Cooling(work_of(search_slice), heat * (1 - first), heat * (1 - last))
        moves += anneal(data.shop, genes[row], data.bound, cooling, is_last(search_slice), rng)
        sort_genes(data.shop, genes[row])
    return moves + evaluate(data.shop, genes, scores, search_slice, rng)


@kernel
def hottest(data: SearchData, rng: Rng) -> float:
    """Draw the temperature at which an anneal starts."""
    return data.temperature_unit * log_uniform(rng, _FIRST_TEMPERATURE)


@kernel
def sort_genes(shop: Shop, genes: Genes) -> None:
    """Sort a chromosome's order by start, so that like schedules have like orders."""
    held = graph_of(shop, genes)
    graph = by_reference(held)
    time_all(by_reference(shop), graph)
    sort_by_start(graph, signed(0), graph.operations)
    write_genes(graph, genes)
    keep_alive(held)
