"""The further columns of an export, which hold no rule though they may look like one."""

import re

from problems.tables.inventory import Use
from problems.tables.names import key_of
from problems.tables.parsing.units import heading_of
from problems.tables.raw import RawTables

_ANYTHING = ".*"
_USUAL_CALENDAR = "none|standard"
_HARMLESS = {
    "activities": {
        "critical estimated rollup effortdriven": _ANYTHING,
        "calendar taskcalendar": _USUAL_CALENDAR,
        "levelingdelay levellingdelay": r"0 ?\D*",
        "priority": "500",
        "activitytype": "task dependent|(?:start|finish) milestone",
    },
    "resources": {
        "standardrate stdrate overtimerate ovtrate costperuse costuse accrueat": _ANYTHING,
        "initials materiallabel": _ANYTHING,
        "basecalendar": _USUAL_CALENDAR,
        "availablefrom availableto": "na",
    },
    "assignments": {"work workcomplete percentworkcomplete taskname": _ANYTHING},
}
"""For each table, some headers, and what their cells may say without holding a rule."""


def carry_harmless_columns(raw_tables: RawTables) -> None:
    for raw in raw_tables:
        harmless = _HARMLESS.get(raw.spec.name, {})
        forms = {key: form for keys, form in harmless.items() for key in keys.split()}
        for column in (each for each in raw.unmatched if each.cells and each.place not in raw.uses):
            form = forms.get(key_of(heading_of(column.heading).stem))
            if form and not raw.headers.is_left_out(column.heading):
                cells = set(column.cells.values())
                if all(re.fullmatch(form, cell, re.IGNORECASE | re.DOTALL) for cell in cells):
                    raw.settle(column, Use.CARRIED, "")
