"""The folder where an analyst's models are kept, one model file each, under a random name."""

import contextlib
import hashlib
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import platformdirs
from filelock import FileLock

from scm import limits
from scm.errors import InputError, RippleError
from scm.formats.files import parse, read_file, write_file
from scm.formats.model_file import model_json
from scm.model import SupplyChain
from scm.renaming import rename

IDENTIFIER = re.compile(r"[0-9a-f]{16}")
FIRST_NAME = re.compile(rb'"name": *"([^"\\\x00-\x1f]{1,200})"')


class ConflictError(RippleError):
    """The stored model is no longer the one that was read."""


class DamagedError(InputError):
    """A stored model cannot be read. `last_good` is when the version that can be restored was saved, if one is kept."""

    def __init__(self, *problems: str, name: str, last_good: float | None) -> None:
        super().__init__(*problems)
        self.name, self.last_good = name, last_good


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
        path = self._path(identifier)
        try:
            chain = read_file(path).chain
        except InputError as error:
            spare = _spare_of(path)
            saved = spare.stat().st_mtime if _read_or_none(spare) else None
            raise DamagedError(*error.problems, name=_name_of_damaged(path), last_good=saved) from None
        # A model from an earlier release, or one edited by hand, has no spare of this version yet.
        with contextlib.suppress(OSError, InputError):
            if not _spare_of(path).exists() or _spare_of(path).stat().st_mtime_ns < revision[0]:
                with self._locked():
                    if self.revision(identifier) == revision:
                        _keep_spare(path, path.read_bytes())
        return Stored(identifier, chain, revision)

    def restore(self, identifier: str) -> None:
        """Put the last good version in place of a damaged model, whose file is kept in the folder "damaged"."""
        path = self._path(identifier)
        with self._locked():
            if not _read_or_none(path):
                content = _spare_of(path).read_bytes()
                (self.folder / "damaged").mkdir(exist_ok=True)
                shutil.copyfile(path, self.folder / "damaged" / f"{identifier}-{secrets.token_hex(4)}.json")
                write_file(path, content)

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
            _keep_spare(self._path(model.id), content)
            return Stored(model.id, model.chain, self.revision(model.id))

    def delete(self, identifier: str) -> None:
        """It moves to the folder "deleted", from which it can be uploaded again."""
        with self._locked():
            (self.folder / "deleted").mkdir(exist_ok=True)
            rename(self._path(identifier), self.folder / "deleted" / f"{identifier}.json")
            with contextlib.suppress(FileNotFoundError):
                rename(_spare_of(self._path(identifier)), self.folder / "deleted" / f"{identifier}.good")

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


def _spare_of(path: Path) -> Path:
    return path.with_suffix(".good")


def _keep_spare(path: Path, content: bytes) -> None:
    with contextlib.suppress(InputError):  # The model itself is safe, so a full disk need not fail the save.
        write_file(_spare_of(path), content)


def _read_or_none(path: Path) -> SupplyChain | None:
    try:
        return parse(path.read_bytes(), "model.json").chain
    except (OSError, InputError):
        return None


def _name_of_damaged(path: Path) -> str:
    if spare := _read_or_none(_spare_of(path)):
        return spare.name
    with contextlib.suppress(OSError), path.open("rb") as file:
        if found := FIRST_NAME.search(file.read(500).partition(b'"participants"')[0]):
            return found[1].decode(errors="replace")
    return path.name


@lru_cache(maxsize=2048)
def _summary(path: Path, _revision: tuple[int, ...]) -> tuple[str, int]:
    try:
        chain = read_file(path).chain
    except InputError:
        return f"Damaged: {_name_of_damaged(path)}", 0
    return chain.name, len(chain.participants)
