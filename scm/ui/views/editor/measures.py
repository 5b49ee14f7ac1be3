"""Adding a measure, and everything about the selected one."""

import contextlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from scm.currency import money
from scm.errors import InputError
from scm.model import Level, Measure, SupplyChain
from scm.model.edits import measures as edits
from scm.model.edits import second_sources
from scm.model.edits.proposed_names import proposed_name
from scm.model.fields import field_named
from scm.model.kinds import CHANCE, COST
from scm.model.policy import FUNDED, INPUT
from scm.narrative.measures import description, effect_text, ready_text
from scm.narrative.net_benefit import period_text
from scm.narrative.tables import ResultTable
from scm.text import listing
from scm.ui.tab.session import session
from scm.ui.views.editor import boxes, measure_terms
from scm.ui.views.editor.changes import edit
from scm.ui.views.editor.forms import Form
from scm.ui.views.editor.measure_kinds import Aim, choose_needs, kinds_for
from scm.ui.widgets.display import notice, say, table
from scm.ui.widgets.inputs import once, remembered, text_field

SELECTED = "selected-measure"


def show() -> None:
    chain, form = session().chain, Form("the new measure")
    if not chain.measures:
        say("A measure is something to fund that helps in part, such as a stockpile or a second supplier.", "muted")
    if title := form.choice("Add a measure", kinds_for(chain), placeholder="Choose what it is"):
        with st.container(border=True):
            _new(chain, form, title)
            st.button("Cancel", on_click=form.clear, type="tertiary")
    elif chain.measures:
        chosen = st.selectbox("Measure to edit", **remembered(SELECTED, chain.measures[0].name, chain.measure_by_name))
        with st.container(border=True):
            _selected(chain, chain.measure_by_name[chosen])
        rows = [
            (
                m.name,
                description(chain, m) + (f", ready {ready_text(m)}" if m.ready_months else ""),
                listing([money(cost, chain.currency) for cost in chain.for_sale(m.name).values()], word="or"),
            )
            for m in chain.measures
        ]
        table(ResultTable(["Measure", "What it is", "Whole-life cost" if chain.has_yearly_costs else "Cost"], rows))
    if period := period_text(chain):
        say(period, "muted")


def _new(chain: SupplyChain, form: Form, title: str) -> None:
    kind = kinds_for(chain)[title]
    say(kind.examples, "muted")
    if not (aim := kind.ask(form, chain)):
        return
    aim = measure_terms.ask(form, chain, aim, brings_in=not kind.effect)
    effect, months, costs = (
        _ask_effect(form, kind.effect, kind.blocked),
        measure_terms.ask_ready(form, chain),
        _ask_costs(form),
    )
    proposed = ""
    with st.container(), contextlib.suppress(InputError):  # What is missing is said at the button.
        ready, measure = aim(chain)
        proposed = proposed_name(ready, replace(measure, levels=(Level(FUNDED, 0, **{kind.effect or "cuts": 1}),)))
        _effect(ready, measure, Level(FUNDED, 0, **effect()))
    name = form.text("Name of the measure", placeholder=proposed)

    def build(model: SupplyChain) -> SupplyChain:
        ready, measure = aim(model)
        levels = (Level(FUNDED, **costs(), **effect()),)
        return edits.add_measure(ready, replace(measure, name=name(), levels=levels, ready_months=months()))

    form.submit("Add this measure", build, partial(_select, -1))


def _ask_effect(form: Form, effect: str, blocked: str = "") -> Callable[[], dict[str, Any]]:
    if not effect:
        return dict
    field = field_named(Level, effect)
    if field.kind is CHANCE:
        read = form.chance(field.box, placeholder=blocked and f"The share of {blocked} that it stops")
    else:
        read = form.figure(field)
    return lambda: {effect: read()}


def _ask_costs(form: Form) -> Callable[[], dict[str, Any]]:
    left, right = st.columns(2)
    with left:
        cost = form.amount("One-off cost")
    with right:
        yearly = form.amount("Yearly cost, if any", optional=True)
    return lambda: {"cost": cost(), "yearly": yearly() or None}


def _select(place: int, chain: SupplyChain) -> None:
    session().memory[SELECTED] = chain.measures[place].name


def _effect(chain: SupplyChain, measure: Measure, level: Level) -> None:
    notice([f"With it, {effect_text(chain, measure, level)}."])


