"""The public sets, and where their instances lie in a data folder."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks.public.best_known import BestKnown, best_known


@dataclass(frozen=True)
class PublicSet:
    problem: str
    files: str
    """A glob within the data folder."""
    family: str = ""
    """A regex that finds an instance's family in its name, if the set has several."""
    parts: tuple[str, ...] = ()
    """If a file holds several instances, what each one's name adds to the file's."""


SETS = {
    "jobshop": PublicSet("jobshop", "jobshop/*.txt", "[a-z]+"),
    "jobshop-large": PublicSet("jobshop", "jobshop-large/*.txt", r"tai_\d+_\d+|[a-z]+(-[a-z]+)?"),
    "fjsp": PublicSet("jobshop", "fjsp/*.fjs", "[a-z]data|^[a-z]+(?!.*data)"),
    "nowait": PublicSet("nowait", "nowait/la*.txt"),
    "j120": PublicSet("project", "j120/*.sm"),
    "rg300": PublicSet("project", "rg300/*.rcp"),
    "mmlib100": PublicSet("project", "mmlib100/*.mm"),
    "wtsds": PublicSet("parallel", "wtsds/*.instance"),
    "wt100": PublicSet("parallel", "orlib/wt100.txt", parts=tuple(f"_{n}" for n in range(1, 126))),
    "sch": PublicSet(
        "parallel",
        "orlib/sch*.txt",
        r"sch\d+",
        tuple(f"_{number}_h{h}" for number in range(1, 11) for h in (0.2, 0.4, 0.6, 0.8)),
    ),
}


@dataclass(frozen=True)
class Instance:
    set: str
    name: str
    path: Path

    @property
    def label(self) -> str:
        return f"{self.set} {self.name}"

    @property
    def problem(self) -> str:
        return SETS[self.set].problem

    @property
    def family(self) -> str:
        found = re.search(SETS[self.set].family, self.name)
        return found[0] if found else ""

    @property
    def best(self) -> BestKnown | None:
        return best_known().get((self.set, self.name))

    @property
    def sheets(self) -> dict[str, str]:
        """The choice of this instance within its file, as `--sheet` takes it."""
        return {"jobs": self.name} if SETS[self.set].parts else {}

    @property
    def flags(self) -> list[str]:
        """The flags with which `islands solve` and `islands check` read this instance."""
        return [word for pair in self.sheets.items() for word in ("--sheet", "=".join(pair))]


def instances_in(data: Path) -> Iterator[Instance]:
    """Yield the instances of every public set that `data` holds, in the order of their numbers."""
    for name, each in SETS.items():
        for path in sorted(data.glob(each.files), key=_natural):
            yield from (Instance(name, path.stem + part, path) for part in each.parts or [""])


def _natural(path: Path) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), path.stem)
