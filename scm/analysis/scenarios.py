"""Kept scenarios side by side, and a what-if against the baseline."""

from dataclasses import dataclass

from scm.analysis.figures import Entry, Figures, Money, Risk, change_of, risk_of
from scm.analysis.plans import Effect, baseline_of, effect_of, plan_text
from scm.model import Scenario, SupplyChain
from scm.text import listing


@dataclass(frozen=True)
class Compared:
    """A scenario that an edit has outdated has `problems` and no effect."""

    scenario: Scenario
    effect: Effect | None
    problems: tuple[str, ...]


def scenario_problems(chain: SupplyChain, scenario: Scenario) -> tuple[str, ...]:
    both = [f"{name} is both funded and shocked." for name in scenario.plan if name in scenario.shocks]
    return (*chain.plan_problems(scenario.plan, paid=True), *chain.plan_problems(scenario.shocks), *both)


def compare(chain: SupplyChain) -> list[Compared]:
    """Doing nothing, and then each kept scenario."""
    found = []
    for scenario in (Scenario("No action (baseline)"), *chain.scenarios):
        problems = scenario_problems(chain, scenario)
        found.append(Compared(scenario, None if problems else effect_of(chain, scenario), problems))
    return found


def scenario_figures(chain: SupplyChain) -> Figures:
    rows: list[list[Entry]] = []
    for entry in compare(chain):
        scenario, effect = entry.scenario, entry.effect
        if effect is None:
            rows.append([scenario.name, None, None, None, f"No longer valid: {' '.join(entry.problems)}", ""])
            continue
        change = change_of(chain, effect.outcome.risk - baseline_of(chain).outcome.risk)
        shocks = listing([f"{name} {state}" for name, state in scenario.shocks.items()], 50)
        cost = Money(effect.cost, chain.currency)
        rows.append([scenario.name, effect.risk, change, cost, plan_text(chain, scenario.plan, 50), shocks])
    return Figures(["Scenario", "Risk", "Against the baseline", "Cost", "Funded", "Shocks"], rows)


def distribution_figures(chain: SupplyChain, effect: Effect) -> Figures:
    before, after = (found.outcome.marginals[chain.target] for found in (baseline_of(chain), effect))
    rows: list[list[Entry]] = [
        [
            state,
            risk_of(chain, before[state]),
            risk_of(chain, after[state]),
            change_of(chain, after[state] - before[state]),
        ]
        for state in before
    ]
    return Figures([f"State of {chain.target}", "Baseline", "What-if", "Change"], rows)


def ripple_figures(chain: SupplyChain, scenario: Scenario) -> Figures:
    """Everyone's chance of disruption, those who change most first."""
    before, after = baseline_of(chain).outcome, effect_of(chain, scenario).outcome
    changes = {name: after.disruption(name) - before.disruption(name) for name in chain.by_name}
    rows: list[list[Entry]] = [
        [
            name,
            chain.echelon_name(chain[name].echelon),
            *(Risk(outcome.disruption(name), outcome.intervals.get(name)) for outcome in (before, after)),
            change_of(chain, changes[name]),
            "funded" if name in scenario.plan else "shocked" if name in scenario.shocks else "",
        ]
        for name in sorted(changes, key=lambda name: -round(abs(changes[name]), 12))
    ]
    return Figures(["Participant", "Echelon", "Chance of disruption before", "After", "Change", "Forced"], rows)
