"""Adding a measure, and everything about the selected one."""

import contextlib
from dataclasses import replace
from functools import partial

import streamlit as st

from scm.errors import InputError
from scm.model import Level, Measure, SupplyChain
from scm.model.edits import measures as edits
from scm.model.edits.participants import remove_participant
from scm.model.edits.proposed_names import proposed_name
from scm.model.kinds import COST
from scm.model.policy import FUNDED
from scm.narrative.measures import description, effect_text
from scm.narrative.overview import same_period_text
from scm.narrative.tables import ResultTable
from scm.text import listing, money
from scm.ui.tab.session import session
from scm.ui.views.editor import boxes
from scm.ui.views.editor.changes import edit
from scm.ui.views.editor.forms import Form
from scm.ui.views.editor.measure_kinds import KINDS, Aim
from scm.ui.widgets.display import notice, say, table
from scm.ui.widgets.inputs import action, remembered, text_field

SELECTED, HELPS = "selected-measure", "How much it helps (%)"


def show() -> None:
    chain, form = session().chain, Form("new-measure")
    if not chain.measures:
        say("A measure is something to buy that helps in part, such as a stockpile or a second supplier.", "muted")
    if title := form.choice("Add a measure", KINDS, placeholder="Choose what it is"):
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
                description(chain, m),
                listing([money(cost, chain.currency) for cost in chain.for_sale(m.name).values()], word="or"),
            )
            for m in chain.measures
        ]
        table(ResultTable(["Measure", "What it is", "Cost"], rows))


def _new(chain: SupplyChain, form: Form, title: str) -> None:
    kind = KINDS[title]
    say(kind.examples, "muted")
    if not (aim := kind.ask(form, chain)):
        return
    cost = form.amount("Cost", help=same_period_text(chain) if chain.greatest_loss else None)
    cuts = form.chance(HELPS, placeholder=f"The share of {kind.blocked} that it stops") if kind.blocked else lambda: 1.0
    proposed = ""
    with st.container(), contextlib.suppress(InputError):  # What is missing is said at the button.
        ready, measure = aim(chain)
        proposed = proposed_name(ready, measure)
        _effect(ready, measure, Level(FUNDED, 0, cuts()))
    name = form.text("Name of the measure", placeholder=proposed)

    def build(model: SupplyChain) -> SupplyChain:
        ready, measure = aim(model)
        return edits.add_measure(ready, replace(measure, name=name(), levels=(Level(FUNDED, cost(), cuts()),)))

    form.submit("Add this measure", build, partial(_select, -1))


def _select(place: int, chain: SupplyChain) -> None:
    session().memory[SELECTED] = chain.measures[place].name


def _effect(chain: SupplyChain, measure: Measure, level: Level) -> None:
    notice([f"With it, {effect_text(chain, measure, level)}."])


def _selected(chain: SupplyChain, measure: Measure) -> None:
    name = measure.name
    say(f"{description(chain, measure)}.", "strong")
    boxes.name_box(name, SELECTED)
    boxes.review_box(name)
    for level in measure.levels:
        _level(chain, measure, level)
    boxes.field_boxes(measure, name, partial(edit, edits.update_measure, name), numbers=False)
    if not measure.opens:
        with st.expander("Add a level", key="add-level", on_change="rerun"):
            _new_level(chain, name)
        with st.expander("Change what it is", key="redirect", on_change="rerun"):
            _redirect(chain, name)
    with st.container(horizontal=True):
        action(
            "Remove this measure", "remove-measure", lambda: edit(edits.remove_measure, name), icon=":material/delete:"
        )
        if measure.opens:
            action("Remove it with its supplier", "remove-opened", lambda: edit(remove_participant, measure.opens))


def _level(chain: SupplyChain, measure: Measure, level: Level) -> None:
    change = partial(edit, edits.update_level, measure.name, level.name)
    several, key = len(measure.levels) > 1, f"{measure.name}-{measure.levels.index(level)}"
    named = several or level.name != FUNDED
    fields = [field for field in boxes.boxed(level, numbers=True) if field.kind is COST or not measure.opens]
    columns = iter(st.columns(named + len(fields)))
    if named:
        with next(columns):
            text_field("Level", f"level-{key}", level.name, lambda text: change(name=text.strip()))
    for field, column in zip(fields, columns, strict=True):
        with column:
            boxes.field_box(level, field, key, change)
    with st.container(horizontal=True, vertical_alignment="center"):
        _effect(chain, measure, level)
        if several:
            action("Remove level", f"drop-{key}", partial(edit, edits.remove_level, measure.name, level.name))


def _new_level(chain: SupplyChain, name: str) -> None:
    form = Form(f"new-level-{name}")
    say("Levels are sizes of one measure, such as 30 or 90 days of stock. At most one is bought.", "muted")
    unnamed = chain.states_of(name) == (FUNDED,)
    present = form.required("Name of the level that it has now", placeholder="Such as 30 days") if unnamed else None
    title, cost = form.required("Name of the new level"), form.amount("Cost of the level")
    cuts = form.chance("How much the level helps (%)")

    def build(model: SupplyChain) -> SupplyChain:
        if present:
            model = edits.update_level(model, name, FUNDED, name=present())
        return edits.add_level(model, name, Level(title(), cost(), cuts()))

    form.submit("Add this level", build)


def _redirect(chain: SupplyChain, name: str) -> None:
    form = Form(f"redirect-{name}")
    title = form.choice("What it is", [title for title, kind in KINDS.items() if kind.blocked])

    def build(aim: Aim, model: SupplyChain) -> SupplyChain:
        ready, like = aim(model)
        return edits.redirect_measure(ready, name, like)

    if title and (aim := KINDS[title].ask(form, chain)):
        say("It keeps its cost, how much it helps, and a name that you gave it. Check that they still fit.", "muted")
        place = list(chain.measure_by_name).index(name)
        form.submit("Change it", partial(build, aim), partial(_select, place))
