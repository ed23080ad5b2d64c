"""Runs with names, dates, summaries and late work."""

import islands
from tests.islands.reports.samples import written

BRIEF = {"epochs": 1, "islands": 1, "engine": "local"}
NAMES = ("=1+1", "<r>x</r>", "<img src=x onerror=alert(1)>", '" onmouseover="alert(1)', "007")


def house():
    """Five working days from Thursday 4 March 2027. The footing began, and ends, too late."""
    header = "activity", "name", "parent", "duration", "predecessors", "resources", "deadline"
    activities = [
        (*header, "actual start"),
        ("S", NAMES[0], None, None, None, None, None, None),
        ("a", NAMES[1], "S", 2, None, "Crew", "2027-03-04", "2027-03-04"),
        ("b", NAMES[2], "S", 3, "a", "Crew;Crane", None, None),
        ("c", NAMES[3], None, 1, "bSS+1", "Pump", "2027-03-10", None),
        ("d", NAMES[4], None, 0, "S", None, None, None),
    ]
    folder = written("house", activities=activities)
    islands.solve("project", folder, out="run", settings={"begin": "2027-03-04"}, **BRIEF)


def shop():
    """Shifts of eight hours from Friday 5 March 2027. Job B ends on Monday, two hours late."""
    operations = [
        ("job", "machine", "duration (h)"),
        ("A", "saw", 4),
        ("B", "saw", 4),
        ("B", "mill", 2),
    ]
    folder = written(
        "shop", operations=operations, jobs=[("job", "due", "weight"), ("A", 4, 9), ("B", 8, 1)]
    )
    settings = {"begin": "2027-03-05", "workdays": "Mon-Fri", "hours": "06:00-14:00"}
    islands.solve("jobshop", folder, out="run", settings=settings, **BRIEF)
