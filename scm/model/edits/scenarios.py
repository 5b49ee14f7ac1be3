"""Keeping and dropping scenarios."""

from dataclasses import replace

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.plan import Scenario


def keep_scenario(chain: SupplyChain, scenario: Scenario) -> SupplyChain:
    if any(kept.name == scenario.name for kept in chain.scenarios):
        raise InputError(f'There is already a scenario called "{scenario.name}". Delete it, or choose another name.')
    return replace(chain, scenarios=(*chain.scenarios, scenario))


def drop_scenario(chain: SupplyChain, name: str) -> SupplyChain:
    return replace(chain, scenarios=tuple(kept for kept in chain.scenarios if kept.name != name))
