"""Growing the chain from the selected participant: a new supplier, an alternative, or a link made by a click."""

from collections.abc import Callable, Container
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from scm.errors import InputError
from scm.formats.cells.durations import parse_days, parse_rate
from scm.formats.cells.numbers import parse_amount
from scm.formats.typed import parse_percent, percent_doubt
from scm.model import Participant, Rule, SupplyChain
from scm.model.edits import growing as edits
from scm.model.edits.links import add_link
from scm.text import listing
from scm.ui.tab.drafts import FormDraft
from scm.ui.tab.session import session
from scm.ui.views.editor.changes import edit
from scm.ui.widgets import amounts
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import attempt


class Question(NamedTuple):
    label: str
    example: str
    read: Callable[[str], Any]


QUESTIONS = {
    "risk": Question("Its own chance (%)", "", parse_percent),
    "cost": Question("Cost to protect it", "", lambda t: parse_amount(t, session().chain.currency, session().decimal)),
    "impact": Question("Impact (%)", "", parse_percent),
}
TIMED_QUESTIONS = {
    "rate": Question("It stops", "1 in 5 years", parse_rate),
    "length": Question("Each time for", "2 months", parse_days),
    "stock": Question("Stock of it", "30 days", parse_days),
}
# What the page remembers while it waits for a click: the selected participant, and what the clicked one is to it.
LINKING = "linking"


def add_form(chain: SupplyChain, selected: Participant) -> None:
    tab, name = session(), selected.name
    served, questions = edits.ruled_customers(chain, name), dict(TIMED_QUESTIONS if chain.timed else QUESTIONS)
    if not isinstance(selected.behaviour, Rule):
        del questions["impact"]
    draft = tab.drafts.forms.setdefault("grow", FormDraft("the new supplier", ""))
    keys = {field: f"{draft.widget}-{field}" for field in ("name", *questions)}
    for field, key in keys.items():
        st.session_state.setdefault(key, draft.answers.get(field, ""))

    def add(as_alternative: bool) -> None:
        texts = draft.answers = {field: st.session_state.get(key, "").strip() for field, key in keys.items()}

        def done(edited: SupplyChain) -> None:
            tab.drafts.forms.pop("grow", None)
            tab.notices += filter(None, (percent_doubt(texts.get(field, "")) for field in ("risk", "impact")))

        figures = {field: question.read(texts[field]) for field, question in questions.items() if texts[field]}
        of_link = {field: figures.pop(field) for field in ("impact", "stock") if field in figures}
        entry = edits.Entry(texts["name"], **figures)
        if not as_alternative:
            edit(edits.add_supplier, name, entry, **of_link, then=done)
        elif of_link:
            (what,) = of_link
            raise InputError(f"An alternative shares the {what} of {name}. Clear the {what} to add it.")
        else:
            edit(edits.add_alternative_to, name, entry, then=done)

    with st.form("grow", border=False), st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", key="grow-fields"):
            st.text_input("New supplier", key=keys["name"], placeholder="Its name", autocomplete="off")
            for field, (label, example, _) in questions.items():
                example = chain.currency if field == "cost" else example
                st.text_input(label, key=keys[field], placeholder=example, autocomplete="off")
        with st.container(horizontal=True, gap="xsmall"):
            for role, is_alternative in (("supplier", False), ("alternative", True)):
                st.form_submit_button(
                    f"Add as its {role}",
                    key=tab.drafts.key(f"grow-{role}", name),
                    on_click=attempt,
                    args=("grow", partial(add, is_alternative)),
                    disabled=is_alternative and not served,
                )
        say(_what_adding_does(chain, selected.name, served, questions), "muted")
    problems = tab.problems.pop("grow", ())
    if not ("cost" in keys and amounts.ask_decimal("grow", [st.session_state[keys["cost"]]], lambda: None)):
        notice(problems, "error", "Not added")


def _what_adding_does(chain: SupplyChain, name: str, served: list[str], asked: Container[str]) -> str:
    tabled = [customer for customer in chain.customers[name] if customer not in served]
    lines = [
        ("stock" in asked, f"The stock is how long {name} can go on without the new supplier."),
        ("impact" in asked, f"Impact is the chance that losing the supplier disrupts {name}."),
        (served, f"An alternative can stand in for {name} at {listing(served)}."),
        (tabled, f"The table of {listing(tabled)} takes no alternative: add a supplier there, and fill in its rows."),
    ]
    return " ".join(line for applies, line in lines if applies)


def link_buttons(name: str) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        for role in ("supplier", "customer"):
            waiting = {LINKING: (name, role)}
            st.button(f"Link to a {role}", icon=":material/link:", on_click=session().memory.update, args=(waiting,))


def link_prompt() -> None:
    """It stands by the network, where the next click is due."""
    tab = session()
    name, role = tab.memory.get(LINKING, ("", ""))
    if name and name not in tab.chain.by_name:
        name = tab.drafts.now_called(name)
        tab.memory[LINKING] = name, role
    if (name, "Participants") != (tab.memory.get("selected"), tab.memory.get("section")):
        tab.memory.pop(LINKING, None)
    with st.container(horizontal=True, vertical_alignment="center"):
        if problems := tab.problems.pop(LINKING, ()):
            notice(problems, "error", "Not linked")
        elif LINKING in tab.memory:
            notice([f"Click the new {role} of {name} below. Suppliers move to earlier echelons if they must."])
        if LINKING in tab.memory:
            st.button("Cancel", on_click=tab.memory.pop, args=(LINKING, None))


def link_to(clicked: str) -> None:
    """The customer is selected afterwards, because the link's impact is among its figures."""
    tab = session()
    name, role = tab.memory[LINKING]
    supplier, customer = (clicked, name) if role == "supplier" else (name, clicked)

    def done(edited: SupplyChain) -> None:
        tab.memory.pop(LINKING, None)
        tab.memory["selected"] = customer

    attempt(LINKING, lambda: edit(add_link, supplier, customer, then=done))
