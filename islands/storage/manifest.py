"""Stores a `RunSpec` as `run.json`, with the instance's tables beside it."""

import hashlib
import json
import zlib
from dataclasses import asdict
from decimal import Decimal
from pathlib import Path
from typing import Any

import pyarrow as pa

from islands.replanning.freeze import Freeze
from islands.run.budget import Budget
from islands.run.request import problem_and_settings
from islands.run.spec import RunSpec, SearchConfig
from islands.run.warm_start import WarmStart
from islands.storage.checksummed import read_checksummed, write_checksummed
from islands.storage.files import json_bytes, replace_file, validating, writing
from islands.storage.format import FORMAT, require_known
from islands.storage.layout import INSTANCE, MANIFEST, START
from islands.storage.tables import from_text_arrow, text_arrow
from problems.calendars.calendar import Calendar
from problems.calendars.clock import Clock
from problems.core import catalogue
from problems.core.errors import InputError
from problems.core.protocol import Problem
from problems.tables.reading import DEFAULT_READING, Reading
from problems.tables.table import Description, Table, Tables


def write_spec(folder: Path, spec: RunSpec) -> str:
    """Write the files, and return the run's identity, which its other files repeat."""
    search, tables = spec.search, spec.search.stated.tables().named
    contents = {name: text_arrow(table) for name, table in tables.items()}
    run: dict[str, Any] = {
        "problem": search.problem.name,
        "instance": spec.instance,
        "tables": {name: _digest_of(content) for name, content in contents.items()},
        "preset": search.preset,
        "seed": search.seed,
        "given": dict(spec.given),
        "settings": search.every_setting(),
    }
    if search.problem.time_unit:
        run["time_unit"] = search.problem.time_unit
    if search.problem.calendar:
        run["calendar"] = search.problem.calendar.plain()
    if behaviour := search.problem.behaviour:
        run["behaviour"] = behaviour
    if spec.reading != DEFAULT_READING:
        run["reading"] = asdict(spec.reading)
    if search.problem.unread:
        run["unread"] = [*search.problem.unread]
    for number, description in enumerate(search.problem.descriptions):
        content = contents[_description_name(number)] = text_arrow(description.table)
        run.setdefault("descriptions", []).append(
            {"name": description.name, "keys": description.keys, "table": _digest_of(content)}
        )
    for number, (name, file) in enumerate(search.stated.attachments.items()):
        contents[_attachment_name(number)] = pa.table({"zlib": [zlib.compress(file, 1)]})
        digest = hashlib.sha256(file).hexdigest()[:16]
        run.setdefault("attachments", []).append({"name": name, "content": digest})
    plan = text_arrow(search.start.plan) if search.start else None
    if search.start and plan is not None:
        run["start"] = {"origin": search.start.origin, "plan": _digest_of(plan)}
        if freeze := search.start.freeze:
            run["start"]["freeze"] = {"given": freeze.given, "until": str(freeze.until)}
    identity = _digest(run)
    if plan is not None:
        write_checksummed(folder / START, plan, {"run": identity})
    with writing(folder / INSTANCE):
        (folder / INSTANCE).mkdir(exist_ok=True)
    for name, content in contents.items():
        write_checksummed(folder / INSTANCE / f"{name}.arrow", content, {"run": identity})
    manifest = {"format": FORMAT, "identity": identity, "run": run, "budget": asdict(spec.budget)}
    replace_file(folder / MANIFEST, json_bytes(manifest))
    return identity


def write_budget(folder: Path, budget: Budget) -> None:
    replace_file(folder / MANIFEST, json_bytes(_manifest(folder) | {"budget": asdict(budget)}))


