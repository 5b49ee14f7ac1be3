"""The line beside every answer that says what it rests on, and the list of those figures behind it."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from scm.analysis.assumed import can_be_typed, confirmed, sways, with_given
from scm.formats import typed
from scm.model.kinds import COST, LOSS
from scm.model.origin import Origin
from scm.narrative.caveats import FIELD_BY_KEY, assumed_figures, caution_line, doubts_table, left_out_text, origin_label
from scm.narrative.quantities import change_of
from scm.text import listing
from scm.ui.tab.session import session
from scm.ui.widgets import amounts
from scm.ui.widgets.display import notice, say, table
from scm.ui.widgets.inputs import action, once, text_field

AT_A_TIME = 8
WIDTHS = (3, 2.4, 2.2, 2.2, 1.2)


def unapplied() -> tuple[str, ...]:
    drafts = session().drafts
    waiting = listing([draft.title for draft in (*drafts.grids.values(), *drafts.boxes.values()) if draft.count])
    where = f"Some entries in {waiting}, on the Model page, were not applied."
    return (f"{where} This answer uses the earlier figures.",) if waiting else ()


def line() -> None:
    tab = session()
    with st.container(key="assumed", gap="xsmall"):
        if text := caution_line(tab.chain):
            is_open = bool(tab.memory.get("assumed-open"))
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="assumed-line"):
                say(text)
                label = "Close the list" if is_open else "Review them"
                st.button(label, type="tertiary", on_click=lambda: tab.memory.update({"assumed-open": not is_open}))
            if is_open:
                with st.container(border=True, gap="xsmall"):
                    _figures()
            else:
                tab.memory.pop("sways", None)
        if left_out := left_out_text(tab.chain):
            say(left_out)
        notice(unapplied(), "warning")


def _figures() -> None:
    tab = session()
    chain, figures = tab.chain, assumed_figures(tab.chain)
    # The order is worked out once, so that rows do not change places while they are edited.
    if not set(figures) <= tab.memory.get("sways", {}).keys():
        with st.spinner("Ranking the figures…"):
            tab.memory["sways"] = sways(chain, figures)
    waiting = set(figures)
    rows = [(origin, sway) for origin, sway in tab.memory.get("sways", {}).items() if origin in waiting]
    if rows:
        headings = "Figure", "Assumed as", f"If it is 50% off, the {chain.objective.name} moves by", "Your figure", ""
        for column, heading in zip(st.columns(WIDTHS, vertical_alignment="bottom"), headings, strict=True):
            with column:
                say(heading, "strong")
    for origin, sway in rows[: tab.memory.get("assumed-rows", AT_A_TIME)]:
        _row(origin, sway)
    with st.container(horizontal=True):
        if (shown := tab.memory.get("assumed-rows", AT_A_TIME)) < len(rows):
            more = {"assumed-rows": shown + 4 * AT_A_TIME}
            st.button(f"Show more of the {len(rows):,}", on_click=lambda: tab.memory.update(more))
        if rows:
            action("Confirm them all", "confirm-all", partial(_confirm, figures))
    if (doubts := doubts_table(chain)).rows:
        table(doubts)
        say("Mend these on the Model page, and press Reviewed there.", "muted")


def _row(origin: Origin, sway: float | None) -> None:
    tab, field, key = session(), FIELD_BY_KEY[origin.key], f"assumed-{'-'.join(origin.address)}"
    what, how, moves, box, button = st.columns(WIDTHS, vertical_alignment="center")

    def give(value: float | None) -> None:
        if value is not None:
            tab.edit(lambda chain: with_given(chain, origin, value))

    sways_by = "little or nothing" if sway is None else change_of(tab.chain, sway).size
    if origin.owner in tab.chain.measure_by_name:
        sways_by += ", if it is funded"
    texts = (
        f"{origin.owner}: {origin_label(origin)}",
        origin.note,
        "" if origin.key in ("costs", "shares") else sways_by,
    )
    for column, text in zip((what, how, moves), texts, strict=True):
        with column:
            say(text)
    with box:
        label = f"Your {field.label}, row {list(tab.memory['sways']).index(origin) + 1}"
        if field.kind in (COST, LOSS):
            amounts.amount_field(label, key, origin.value, give, tab.chain.currency, label_visibility="collapsed")
        elif can_be_typed(tab.chain, origin):
            shown = typed.entry_text(field, origin.value)
            text_field(
                label, key, shown, lambda text: give(typed.parse_entry(field, text)), label_visibility="collapsed"
            )
    with button:
        once("Confirm", f"confirm-{key}", partial(_confirm, [origin]), type="tertiary")


def _confirm(origins: Sequence[Origin]) -> None:
    session().edit(lambda chain: confirmed(chain, origins))
