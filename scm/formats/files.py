"""Reading and writing a model in whichever format its file name asks for."""

import gc
import os
import re
import secrets
import shutil
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePath

from scm import limits
from scm.errors import InputError
from scm.formats import unread
from scm.formats.cells import delimited, excel_reader, other_spreadsheets
from scm.formats.cells.decoding import decode
from scm.formats.cells.sheet import Sheet
from scm.formats.lists import list_writer, opening
from scm.formats.lists.survey import Survey
from scm.formats.model_file import model_json
from scm.formats.networks import bayes_net, bif, xdsl
from scm.formats.reading import FLAGS, Exported, Imported, Reading, TargetNeededError, named_states, retargeted
from scm.formats.workbooks import workbook, workbook_reader
from scm.messages import Message, Remedy, Setting, one_stop
from scm.model import SupplyChain
from scm.model.checks import UNWRITABLE
from scm.model.edits.states import with_worst_last
from scm.renaming import rename
from scm.text import listing

READABLE = ("json", "csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "xdsl", "bif", "html")
WRITABLE = ("json", "xlsx", "csv", "xdsl", "bif")
EMBEDDED_MODEL = re.compile(r'<script type="application/json" id="model">(.*?)</script>', re.DOTALL)
AS_FOUND = Reading()


# A file's name and its content, or a name and a sheet that was made from a DataFrame.
File = tuple[str, bytes | Sheet]


def parse(content: bytes, file_name: str, reading: Reading = AS_FOUND) -> Imported:
    return parse_together([(file_name, content)], reading)


def parse_together(files: Sequence[File], reading: Reading = AS_FOUND) -> Imported:
    """Read one model file, or several tables that together make up one list."""
    with _without_collection():
        opened = _open(files, reading)
        if isinstance(opened, Imported):
            return _finished(opened, files[0][0], reading)
        found, reading = opening.read(opened, reading)
        found = _finished(found, files[0][0], reading)
        # `--target`, `--encoding` and `--decimal` are saved only along with another choice, to stay in format 1.
        is_chosen = any(getattr(reading, name) for name in FLAGS)
        return replace(found, chain=reading.kept_with(found.chain)) if is_chosen else found


def survey(files: Sequence[File], reading: Reading = AS_FOUND, onto: SupplyChain | None = None) -> Survey:
    """All that the page shows of some files. Bad input is reported, and never raised.

    Options and outage records that come without a list are added `onto` a model.
    """
    result = Survey(proposed=reading)
    try:
        with _without_collection():
            opened = _open(files, reading)
            result = (
                opening.survey(replace(opened, onto=onto), reading)
                if isinstance(opened, opening.Upload)
                else replace(result, found=opened)
            )
            return replace(result, found=result.found and _finished(result.found, files[0][0], reading))
    except InputError as error:
        targets = error.candidates if isinstance(error, TargetNeededError) else ()
        return replace(result, found=None, problems=error.messages, targets=targets)


@contextmanager
def _without_collection() -> Iterator[None]:
    """Pause garbage collection, which would take a third of the reading time and find nothing to free."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _finished(found: Imported, file_name: str, reading: Reading) -> Imported:
    chain, notes = found.chain, found.notes
    if worst := named_states(chain, "worst", reading.worst):
        chain = with_worst_last(chain, worst)
    if file_name.lower().endswith((".bif", ".xdsl")) and chain.target not in worst:
        notes = (bayes_net.last_state_note(chain), *notes)
    apart = [name for name in chain.by_name if name not in chain.relevant]
    end, risk = ("any target", "the risk") if chain.further_targets else (chain.target, "its risk")
    unreached = f" {listing(apart, 12)} cannot reach {end}, and so cannot affect {risk}." if apart else ""
    return Imported(chain, notes, one_stop(found.summary + unreached).strip())


def _open(files: Sequence[File], reading: Reading) -> Imported | opening.Upload:
    if not files:
        raise InputError("No file was given.")
    if len(files) == 1:
        opened = _open_one(*files[0], reading)
        idle = tuple(
            Setting(name) for name in FLAGS if name not in ("worst", "years", "discount") and getattr(reading, name)
        )
        if isinstance(opened, Imported) and idle:
            remedy = Remedy(
                f"so {listing(['{}'] * len(idle))} had no effect.", idle, "so the choices for one had no effect."
            )
            return replace(opened, notes=(*opened.notes, Message("This is no supplier list,", remedy=remedy)))
        return opened
    sources, notes, taken = [], list[Message](), Counter[str]()
    for file_name, content in files:
        try:
            opened = _open_one(file_name, content, reading)
        except InputError as error:
            raise InputError(*_in_file(file_name, error.messages)) from None
        if isinstance(opened, Imported):
            raise InputError(f'"{file_name}" is a whole model. Only the tables of a list can be read together.')
        names = {sheet.name: sheet.name or file_name for sheet in opened.sources[0]}
        taken.update(names.values())
        names = {old: f"{new} ({taken[new]})" if taken[new] > 1 else new for old, new in names.items()}
        sources.append([replace(sheet, name=names[sheet.name]) for sheet in opened.sources[0]])
        notes += _in_file(file_name, opened.notes)
    return opening.Upload(sources, _title(files[0][0]), tuple(notes))


def _in_file(file_name: str, messages: Sequence[Message]) -> list[Message]:
    return [replace(m, place=f"{file_name}: {m.place}" if m.place else file_name) for m in messages]


def _title(file_name: str) -> str:
    return UNWRITABLE.sub("", PurePath(file_name).stem).strip() or "Imported chain"


def _open_one(file_name: str, content: bytes | Sheet, reading: Reading) -> Imported | opening.Upload:
    name = _title(file_name)
    if isinstance(content, Sheet):
        return opening.Upload([[content]], name)
    if advice := unread.advice(file_name):
        raise InputError(advice)
    kind = _kind(file_name, READABLE, "read")
    if len(content) > limits.FILE_BYTES:
        raise InputError(f"The file is larger than {limits.FILE_BYTES / 1e6:.0f} MB, which is the limit.")
    if not content.strip():
        raise InputError("The file is empty.")
    if (sheets := _spreadsheet(content, kind)) is not None:
        if not workbook_reader.is_model(sheets):
            return opening.Upload([sheets], name)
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
        return opening.Upload([list(delimited.sheets(text))], name, notes, list_writer.has_its_header(content))
    return replace(found, notes=notes + found.notes)


def _spreadsheet(content: bytes, kind: str) -> list[Sheet] | None:
    """The sheets, if it is a spreadsheet. Its first bytes count before its name, since programs misname files."""
    is_zip = content.startswith(b"PK\x03\x04")
    if is_zip and (kind == "ods" or b"opendocument.spreadsheet" in content[:200]):
        return other_spreadsheets.read_sheets(content, "ods")
    if kind.startswith("xls") and re.match(rb"(?:\xef\xbb\xbf)?\s*<(?:!doctype|html|table|meta|\?xml)", content, re.I):
        raise InputError(
            f"This is a web page or XML with the ending .{kind}. Open it in Excel, and save it as an .xlsx workbook."
        )
    if is_zip or kind in ("xlsx", "xlsm"):
        return excel_reader.read_sheets(content)
    return other_spreadsheets.read_sheets(content, kind) if kind in other_spreadsheets.KINDS else None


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


def read_file(path: Path, reading: Reading = AS_FOUND, further: Sequence[Path] = ()) -> Imported:
    return parse_together([file_at(found) for found in (path, *further)], reading)


def file_at(path: Path) -> File:
    try:
        with path.open("rb") as file:
            return path.name, file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {_reason(error, path)}") from None


def write_file(path: Path, content: bytes) -> None:
    """Write the file whole or not at all, so that a crash or a full disk leaves the old file as it was."""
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
        raise InputError(f"{path} cannot be written: {_reason(error, real)}") from None


def _reason(error: OSError, path: Path) -> str:
    """Windows says only that access is denied when another program has the file open."""
    if isinstance(error, PermissionError) and sys.platform == "win32" and path.is_file():
        return f"{error.strerror}. It may be open in Excel, Word or another program. Close it there, and try again."
    return f"{error.strerror}."


def file_stem(*parts: str) -> str:
    """A name for a download that holds nothing but letters, digits and hyphens."""
    words = (re.sub(r"[\W_]+", "-", unicodedata.normalize("NFC", part).lower()).strip("-")[:40] for part in parts)
    return "-".join(filter(None, words)) or "model"


def _kind(file_name: str, kinds: tuple[str, ...], action: str) -> str:
    kind = PurePath(file_name).suffix.lower().removeprefix(".")
    if kind not in kinds:
        raise InputError(f'"{file_name}" cannot be {action}: its name must end in .{", .".join(kinds)}.')
    return kind
