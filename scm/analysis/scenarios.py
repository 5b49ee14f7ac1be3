"""Kept scenarios side by side, and a what-if against the baseline."""

from dataclasses import dataclass

from scm.analysis.figures import (
    Entry,
    Figures,
    Money,
    Risk,
    chance_change_of,
    chance_of,
    change_of,
    outcome_heading,
    outcome_name,
    told_apart,
)
from scm.analysis.gains import gains, gains_figures, largest, targets_figures
from scm.analysis.plans import Effect, baseline_of, effect_of, plan_text, reference_of
from scm.analysis.ties import leaders, names_text, tie_mark
from scm.model import Plan, Scenario, SupplyChain
from scm.text import listing, quoted, shortened
from scm.tolerances import SAME_RISK


@dataclass(frozen=True)
class Compared:
    """A scenario that an edit has outdated has `problems` and no effect."""

    scenario: Scenario
    effect: Effect | None
    problems: tuple[str, ...]


def scenario_problems(chain: SupplyChain, scenario: Scenario) -> tuple[str, ...]:
    both = [f"{name} is both funded and shocked." for name in scenario.plan if name in scenario.shocks]
    return (*chain.plan_problems(scenario.plan, paid=True), *chain.plan_problems(scenario.shocks), *both)


def shocks_text(shocks: Plan, most: int = 50) -> str:
    return listing([f"{name} {state}" for name, state in shocks.items()], most)


def compare(chain: SupplyChain) -> list[Compared]:
    """The kept scenarios, grouped by their shocks. Each group starts with doing nothing under those shocks."""
    groups: dict[frozenset[tuple[str, str]], list[Scenario]] = {frozenset(): [Scenario("No action (baseline)")]}
    outdated = []
    for scenario in chain.scenarios:
        if problems := scenario_problems(chain, scenario):
            outdated.append(Compared(scenario, None, problems))
        else:
            groups.setdefault(frozenset(scenario.shocks.items()), []).append(scenario)
    found = []
    for group in groups.values():
        if all(scenario.plan for scenario in group):
            group.append(Scenario(f"No action, {shocks_text(group[0].shocks, 2)}", shocks=group[0].shocks))
        found += [Compared(s, effect_of(chain, s), ()) for s in sorted(group, key=lambda scenario: bool(scenario.plan))]
    return found + outdated


def compared_risks(chain: SupplyChain) -> dict[Scenario, Risk]:
    """The scenarios that are still valid."""
    risks = {entry.scenario: entry.effect.risk for entry in compare(chain) if entry.effect}
    return dict(zip(risks, told_apart(*risks.values()), strict=True))


def scenarios_finding(chain: SupplyChain) -> str:
    """The plan that takes most off the risk that it faces or, where nothing is funded, the worst shock."""
    valid = list(compared_risks(chain))
    plans = [scenario for scenario in valid if scenario.plan]

    def change(scenario: Scenario) -> float:
        return effect_of(chain, scenario).outcome.risk - reference_of(chain, scenario).outcome.risk

    first = leaders((s, -change(s) if plans else abs(change(s))) for s in plans or valid)
    chosen = first[0]
    if plans and change(chosen) >= -SAME_RISK:
        return f"No plan here lowers the {outcome_name(chain)} that it faces"
    before, after = told_apart(reference_of(chain, chosen).risk, effect_of(chain, chosen).risk)
    if abs(change(chosen)) <= SAME_RISK:
        return f"No scenario moves the {outcome_name(chain)} from {before.figure}"
    if first[1:]:
        names, size = (
            names_text([quoted(shortened(s.name, 18)) for s in first], "and"),
            change_of(chain, change(chosen)).size,
        )
        by = f"by {'an estimated ' if after.interval else ''}{size}"
        return f"{names} each {'lower' if plans else 'move'} the {outcome_name(chain)} {by}{tie_mark(first)}"
    under = " under its shocks" if plans and chosen.shocks else ""
    risk = f"{'estimated ' if after.interval else ''}{outcome_name(chain)}{under}"
    verb = "lowers" if change(chosen) < 0 else "raises"
    return f'"{shortened(chosen.name, 40)}" {verb} the {risk} from {before.figure} to {after.figure}'


def scenario_figures(chain: SupplyChain) -> Figures:
    rows: list[list[Entry]] = []
    risks = compared_risks(chain)
    for entry in compare(chain):
        scenario, effect = entry.scenario, entry.effect
        if effect is None:
            rows.append([scenario.name, None, None, None, f"No longer valid: {' '.join(entry.problems)}", ""])
            continue
        change = change_of(chain, effect.outcome.risk - baseline_of(chain, scenario.shocks).outcome.risk)
        figures = risks[scenario], change if scenario.plan else None, Money(effect.cost, chain.currency)
        rows.append([scenario.name, *figures, plan_text(chain, scenario.plan, 50), shocks_text(scenario.shocks)])
    against = "Against no action" + (", same shocks" if any(scenario.shocks for scenario in risks) else "")
    return Figures(["Scenario", outcome_heading(chain), against, "Cost", "Funded", "Shocks"], rows)


def reference_name(scenario: Scenario) -> str:
    return "No action, same shocks" if scenario.plan and scenario.shocks else "Baseline"


def outcome_figures(chain: SupplyChain, scenario: Scenario) -> Figures:
    """One target's distribution. With several, the targets are compared under shocks, or else in "Who gains"."""
    if not chain.further_targets:
        return distribution_figures(chain, scenario)
    if scenario.plan:
        return Figures([], [])
    if scenario.shocks:
        return gains_figures(chain, largest(gains(chain, scenario)), remarks=False)
    return targets_figures(chain, baseline_of(chain).outcome)


def distribution_figures(chain: SupplyChain, scenario: Scenario) -> Figures:
    before, after = (of(chain, scenario).outcome.marginals[chain.target] for of in (reference_of, effect_of))
    rows: list[list[Entry]] = [
        [
            state,
            *told_apart(chance_of(chain, before[state]), chance_of(chain, after[state])),
            chance_change_of(chain, after[state] - before[state]),
        ]
        for state in before
    ]
    return Figures([f"State of {chain.target}", reference_name(scenario), "What-if", "Change"], rows)


def ripple_figures(chain: SupplyChain, scenario: Scenario) -> Figures:
    """Everyone's chance of disruption, those who change most first."""
    before, after = reference_of(chain, scenario).outcome, effect_of(chain, scenario).outcome
    changes = {name: after.disruption(name) - before.disruption(name) for name in chain.by_name}
    rows: list[list[Entry]] = [
        [
            name,
            chain.echelon_name(chain[name].echelon),
            *told_apart(*(Risk(outcome.disruption(name), outcome.intervals.get(name)) for outcome in (before, after))),
            chance_change_of(chain, changes[name]),
            "funded" if name in scenario.plan else "shocked" if name in scenario.shocks else "",
        ]
        for name in sorted(changes, key=lambda name: -round(abs(changes[name]) / SAME_RISK))
    ]
    start = "with the shocks alone" if scenario.plan and scenario.shocks else "before"
    return Figures(["Participant", "Echelon", f"Chance of disruption {start}", "After", "Change", "Forced"], rows)
