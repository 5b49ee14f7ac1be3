"""Opening a file, with a preview of what was understood. It becomes a new model, and replaces none."""

from collections.abc import Sequence
from functools import lru_cache

import streamlit as st

from scm.analysis.caveats import caveats
from scm.analysis.overview import model_figures, summary_text
from scm.analysis.plans import baseline_of
from scm.errors import InputError
from scm.formats import delimited, supplier_list
from scm.formats.excel import headings, write_sheets
from scm.formats.files import READABLE, parse
from scm.formats.reading import Imported, Reading, TargetNeededError
from scm.model import SupplyChain
from scm.model.edits.states import with_worst_last
from scm.ui.display import notice, say, table
from scm.ui.session import session

ENCODINGS = {
    "Work it out": None,
    "Western European": "cp1252",
    "Central European": "cp1250",
    "Cyrillic": "cp1251",
    "Greek": "cp1253",
    "Turkish": "cp1254",
    "Baltic": "cp1257",
    "Japanese": "cp932",
    "Chinese": "gb18030",
    "Mac Roman": "mac_roman",
}
DECIMALS = {"Ask if in doubt": None, "Point: 1,200 is twelve hundred": ".", "Comma: 1.200 is twelve hundred": ","}
PREVIEW_ROWS = 200
_parsed = lru_cache(maxsize=2)(parse)


def panel() -> None:
    tab = session()
    left, right = st.columns([2, 1], gap="medium")
    file = left.file_uploader(
        "A model file, a supplier list (CSV or Excel), a model workbook, or a GeNIe or BIF network", READABLE
    )
    with right:
        say("Starting from a list of suppliers? Fill in the template, whose figures are illustrative.", "muted")
        with st.container(horizontal=True):
            header, *rows = supplier_list.TEMPLATE
            sheets: dict[str, list[Sequence[object]]] = {"Suppliers": [headings(*map(str, header)), *rows]}
            st.download_button("Excel template", lambda: write_sheets(sheets), "supplier-list.xlsx", on_click="ignore")
            st.download_button("CSV template", delimited.write([header, *rows]), "supplier-list.csv", on_click="ignore")
            st.button("Close", on_click=lambda: tab.memory.pop("importing", None))
    if file is None:
        return
    kind, encoding, decimal = file.name.lower().rpartition(".")[2], None, None
    if kind not in ("json", "html"):
        with st.expander("How to read it"):
            encoding = ENCODINGS[st.selectbox("Encoding", list(ENCODINGS))]
            decimal = DECIMALS[st.selectbox("Decimal mark", list(DECIMALS))]
    try:
        found = _with_target(file.getvalue(), file.name, encoding, decimal, file.file_id)
        chain = _ordered(found.chain, file.file_id) if kind in ("bif", "xdsl") else found.chain
    except InputError as error:
        notice(error.problems, "error", f"{file.name} was not opened. Your model is unchanged.")
        return
    if kind != "json" or found.notes:
        say(
            f"{summary_text(chain)} With no action, "
            f"the risk that it is {chain[chain.target].states[-1]} is {baseline_of(chain).risk}.",
            "strong",
        )
        notice([*found.notes, *caveats(chain)[:1]])
        table(model_figures(chain, PREVIEW_ROWS))
        if not st.button("Use this model", type="primary"):
            return
    tab.create(chain)
    st.rerun()


def _with_target(content: bytes, name: str, encoding: str | None, decimal: str | None, upload: str) -> Imported:
    try:
        found = _parsed(content, name, Reading(None, encoding, decimal))
        if not name.lower().endswith((".bif", ".xdsl")):
            return found
        candidates = list(dict.fromkeys([found.chain.target, *found.chain.by_name]))
    except TargetNeededError as error:
        candidates = list(error.candidates)
    target = st.selectbox("The target: whose risk matters?", candidates, key=f"target-{upload}")
    return _parsed(content, name, Reading(target, encoding, decimal))


def _ordered(chain: SupplyChain, upload: str) -> SupplyChain:
    """Other programs list states in any order. Here the worst comes last."""
    states, others = chain[chain.target].states, [name for name in chain.by_name if name != chain.target]
    left, right = st.columns(2)
    worst = left.selectbox(
        "The target's worst state", states, index=len(states) - 1, key=f"worst-{upload}-{chain.target}"
    )
    backwards = right.multiselect(
        "Others whose states are listed worst first",
        others,
        format_func=lambda name: f"{name}: {', '.join(chain[name].states)}",
        key=f"backwards-{upload}-{chain.target}",
    )
    return with_worst_last(chain, {name: chain[name].states[0] for name in backwards} | {chain.target: worst})
