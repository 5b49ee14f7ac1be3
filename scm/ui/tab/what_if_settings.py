"""Changing a participant, a measure or a hazard in a what-if."""

from collections.abc import Iterable
from typing import NamedTuple

from scm.currency import money
from scm.errors import InputError
from scm.model import Plan, Scenario, Stop, SupplyChain
from scm.model.stops import usual_stop
from scm.text import listing

FIRST_DAYS = 180


class Setting(NamedTuple):
    """What is done to a participant: nothing, a state that is paid for, or a shock."""

    kind: str = "free"
    state: str = ""


def settings_for(chain: SupplyChain, name: str) -> dict[Setting, str]:
    """Everything that can be done to a participant, in words."""
    costs, states = chain.for_sale(name), chain[name].states
    return {
        Setting(): "Left alone",
        **{Setting("fund", s): f"Fund: keep it {s}, for {money(costs[s], chain.money)}" for s in states if s in costs},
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
    return Scenario("", plans["fund"], plans["shock"])


def with_measures(chain: SupplyChain, scenario: Scenario, chosen: Iterable[tuple[str, str]]) -> Scenario:
    """These measures and no others. Of two levels of one measure, the later counts."""
    measures = Plan(chosen)
    return Scenario("", scenario.plan.without(*chain.measure_by_name) | measures, scenario.shocks.without(*measures))


def with_hazards(chain: SupplyChain, scenario: Scenario, chosen: Iterable[tuple[str, str]]) -> Scenario:
    return Scenario("", scenario.plan, scenario.shocks.without(*chain.hazard_by_name) | Plan(chosen))


def after_click(chain: SupplyChain, scenario: Scenario, name: str, kind: str) -> Scenario:
    """Each click moves on to the next state of this kind, and the last one releases it.

    A hazard can only strike, and a measure only be funded. Funding a supplier that is not yet available brings it in.
    """
    measures = [measure for measure in chain.measures if name in measure.participants]
    if kind == "fund":
        name = next((measure.name for measure in measures if measure.opens and not measure.customers), name)
    if name in chain.target_weights:
        raise InputError(*chain.plan_problems({name: ""}))
    if name in chain.measure_by_name or (kind == "fund" and name in chain.by_name):
        cycle = [Setting("fund", state) for state in chain.states_of(name) if state in chain.for_sale(name)]
    else:
        cycle = [Setting("shock", state) for state in reversed(chain.states_of(name)[1:])]
    now = setting_of(scenario, name)
    if not cycle and now == Setting():
        if measures:
            names = listing([measure.name for measure in measures], word="or")
            raise InputError(f"{name} cannot be funded outright. To help it, switch on {names}.")
        why = "has no cost and no measure of its own" if chain.measures else "has no cost"
        raise InputError(f"{name} {why}, so it cannot be funded. It can be shocked.")
    following = cycle[cycle.index(now) + 1 :] if now in cycle else cycle
    return with_setting(scenario, name, following[0] if following else Setting())


def stop_after_click(stop: Stop, name: str) -> Stop | None:
    """A click adds a name to the stop, and another takes it out. Without any name there is no stop."""
    names = tuple(other for other in stop.names if other != name) if name in stop.names else (*stop.names, name)
    return stop._replace(names=names) if names else None


def first_stop(chain: SupplyChain, name: str) -> Stop:
    """A hazard starts at its own mean length and depth, as in the table of hazards."""
    hazard = chain.hazard_by_name.get(name)
    return usual_stop(hazard) if hazard and hazard.length else Stop((name,), FIRST_DAYS)
