"""Kept scenarios side by side, and a what-if against the baseline."""

from dataclasses import dataclass

from scm.analysis.dependence import opened_late, unopened
from scm.analysis.gains import gains
from scm.analysis.plans import Effect, baseline_of, effect_of, reference_of
from scm.analysis.ties import leaders
from scm.model import Plan, Scenario, SupplyChain
from scm.model.stops import problems_of
from scm.narrative.actions import plan_text
from scm.narrative.gains import gains_table, largest, targets_table
from scm.narrative.quantities import (
    Money,
    Risk,
    chance_change_of,
    chance_of,
    change_of,
    disruption_of,
    risk_of,
    told_apart,
)
from scm.narrative.tables import Entry, ResultTable
from scm.narrative.ties import names_text, tie_mark
from scm.text import listing, months_text, quoted, shortened
from scm.tolerances import SAME_RISK


@dataclass(frozen=True)
class Compared:
    """A scenario that an edit has outdated has `problems` and no effect."""

    scenario: Scenario
    effect: Effect | None
    problems: tuple[str, ...]


def scenario_problems(chain: SupplyChain, scenario: Scenario) -> tuple[str, ...]:
    stop = problems_of(chain, scenario.stop) if scenario.stop else []
    both = [f"{name} is both funded and shocked." for name in scenario.plan if name in scenario.shocks]
    return (*chain.plan_problems(scenario.plan, paid=True), *chain.plan_problems(scenario.shocks), *both, *stop)


def saved_stops(chain: SupplyChain) -> list[Scenario]:
    """The valid scenarios that have a stop. They are about one event, so they are not compared with average years."""
    return [scenario for scenario in chain.scenarios if scenario.stop and not scenario_problems(chain, scenario)]


def shocks_text(shocks: Plan, most: int = 50) -> str:
    return listing([f"{name} {state}" for name, state in shocks.items()], most)


def compare(chain: SupplyChain) -> list[Compared]:
    """The kept scenarios, grouped by their shocks. Each group starts with doing nothing under those shocks."""
    groups: dict[frozenset[tuple[str, str]], list[Scenario]] = {frozenset(): [Scenario("No action (baseline)")]}
    outdated = []
    for scenario in chain.scenarios:
        if problems := scenario_problems(chain, scenario):
            outdated.append(Compared(scenario, None, problems))
        elif not scenario.stop:
            groups.setdefault(frozenset(scenario.shocks.items()), []).append(scenario)
    found = []
    for group in groups.values():
        if all(scenario.plan for scenario in group):
            group.append(Scenario(f"No action, {shocks_text(group[0].shocks, 2)}", shocks=group[0].shocks))
        found += [Compared(s, effect_of(chain, s), ()) for s in sorted(group, key=lambda scenario: bool(scenario.plan))]
    return found + outdated


def compared_risks(chain: SupplyChain) -> dict[Scenario, Risk]:
    """The scenarios that are still valid."""
    risks = {entry.scenario: risk_of(chain, entry.effect.risk) for entry in compare(chain) if entry.effect}
    return dict(zip(risks, told_apart(*risks.values()), strict=True))


def scenarios_finding(chain: SupplyChain) -> str:
    """The plan that takes most off the risk that it faces or, where nothing is funded, the worst shock."""
    valid = list(compared_risks(chain))
    plans = [scenario for scenario in valid if scenario.plan]

    def change(scenario: Scenario) -> float:
        return effect_of(chain, scenario).risk - reference_of(chain, scenario).risk

    first = leaders((s, -change(s) if plans else abs(change(s))) for s in plans or valid)
    chosen = first[0]
    if plans and change(chosen) >= -SAME_RISK:
        return f"No plan here lowers the {chain.objective.name} that it faces"
    before, after = told_apart(*(risk_of(chain, of(chain, chosen).risk) for of in (reference_of, effect_of)))
    if abs(change(chosen)) <= SAME_RISK:
        return f"No scenario moves the {chain.objective.name} from {before.short}"
    if first[1:]:
        names, size = (
            names_text([quoted(shortened(s.name, 18)) for s in first], "and"),
            change_of(chain, change(chosen)).size,
        )
        by = f"by {'an estimated ' if after.interval else ''}{size}"
        return f"{names} each {'lower' if plans else 'move'} the {chain.objective.name} {by}{tie_mark(first)}"
    under = " under its shocks" if plans and chosen.shocks else ""
    risk = f"{'estimated ' if after.interval else ''}{chain.objective.name}{under}"
    verb = "lowers" if change(chosen) < 0 else "raises"
    return f'"{shortened(chosen.name, 40)}" {verb} the {risk} from {before.short} to {after.short}'


