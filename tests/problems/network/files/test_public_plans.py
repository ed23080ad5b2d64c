"""Plans that MS Project and P6 have scheduled, with the dates that they stored."""

import xml.etree.ElementTree as ET
from datetime import datetime

import pytest

from problems.core.errors import InputError
from problems.tables.reading import Reading
from tests.problems.network.plan_files import Read, solved
from tests.problems.public import public_files

WITHOUT_RESOURCES = Reading(sheets={"resources": ""})


def stored_by_ms_project(path):
    for task in ET.parse(path).iterfind("{*}Tasks/{*}Task"):
        if task.findtext("{*}ID") != "0" and task.findtext("{*}IsNull") != "1":
            yield task.findtext("{*}ID"), task.findtext("{*}Start"), task.findtext("{*}Finish")


def stored_by_p6(path):
    table = path.read_text("cp1252").partition("%T\tTASK\n")[2].partition("%T")[0]
    header, *rows = (line.split("\t") for line in table.splitlines() if line != "%E")
    for row in (dict(zip(header, cells, strict=False)) for cells in rows):
        start = row["act_start_date"] or row["early_start_date"] or row["restart_date"]
        yield (
            row["task_code"],
            start,
            row["act_end_date"] or row["early_end_date"] or row["reend_date"],
        )


@pytest.mark.parametrize(
    ("suffix", "stored"), [("xml", stored_by_ms_project), ("xer", stored_by_p6)]
)
def test_the_earliest_dates_are_the_stored_ones_or_the_cause_is_unread(suffix, stored):
    """Dates count as equal if no working time lies between them."""
    for path in public_files(f"plans/*.{suffix}"):
        if not (expected := [*stored(path)]):
            with pytest.raises(InputError, match="the plan has no tasks"):
                Read(path)
            continue
        plan = Read(path, reading=WITHOUT_RESOURCES)
        rows = solved(path, reading=WITHOUT_RESOURCES).schedule.to_pylist()
        ours = {row["activity"]: (row["start_date"], row["end_date"]) for row in rows}
        worked = plan.tables.calendar.seconds_until
        for name, *theirs in expected:
            times = [worked(datetime.fromisoformat(text)) for text in theirs]
            if times != [*map(worked, ours[name])]:
                causes = [cause for topic, cause in plan.unread.items() if "dates" not in topic]
                assert any(f"'{name}'" in cause for cause in causes), (path.name, name)