def read_spec(folder: Path, named: type[Problem] | None = None) -> tuple[RunSpec, str]:
    """Return the stored run and its identity.

    A user's own problem has to be `named`, because a folder must never choose which code runs.
    """
    manifest = _manifest(folder)
    run, identity = manifest["run"], manifest["identity"]
    kind = _kind(folder, run["problem"], named)
    tables = {
        name: read_table(folder / INSTANCE / f"{name}.arrow", identity)
        for name in (form.name for form in kind.schema.tables)
        if name in run["tables"]
    }
    instance = Tables(
        tables,
        str(folder / INSTANCE),
        run.get("time_unit"),
        unread=run.get("unread", ()),
        descriptions=read_descriptions(folder, manifest),
        clock=Clock.of(Calendar.from_plain(run["calendar"])) if "calendar" in run else None,
        attachments=_attachments(folder, run.get("attachments", ()), identity),
    )
    problem, settings = problem_and_settings(kind, instance, run["settings"])
    if problem.behaviour != run.get("behaviour"):
        raise changed_problem_error(folder, problem)
    start = read_start(folder, manifest, problem)
    search = SearchConfig(
        start.problem if start else problem, run["preset"], settings, run["seed"], start
    )
    budget, reading = Budget(**manifest["budget"]), Reading(**run.get("reading", {}))
    return RunSpec(search, budget, run["instance"], run["given"], reading), identity


def read_start(folder: Path, manifest: dict[str, Any], problem: Problem) -> WarmStart | None:
    """Read the plan that the run started from, if any."""
    if not (stored := manifest["run"].get("start")):
        return None
    frozen, plan = stored.get("freeze"), read_table(folder / START, manifest["identity"])
    freeze = Freeze(frozen["given"], Decimal(frozen["until"])) if frozen else None
    return WarmStart(problem, plan, stored["origin"], freeze)


def _attachments(folder: Path, stored: list[dict[str, str]], identity: str) -> dict[str, bytes]:
    attachments = {}
    for number, each in enumerate(stored):
        table, _ = read_checksummed(
            folder / INSTANCE / f"{_attachment_name(number)}.arrow", identity
        )
        attachments[each["name"]] = zlib.decompress(table["zlib"][0].as_py())
    return attachments


def read_descriptions(folder: Path, manifest: dict[str, Any]) -> list[Description]:
    """Read the user's names and notes. This needs no problem, and so runs no user's code."""
    descriptions = []
    for number, stored in enumerate(manifest["run"].get("descriptions", ())):
        path = folder / INSTANCE / f"{_description_name(number)}.arrow"
        table = read_table(path, manifest["identity"])
        descriptions.append(Description(stored["name"], stored["keys"], table))
    return descriptions


def changed_problem_error(folder: Path, problem: Problem) -> InputError:
    return InputError(
        f"{folder}: {problem.name} gives other values than when this run began, or has another "
        "space or evaluation_time. Undo the change to its code or its data, or start a new run"
    )


def _kind(folder: Path, stored: str, named: type[Problem] | None) -> type[Problem]:
    if named and catalogue.title_of(named.name) != catalogue.title_of(stored):
        raise InputError(f"{folder} holds a run of {stored}, not of {named.name}")
    if not named and catalogue.is_own(stored):
        raise InputError(
            f"{folder} holds a run of {stored}, and opening a folder runs no code: "
            "name that problem with --problem"
        )
    return named or catalogue.find(stored)


def read_table(path: Path, identity: str) -> Table:
    return from_text_arrow(read_checksummed(path, identity)[0], str(path))


def _manifest(folder: Path) -> dict[str, Any]:
    path = folder / MANIFEST
    with validating(path, ": a run's settings cannot be changed"):
        manifest: dict[str, Any] = json.loads(path.read_bytes())
        require_known(manifest["format"], path)
        if (
            _digest(manifest["run"]) != manifest["identity"]
            or Budget(**manifest["budget"]).is_unlimited
        ):
            raise ValueError(path)
    return manifest


def _description_name(number: int) -> str:
    """Return a file name that no table can have, since the names of tables are identifiers."""
    return f"description-{number + 1}"


def _attachment_name(number: int) -> str:
    return f"attachment-{number + 1}"


def _digest_of(table: pa.Table) -> str:
    return _digest(table.to_pydict())


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]
