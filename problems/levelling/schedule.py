"""From a chromosome to a schedule in the user's terms."""

from problems.landscape import Genes
from problems.levelling.instance import Instance
from problems.tables.table import Table


def schedule_of(instance: Instance, genes: Genes) -> Table:
    columns = instance.network.activities, genes.tolist(), instance.durations, instance.latest
    rows = [
        (activity.name, start, start + duration, latest - start)
        for activity, start, duration, latest in zip(*columns, strict=True)
    ]
    return Table(("activity", "start", "end", "float"), rows)
