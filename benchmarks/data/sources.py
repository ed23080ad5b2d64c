"""Where the public sets are published, and which of a repository's files belong to each."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath


@dataclass(frozen=True)
class Repository:
    name: str
    """Its owner and name on GitHub."""
    commit: str


@dataclass(frozen=True)
class Source:
    """A set's files are found by their names, at any depth below its folders, and may be zipped."""

    repository: Repository
    folders: tuple[str, ...]
    names: str
    """A regex for the whole name of a file in the data folder."""
    count: int
    """The number of files in the published set."""
    into: str
    """The subfolder of the data folder."""
    suffix: str = ""
    """The extension that the files get, where the repository may have another."""
    renamed: Mapping[str, str] = field(default_factory=dict)
    """Substitutions that turn the repository's names into those of the best known values."""

    def name_of(self, path: str) -> str | None:
        """The name that a file of the repository gets, or None if it is not in this set."""
        if not any(path.startswith(f"{folder}/") for folder in self.folders):
            return None
        name = re.sub(r"\.(zip|gz)$", "", PurePosixPath(path).name)
        if self.suffix:
            name = re.sub(r"(\.txt|\.fjs)?$", self.suffix, name, count=1)
        for pattern, replacement in self.renamed.items():
            name = re.sub(pattern, replacement, name)
        return name if re.fullmatch(self.names, name) else None


_SHOPS = Repository("ScheduleOpt/benchmarks", "79f0edc")
_PROJECTS = Repository("ScheduleOpt/optalcp-benchmarks", "adcef15")
_ONE_MACHINE = Repository("cicirello/scheduling-benchmarks", "e7b6158")

_JOB_SHOPS = ("jobshop/instances/text",)
_SINGLE_MODE, _MULTI_MODE = ("benchmarks/rcpsp/data",), ("benchmarks/mmrcpsp/data",)
_SAMPLE = (
    r"j30(1|13|29)_1\.sm|j120(1|6|11|12|16|17|26)_1\.sm|RG300_1\.rcp"
    r"|(j20(10|37|45)_1|j3045_6|J507_1)\.mm"
)

SOURCES = {
    "jobshop": Source(
        _SHOPS, _JOB_SHOPS, r"(abz|dmu|ft|la|orb|swv|ta|yn)\d+\.txt", 242, "jobshop", ".txt"
    ),
    "jobshop-large": Source(
        _SHOPS,
        _JOB_SHOPS,
        r"(bel\d+|tai[\d_]+|dct-(long|short)[\d-]+)\.txt",
        134,
        "jobshop-large",
        ".txt",
        {"^(?=long-|short-)": "dct-"},
    ),
    "fjsp": Source(
        _SHOPS,
        ("flexible-jobshop/instances/fjsp",),
        r"[a-z]+\d\w*\.fjs",
        402,
        "fjsp",
        ".fjs",
        {r"^(?=\d\da\.)": "dpp"},
    ),
    "nowait": Source(_SHOPS, _JOB_SHOPS, r"(la\d+|ft06|ta51|ta71)\.txt", 43, "nowait", ".txt"),
    "j120": Source(_PROJECTS, _SINGLE_MODE, r"j120\d+_\d+\.sm", 600, "j120"),
    "rg300": Source(_PROJECTS, _SINGLE_MODE, r"RG300_\d+\.rcp", 480, "rg300"),
    "mmlib100": Source(_PROJECTS, _MULTI_MODE, r"J100\d+_\d+\.mm", 540, "mmlib100"),
    "project": Source(_PROJECTS, _SINGLE_MODE + _MULTI_MODE, _SAMPLE, 16, "project"),
    "wtsds": Source(_ONE_MACHINE, ("wtsds",), r"wt_sds_\d+\.instance", 120, "wtsds"),
    "wt100": Source(_ONE_MACHINE, ("wt",), r"wt100\.txt", 1, "orlib", ".txt"),
    "sch": Source(_ONE_MACHINE, ("common-due-date",), r"sch\d+\.txt", 7, "orlib", ".txt"),
}
