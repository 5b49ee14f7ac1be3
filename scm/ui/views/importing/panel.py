"""Opening a file as a new model, or updating the open one from it: one screen, with a preview."""

import re
import secrets
from collections.abc import Sequence

import streamlit as st
from streamlit.typing import UploadedFile

from scm.formats.lists.kept_choices import holds_for_other_rows, kept_reading
from scm.formats.lists.survey import Question
from scm.formats.lists.templates import template
from scm.formats.reading import Reading
from scm.messages import worded
from scm.model import SupplyChain
from scm.model.edits.update_account import Account
from scm.narrative.caption import Caption
from scm.narrative.read_back import needs_of, unread_figures
from scm.narrative.tables import ResultTable
from scm.text import counted, listing, quoted
from scm.ui.tab.document import read_only_models
from scm.ui.tab.runs import redraw
from scm.ui.tab.session import session
from scm.ui.views.importing import needs, questions, settings, tables
from scm.ui.views.importing.targets import with_target
from scm.ui.views.importing.upload import READER, Upload
from scm.ui.widgets import components
from scm.ui.widgets.display import notice, say, table
from scm.ui.widgets.inputs import remembered
from scm.ui.work import page_side
from scm.ui.work.upload_reader import Preview

MOST_CHANGES, MOST_UNREAD = 500, 8


def toggle(updating: bool) -> None:
    memory = session().memory
    memory.update(importing=not memory.get("importing") or memory.get("updating") != updating, updating=updating)


def panel() -> None:
    tab = session()
    page_side.expect(READER)
    left, right = st.columns([2, 1], gap="medium")
    # Any kind is taken, so that one that we do not read gets advice.
    file = left.file_uploader(
        "A supplier list, trade figures or outage records (Excel, CSV or ODS), a model file, or a GeNIe or BIF network"
    )
    with right, st.container(horizontal=True):
        if file is None:
            say("No list yet? Fill in a template, whose figures are illustrative.", "muted")
            st.download_button("Workbook in days", lambda: template("days"), "supply-in-days.xlsx", on_click="ignore")
            st.download_button("Excel template", lambda: template("xlsx"), "supplier-list.xlsx", on_click="ignore")
            st.download_button("CSV template", template("csv"), "supplier-list.csv", on_click="ignore")
        st.button("Close", on_click=lambda: tab.memory.update(importing=False, upload=None))
    updating = (
        not tab.unopened
        and (tab.document.id not in read_only_models() or bool(tab.chain.import_choices) or tab.chain.timed)
        and right.toggle("Update the open model from it, and keep what I have added", **remembered("updating", False))
    )
    if file is not None:
        _screen(_upload(file, tab.chain if updating else None))


def _kept(outdated: SupplyChain | None) -> Reading:
    return kept_reading(outdated) if outdated else Reading()


def _upload(file: UploadedFile, outdated: SupplyChain | None) -> Upload:
    memory = session().memory
    upload: Upload | None = memory.get("upload")
    if not upload or upload.file.file_id != file.file_id or upload.outdated is not outdated:
        earlier, upload = upload, Upload(secrets.token_hex(8), file, outdated, _kept(outdated))
        if earlier and earlier.outdated is outdated and _is_a_later_version(file.name, earlier.file.name):
            upload.chosen, upload.asked = earlier.chosen, earlier.asked
            upload.answers = {
                key: one for key, one in earlier.answers.items() if holds_for_other_rows(earlier.asked[key])
            }
        memory["upload"] = upload
    return upload


def _is_a_later_version(name: str, earlier: str) -> bool:
    """Such as "Plan v2 (1).xlsx" after "Plan.xlsx". The choices made for the one then serve for the other."""
    one, other = (re.sub(r"v?\d+|[\W_]", "", text.rpartition(".")[0].casefold()) for text in (name, earlier))
    return one.startswith(other) or other.startswith(one)


