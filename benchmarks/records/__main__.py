"""Check every record's schedule against its instance and the listed value that it beats."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from benchmarks.command import run_command
from benchmarks.public.sets import instances_in
from benchmarks.records.archive import FOLDER, Archive, fault_in


def main(
    data: Annotated[Path, Argument(help="The folder that 'python -m benchmarks.data' made.")],
    records: Annotated[Path, Option(help="The folder of records.", show_default=False)] = FOLDER,
) -> None:
    archive, held = Archive(records), 0
    instances = {(each.set, each.name): each for each in instances_in(data)}
    listed = archive.records()
    for key, record in listed.items():
        if instance := instances.get(key):
            fault = fault_in(instance, archive.schedule(instance), float(record.value))
        else:
            fault = f"not checked, since {data} lacks the instance"
        held += fault is None
        verdict = f"{record.value} beats {record.listed} ({record.source}, {record.date})"
        print(f"{' '.join(key)}: {fault or verdict}", flush=True)
    print(f"{held} of {len(listed)} records hold")
    if held < len(listed):
        raise Exit(1)


if __name__ == "__main__":
    run_command(main, __doc__)
