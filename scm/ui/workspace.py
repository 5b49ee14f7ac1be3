"""The folder where an analyst's models are kept, one model file each, under a random name."""

import contextlib
import hashlib
import os
import re
import secrets
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import platformdirs
from filelock import FileLock

from scm import limits
from scm.errors import InputError, RippleError
from scm.formats import model_json
from scm.formats.files import read_file, write_file
from scm.model import SupplyChain

IDENTIFIER = re.compile(r"[0-9a-f]{16}")


class ConflictError(RippleError):
    """The stored model is no longer the one that was read."""


@dataclass(frozen=True)
class Stored:
    """`revision` changes with every save."""

    id: str
    chain: SupplyChain
    revision: tuple[int, ...]


@dataclass(frozen=True)
class Listed:
    id: str
    name: str
    participants: int
    modified: float


def default_folder(visitor_key: str | None = None) -> Path:
    root = Path(os.environ.get("SCM_WORKSPACE") or platformdirs.user_data_dir("ripple-planner", appauthor=False))
    # Hashed, so that whoever can list the folders does not learn the keys.
    return root / "visitors" / hashlib.sha256(visitor_key.encode()).hexdigest() if visitor_key else root


class Workspace:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def listing(self) -> list[Listed]:
        """The latest first. A damaged file is listed too, and says what is wrong when it is opened."""
        found = []
        for path in self.folder.glob("*.json"):
            if IDENTIFIER.fullmatch(path.stem) and (revision := self.revision(path.stem)):
                found.append(Listed(path.stem, *_summary(path, revision), revision[0] / 1e9))
        return sorted(found, key=lambda entry: -entry.modified)

    def revision(self, identifier: str) -> tuple[int, ...]:
        try:
            status = self._path(identifier).stat()
        except OSError:
            return ()
        return status.st_mtime_ns, status.st_size, status.st_ino

    def open(self, identifier: str) -> Stored:
        # Taken first: a save in between then shows as a conflict, and is not overwritten.
        if not (revision := self.revision(identifier)):
            raise InputError("That model is not in this workspace. It may have been deleted, or be someone else's.")
        return Stored(identifier, read_file(self._path(identifier)).chain, revision)

    def add(self, chain: SupplyChain) -> Stored:
        return self.save(Stored(secrets.token_hex(8), chain, ()))

    def save(self, model: Stored) -> Stored:
        content = model_json.write(model.chain).encode()
        if len(content) > limits.FILE_BYTES:
            raise InputError(
                f"The model is larger than {limits.FILE_BYTES / 1e6:.0f} MB, and could not be opened again."
            )
        with self._locked():
            if self.revision(model.id) != model.revision:
                raise ConflictError("The model was changed or deleted in another tab.")
            write_file(self._path(model.id), content)
            return Stored(model.id, model.chain, self.revision(model.id))

    def delete(self, identifier: str) -> None:
        """It moves to the folder "deleted", from which it can be uploaded again."""
        with self._locked():
            (self.folder / "deleted").mkdir(exist_ok=True)
            self._path(identifier).replace(self.folder / "deleted" / f"{identifier}.json")

    def free_name(self, name: str) -> str:
        taken = {entry.name for entry in self.listing()}
        return next(
            option for n in range(1, len(taken) + 2) if (option := f"{name} {n}" if n > 1 else name) not in taken
        )

    def _path(self, identifier: str) -> Path:
        if not IDENTIFIER.fullmatch(identifier):
            raise InputError("The address names a model that does not exist.")
        return self.folder / f"{identifier}.json"

    @contextlib.contextmanager
    def _locked(self) -> Iterator[None]:
        try:
            self.folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            with FileLock(self.folder / ".lock", timeout=10):
                yield
        except OSError as error:
            raise InputError(f"The workspace cannot be written: {error.strerror or 'it is locked'}.") from None


@lru_cache(maxsize=2048)
def _summary(path: Path, _revision: tuple[int, ...]) -> tuple[str, int]:
    try:
        chain = read_file(path).chain
    except InputError:
        return f"Damaged file {path.name}", 0
    return chain.name, len(chain.participants)