def _screen(upload: Upload) -> None:
    kind = upload.file.name.lower().rpartition(".")[2]
    above, sheets = st.container(), st.container(gap="xsmall")
    left, right = above.columns([1.1, 1], gap="large")
    asking, more = left.container(gap="xxsmall"), left.container(gap="xsmall")
    reading_box, answer = right.container(gap="xsmall"), right.container(gap="xsmall")
    further_key = f"further-{upload.file.file_id}"
    upload.further = st.session_state.get(further_key) or ()
    with reading_box:
        result = with_target(upload, upload.reading(), network=kind in ("bif", "xdsl"))
    upload.is_being_read = result is None
    shown = upload.shown = result or upload.shown
    if not shown:
        return
    if result and result.chain and not result.figures:
        _use(upload, result)
    asked = upload.questions(shown.survey)
    upload.as_before |= shown.accepted
    as_before = [question for question in asked if question.key in upload.as_before]
    asked = [question for question in asked if question not in as_before]
    needed = needs_of(shown.survey, shown.read) if shown.survey.timed else ()
    with sheets:
        tables.show(upload, shown.survey)
    with asking:
        of_settings = [question for question in asked if question.kind == "setting" and needed]
        questions.show(upload, [question for question in asked if question not in of_settings])
        needs.show(upload, shown.survey, needed, of_settings)
    with more:
        if as_before:
            with st.expander(f"{counted(len(as_before), 'proposal')} that you accepted last time"):
                for question in as_before:
                    questions.ask(upload, question)
        if shown.survey.tables or shown.survey.sheets or upload.further:
            label = "Add a further table, such as the firms beside the links"
            st.file_uploader(label, accept_multiple_files=True, key=further_key)
        if kind not in ("json", "html"):
            settings.show(upload, _kept(upload.outdated))
    with answer if shown.survey.tables else asking:
        heading = f"{upload.file.name} was not opened. Your model is unchanged."
        notice(worded(shown.survey.problems, "page"), "error", heading)
    with answer:
        _preview(upload, shown, asked, [need.missing for need in needed if need.missing and not upload.outdated])
    if shown.figures:
        with left if not shown.survey.tables else left.expander("Every participant, as it was understood"):
            table(shown.figures)


def _preview(upload: Upload, shown: Preview, asked: Sequence[Question], missing: Sequence[str]) -> None:
    if not shown.chain or not shown.network:
        if not shown.survey.problems:
            say("The preview appears once the questions are answered.", "muted")
        return
    say(shown.sentence, "strong")
    label = "Update the model" if upload.outdated else "Use this model"
    if remarks := [*filter(None, [shown.survey.found.summary if shown.survey.found else ""]), *shown.notes]:
        with st.expander(f"{counted(len(remarks), 'note')} on what was read and assumed"):
            notice(remarks)
    notice(missing, "warning")
    if figures := unread_figures(shown.survey)[:MOST_UNREAD]:
        say("\n".join(["These figures are not read. If any matters, say what it is:", *figures]), "muted")
    elif unread := shown.survey.unread:
        say(f"Not read: {listing(list(map(quoted, unread)))}. You can change that in the tables below.", "muted")
    if proposed := len(questions.unconfirmed(upload, asked)):
        notice([f"This rests on {counted(proposed, 'proposed answer')}."], "warning")
        label = f"Confirm the proposed answer{'s' * (proposed > 1)}, and {label.lower()}"
    if shown.account:
        _account(shown.account)
        notice(shown.account.warnings, "warning", "Before you update")
    # A click can arrive together with a changed answer, which the preview on screen does not follow yet.
    ready = not (upload.is_being_read or upload.wrong)
    if st.button(label, key="use-upload", type="primary", disabled=not ready) and ready:
        _use(upload, shown)
    components.chart(shown.network, Caption(shown.chain))


def _account(account: Account) -> None:
    say(" ".join(account.summary))
    if account.changes:
        with st.expander("Every change"):
            table(ResultTable(["Who", "What", "Before", "After"], account.changes[:MOST_CHANGES]))
            if (more := len(account.changes) - MOST_CHANGES) > 0:
                say(f"There are {more:,} more.", "muted")


def _use(upload: Upload, result: Preview) -> None:
    tab = session()
    assert result.chain
    if upload.outdated:
        before = tab.chain
        tab.document.edit(result.chain)
        tab.memory.update(
            importing=False, upload=None, updated=(tab.chain, upload.file.name, result, tab.chain is not before)
        )
    else:
        tab.create(result.chain)
        tab.memory.pop("upload", None)
    redraw()


def last_update() -> None:
    """What the update did, and the way back, until the model is edited again."""
    tab = session()
    chain, name, result, changed = tab.memory.get("updated", (None,) * 4)
    if chain is not tab.chain:
        return
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            notice([result.sentence], heading=f"Updated from {name}")
            if changed:
                st.button("Undo the update", icon=":material/undo:", on_click=tab.document.undo)
            st.button("Dismiss", key="dismiss-update", on_click=lambda: tab.memory.pop("updated", None))
        _account(result.account)
        if result.account.warnings:
            with st.expander("What you were warned of"):
                notice(result.account.warnings, "warning")
