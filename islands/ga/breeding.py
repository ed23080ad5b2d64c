"""Creates new individuals, at random or by crossover. They are not scored here."""

import numpy as np

from islands.ga.crossovers.mating import Cross, Mating
from islands.ga.operators import KEEP_PRECEDENCE, Crossover, Operators
from islands.ga.population import Indices, Population, blank, randomise
from islands.ga.precedence import repair
from problems.compiled.array_ops import copy_into
from problems.compiled.dtypes import BoolArray
from problems.compiled.jit import inline, kernel
from problems.compiled.rng import Rng, randrange, uniform
from problems.core.landscape import Genes, Space


@kernel
def random_population(space: Space, size: int, rng: Rng) -> Population:
    """Return `size` random individuals."""
    initial = blank(size, space.objects + len(space.offsets) - 1)
    for index in range(size):
        randomise(space, initial.genes[index], rng)
    return initial


@kernel
def mate(
    cross: Cross, operators: Operators, space: Space, genes: Genes, parents: Indices, rng: Rng
) -> Population:
    """Return children, each of which is a copy of its mother that may be crossed with its father.

    `parents` lists the mothers and then the fathers. With the setting `pairs` it lists only
    mothers. Neighbours then mate twice with the same random numbers, so that each child gets what
    the other leaves.
    """
    paired, width = operators.pairs > 0, genes.shape[1]
    count = len(parents) if paired else len(parents) // 2
    children, paternal = blank(count, width), np.empty(space.objects, np.bool_)
    for index in range(count):
        copy_into(genes[parents[index]], children.genes[index])

    matings = 2 * min(randrange(rng, operators.pairs + 1), count // 2) if paired else count
    length, draws = space.objects or width, rng[0]
    for index in range(0 if operators.crossover == Crossover.NONE else matings):
        if paired and index % 2:
            rng[0] = draws
        draws = rng[0]
        if uniform(rng) < operators.crossover_rate:
            child, mother = children.genes[index], genes[parents[index]]
            father = genes[parents[index ^ 1 if paired else count + index]]
            if length > 1:
                cross(Mating(mother[:length], father[:length], child[:length], paternal), rng)
            by_chance = operators.crossover == Crossover.MCUOX or length == 1
            _inherit_choices(space, father, child, paternal, by_chance, rng)
            if len(space.precedences.successors) and operators.crossover not in KEEP_PRECEDENCE:
                repair(operators.repair, space.precedences, child[:length], rng)
    return children


@inline
def _inherit_choices(
    space: Space, father: Genes, child: Genes, paternal: BoolArray, by_chance: bool, rng: Rng
) -> None:
    """Give each object the choices of the parent that placed it, or of a random parent."""
    for choice in range(space.per_object):
        for item in range(space.objects):
            if randrange(rng, 2) == 1 if by_chance else paternal[item]:
                gene = (1 + choice) * space.objects + item
                child[gene] = father[gene]