def scenario_table(chain: SupplyChain) -> ResultTable:
    rows: list[list[Entry]] = []
    risks = compared_risks(chain)
    for entry in compare(chain):
        scenario, effect = entry.scenario, entry.effect
        if effect is None:
            rows.append([scenario.name, None, None, None, f"No longer valid: {' '.join(entry.problems)}", ""])
            continue
        change = change_of(chain, effect.risk - baseline_of(chain, scenario.shocks).risk)
        numbers = risks[scenario], change if scenario.plan else None, Money(effect.cost, chain.money)
        rows.append([scenario.name, *numbers, plan_text(chain, scenario.plan, 50), shocks_text(scenario.shocks)])
    against = "Against no action" + (", same shocks" if any(scenario.shocks for scenario in risks) else "")
    return ResultTable(["Scenario", chain.objective.heading, against, "Cost", "Funded", "Shocks"], rows)


def reference_name(scenario: Scenario) -> str:
    return "No action, same shocks" if scenario.plan and scenario.shocks else "Baseline"


def products_table(chain: SupplyChain, scenario: Scenario) -> ResultTable:
    if scenario.forced:
        return gains_table(chain, largest(gains(chain, scenario)), remarks=bool(scenario.plan))
    return targets_table(chain, baseline_of(chain).outcome)


def distribution_table(chain: SupplyChain, scenario: Scenario) -> ResultTable:
    before, after = (of(chain, scenario).outcome.marginals[chain.target] for of in (reference_of, effect_of))
    rows: list[list[Entry]] = [
        [
            state,
            *told_apart(chance_of(chain, before[state]), chance_of(chain, after[state])),
            chance_change_of(chain, after[state] - before[state]),
        ]
        for state in before
    ]
    return ResultTable([f"State of {chain.target}", reference_name(scenario), "What-if", "Change"], rows)


def ripple_table(chain: SupplyChain, scenario: Scenario) -> ResultTable:
    """Everyone's chance of disruption, those who change most first.

    Until it is brought in, a supplier is certain to deliver nothing. That is no shortage, so it has no figure.
    """
    before, after = reference_of(chain, scenario).outcome, effect_of(chain, scenario).outcome
    new = unopened(chain, scenario.shocks if scenario.plan else {})
    closed, late = unopened(chain, scenario.forced), opened_late(chain, scenario)
    # Where several remarks fit, the last counts.
    remarks = {
        **dict.fromkeys(new, "brought in"),
        **{name: f"ready in {months_text(months)}" for name, months in late.items()},
        **dict.fromkeys(closed, "not brought in"),
        **dict.fromkeys(scenario.shocks, "shocked"),
        **dict.fromkeys(scenario.plan, "funded"),
    }
    without_figure = {*closed, *late}
    compared = chain.by_name.keys() - new.keys() - without_figure
    changes = {name: after.disruption(name) - before.disruption(name) for name in compared}
    rows: list[list[Entry]] = []
    for name in sorted(chain.by_name, key=lambda name: -round(abs(changes.get(name, 0)) / SAME_RISK)):
        start, end = told_apart(disruption_of(chain, before, name), disruption_of(chain, after, name))
        rows.append(
            [
                name,
                chain.echelon_name(chain[name].echelon),
                start if name in compared else None,
                None if name in without_figure else end,
                chance_change_of(chain, changes[name]) if name in compared else None,
                remarks.get(name, ""),
            ]
        )
    reference = "with the shocks alone" if scenario.plan and scenario.shocks else "before"
    figure = f"{chain.objective.words.figure.capitalize()} {reference}"
    return ResultTable(["Participant", "Echelon", figure, "After", "Change", "Remark"], rows)
