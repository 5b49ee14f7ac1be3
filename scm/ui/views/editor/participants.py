"""Adding a participant, and everything about the selected one."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import streamlit as st

from scm.formats import typed
from scm.formats.cells.numbers import as_percent
from scm.model import Participant, Rule, SupplyChain, Table
from scm.model.edits import participants as edits
from scm.model.edits import states as state_edits
from scm.model.edits.links import possible_suppliers, set_suppliers
from scm.model.edits.participants import update
from scm.model.fields import field_named
from scm.narrative.overview import policy_remarks
from scm.text import listing
from scm.ui.tab.session import session
from scm.ui.views.editor import boxes, growing, hazards, measures, tables
from scm.ui.views.editor.changes import edit
from scm.ui.views.editor.grids import EditableGrid
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import action, attempt, held, once, remembered, show_problems, text_field, tied

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator

# Only a target has this box.
DAILY_LOSS = replace(field_named(Participant, "daily_loss"), box="What a day's shortage costs")


def select(name: str) -> None:
    """Open whatever has this name for editing."""
    tab = session()
    if name in tab.chain.hazard_by_name:
        tab.memory.update({hazards.SELECTED: name, hazards.ADDING: False, "section": "Hazards"})
    elif name in tab.chain.measure_by_name:
        tab.memory.update({measures.SELECTED: name, "section": "Measures"})
    else:
        tab.memory.update(selected=name, section="Participants")


def clicked(name: str) -> None:
    """A click in the network ends a link that was begun, or else selects."""
    (growing.link_to if growing.LINKING in session().memory else select)(name)


def echelon_labels(chain: SupplyChain) -> dict[str, int]:
    return {f"{number}. {chain.echelon_name(number)}": number for number in range(1, chain.echelon_count + 1)}


def show(wide: "DeltaGenerator") -> None:
    """A table with suppliers, or a grid with spares, needs the page's width. It and all that follows go in `wide`."""
    chain = session().chain
    names = [p.name for p in chain.downstream_order]
    participant = chain[
        st.selectbox("Participant to edit (or click it in the network)", **remembered("selected", chain.target, names))
    ]
    with st.container(border=True, gap="xsmall"):
        growing.add_form(chain, participant)
        growing.link_buttons(participant.name)
    is_wide = isinstance(participant.behaviour, Table) and bool(participant.suppliers)
    if isinstance(participant.behaviour, Table) and is_wide:
        with wide.container(gap="xsmall"):
            tables.show(participant, participant.behaviour)
    rest = wide.columns([1, 1.1], gap="large")[0] if is_wide else st.container()
    card = rest.container(border=True)
    with card:
        _identity(chain, participant)
        if remarks := policy_remarks(chain, participant.name):
            say(" ".join(remarks), "muted")
        boxes.review_box(participant.name)
        change = partial(boxes.change_figures, participant.name)
        boxes.field_boxes(participant, participant.name, change, numbers=True)
        if participant.name in chain.targets and DAILY_LOSS.belongs_in(chain):
            if participant.daily_loss or not chain.further_targets:
                boxes.field_box(participant, DAILY_LOSS, participant.name, change)
            else:
                say("What a day's shortage costs is set for all targets at once, under Details.", "muted")
    rule = participant.behaviour
    if isinstance(rule, Rule) and chain.timed and any(needed.sources[1:] for needed in rule.inputs):
        with wide.container(border=True, gap="xsmall"):
            say(f"The inputs of {participant.name}", "strong")
            _rule(participant, rule)
        rest = wide.columns([1, 1.1], gap="large")[0]
        card = rest.container(border=True)
    elif isinstance(rule, Rule):
        with card:
            _rule(participant, rule)
    elif not is_wide:
        with card:
            tables.show(participant, rule)
    with card:
        if not chain.timed:
            with st.expander("States", key="states", on_change="rerun"):
                _states(chain, participant)
        with st.expander("Place and note", key="place-and-note", on_change="rerun"):
            boxes.field_boxes(participant, participant.name, change, numbers=False)
        with st.container(horizontal=True, vertical_alignment="center"):
            remove = partial(edit, edits.remove_participant, participant.name)
            once(
                "Remove this participant",
                session().drafts.key("remove", participant.name),
                remove,
                icon=":material/delete:",
            )
            if customers := chain.customers[participant.name]:
                say(f"{listing(customers)} would lose it as a supplier.", "muted")
    with rest.expander("Add a participant with no link yet"):
        _add_form(chain)


