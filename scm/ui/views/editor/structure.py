"""What belongs to the chain as a whole: costs, echelons and details."""

from dataclasses import replace
from functools import partial

import streamlit as st

from scm.formats import typed
from scm.model import SupplyChain
from scm.model.counting import figures_that_need_it
from scm.model.draft import ONE_BY_ONE
from scm.model.edits import echelons as edits
from scm.model.edits.appraisal import set_appraisal
from scm.model.fields import field_named
from scm.narrative.overview import same_period_text
from scm.text import listing
from scm.ui.tab.session import session
from scm.ui.views.editor import boxes, targets
from scm.ui.views.editor.changes import edit
from scm.ui.views.editor.grids import EditableGrid
from scm.ui.views.editor.participants import echelon_labels
from scm.ui.widgets import amounts
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import attempt, held, once, show_problems, text_field, tied

COUNTING = field_named(SupplyChain, "counting")


def costs() -> None:
    chain = session().chain
    if not typed.cost_grid(chain).rows:
        say("Add some participants first. A target has no cost, nor has a supplier that a measure brings in.", "muted")
        return
    unit = f", in {chain.currency}" if chain.currency else ""
    what = chain.objective.words.protection
    say(f"What it costs to keep each participant {what}{unit}. Leave it empty if that cannot be funded.", "muted")
    if chain.measures:
        say("The costs of measures, and of bringing in a supplier, are under Measures.", "muted")
    if chain.greatest_loss:
        say(same_period_text(chain), "muted")
    EditableGrid(
        "the costs", typed.cost_grid, lambda model, rows: typed.with_costs(model, rows, session().decimal)
    ).show()
    amounts.decimal_choice()


def echelons() -> None:
    chain = session().chain
    say(
        "Echelons are the tiers of the chain, from the furthest suppliers to the target. "
        "A supplier is always in an earlier one than its customer.",
        "muted",
    )
    for number in range(1, chain.echelon_count + 1):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            renamed = tied(
                f"echelon-name-{number}", chain.echelon_name(number), partial(edit, edits.rename_echelon, number)
            )
            st.text_input(f"Echelon {number}", autocomplete="off", **renamed)
            remove = partial(edit, edits.remove_echelon, number)
            once("Remove", f"echelon-{number}-{chain.echelon_name(number)}", remove)
        notice(session().problems.pop(renamed["key"], ()), "error")
    places = {f"Before {label}": number for label, number in echelon_labels(chain).items()} | {
        "At the end": chain.echelon_count + 1
    }

    def add() -> None:
        edit(edits.add_echelon, places[st.session_state["echelon-place"]], st.session_state["echelon-title"].strip())
        st.session_state["echelon-title"] = ""

    with st.form("add-echelon", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("New echelon", key="echelon-title", placeholder="Its name", autocomplete="off")
        st.selectbox("Where", list(places), key="echelon-place")
        st.form_submit_button("Add", on_click=lambda: attempt("add-echelon", add))
    show_problems("add-echelon")


def _counting(chain: SupplyChain) -> None:
    needed = list(dict.fromkeys(name for name, _ in figures_that_need_it(chain)))
    chosen = tied("counting", bool(chain.counting), lambda on: edit(replace, counting=ONE_BY_ONE if on else ""))
    hint = "Each outage is then worked out day by day, on its own. Outages that overlap are not counted as such."
    st.toggle("Count outages one by one", disabled=bool(needed), help=hint, **chosen)
    if needed:
        say(f"The figures of {listing(needed, 4)} need that.", "muted")


def details() -> None:
    chain = session().chain
    text_field("Model name", "model-name", chain.name, lambda text: edit(replace, name=text.strip()), owner="")
    with st.container():
        targets.show()
    with st.expander("Costs and losses over the years", expanded=bool(chain.years)):
        say("Yearly costs and losses count for these years, and later years count for less.", "muted")
        boxes.field_boxes(chain, "", partial(edit, set_appraisal), numbers=True)
    amounts.amount_field(
        "Budget that the dashboard opens at",
        "model-budget",
        chain.budget,
        lambda amount: edit(replace, budget=amount),
        chain.currency,
        optional=True,
        owner="",
    )
    if COUNTING.belongs_in(chain):
        _counting(chain)
    hint = "Only a label, such as k€. Changing it does not convert the costs."
    text_field(
        "Currency", "currency", chain.currency, lambda text: edit(replace, currency=text.strip()), owner="", help=hint
    )
    st.text_area(
        "Description",
        **held("Description", "description", chain.description, lambda text: edit(replace, description=text), ""),
    )
    show_problems("description")
