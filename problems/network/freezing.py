"""Freezes the past of a plan, as fixed starts in it and as earliest starts after it."""

import math
from dataclasses import replace
from decimal import Decimal

from problems.core.amounts import tidy
from problems.core.errors import InputError, counted, gathered
from problems.core.replanning import Plan
from problems.network.activities import Activity, Network
from problems.tables.table import Table


def frozen(network: Network, past: Table, until: Decimal) -> Network:
    """The network in which the rows of `past` stay, and nothing else starts before `until`."""
    plan, first = Plan(past, "activity"), math.ceil(network.periods(until))

    def freeze(activity: Activity) -> Activity:
        name, planned = activity.name, plan.number("start", activity.name)
        if activity.is_summary:
            return activity
        if planned is not None:
            return _held(network, activity, planned, plan.number("mode", name) or Decimal(1))
        if activity.begun is not None and activity.begun < first:
            began = network.when(activity.begun)
            raise InputError(f"activity {name} began at {began}, but not in the plan")
        return activity._replace(earliest=max(activity.earliest or 0, first))

    return replace(network, activities=tuple(gathered(freeze, network.activities)))


def _held(network: Network, activity: Activity, planned: Decimal, mode: Decimal) -> Activity:
    subject, start = f"activity {activity.name}", network.periods(planned)
    if start != int(start):
        step = tidy(network.period)
        raise InputError(f"{subject} starts at {tidy(planned)}, which is no multiple of {step}")
    if mode not in activity.allowed_modes:
        cause = f"it has {counted(len(activity.modes), 'mode')}"
        if 1 < mode <= len(activity.modes) and activity.begun is not None:
            cause = "work with an actual start runs in its first mode"
        raise InputError(f"{subject} cannot run in mode {tidy(mode)}: {cause}")
    starts = f"{subject} starts at {network.when(int(start))}"
    if activity.begun is not None:
        if activity.begun != start:
            raise InputError(f"{starts}, but it began at {network.when(activity.begun)}")
        return activity
    if activity.fixed is not None and activity.fixed != start:
        raise InputError(f"{starts}, not at its fixed start {network.when(activity.fixed)}")
    return activity._replace(fixed=int(start), mode=int(mode))
