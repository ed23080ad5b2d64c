"""Local search: an anneal in three stages, from the order of the products to single swaps."""

from problems.assembly.anneal import anneal_sequences
from problems.assembly.arrays import Plant
from problems.assembly.cooling import Cooling
from problems.assembly.kernels import score, starts_of
from problems.assembly.polish import polish
from problems.assembly.products import anneal_products
from problems.assembly.sequences import sequences_of
from problems.jit import inline, kernel
from problems.landscape import WORK_PER_EFFORT, Genes, Scores
from problems.stint import Stint, lasting_draws, progress
from problems.stream import Stream, uniform

_PRODUCTS_UNTIL, _SEQUENCES_UNTIL = 0.45, 0.94  # shares of a child's search
_COOLEST = 0.5  # a cooler anneal keeps more of the order that it starts from


@kernel
def improve(plant: Plant, genes: Genes, scores: Scores, stint: Stint, stream: Stream) -> int:
    evaluations, draws = len(genes), lasting_draws(stint, stream)
    for row in range(len(genes)):
        order, heat = genes[row], 1.0 - (1.0 - _COOLEST) * uniform(draws)
        cooling = _stage(stint, heat, 0.0, _PRODUCTS_UNTIL)
        evaluations += anneal_products(plant, order, cooling, stream)
        cooling = _stage(stint, heat, _PRODUCTS_UNTIL, _SEQUENCES_UNTIL)
        evaluations += anneal_sequences(plant, order, cooling, stream)
        cooling = _stage(stint, heat, _SEQUENCES_UNTIL, 1.0)
        evaluations += polish(plant, order, cooling, stream)
        score(plant, starts_of(plant, sequences_of(plant, order)), scores[row])
    return evaluations


@inline
def _stage(stint: Stint, heat: float, opens: float, closes: float) -> Cooling:
    """This stint's part in the stage between two shares of the search. Its work may be none."""
    first, last = max(opens, progress(stint, 0.0)), min(closes, progress(stint, 1.0))
    slope, work = heat / (closes - opens), stint.parts * stint.effort * WORK_PER_EFFORT
    return Cooling((last - first) * work, (closes - first) * slope, (closes - last) * slope)
