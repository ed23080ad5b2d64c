"""Takes a set's files out of a git repository at a fixed commit."""

import gzip
import os
import re
import subprocess
import zipfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.data.sources import Repository, Source
from problems.core.errors import InputError


class Clone:
    """A clone with every commit, but with the contents of only those files that are asked for.

    A shallow clone would be smaller still, but cannot be made from an abbreviated commit.
    """

    def __init__(self, repository: Repository, host: str, folder: Path) -> None:
        self._commit, self._folder = repository.commit, folder
        self._url = f"{host.rstrip('/')}/{repository.name}"
        options = "--quiet", "--no-checkout", "--filter=blob:none"
        _git(f"cannot clone {self._url}", "clone", *options, "--", self._url, str(folder))
        listing = "ls-tree", "-r", "-z", "--name-only", f"{self._commit}^{{commit}}"
        self._paths = self._run(f"{self._url} has no commit {self._commit}", *listing).split("\0")

    def files(self, source: Source) -> Iterator[tuple[str, bytes]]:
        """Yield the name and the unpacked content of each file of the set."""
        names = {path: name for path in self._paths if (name := source.name_of(path))}
        if not names:
            folders = " or ".join(source.folders)
            raise InputError(f"{self._url} has none of its files in {folders} at {self._commit}")
        self._check_out([*names])
        first: dict[str, str] = {}
        for path, name in names.items():
            content = self._unpacked(path)
            if first.setdefault(name, path) == path:
                yield name, content
            elif content.split() != self._unpacked(first[name]).split():
                raise InputError(f"{self._url} has two different {name}: {first[name]} and {path}")

    def _check_out(self, paths: list[str]) -> None:
        """A sparse checkout downloads all its files in one request."""
        patterns = self._folder / ".git/info/sparse-checkout"
        patterns.parent.mkdir(exist_ok=True)
        escaped = (re.sub(r"[][*?\\]", r"\\\g<0>", path) for path in paths)
        patterns.write_text("".join(f"/{path}\n" for path in escaped), "utf-8")
        settings = "sparseCheckout=true", "sparseCheckoutCone=false", "autocrlf=false"
        options = (word for setting in settings for word in ("-c", f"core.{setting}"))
        checkout = "checkout", "--quiet", "--force", "--detach", self._commit
        self._run(f"cannot download from {self._url}", *options, *checkout)

    def _unpacked(self, path: str) -> bytes:
        file = self._folder / path
        try:
            if file.suffix == ".gz":
                return gzip.decompress(file.read_bytes())
            if file.suffix != ".zip":
                return file.read_bytes()
            with zipfile.ZipFile(file) as archive:
                members = [name for name in archive.namelist() if not _is_clutter(name)]
                if len(members) != 1:
                    raise zipfile.BadZipFile(f"it holds {len(members)} files, and not one")
                return archive.read(members[0])
        except (OSError, EOFError, zipfile.BadZipFile) as error:
            raise InputError(f"cannot read {path} of {self._url}: {error}") from None

    def _run(self, failure: str, *words: str) -> str:
        return _git(failure, "-C", str(self._folder), *words)


def _is_clutter(member: str) -> bool:
    return member.endswith("/") or member.startswith("__MACOSX/")


def _git(failure: str, *words: str) -> str:
    """Run git without a prompt, since GitHub asks for a password where a repository is gone."""
    environment = os.environ | {"GIT_TERMINAL_PROMPT": "0"}
    try:
        done = subprocess.run(
            ["git", *words], env=environment, capture_output=True, encoding="utf-8", check=False
        )
    except FileNotFoundError:
        raise InputError("the public sets need git, which is not installed") from None
    if done.returncode:
        raise InputError(f"{failure}: {done.stderr.strip()}")
    return done.stdout
