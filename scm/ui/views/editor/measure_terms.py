"""A measure's terms, asked as a contract reads: at which sites, how much of the need, from when, and ready when."""

import contextlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from scm.errors import InputError
from scm.formats import typed
from scm.model import Input, Measure, SupplyChain
from scm.model.edits import measures as edits
from scm.model.edits import second_sources
from scm.model.fields import Field, field_named
from scm.ui.tab.session import session
from scm.ui.views.editor import boxes
from scm.ui.views.editor.changes import edit
from scm.ui.views.editor.forms import Form
from scm.ui.views.editor.measure_kinds import Aim
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import text_field, tied

SPARE = replace(field_named(Input, "spare"), box="Covers this share of the need (%)", hint="All of it, if left blank")
DELAY = replace(field_named(Input, "delays"), box="Starting after", hint="At once, if left blank")
READY = field_named(Measure, "ready_months")


def ask(form: Form, chain: SupplyChain, aim: Aim, brings_in: bool) -> Aim:
    """The aim of a new measure, with its further sites or its supplier's terms."""
    sites: list[str] = []
    with st.container(), contextlib.suppress(InputError):  # What is missing is said at the button.
        ready, measure = aim(chain)
        others = [name for name in edits.possible_sites(ready, measure) if name not in measure.protects]
        if measure.protects and others:
            sites = form.several("Also at these sites, for the same price", others, "No others")
    terms: dict[str, Callable[[], float | None]] = {}
    if brings_in and SPARE.belongs_in(chain):
        for field, column in zip((SPARE, DELAY), st.columns(2), strict=True):
            with column:
                terms[field.name] = form.figure(field, optional=True)

    def with_terms(model: SupplyChain) -> tuple[SupplyChain, Measure]:
        ready, measure = aim(model)
        if given := {key: value for key, read in terms.items() if (value := read()) is not None}:
            ready = second_sources.with_terms(ready, measure, **given)
        return edits.with_input_at(ready, measure, sites), replace(measure, protects=(*measure.protects, *sites))

    return with_terms


def ask_ready(form: Form, chain: SupplyChain) -> Callable[[], float | None]:
    if not READY.belongs_in(chain):
        return lambda: None
    read = form.figure(READY, optional=True)
    return lambda: read() or None


def show(chain: SupplyChain, measure: Measure) -> None:
    """The terms of a measure that is in the model."""
    name = measure.name
    if measure.protects and (sites := edits.possible_sites(chain, measure))[1:]:
        chosen = tied(
            session().drafts.key("sites", name), list(measure.protects), partial(edit, edits.set_sites, name), sites
        )
        st.multiselect("At these sites", wrap=True, **chosen)
        notice(session().problems.pop(chosen["key"], ()), "error")
    if measure.opens and SPARE.belongs_in(chain):
        _supply_terms(chain, measure)
    if READY.belongs_in(chain):
        boxes.field_box(measure, READY, name, partial(edit, edits.update_measure, name))


def _supply_terms(chain: SupplyChain, measure: Measure) -> None:
    terms = second_sources.terms_of(chain, measure)
    if len(terms) > 1:
        say("Its share or its start differs between its customers. Change them at each, under Participants.", "muted")
    if len(terms) != 1:
        return

    def apply(field: Field, text: str) -> None:
        edit(second_sources.with_terms, measure, **{field.name: typed.parse_entry(field, text)})

    ((_, spare, delay),) = terms
    shown = {SPARE: None if spare == 1 else spare, DELAY: delay or None}
    for (field, value), column in zip(shown.items(), st.columns(2), strict=True):
        with column:
            text = typed.entry_text(field, value)
            text_field(field.box, field.name, text, partial(apply, field), measure.name, placeholder=field.hint)
