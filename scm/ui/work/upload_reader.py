"""Reading an upload and working out its preview. This runs in a worker, so that no file can hold up the server."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, replace

from scm.analysis.caveats import caveats
from scm.analysis.figures import Figures
from scm.analysis.overview import model_figures, summary_text
from scm.analysis.plans import baseline_of
from scm.errors import RippleError
from scm.formats.cells import delimited
from scm.formats.cells.excel import headings, write_sheets
from scm.formats.files import parse
from scm.formats.lists import supplier_list
from scm.formats.reading import Imported, Reading, TargetNeededError
from scm.model import SupplyChain
from scm.model.edits.states import with_worst_last
from scm.worker import take

PREVIEW_ROWS = 200


@dataclass(frozen=True)
class Preview:
    """A model file that was read without remark needs no look, and has no `figures`."""

    found: Imported
    sentence: str = ""
    figures: Figures | None = None


@dataclass(frozen=True)
class Refusal:
    """With `targets`, the file can be read once one of them is chosen."""

    problems: tuple[str, ...]
    targets: tuple[str, ...] = ()


def preview(content: bytes, name: str, reading: Reading, worst: Mapping[str, str]) -> Preview | Refusal:
    try:
        found = parse(content, name, reading)
        if name.lower().endswith(".json") and not found.notes:
            return Preview(found)
        chain = with_worst_last(found.chain, worst) if worst else found.chain
        risk = f"With no action, {_risk_words(chain)} is {baseline_of(chain).risk.in_full}."
    except RippleError as error:
        return Refusal(error.problems, error.candidates if isinstance(error, TargetNeededError) else ())
    found = replace(found, chain=chain, notes=(*found.notes, *caveats(chain)[:1]))
    return Preview(found, f"{summary_text(chain)} {risk}", model_figures(chain, PREVIEW_ROWS))


def _risk_words(chain: SupplyChain) -> str:
    target = chain[chain.target]
    if chain.greatest_loss:
        return "the expected loss"
    return "the targets' average risk" if chain.further_targets else f"the risk that it is {target.states[-1]}"


def template(kind: str) -> bytes:
    header, *rows = supplier_list.TEMPLATE
    if kind == "csv":
        return delimited.write([header, *rows])
    return write_sheets({"Suppliers": [headings(*map(str, header)), *rows]})


def stand_by() -> Preview | Refusal:
    """Preview the upload that is sent next. A rehearsal loads the libraries while the user is still choosing it."""
    preview(template("xlsx"), "rehearsal.xlsx", Reading(), {})
    while (arguments := take("arguments")) is None:
        time.sleep(0.02)
    return preview(*arguments)
