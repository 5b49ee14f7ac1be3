"""The files that ship beside the package: at the top of a clone, or inside an installed wheel."""

from functools import cache
from pathlib import Path

from scm.formats.files import read_file
from scm.model import SupplyChain

_PACKAGE = Path(__file__).resolve().parent
ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent
# How `scm app MODEL` tells the dashboard which file to open on.
START_MODEL = "SCM_START_MODEL"
EXAMPLES = (
    "face-masks",
    "mask-options",
    "medicines",
    "hospital-supplies",
    "medical-oxygen",
    "critical-minerals",
    "antibiotic",
    "car-chips",
    "batteries-200",
    "paper-1-4-1",
    "paper-2-3-1",
    "paper-3-2-1",
    "paper-4-1-1",
)


@cache
def example(name: str) -> SupplyChain:
    return read_file(ROOT / "data" / f"{name}.json").chain


def page_file(name: str) -> Path:
    return ROOT / "pages" / f"{name}.py"
