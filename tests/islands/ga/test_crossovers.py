"""Each crossover makes exactly the children that its definition allows."""

from itertools import combinations, pairwise, permutations, product

import hypothesis
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from islands.ga.breeding import mate
from islands.ga.crossovers.catalogue import CROSSOVERS
from islands.ga.operators import CHOICE_CROSSOVERS, Crossover
from islands.ga.steps import compile_steps
from problems.compiled.rng import derive_rng
from problems.core.landscape import space_of
from tests.islands.ga.toys import operators, weighted_sum

MOTHER, FATHER = (3, 0, 5, 1, 4, 2), (0, 3, 1, 2, 5, 4)
CUTS = range(1, 6)
SECTIONS = [section for section in combinations(range(7), 2) if section != (0, 6)]


def children(space, genes, parents, seed=0, **settings):
    chosen = operators(**settings)
    _, types = compile_steps(weighted_sum(space), chosen)
    pointed = mate.overloads[types[types.fields.index("mate")].signature.args].entry_point
    genes, parents = np.array(genes, np.int32), np.array(parents, np.int32)
    offspring = pointed(
        CROSSOVERS[chosen.crossover], chosen, space, genes, parents, derive_rng(seed)
    )
    return [tuple(child) for child in offspring.genes.tolist()]


def offspring(crossover, mother, father, space=None, count=4000, **settings):
    space, parents = space or space_of(len(mother)), [0] * count + [1] * count
    return children(space, [mother, father], parents, crossover=crossover, **settings)


def less(sequence, removed):
    return tuple(item for item in sequence if item not in removed)


def ox(a, b, j, k):
    rest = less(b[k:] + b[:k], a[j:k])
    return rest[len(a) - k :] + a[j:k] + rest[: len(a) - k]


def pmx(a, b, j, k):
    def mapped(item):
        return mapped(a[b.index(item)]) if item in b[j:k] else item

    return (*map(mapped, a[:j]), *b[j:k], *map(mapped, a[k:]))


def cx(a, b, start):
    cycle = {start}
    for _ in a:
        cycle |= {a.index(b[position]) for position in cycle}
    return tuple(a[at] if at in cycle else b[at] for at in range(len(a)))


def pbx(a, b, kept):
    rest = iter(less(b, [item for item, keep in zip(a, kept, strict=True) if keep]))
    return tuple(item if keep else next(rest) for item, keep in zip(a, kept, strict=True))


def mcuox(turns):
    child = ()
    for parent in turns:
        child += less(parent, child)[:1]
    return child


def is_edge_walk(child, a, b):
    def beside(item, placed):
        edges = (edge for parent in (a, b) for edge in pairwise(parent))
        return less([sum(edge) - item for edge in edges if item in edge], placed)

    for at in range(1, len(child)):
        options = beside(child[at - 1], child[:at])
        rank = {to: (-options.count(to), len(set(beside(to, child[:at])))) for to in options}
        if rank and rank.get(child[at]) != min(rank.values()):
            return False
    return child[0] == a[0]


def allowed(a, b):
    """LX, RX, LRX and MX are written as equations 6 to 9 of Bożejko and Makuchowski."""
    return {
        "lx": {a[:j] + less(b, a[:j]) for j in CUTS},
        "rx": {less(b, a[j:]) + a[j:] for j in CUTS},
        "lrx": {a[:j] + less(b, a[:j] + a[k:]) + a[k:] for j, k in SECTIONS},
        "mx": {less(b, a[j:k])[:j] + a[j:k] + less(b, a[j:k])[j:] for j, k in SECTIONS},
        "ox": {ox(a, b, j, k) for j, k in SECTIONS},
        "pmx": {pmx(a, b, j, k) for j, k in SECTIONS},
        "cx": {cx(a, b, start) for start in range(6)},
        "pbx": {pbx(a, b, kept) for kept in product((0, 1), repeat=6)},
        "mpx": {a[j : j + 3] + less(b, a[j : j + 3]) for j in range(4)},
        "mcuox": set(map(mcuox, product((a, b), repeat=6))),
        "eerx": {child for child in permutations(a) if is_edge_walk(child, a, b)},
    }


@hypothesis.settings(max_examples=25)
@given(st.permutations(MOTHER).map(tuple))
def test_the_order_crossovers_follow_their_definitions(father):
    for crossover, expected in allowed(MOTHER, father).items():
        assert set(offspring(crossover, MOTHER, father, count=1000)) == expected, crossover


@given(st.permutations(MOTHER).map(tuple))
def test_relinking_keeps_what_the_parents_agree_on(father):
    common = set(combinations(MOTHER, 2)) & set(combinations(father, 2))
    for child in set(offspring("relink", MOTHER, father, count=50)):
        assert sorted(child) == sorted(MOTHER)
        assert common <= set(combinations(child, 2))


def test_relinking_moves_an_object_between_a_quarter_and_three_quarters_of_its_way():
    mother = tuple(range(41))
    places = {child.index(0) for child in offspring("relink", mother, (*mother[1:], 0))}
    assert places == set(range(10, 30))