def _selected(chain: SupplyChain, measure: Measure) -> None:
    name = measure.name
    say(f"{description(chain, measure)}.", "strong")
    boxes.name_box(name)
    if measure.opens and not measure.customers:
        boxes.name_box(measure.opens, "The supplier's name")
    boxes.review_box(name)
    for level in measure.levels:
        _level(chain, measure, level)
    measure_terms.show(chain, measure)
    boxes.field_boxes(measure, name, partial(edit, edits.update_measure, name), numbers=False)
    if measure.opens:
        with st.expander("Let it supply more customers", key="serve-more", on_change="rerun"):
            _serve_more(chain, measure)
    else:
        with st.expander("Add a level", key="add-level", on_change="rerun"):
            _new_level(chain, name)
        with st.expander("Change what it is", key="redirect", on_change="rerun"):
            _redirect(chain, name)
    with st.container(horizontal=True):
        key = session().drafts.key("remove", name)
        once("Remove this measure", key, lambda: edit(edits.remove_measure, name), icon=":material/delete:")
        if measure.opens:
            label = "Remove it with its links" if measure.customers else "Remove it with its supplier"
            once(label, f"{key}-opened", lambda: edit(second_sources.withdraw, name))


def _serve_more(chain: SupplyChain, measure: Measure) -> None:
    form, upstream = Form("the further customers", measure.name), chain.upstream_of(measure.opens)
    others = (p.name for p in chain.downstream_order if p.name not in upstream and measure.opens not in p.suppliers)
    if needs := choose_needs(form, chain, others):
        form.submit("Add these customers", lambda model: second_sources.serve_more(model, measure.name, needs))


def _level(chain: SupplyChain, measure: Measure, level: Level) -> None:
    change = partial(edit, edits.update_level, measure.name, level.name)
    several, suffix = len(measure.levels) > 1, f"-{measure.levels.index(level)}"
    named = several or level.name != FUNDED
    # A stockpile that came from a model without time keeps its chance until it is given days.
    effects = {level.effect, *["days"] * (measure.against == INPUT)} if not measure.opens else set()
    fields = [field for field in boxes.boxed(level, numbers=True) if field.kind is COST or field.name in effects]
    columns = iter(st.columns(named + len(fields), vertical_alignment="bottom"))
    if named:
        with next(columns):
            text_field("Level", f"level{suffix}", level.name, lambda text: change(name=text.strip()), measure.name)
    for field, column in zip(fields, columns, strict=True):
        with column:
            boxes.field_box(level, field, measure.name, change, suffix)
    with st.container(horizontal=True, vertical_alignment="center"):
        _effect(chain, measure, level)
        if several:
            key = session().drafts.key(f"remove{suffix}", measure.name)
            once("Remove level", key, partial(edit, edits.remove_level, measure.name, level.name))


def _new_level(chain: SupplyChain, name: str) -> None:
    form = Form("the new level", name)
    say("Levels are sizes of one measure, such as 30 or 90 days of stock. At most one is funded.", "muted")
    unnamed = chain.states_of(name) == (FUNDED,)
    present = form.required("Name of the level that it has now", placeholder="Such as 30 days") if unnamed else None
    title, effect = (
        form.required("Name of the new level"),
        _ask_effect(form, chain.measure_by_name[name].levels[-1].effect),
    )
    costs = _ask_costs(form)

    def build(model: SupplyChain) -> SupplyChain:
        if present:
            model = edits.update_level(model, name, FUNDED, name=present())
        return edits.add_level(model, name, Level(title(), **costs(), **effect()))

    form.submit("Add this level", build)


def _redirect(chain: SupplyChain, name: str) -> None:
    form = Form("the new kind", name)
    kinds, is_stock = kinds_for(chain), chain.measure_by_name[name].levels[0].effect == "days"
    title = form.choice(
        "What it is", [t for t, kind in kinds.items() if kind.effect and (kind.effect == "days") == is_stock]
    )

    def build(aim: Aim, model: SupplyChain) -> SupplyChain:
        ready, like = aim(model)
        return edits.redirect_measure(ready, name, like, kinds[title].effect)

    if title and (aim := kinds[title].ask(form, chain)):
        say("It keeps its cost, how much it helps, and a name that you gave it. Check that they still fit.", "muted")
        place = list(chain.measure_by_name).index(name)
        form.submit("Change it", partial(build, aim), partial(_select, place))
