"""Plans as MS Project and P6 save them, and the earliest dates that Islands finds for one."""

import xml.etree.ElementTree as ET
from pathlib import Path

import islands
from problems.core import catalogue
from problems.network.tables import read
from problems.tables.inventory import Inventory, Use
from problems.tables.loading import read_tables
from problems.tables.reading import Reading
from tests.support.instances import folder_of

SPACE = "http://schemas.microsoft.com/project"


def elements(name, content):
    """A dictionary becomes an element with children, and a list several elements of one name."""
    if isinstance(content, list):
        return "".join(elements(name, each) for each in content)
    if isinstance(content, dict):
        content = "".join(elements(*field) for field in content.items())
    return f"<{name}>{content}</{name}>"


def march(day, hour=8):
    """A moment in March 2027, whose first day is a Monday."""
    return f"2027-03-{day:02}T{hour:02}:00:00"


def task(number, days, *links, **fields):
    """A link is a predecessor's number, or its fields. UIDs differ from IDs, as in real files."""
    links = [each if isinstance(each, dict) else link(each) for each in links]
    own = {
        "UID": number and number + 100,
        "ID": number,
        "Name": f"Task {number}",
        "OutlineLevel": 1,
    }
    return own | {"Duration": f"PT{round(days * 8)}H0M0S"} | fields | {"PredecessorLink": links}


def link(number, kind=1, lag=0, form=7):
    return {"PredecessorUID": number + 100, "Type": kind, "LinkLag": lag, "LagFormat": form}


def assignment(number, resource=1, **fields):
    return {"TaskUID": number + 100, "ResourceUID": resource} | fields


def hours(*shifts):
    times = [
        {"FromTime": f"{start:02}:00:00", "ToTime": f"{stop:02}:00:00"} for start, stop in shifts
    ]
    return {"DayWorking": int(bool(shifts)), "WorkingTimes": {"WorkingTime": times}}


def period(first, last):
    return {"TimePeriod": {"FromDate": f"{first}T00:00:00", "ToDate": f"{last}T23:59:00"}}


def mspdi(tasks, resources=(), assignments=(), calendar=(), calendars=(), **fields):
    standard = {"UID": 1, "Name": "Standard", "IsBaseCalendar": 1} | dict(calendar)
    project = {"StartDate": march(1), "CalendarUID": 1, "MinutesPerDay": 480} | fields
    project |= {
        "Calendars": {"Calendar": [standard, *calendars]},
        "Tasks": {"Task": [*tasks]},
        "Resources": {"Resource": [*resources]},
        "Assignments": {"Assignment": [*assignments]},
    }
    text = elements("Project", project).replace("<Project>", f'<Project xmlns="{SPACE}">')
    Path("plan.xml").write_text(f'<?xml version="1.0" encoding="UTF-8"?>\n{text}', "utf-8")
    return Path("plan.xml")


def records(path, name):
    """The fields of each element of this name in an XML file."""
    found = ET.parse(path).iter(f"{{{SPACE}}}{name}")
    return [{field.tag.partition("}")[2]: field.text for field in each} for each in found]


def xer(encoding="cp1252", **tables):
    lines = ["ERMHDR\t19.12\t2027-03-01\tProject"]
    for name, rows in tables.items():
        header = [*dict.fromkeys(field for row in rows for field in row)]
        lines += [f"%T\t{name}", "\t".join(["%F", *header])]
        lines += ["\t".join(["%R", *(str(row.get(at, "")) for at in header)]) for row in rows]
    Path("plan.xer").write_bytes("\r\n".join([*lines, "%E", ""]).encode(encoding))
    return Path("plan.xer")


class Read:
    """An instance as it was read. Text stands for `activities.csv`, beside any other tables."""

    def __init__(self, source, problem="project", settings=None, reading=None, **others):
        if isinstance(source, str):
            folder = f"instance-{len([*Path().glob('instance-*')])}"
            source = folder_of({"activities": source} | others, folder)
        inventory, kind = Inventory(), catalogue.find(problem)
        self.tables = read_tables(kind, source, reading or Reading(), inventory, None, settings)
        self.network = read(self.tables, with_capacities=problem == "project")
        self.unread = {item.name: item.detail for item in inventory.items if item.use is Use.UNREAD}
        self._named = {activity.name: activity for activity in self.network.activities}

    def time(self, periods):
        return None if periods is None else periods * self.network.period

    def each(self, field):
        return [self.time(getattr(activity, field)) for activity in self.network.activities]

    def links(self, name):
        names = [*self._named]
        return [(names[at], kind, self.time(lag)) for at, kind, lag, _ in self._named[name].links]

    def demands(self, name):
        pairs = zip(self.network.resources, self._named[name].modes[0].demands, strict=True)
        return {resource.name: demand for resource, demand in pairs if demand}

    @property
    def durations(self):
        activities = self.network.activities
        return [self.time(each.modes[0].duration) if each.modes else None for each in activities]

    @property
    def parents(self):
        names = [*self._named]
        return [
            None if each.parent is None else names[each.parent] for each in self._named.values()
        ]

    @property
    def capacities(self):
        return {resource.name: resource.capacity for resource in self.network.resources}


def solved(source, problem="project", **arguments):
    return islands.solve(problem, source, epochs=2, islands=1, engine="local", **arguments)


def dates(result):
    """Each activity's start and end, as in '03-01 08:00'."""
    return {
        row["activity"]: (f"{row['start_date']:%m-%d %H:%M}", f"{row['end_date']:%m-%d %H:%M}")
        for row in result.schedule.to_pylist()
    }