def test_mixed_is_any_of_eight():
    each = allowed(MOTHER, FATHER)
    eight = (each[name] for name in ("eerx", "ox", "pmx", "cx", "pbx", "mpx", "lx", "mx"))
    assert set(offspring("mixed", MOTHER, FATHER, count=20_000)) == set().union(*eight)


def test_mpx_keeps_from_ten_objects_to_half():
    mother = tuple(range(26))
    kept = {
        next(at for at in range(1, 26) if child[at] != child[0] + at)
        for child in offspring("mpx", mother, mother[::-1])
        if child[0] < 10
    }
    assert kept == {10, 11, 12, 13}


def test_the_choice_crossovers_follow_their_definitions():
    a, b, space = (0,) * 6, (1,) * 6, space_of(choices=[[0, 1]] * 6)
    assert set(offspring("one-point", a, b, space)) == {a[:j] + b[j:] for j in CUTS}
    assert set(offspring("two-point", a, b, space)) == {a[:j] + b[j:k] + a[k:] for j, k in SECTIONS}
    assert set(offspring("uniform", a, b, space)) == set(product((0, 1), repeat=6))
    assert set(offspring("none", a, b, space)) == {a}


def chromosome(text):
    """From the thesis's notation, in which 3-2 is object 3 with choice 2."""
    pairs = [tuple(map(int, gene.split("-"))) for gene in text.split()]
    return (*(item - 1 for item, _ in pairs), *(choice for _, choice in sorted(pairs)))


def test_mcuox_makes_the_child_of_figure_2_3_as_often_as_it_should():
    one, two = chromosome("3-2 1-2 4-1 2-3"), chromosome("1-2 3-1 2-1 4-2")
    made = offspring("mcuox", one, two, space_of(4, [[1, 2, 3]] * 4, per_object=1), count=20_000)
    # Two turns decide the order, and the parents differ in three choices.
    assert made.count(chromosome("3-1 1-2 2-3 4-1")) == pytest.approx(20_000 / 2**5, rel=0.1)
    assert len(set(made)) == 2**5


def test_pmx_makes_the_twins_of_section_2_4_2_and_choices_follow_their_objects():
    one = chromosome("9-1 8-1 4-1 5-1 6-1 7-1 1-1 3-1 2-1 10-1")
    two = chromosome("8-2 7-2 1-2 2-2 3-2 10-2 9-2 5-2 4-2 6-2")
    twins = [
        chromosome("9-1 8-1 4-1 2-2 3-2 10-2 1-1 6-1 5-1 7-1"),
        chromosome("8-2 10-2 1-2 5-1 6-1 7-1 9-2 2-2 4-2 3-2"),
    ]
    space = space_of(10, [[1, 2]] * 10, per_object=1)
    made = children(space, [one, two], [0, 1] * 5000, crossover="pmx", pairs=50_000)
    first = made.index(twins[0])
    assert [made[first], made[first ^ 1]] == twins


def test_choices_come_from_the_parent_that_placed_their_object():
    space = space_of(6, [[1, 2]] * 13, per_object=2)
    for child in offspring("lx", MOTHER + (1,) * 13, FATHER + (2,) * 13, space, count=50):
        sources = [child[6 + item] for item in child[:6]]
        cut = sources.count(1)
        assert (child[:cut], sources) == (MOTHER[:cut], sorted(sources))
        assert (child[12:18], child[18]) == (child[6:12], 1)


def test_the_crossover_rate_is_the_share_of_crossed_children():
    a, b, space = (0, 0), (1, 1), space_of(choices=[[0, 1]] * 2)
    made = offspring("one-point", a, b, space, crossover_rate=0.3)
    assert made.count((0, 1)) / len(made) == pytest.approx(0.3, abs=0.02)


def test_from_none_to_all_of_the_pairs_are_crossed_and_no_gene_is_lost():
    genes, space = np.arange(9 * 4).reshape(9, 4), space_of(choices=[range(36)] * 4)
    for pairs, counts in ((2, {0, 2, 4}), (10, {0, 2, 4, 6, 8})):
        broods = [
            np.array(children(space, genes, range(9), seed, crossover="uniform", pairs=pairs))
            for seed in range(60)
        ]
        assert all((np.sort(made, axis=0) == genes).all() for made in broods)
        assert {(made != genes).any(axis=1).sum() for made in broods} == counts


def test_every_crossover_has_a_kernel():
    assert set(CROSSOVERS) == set(Crossover)


@pytest.mark.parametrize("crossover", sorted(set(Crossover) - {Crossover.NONE, *CHOICE_CROSSOVERS}))
def test_every_child_keeps_the_precedences_whether_or_not_it_is_repaired(crossover):
    arcs = [(3, 5), (0, 5), (0, 1), (1, 4), (3, 2)]
    space = space_of(6, predecessors=[[a for a, b in arcs if b == item] for item in range(6)])
    for child in offspring(crossover, MOTHER, FATHER, space, count=300):
        assert all(child.index(before) < child.index(after) for before, after in arcs)
