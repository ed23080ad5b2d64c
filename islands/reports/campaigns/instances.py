"""The charts of each instance."""

from collections.abc import Iterator
from itertools import islice

from islands.reports.campaigns.convergence import convergence_chart
from islands.reports.campaigns.distribution import distribution_chart
from islands.reports.campaigns.study import Study
from islands.reports.cards import chart_card, prose_card
from islands.reports.charts.colours import SERIES
from islands.reports.markup import Html

_MOST_INSTANCES = 20


def instance_cards(study: Study, converging: bool = True) -> Iterator[Html]:
    """While there are few configurations, each has one colour throughout."""
    every, configs = study.samples(), study.configs
    colours = dict(zip(configs, SERIES, strict=False)) if len(configs) <= len(SERIES) else {}
    for instance, samples in islice(every.items(), _MOST_INSTANCES):
        terms = study, instance, samples, colours
        yield chart_card(distribution_chart(f"Values on {instance}", *terms))
        if converging and (chart := convergence_chart(f"Convergence on {instance}", *terms)):
            yield chart_card(chart)
    if len(every) > _MOST_INSTANCES:
        line = f"Only the first {_MOST_INSTANCES} of {len(every):,} have charts of their own."
        yield prose_card("Further instances", line, [])
