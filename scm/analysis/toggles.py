"""Changing one participant in a what-if."""

from typing import NamedTuple

from scm.errors import InputError
from scm.model import Scenario, SupplyChain
from scm.text import money


class Setting(NamedTuple):
    """What is done to a participant: nothing, a state that is paid for, or a shock."""

    kind: str = "free"
    state: str = ""


def settings_for(chain: SupplyChain, name: str) -> dict[Setting, str]:
    """Everything that can be done to a participant, in words."""
    costs, states = chain.for_sale(name), chain[name].states
    return {
        Setting(): "Left alone",
        **{
            Setting("fund", s): f"Fund: hold it {s}, for {money(costs[s], chain.currency)}"
            for s in states
            if s in costs
        },
        **{Setting("shock", s): f"Shock: it is {s}, at no cost" for s in reversed(states)},
    }


def setting_of(scenario: Scenario, name: str) -> Setting:
    if name in scenario.shocks:
        return Setting("shock", scenario.shocks[name])
    return Setting("fund", scenario.plan[name]) if name in scenario.plan else Setting()


def with_setting(scenario: Scenario, name: str, setting: Setting) -> Scenario:
    plans = {"fund": scenario.plan.without(name), "shock": scenario.shocks.without(name)}
    if setting.kind in plans:
        plans[setting.kind] |= {name: setting.state}
    return Scenario("", *plans.values())


def after_click(chain: SupplyChain, scenario: Scenario, name: str, kind: str) -> Scenario:
    """Each click moves on to the next state of this kind, and the last one releases the participant."""
    if name == chain.target:
        raise InputError(f"{name} is the target, and its state cannot be forced.")
    cycle = [s for s in settings_for(chain, name) if s.kind == kind and s != ("shock", chain[name].states[0])]
    now = setting_of(scenario, name)
    if not cycle and now == Setting():
        raise InputError(f"{name} is beyond control, so it cannot be funded. It can be shocked.")
    following = cycle[cycle.index(now) + 1 :] if now in cycle else cycle
    return with_setting(scenario, name, following[0] if following else Setting())
