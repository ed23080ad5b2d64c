"""The data folder, and its manifest of which files each set has put there."""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path

from problems.core.errors import InputError

_MANIFEST = "manifest.json"


class DataFolder:
    """Only a folder that is new, empty or has a manifest is written to."""

    def __init__(self, path: Path) -> None:
        self.path, self._manifest = path, path / _MANIFEST
        path.mkdir(parents=True, exist_ok=True)
        if not any(path.iterdir()):
            self._manifest.write_text('{"sets": {}}\n', "utf-8")
        try:
            self._sets = json.loads(self._manifest.read_text("utf-8"))["sets"]
        except (FileNotFoundError, KeyError, TypeError, ValueError):
            raise InputError(
                f"{path} is not empty, and has no {_MANIFEST} of this command: name a new folder"
            ) from None

    def has(self, name: str, version: str) -> bool:
        """Whether the set was stored from this version, and none of its files has changed."""
        entry = self._sets.get(name)
        if entry is None or entry["version"] != version:
            return False
        files = ((self.path / file, digest) for file, digest in entry["files"].items())
        return all(path.is_file() and _digest(path.read_bytes()) == was for path, was in files)

    def store(self, name: str, version: str, files: Iterable[tuple[str, bytes]]) -> int:
        """Write the set's files in place of its earlier ones, and return their number."""
        digests = {}
        for file, content in files:
            self._write(self.path / file, content)
            digests[file] = _digest(content)
        for file in self._sets.get(name, {}).get("files", {}).keys() - digests.keys():
            (self.path / file).unlink(missing_ok=True)
        self._sets[name] = {"version": version, "files": digests}
        self._write(self._manifest, json.dumps({"sets": self._sets}, indent=1).encode())
        return len(digests)

    def _write(self, path: Path, content: bytes) -> None:
        """An interruption leaves no half of a file, which might still read as an instance."""
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = self.path / "partial"
        draft.write_bytes(content)
        draft.replace(path)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
