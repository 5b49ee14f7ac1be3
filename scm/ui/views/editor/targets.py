"""Whose risk matters, and what their disruption costs."""

from dataclasses import replace

import streamlit as st

from scm.formats import typed
from scm.model import SupplyChain
from scm.model.edits import targets as edits
from scm.narrative.overview import same_period_text, targets_text
from scm.ui.tab.session import session
from scm.ui.views.editor.changes import edit
from scm.ui.views.editor.forms import Form
from scm.ui.views.editor.grids import EditableGrid
from scm.ui.widgets import amounts
from scm.ui.widgets.display import say
from scm.ui.widgets.inputs import action, text_field, tied


def show() -> None:
    chain = session().chain
    plain = not (chain.further_targets or chain.greatest_loss)
    if plain:
        chosen = tied("target", chain.target, lambda name: edit(replace, target=name), chain.by_name)
        st.selectbox("Target: whose risk matters", **chosen)
    with st.expander("Several targets, and the money at stake", expanded=not plain):
        say(targets_text(chain))
        _choose(chain)
        if chain.greatest_loss:
            _losses(chain)
        else:
            _first_losses(chain)
        if chain.timed or chain.years:
            return
        text_field(
            "Period",
            "period",
            chain.period,
            lambda text: edit(replace, period=text.strip()),
            owner="",
            placeholder="Such as year",
        )
        say(same_period_text(chain), "muted")


def _choose(chain: SupplyChain) -> None:
    form = Form("the new target")
    left, right = st.columns(2)
    with left:
        others = [p.name for p in reversed(chain.downstream_order) if p.name not in chain.target_weights]
        if added := form.choice("Add a target", others):
            loss = form.amount(chain.objective.words.own_loss) if chain.greatest_loss else lambda: None
            if chain[added].costs:
                say(
                    "A target is never funded, so its costs will not be used. Measures can still protect it.",
                    "muted",
                )
            form.submit("Make it a target", lambda model: edits.add_target(model, added, loss()))
    with right:
        form = Form("the target to drop")
        if chain.further_targets and (removed := form.choice("Drop a target", chain.targets)):
            say(f"It stays in the chain{', but its losses go' if chain.greatest_loss else ''}.", "muted")
            form.submit("Drop this target", lambda model: edits.remove_target(model, removed))


def _first_losses(chain: SupplyChain) -> None:
    form = Form("the losses")
    if chain.further_targets:
        say("With no losses, the targets count equally. Give one figure to start all from, then each its own.", "muted")
    loss = form.amount(chain.objective.words.every_loss)
    form.submit("Count losses in money", lambda model: edits.set_all_losses(model, loss()))


def _losses(chain: SupplyChain) -> None:
    unit = f", in {chain.currency}" if chain.currency else ""
    say(
        chain.objective.words.loss_grid.format(unit=unit),
        "muted",
    )
    EditableGrid(
        "the losses",
        typed.loss_grid,
        lambda model, rows: typed.with_losses(model, rows, session().decimal),
        lambda model, owner: bool(model.greatest_loss),
    ).show()
    amounts.decimal_choice()
    action("Remove all losses", "no-losses", lambda: edit(edits.set_all_losses, None), icon=":material/delete:")