def _add_form(chain: SupplyChain) -> None:
    echelons = echelon_labels(chain)

    def add() -> None:
        name = st.session_state["new-name"].strip()
        edit(edits.add_participant, name, echelons[st.session_state["new-echelon"]])
        select(name)
        st.session_state["new-name"] = ""

    with st.form("add-participant", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("New participant", key="new-name", placeholder="Its name", autocomplete="off")
        st.selectbox("In echelon", list(echelons), key="new-echelon")
        st.form_submit_button("Add", on_click=lambda: attempt("add", add))
    notice(session().problems.pop("add", ()), "error")


def _identity(chain: SupplyChain, participant: Participant) -> None:
    name, echelons = participant.name, echelon_labels(chain)

    left, right = st.columns(2)
    with left:
        boxes.name_box(name)
    moved = tied(
        session().drafts.key("echelon", name),
        list(echelons)[participant.echelon - 1],
        lambda label: edit(update, name, echelon=echelons[label]),
        echelons,
    )
    right.selectbox("Echelon", help="Its tier, which is its column in the network.", **moved)
    notice(session().problems.pop(moved["key"], ()), "error", "Not moved")
    upstream = possible_suppliers(chain, name)
    linked = tied(
        session().drafts.key("suppliers", name),
        list(participant.suppliers),
        lambda chosen: edit(set_suppliers, name, chosen),
        upstream,
    )
    st.multiselect(
        "Suppliers",
        placeholder="Choose among those in the model" if upstream else "Add one above",
        **linked,
    )
    notice(session().problems.pop(linked["key"], ()), "error")


def _has_inputs(chain: SupplyChain, name: str) -> bool:
    return name in chain.by_name and isinstance(chain[name].behaviour, Rule) and bool(chain[name].suppliers)


def _rule(participant: Participant, rule: Rule) -> None:
    name, timed = participant.name, session().chain.timed
    for index, state in [] if timed else list(enumerate(participant.states))[1:]:
        # Said apart from the label, which would read a state's name as Markdown.
        with st.container(gap="xxsmall"):
            say(f"Its own chance of being {state}, when all is supplied (%)")
            label = "Own chance" if index == len(participant.states) - 1 else f"Own chance of state {index + 1}"
            change = partial(edit, typed.with_own_chance, name, index)
            text_field(label, f"own-{index}", as_percent(rule.own[index]), change, name, label_visibility="collapsed")
    if rule.inputs:
        hint = "Suppliers with the same input name are alternatives: any one of them will do."
        if any(needed.sources[1:] for needed in rule.inputs):
            hint += " If each delivers only a part, enter their shares. One with no share is then a standby."
            if timed:
                hint += " A spare is what one can add when others fail. If blank, a standby covers all, and at once."
        say(hint, "muted")
        EditableGrid(
            "the inputs",
            lambda chain: typed.input_grid(chain, name),
            lambda chain, rows: typed.with_inputs(chain, name, rows),
            _has_inputs,
            name,
        ).show()
    if rule.inputs and not timed:
        hint = "A conditional probability table (CPT) gives a figure for every combination of the suppliers' states."
        key = session().drafts.key("to-table", name)
        action("Turn this rule into a table", key, lambda: edit(edits.rule_to_table, name), help=hint)


def _states(chain: SupplyChain, participant: Participant) -> None:
    name, states = participant.name, participant.states
    joined = state_edits.joined_by_rules(chain, name) - {name}
    others = listing([p.name for p in chain.downstream_order if p.name in joined], 8)
    shared = f" Adding or removing a state does the same to {others}, since rules link them." if others else ""
    say(f"From the best to the worst.{shared}", "muted")
    for index, state in enumerate(states):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            rename = partial(lambda old, text: edit(state_edits.rename_state, name, old, text.strip()), state)
            renamed = held(f"State {index + 1}", f"state-{index}", state, rename, name)
            key = session().drafts.key(state, name)
            st.text_input(f"State {index + 1}", autocomplete="off", **renamed)
            order = [*states[: index - 1], state, states[index - 1], *states[index + 1 :]]
            once("Move up", f"up-{key}", partial(edit, state_edits.reorder_states, {name: order}), disabled=index == 0)
            once(
                "Remove",
                f"drop-{key}",
                partial(edit, state_edits.remove_state, name, state),
                disabled=len(states) == 2,
            )
        show_problems(renamed["key"])
    text_field(
        "Add a state before the last",
        "new-state",
        "",
        lambda text: edit(state_edits.add_state, name, text.strip()),
        name,
    )
