"""Conditions on the search for the best plan: shocks, and options that are required or ruled out."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from scm.errors import InputError
from scm.model import Constraints, Plan
from scm.narrative.actions import constraints_text
from scm.ui.tab.session import session
from scm.ui.widgets.display import notice
from scm.ui.widgets.inputs import show_problems, tied

Pair = tuple[str, str]


def banner() -> None:
    tab = session()
    with st.container(horizontal=True, vertical_alignment="center"):
        if tab.view.constraints:
            notice([constraints_text(tab.chain, tab.view.constraints)], "warning")
            st.button("Clear conditions", on_click=lambda: tab.change_view(constraints=Constraints()))


def editor() -> None:
    tab = session()
    panel = st.expander(
        "Conditions: assume a shock, require or rule out an option", key="conditions", on_change="rerun"
    )
    if not panel.open:
        return
    chain = tab.chain
    others = [p.name for p in chain.downstream_order if p.name not in chain.target_weights]
    for_sale = [name for name in (*chain.measure_by_name, *others) if chain.for_sale(name)]
    shocks = [(name, state) for name in (*chain.hazard_by_name, *others) for state in reversed(chain.states_of(name))]
    with panel:
        _pairs("Assume these shocks", "shocks", shocks)
        _pairs("Require: fund in every plan", "pinned", [(n, state) for n in for_sale for state in chain.for_sale(n)])
        excluded = list(tab.view.constraints.excluded)
        names = list(dict.fromkeys([*for_sale, *excluded]))
        st.multiselect(
            "Rule out: never fund", **tied("excluded", excluded, lambda chosen: _set("excluded", tuple(chosen)), names)
        )
        show_problems("excluded")


def _pairs(label: str, field: str, options: list[Pair]) -> None:
    chosen = list(getattr(session().view.constraints, field).items())
    options = list(dict.fromkeys([*options, *chosen]))
    st.multiselect(label, format_func=": ".join, **tied(field, chosen, partial(_set_plan, field), options))
    show_problems(field)


def _set_plan(field: str, pairs: Iterable[Pair]) -> None:
    _set(field, Plan(pairs))


def _set(field: str, value: object) -> None:
    tab = session()
    changes: dict[str, Any] = {field: value}
    constraints = replace(tab.view.constraints, **changes)
    if problems := constraints.problems(tab.chain):
        raise InputError(*problems)
    tab.change_view(constraints=constraints)
