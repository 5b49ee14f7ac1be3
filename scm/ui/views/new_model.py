"""Starting a model: a blank one, or a random chain."""

from collections.abc import Callable

import streamlit as st

from scm.bundled import page_file
from scm.formats.cells.numbers import parse_amount
from scm.formats.typed import parse_percent, percent_doubt
from scm.model import SupplyChain
from scm.model.edits.participants import blank_chain, blank_timed_chain
from scm.model.generator import generate, parse_echelons
from scm.ui.tab.session import session
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import attempt

# Whether each kind of model is timed.
KINDS = {"The chance that each is disrupted": False, "How often and how long they stop, and the days of stock": True}


def menu() -> None:
    # A new key for each model closes the menu once it has done its work.
    with st.popover("New", icon=":material/add:", key=f"new-{session().document.id}"):
        _blank()
        with st.expander("Or a random chain, with illustrative figures"):
            _random()


def _blank() -> None:
    tab = session()
    timed = KINDS[st.radio("What do you know about the suppliers?", list(KINDS), key=f"kind-{tab.document.id}")]
    with st.form(f"blank-{tab.document.id}", border=False):
        with st.container(horizontal=True):
            name = st.text_input("Name of the model", placeholder="New chain", autocomplete="off")
            currency = st.text_input("Currency of its costs", placeholder="Such as k€", autocomplete="off")
        with st.container(horizontal=True):
            who, example = (
                ("What must not run short", "Product") if timed else ("Who must keep running", "Manufacturer")
            )
            target = st.text_input(who, placeholder=example, autocomplete="off")
            label = "What a day's shortage costs" if timed else "Its own chance of disruption (%)"
            figure = st.text_input(label, autocomplete="off").strip()
        say("You add its suppliers next. All of these entries can be changed later.", "muted")
        if st.form_submit_button("Start the chain", type="primary"):
            words = name.strip(), currency.strip(), target.strip()
            if timed:
                _start(
                    lambda: blank_timed_chain(*words, parse_amount(figure, words[1], tab.decimal) if figure else None)
                )
            else:
                _start(lambda: blank_chain(*words, parse_percent(figure) if figure else None), percent_doubt(figure))


def _random() -> None:
    with st.form("random-chain", border=False):
        sizes = st.text_input("Participants in each echelon", "6,4,1", help="Those in the last are the targets.")
        states = st.slider("States of each", 2, 5, 2)
        seed = st.number_input("Which random chain", min_value=0, step=1, help="The same number gives the same chain.")
        rules = st.toggle("Rules and small risks, in place of random tables", True)
        with st.container(horizontal=True):
            measures, hazards = (
                st.number_input(label, min_value=0, step=1) for label in ("Number of measures", "Number of hazards")
            )
        if st.form_submit_button("Generate"):
            _start(lambda: generate(parse_echelons(sizes), states, seed, rules, measures=measures, hazards=hazards))


def _start(build: Callable[[], SupplyChain], remark: str = "") -> None:
    tab = session()
    attempt("new-model", lambda: tab.create(build()))
    if problems := tab.problems.pop("new-model", ()):
        notice(problems, "error")
    else:
        tab.notices += filter(None, [remark])
        st.switch_page(page_file("model"))
