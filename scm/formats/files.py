"""Reading and writing a model in whichever format its file name asks for."""

import os
import re
import secrets
import shutil
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePath

from scm import limits
from scm.errors import InputError
from scm.formats.cells import delimited, excel_reader
from scm.formats.cells.decoding import decode
from scm.formats.lists import list_sheets, list_writer, supplier_list
from scm.formats.lists.survey import Problem, Survey
from scm.formats.model_file import model_json
from scm.formats.networks import bayes_net, bif, xdsl
from scm.formats.reading import Exported, Imported, Reading, TargetNeededError, named_states, retargeted
from scm.formats.workbooks import workbook, workbook_reader
from scm.model import SupplyChain
from scm.model.checks import UNWRITABLE
from scm.model.edits.states import with_worst_last
from scm.renaming import rename
from scm.text import listing

READABLE = ("json", "csv", "tsv", "txt", "xlsx", "xdsl", "bif", "html")
WRITABLE = ("json", "xlsx", "csv", "xdsl", "bif")
EMBEDDED_MODEL = re.compile(r'<script type="application/json" id="model">(.*?)</script>', re.DOTALL)
AS_FOUND = Reading()


def parse(content: bytes, file_name: str, reading: Reading = AS_FOUND) -> Imported:
    found = _read(content, file_name, reading)
    chain, notes = found.chain, found.notes
    if worst := named_states(chain, "--worst", reading.worst):
        chain = with_worst_last(chain, worst)
    if _kind(file_name, READABLE, "read") in ("bif", "xdsl") and chain.target not in worst:
        notes = (bayes_net.last_state_note(chain), *notes)
    apart = [name for name in chain.by_name if name not in chain.relevant]
    end, risk = ("any target", "the risk") if chain.further_targets else (chain.target, "its risk")
    unreached = f" {listing(apart, 12)} cannot reach {end}, and so cannot affect {risk}." if apart else ""
    return Imported(chain, notes, (found.summary + unreached).strip())


def survey(files: Sequence[tuple[str, bytes]], reading: Reading = AS_FOUND) -> Survey:
    """All that the page shows of some files, each a name and its content. Bad input is reported, and never raised."""
    try:
        return Survey(found=parse(files[0][1], files[0][0], reading), proposed=reading)
    except InputError as error:
        targets = error.candidates if isinstance(error, TargetNeededError) else ()
        return Survey(problems=tuple(map(Problem, error.problems)), proposed=reading, targets=targets)


def _read(content: bytes, file_name: str, reading: Reading) -> Imported:
    kind = _kind(file_name, READABLE, "read")
    name = UNWRITABLE.sub("", PurePath(file_name).stem).strip() or "Imported chain"
    if len(content) > limits.FILE_BYTES:
        raise InputError(f"The file is larger than {limits.FILE_BYTES / 1e6:.0f} MB, which is the limit.")
    if not content.strip():
        raise InputError("The file is empty.")
    if kind == "xlsx" or content.startswith(b"PK\x03\x04"):
        sheets = excel_reader.read_sheets(content)
        if not workbook_reader.is_model(sheets):
            return supplier_list.read(list_sheets.in_workbook(sheets), name, reading)
        return retargeted(workbook_reader.read(sheets, reading), reading.target)
    text, notes = decode(content, reading.encoding)
    if kind == "html":
        if not (embedded := EMBEDDED_MODEL.search(text)):
            raise InputError("This page holds no model. Only a briefing made by Ripple Planner does.")
        kind, text = "json", embedded[1]
    if kind == "json":
        found = retargeted(Imported(model_json.read(text)), reading.target)
    elif kind in ("bif", "xdsl"):
        found = bayes_net.to_chain((bif if kind == "bif" else xdsl).read(text), name, reading)
    else:
        layout = list_sheets.in_text(delimited.sheets(text))
        found = supplier_list.read(layout, name, reading, list_writer.has_its_header(content))
    return replace(found, notes=notes + found.notes)


def serialise(chain: SupplyChain, file_name: str) -> Exported:
    kind = _kind(file_name, WRITABLE, "written")
    if kind == "json":
        return Exported(model_json.write(chain).encode())
    if kind in ("xlsx", "csv"):
        return workbook.write(chain) if kind == "xlsx" else list_writer.write(chain)
    net, notes = bayes_net.from_chain(chain)
    content = (bif if kind == "bif" else xdsl).write(net).encode()
    if len(content) > limits.FILE_BYTES:
        notes += (f"At over {limits.FILE_BYTES / 1e6:.0f} MB, the file is too large to open in Ripple Planner again.",)
    return Exported(content, notes)


def read_file(path: Path, reading: Reading = AS_FOUND) -> Imported:
    try:
        with path.open("rb") as file:
            content = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    return parse(content, path.name, reading)


def write_file(path: Path, content: bytes) -> None:
    """Whole or not at all: a crash or a full disk leaves the old file as it was."""
    real = Path(os.path.realpath(path))
    draft = real.parent / f".{secrets.token_hex(8)}.draft"
    try:
        if real.exists() and not real.is_file():
            real.write_bytes(content)
            return
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if real.exists():
                shutil.copymode(real, draft)
            rename(draft, real)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None


def file_stem(*parts: str) -> str:
    """A name for a download that holds nothing but letters, digits and hyphens."""
    words = (re.sub(r"[\W_]+", "-", unicodedata.normalize("NFC", part).lower()).strip("-")[:40] for part in parts)
    return "-".join(filter(None, words)) or "model"


def _kind(file_name: str, kinds: tuple[str, ...], action: str) -> str:
    kind = PurePath(file_name).suffix.lower().removeprefix(".")
    if kind not in kinds:
        raise InputError(f'"{file_name}" cannot be {action}: its name must end in .{", .".join(kinds)}.')
    return kind
