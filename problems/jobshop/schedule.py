"""Converts a chromosome to a schedule in the user's terms, and a user's plan to a chromosome."""

from collections.abc import Iterable, Sequence

from problems.core.amounts import exactly
from problems.core.landscape import Genes, Space
from problems.core.replanning import Plan, chromosome, order_by
from problems.jobshop.check import Work, sequences_of, works_of
from problems.jobshop.data.instance import Instance
from problems.jobshop.search.arrays import Placement, Shop
from problems.jobshop.search.decoding import starts_of
from problems.tables.table import Cell, Table

_COLUMNS = ("job", "operation", "machine", "start", "end", "station")


@exactly
def decode(
    instance: Instance, shop: Shop, placements: Sequence[Placement], genes: Genes
) -> list[Work]:
    modes = genes[shop.operations :] if shop.is_flexible else shop.modes.first
    chosen = map(placements.__getitem__, modes.tolist())
    decided = zip(instance.operations, chosen, starts_of(shop, genes).tolist(), strict=True)
    return [
        Work(shop.time_of(steps), key, alternative, station + 1)
        for key, (_, alternative, station), steps in decided
    ]


@exactly
def schedule_of(instance: Instance, works: Iterable[Work]) -> Table:
    """A schedule has the column `station` only if it uses a machine that has several."""
    rows: list[tuple[Cell, ...]] = [
        (
            *key,
            machine,
            start,
            start + duration,
            station if instance.machines[machine] > 1 else None,
        )
        for start, key, (machine, duration, *_), station in works
    ]
    return Table(_COLUMNS, rows).without_empty_columns()


def encode(
    instance: Instance, shop: Shop, placements: Sequence[Placement], space: Space, schedule: Table
) -> Genes:
    """The chromosome nearest to a plan. Work that it gives no valid machine gets its fastest."""
    plan, (works, _) = Plan(schedule, "job"), works_of(instance, schedule)
    sequences = sequences_of(instance, works.values())
    stations = {work.key: station - 1 for (_, station), held in sequences.items() for work in held}
    modes = []
    for key, first, end in zip(instance.operations, shop.modes.first, shop.modes.end, strict=True):
        wanted = plan.row(*key).text("machine"), stations.get(key, 0)
        choices = (
            ((each.machine, station) != wanted, each.duration, mode)
            for mode, (_, each, station) in enumerate(placements[first:end], start=int(first))
        )
        modes.append(min(choices)[-1])
    order = order_by([plan.number("start", *key) for key in instance.operations], space.precedences)
    return chromosome(order, modes if shop.is_flexible else [])
