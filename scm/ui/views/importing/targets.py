"""Whose risk matters in an upload and, in a network from another program, which state is the worst."""

from dataclasses import replace

import streamlit as st

from scm.formats.reading import Reading
from scm.model import Plan, SupplyChain
from scm.ui.views.importing.upload import Upload
from scm.ui.widgets.inputs import remembered
from scm.ui.work.upload_reader import Preview


def with_target(upload: Upload, reading: Reading, network: bool) -> Preview | None:
    """The preview, once the target is settled. None while it is being read."""
    result = upload.read(reading)
    if not result or upload.outdated:
        return result
    chain, given, targets = result.chain, None, result.survey.targets
    if network and chain:
        given = chain.target
        targets = tuple(dict.fromkeys([given, *chain.by_name]))
    if chain and result.figures and chain.further_targets:
        alone = st.selectbox(
            "The targets: whose risk matters?",
            format_func=lambda name: f"{name} alone" if name else "All of them together",
            **remembered(f"targets-{upload.id}", "", ["", *chain.targets]),
        )
        return upload.read(replace(reading, target=alone)) if alone else result
    if targets:
        target = st.selectbox("The target: whose risk matters?", targets, key=f"target-{upload.id}")
        if target != given:
            reading = replace(reading, target=target)
            result = upload.read(reading)
    if network and result and result.chain and (worst := _worst_states(result.chain, upload.id)):
        return upload.read(reading, worst)
    return result


def _worst_states(chain: SupplyChain, upload: str) -> Plan:
    """Other programs list states in any order. These are the worst ones that are not listed last."""
    states, others = chain[chain.target].states, [name for name in chain.by_name if name != chain.target]
    left, right = st.columns(2)
    worst = left.selectbox(
        "The target's worst state", states, index=len(states) - 1, key=f"worst-{upload}-{chain.target}"
    )
    backwards = right.multiselect(
        "Others whose states are listed worst first",
        others,
        format_func=lambda name: f"{name}: {', '.join(chain[name].states)}",
        key=f"backwards-{upload}-{chain.target}",
    )
    chosen = {name: chain[name].states[0] for name in backwards} | {chain.target: worst}
    return Plan((name, state) for name, state in chosen.items() if state != chain[name].states[-1])
