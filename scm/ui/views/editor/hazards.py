"""Adding a hazard, everything about the selected one, and the places that hazards hit."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from scm.errors import InputError
from scm.formats import typed
from scm.model import Hazard, SupplyChain
from scm.model.edits import hazards as edits
from scm.model.fields import field_named
from scm.text import counted, listing, per
from scm.ui.tab.session import session
from scm.ui.views.editor import boxes
from scm.ui.views.editor.changes import edit
from scm.ui.views.editor.forms import Form
from scm.ui.views.editor.grids import EditableGrid
from scm.ui.widgets.display import say
from scm.ui.widgets.inputs import once, remembered

SELECTED, ADDING = "selected-hazard", "adding-hazard"
PROBABILITY = field_named(Hazard, "probability")


def show() -> None:
    chain, memory, form = session().chain, session().memory, Form("the new hazard")

    def cancel() -> None:
        form.clear()
        memory.pop(ADDING, None)

    if not chain.hazards:
        say("A hazard is one event that hits several participants at once, such as a flood or an export ban.", "muted")
    if memory.get(ADDING) or not chain.hazards:
        with st.container(border=True):
            _new(chain, form)
            if chain.hazards:
                st.button("Cancel", on_click=cancel, type="tertiary")
    else:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            chosen = st.selectbox("Hazard to edit", **remembered(SELECTED, chain.hazards[0].name, chain.hazard_by_name))
            st.button("Add a hazard", on_click=lambda: memory.update({ADDING: True}))
        with st.container(border=True):
            _selected(chain, chain.hazard_by_name[chosen])
    with st.expander("Where participants are", key="places", on_change="rerun") as places:
        if places.open:
            say("Give participants a place, and a hazard can hit everyone there in one step.", "muted")
            EditableGrid("the places", typed.place_grid, typed.with_places).show()


def _strikes_help(chain: SupplyChain) -> str:
    return f"Within {per(chain.period) or 'the period that the other chances cover'}."


def _new(chain: SupplyChain, form: Form) -> None:
    name = form.required("Name of the hazard")
    probability: Callable[[], float] = float
    if PROBABILITY.belongs_in(chain):
        probability = form.chance(PROBABILITY.box, help=_strikes_help(chain))
    outages = form.figures(Hazard, "rate", "length")
    victims, chance = _victims(chain, form, list(chain.by_name))
    form.submit(
        "Add this hazard",
        lambda model: edits.add_hazard(model, name(), probability(), victims(), chance(), **outages()),
        lambda edited: session().memory.update({SELECTED: edited.hazards[-1].name, ADDING: False}),
    )


def _victims(chain: SupplyChain, form: Form, spared: list[str]) -> tuple[Callable[[], list[str]], Callable[[], float]]:
    """Whom of those spared so far it hits, and how hard."""
    places, allowed = edits.places(chain), set(spared)
    chosen = form.several("It hits everyone in", places, "Choose places") if places else []
    named = form.several("It also hits" if places else "It hits", spared, "Choose participants")
    names = list(dict.fromkeys([*(name for place in chosen for name in places[place] if name in allowed), *named]))
    if chosen:
        say(f"That adds {counted(len(names), 'participant')}{': ' * bool(names)}{listing(names, 10)}.", "muted")

    def victims() -> list[str]:
        if not names:
            raise InputError("Choose whom it hits first.")
        return names

    return victims, form.chance("Chance that each is then disrupted (%)")


def _selected(chain: SupplyChain, hazard: Hazard) -> None:
    name, change = hazard.name, partial(boxes.change_figures, hazard.name)
    boxes.name_box(name)
    boxes.field_boxes(hazard, name, change, numbers=True)
    boxes.review_box(name)
    if hazard.hits:
        say("Whom it hits when it strikes. Clear a chance to take that participant off the list.", "muted")
        EditableGrid(
            "the hits",
            lambda model: typed.hit_grid(model, name),
            lambda model, rows: typed.with_hits(model, name, rows),
            lambda model, owner: owner in model.hazard_by_name and bool(model.hazard_by_name[owner].hits),
            name,
        ).show()
    key = session().drafts.key("hazard", name)
    with st.expander("Hit more participants", expanded=not hazard.hits, key=f"hit-more-{key}", on_change="rerun"):
        form = Form("the further hits", name)
        victims, chance = _victims(chain, form, [who for who in chain.by_name if who not in hazard.hits])
        form.submit("Add them", lambda model: edits.add_hits(model, name, victims(), chance()))
    boxes.field_boxes(hazard, name, change, numbers=False)
    once("Remove this hazard", key, lambda: edit(edits.remove_hazard, name), icon=":material/delete:")
