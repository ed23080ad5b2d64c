"""Get the public sets from their git repositories, and make the synthetic instances from seeds.

It is safe to run again: a public set whose files are unchanged is not downloaded anew.
"""

import sys
import tempfile
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from benchmarks.command import run_command
from benchmarks.data import synthetic
from benchmarks.data.fetching import Clone
from benchmarks.data.folder import DataFolder
from benchmarks.data.sources import SOURCES, Repository
from benchmarks.public.best_known import best_known
from benchmarks.public.sets import instances_in
from problems.core.errors import InputError, counted

_SETS = ["synthetic", *SOURCES]


def main(
    data: Annotated[Path, Argument(help="A new folder, or one that this command made.")],
    sets: Annotated[
        list[str] | None, Argument(help=f"Any of {', '.join(_SETS)}. By default, all.")
    ] = None,
    mirror: Annotated[
        str, Option(help="A URL or folder that has the repositories as OWNER/NAME.")
    ] = "https://github.com",
) -> None:
    if unknown := [name for name in sets or () if name not in _SETS]:
        raise InputError(f"there is no set '{unknown[0]}': choose from {', '.join(_SETS)}")
    folder, chosen = DataFolder(data), [name for name in _SETS if name in (sets or _SETS)]
    folder.store("references", "", [("reference.csv", synthetic.references())])
    if "synthetic" in chosen:
        count = folder.store("synthetic", f"seed {synthetic.SEED}", synthetic.files())
        print(f"synthetic: {counted(count, 'file')}", flush=True)
    if failed := fetch(folder, [name for name in chosen if name in SOURCES], mirror):
        raise InputError(f"these sets are missing or incomplete: {', '.join(failed)}")


def fetch(folder: DataFolder, names: list[str], host: str) -> list[str]:
    """Fetch each set that the folder lacks, and return those that failed. One stops no other."""
    failed, unreachable = [], set()
    clones: dict[Repository, Clone] = {}
    with tempfile.TemporaryDirectory() as scratch:
        for name in names:
            repository = SOURCES[name].repository
            try:
                if not folder.has(name, _version(name)):
                    if repository in unreachable:
                        raise InputError(f"it is in {repository.name} too")
                    if repository not in clones:
                        print(f"cloning {repository.name}", flush=True)
                        unreachable.add(repository)
                        clones[repository] = Clone(repository, host, Path(scratch, name))
                        unreachable.remove(repository)
                    _store(folder, name, clones[repository])
                print(f"{name}: {_inventory(folder.path, name)}", flush=True)
            except InputError as error:
                print(f"{name}: {error}", file=sys.stderr, flush=True)
                failed.append(name)
    return failed


def _version(name: str) -> str:
    repository = SOURCES[name].repository
    return f"{repository.name} {repository.commit}"


def _store(folder: DataFolder, name: str, clone: Clone) -> None:
    source = SOURCES[name]
    files = ((f"{source.into}/{file}", content) for file, content in clone.files(source))
    if (count := folder.store(name, _version(name), files)) != source.count:
        print(f"warning: {name} has {count} files, and not {source.count}", file=sys.stderr)


def _inventory(data: Path, name: str) -> str:
    """Count the set's instances, and require each that has a best known value."""
    found = {each.name for each in instances_in(data) if each.set == name}
    listed = {instance for its_set, instance in best_known() if its_set == name}
    if missing := sorted(listed - found):
        raise InputError(f"{len(missing)} with a listed value were not found, such as {missing[0]}")
    if not listed:
        return "ready"
    return f"{counted(len(found), 'instance')}, {len(found - listed)} with no listed value"


if __name__ == "__main__":
    run_command(main, __doc__)
