"""Opening a file, with a preview of what was understood. It becomes a new model, and replaces none."""

from collections.abc import Hashable
from dataclasses import replace

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from scm.formats.files import READABLE
from scm.formats.reading import Reading
from scm.model import Plan, SupplyChain
from scm.ui.tab.session import session
from scm.ui.widgets.display import notice, say, table
from scm.ui.work import page_side
from scm.ui.work.job_queue import Job
from scm.ui.work.upload_reader import Preview, Refusal, template

READER = "scm.ui.work.upload_reader:stand_by"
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
AS_LISTED = Plan()


def panel() -> None:
    tab = session()
    page_side.expect(READER)
    left, right = st.columns([2, 1], gap="medium")
    file = left.file_uploader(
        "A model file, a supplier list (CSV or Excel), a model workbook, or a GeNIe or BIF network", READABLE
    )
    with right:
        say("Starting from a list of suppliers? Fill in the template, whose figures are illustrative.", "muted")
        with st.container(horizontal=True):
            st.download_button("Excel template", lambda: template("xlsx"), "supplier-list.xlsx", on_click="ignore")
            st.download_button("CSV template", template("csv"), "supplier-list.csv", on_click="ignore")
            st.button("Close", on_click=lambda: tab.memory.pop("importing", None))
    if file is None:
        return
    kind, encoding, decimal = file.name.lower().rpartition(".")[2], None, None
    if kind not in ("json", "html"):
        with st.expander("How to read it"):
            encoding = ENCODINGS[st.selectbox("Encoding", list(ENCODINGS))]
            decimal = DECIMALS[st.selectbox("Decimal mark", list(DECIMALS))]
    result = _with_choices(file, Reading(None, encoding, decimal), network=kind in ("bif", "xdsl"))
    if isinstance(result, Refusal):
        notice(result.problems, "error", f"{file.name} was not opened. Your model is unchanged.")
    if not isinstance(result, Preview):
        return
    if result.figures:
        say(result.sentence, "strong")
        if result.found.summary:
            say(result.found.summary, "muted")
        notice(result.found.notes)
        table(result.figures)
        if not st.button("Use this model", type="primary"):
            return
    tab.create(result.found.chain)
    st.rerun()


def _with_choices(file: UploadedFile, reading: Reading, network: bool) -> Preview | Refusal | None:
    """The preview, after the questions that the file leaves open. None while it is being read."""
    result = _read(file, reading)
    given, targets = None, result.targets if isinstance(result, Refusal) else ()
    if network and isinstance(result, Preview):
        given = result.found.chain.target
        targets = tuple(dict.fromkeys([given, *result.found.chain.by_name]))
    if isinstance(result, Preview) and result.figures and result.found.chain.further_targets:
        everyone = result.found.chain.targets
        alone = st.selectbox(
            "The targets: whose risk matters?",
            ["", *everyone],
            format_func=lambda name: f"{name} alone" if name else "All of them together",
            key=f"targets-{file.file_id}",
        )
        return _read(file, replace(reading, target=alone)) if alone else result
    if targets:
        target = st.selectbox("The target: whose risk matters?", targets, key=f"target-{file.file_id}")
        if target != given:
            reading = replace(reading, target=target)
            result = _read(file, reading)
    if network and isinstance(result, Preview) and (worst := _worst_states(result.found.chain, file.file_id)):
        return _read(file, reading, worst)
    return result


def _read(file: UploadedFile, reading: Reading, worst: Plan = AS_LISTED) -> Preview | Refusal | None:
    memory, key = session().memory, (file.file_id, reading, worst)
    if memory.get("upload", (None,))[0] != file.file_id:
        memory["upload"] = file.file_id, {}
    jobs: dict[Hashable, Job[Preview | Refusal]] = memory["upload"][1]
    if key not in jobs or not jobs[key].done:
        jobs[key] = page_side.prompt(key, READER, file.getvalue(), file.name, reading, worst)
    if jobs[key].error:
        return Refusal((jobs[key].error,))
    result = jobs[key].value
    if result is None:
        page_side.progress(jobs[key], "upload", "Reading the file")
    return result


def _worst_states(chain: SupplyChain, upload: str) -> Plan:
    """Other programs list states in any order. These are the worst ones that are not listed last."""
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
    chosen = {name: chain[name].states[0] for name in backwards} | {chain.target: worst}
    return Plan((name, state) for name, state in chosen.items() if state != chain[name].states[-1])
