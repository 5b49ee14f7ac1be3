"""The side effects of an edit. They are found by comparing the two chains, so no edit has to report its own."""

import itertools
from collections.abc import Iterator, Sequence

from scm.currency import money
from scm.model.chain import SupplyChain
from scm.model.edits.participants import awaits_funding
from scm.model.edits.update_inputs import plain
from scm.model.participant import Rule, Table
from scm.model.plan import Scenario
from scm.model.policy import EVERYTHING, Measure
from scm.model.stops import problems_of
from scm.text import counted, listing, percent, quoted

MOST_NAMED = 12


def side_effects(before: SupplyChain, after: SupplyChain) -> list[str]:
    """What the user should agree to before the edit is made."""
    checks = _lost_measures, _openings, _agreements, _common_causes, _lost_shares, _lost_losses, _renamed_inputs
    return [warning for check in checks for warning in check(before, after)]


def proposed_appraisal(before: SupplyChain, after: SupplyChain) -> list[str]:
    if before.years or not after.years:
        return []
    return [
        f"Yearly costs and losses now count over {counted(after.years, 'year')}, at a discount rate of "
        f"{percent(after.discount or 0)}. You can change both under Details."
    ]


def outdated_scenarios(before: SupplyChain, after: SupplyChain) -> list[str]:
    def problems(chain: SupplyChain, scenario: Scenario) -> list[str]:
        stop = problems_of(chain, scenario.stop) if scenario.stop else []
        return chain.plan_problems(scenario.plan, paid=True) + chain.plan_problems(scenario.shocks) + stop

    return [
        f"The scenario {quoted(scenario.name)} is kept, but no longer fits the model. {found[0]}"
        for scenario in after.scenarios
        if scenario in before.scenarios and not problems(before, scenario) and (found := problems(after, scenario))
    ]


def spread_of_states(before: SupplyChain, after: SupplyChain) -> list[str]:
    """Warnings about the other participants that a change to one participant's states affects."""
    pairs = [(before[p.name], p) for p in after.downstream_order if p.name in before.by_name]
    if all(old.states == new.states for old, new in pairs):
        return []
    resized = [new.name for old, new in pairs if len(old.states) != len(new.states)]
    others = [(old, new) for old, new in pairs if old.states == new.states and old.behaviour != new.behaviour]
    tabled = [old.name for old, _ in others if isinstance(old.behaviour, Rule)]
    rewritten = [old.name for old, _ in others if resized and isinstance(old.behaviour, Table)]
    lines = [
        (
            resized[1:],
            f"This changes the states of {len(resized):,} participants: {listing(resized, MOST_NAMED)}. "
            "A rule needs a customer and its suppliers to have the same number of states.",
        ),
        (rewritten, f"The rows would change in the table of {listing(rewritten, MOST_NAMED)}."),
        (tabled, f"The rule of {listing(tabled, MOST_NAMED)} would become a table with the same probabilities."),
    ]
    return [line for applies, line in lines if applies]


def lost_inputs(before: SupplyChain, after: SupplyChain) -> dict[str, list[str]]:
    """Each input that has no supplier left, with those who needed it."""
    customers: dict[str, list[str]] = {}
    for old in before.participants:
        new = after.by_name.get(old.name, old)
        if isinstance(old.behaviour, Rule) and old.suppliers != new.suppliers:
            named = {plain(i.name) for i in new.behaviour.inputs if i.name} if isinstance(new.behaviour, Rule) else ()
            for needed in old.behaviour.inputs:
                if set(needed.sources).isdisjoint(new.suppliers) and plain(needed.name) not in named:
                    what = needed.name.strip() or f"what came from {listing(needed.sources)}"
                    customers.setdefault(what, []).append(old.name)
    return customers


def unneeded_inputs(before: SupplyChain, after: SupplyChain) -> list[str]:
    """Warn that removing an input's last supplier lowers the risk, which is the opposite of what one expects."""
    if after.by_name.keys() - before.by_name.keys():
        return []  # A supplier under a new name is not lost.
    return [
        f"{listing(names)} {'are' if names[1:] else 'is'} now taken not to need {what}, since no supplier of it is "
        "left. That can lower the risk. To see what losing a supplier does, undo this and shock it on the What-if page."
        for what, names in lost_inputs(before, after).items()
    ]


def unsupplied_inputs(before: SupplyChain, after: SupplyChain) -> list[str]:
    """Warn of each input that the edit leaves with none but second sources, which deliver only once funded."""

    def delivers(chain: SupplyChain, customer: str, sources: Sequence[str]) -> bool:
        return not all(awaits_funding(chain, source, customer) for source in sources)

    warnings = []
    for p in after.participants:
        old = before.by_name.get(p.name, p).behaviour
        if not (isinstance(old, Rule) and isinstance(p.behaviour, Rule)) or old == p.behaviour:
            continue
        for needed in p.behaviour.inputs:
            earlier = [was.sources for was in old.inputs if set(was.sources) > set(needed.sources)]
            if not delivers(after, p.name, needed.sources) and any(delivers(before, p.name, s) for s in earlier):
                warnings.append(
                    f"{p.name} would get no {needed.name.strip() or 'supply of that input'} at all until "
                    f"{listing(needed.sources, word='or')} is funded, since no other supplier of it would be left."
                )
    return warnings


def _lost_measures(before: SupplyChain, after: SupplyChain) -> Iterator[str]:
    for measure in before.measures:
        kept = after.measure_by_name.get(measure.name)
        if not kept and len(after.measures) < len(before.measures):
            causes = [_cause(measure, name, after) for name in measure.participants or ("",)]
            if all(causes):
                yield f"The measure {quoted(measure.name)} would go too, since {listing(list(dict.fromkeys(causes)))}."
        elif kept and len(kept.protects) < len(measure.protects):
            for name in (name for name in measure.protects if name not in kept.protects):
                if cause := _cause(measure, name, after):
                    yield f"The measure {quoted(measure.name)} would keep its price but lose a site, since {cause}."


def _cause(measure: Measure, name: str, after: SupplyChain) -> str:
    """Why the measure cannot act at this participant. There is no cause if it was removed for its own sake."""
    for needed in (name, measure.hazard):
        if needed and needed not in after.names:
            return f"it acts on {needed}"
    if measure.customers and set(measure.customers).isdisjoint(after.customers[measure.opens]):
        return f"{measure.opens} would no longer supply {listing(measure.customers)}"
    if not measure.protects or measure.against == EVERYTHING:
        return ""
    if measure.hazard:
        return "" if name in after.hazard_by_name[measure.hazard].hits else f"{measure.hazard} would not hit {name}"
    if isinstance(behaviour := after[name].behaviour, Table):
        return f"it needs {name} to have a rule, not a table"
    gone = measure.input and all(needed.name != measure.input for needed in behaviour.inputs)
    return f"{name} would have no input called {quoted(measure.input)}" if gone else ""


def _openings(before: SupplyChain, after: SupplyChain) -> Iterator[str]:
    was, now = (chain.not_brought_in & before.by_name.keys() & after.by_name.keys() for chain in (before, after))
    for name in sorted(was - now):
        yield f"{name} would stay in the chain, and count as available from the start at no cost."
    for name in sorted(now - was):
        if before[name].costs:
            yield f"The costs of protecting {name} would go, since a second source cannot be protected."
        if served := before.customers[name]:
            yield f"{listing(served)} would do without {name} until it is funded, so the risk with no action can rise."


def _agreements(before: SupplyChain, after: SupplyChain) -> Iterator[str]:
    for measure in before.measures:
        linked = [name for name in measure.customers if name in after.customers.get(measure.opens, ())]
        if free := [name for name in linked if not awaits_funding(after, measure.opens, name)]:
            yield f"{measure.opens} would supply {listing(free)} from the start, at no cost."


def _common_causes(before: SupplyChain, after: SupplyChain) -> Iterator[str]:
    """Sources with a cause in common drain a stock at their joint rate, even if the link to it is not yet funded."""

    def causes(chain: SupplyChain, name: str) -> set[str]:
        upstream = chain.upstream_of(name)
        hazards = {hazard.name for one in upstream for hazard in chain.hazards_on.get(one, ())}
        return hazards | {one for one in upstream if chain[one].outages}

    def unfunded(chain: SupplyChain) -> int:
        return sum(len(m.customers or chain.customers[m.opens]) for m in chain.measures if m.opens)

    if not after.timed or after.counting or unfunded(after) <= unfunded(before):
        return
    for p in after.participants:
        for needed in p.behaviour.inputs if isinstance(p.behaviour, Rule) else ():
            found = {
                name: (causes(before, name), causes(after, name)) for name in needed.shares if name in before.names
            }
            pairs = itertools.combinations(found.items(), 2)
            if pair := next(((a, b) for (a, x), (b, y) in pairs if x[1] & y[1] and not x[0] & y[0]), None):
                yield (
                    f"{listing(pair)} would have a cause of outages in common. Stocks at {p.name} and beyond are then "
                    "taken to drain as if both stopped together, which can raise the risk with no action."
                )


def _lost_shares(before: SupplyChain, after: SupplyChain) -> Iterator[str]:
    for old in before.participants:
        tabled = isinstance(after.by_name.get(old.name, old).behaviour, Table)
        if tabled and isinstance(old.behaviour, Rule) and any(needed.shares for needed in old.behaviour.inputs):
            yield f"The shares of {old.name} would become part of its table, and could no longer be edited as shares."


def _lost_losses(before: SupplyChain, after: SupplyChain) -> Iterator[str]:
    for old in map(before.__getitem__, before.targets):
        if old.name not in after.by_name and len(after.participants) < len(before.participants):
            what = "losses" if before.greatest_loss else "risk"
            yield f"{old.name} is a target, and its {what} would no longer count."
        elif len(states := after.by_name.get(old.name, old).states) < len(old.states):
            for state, amount in old.loss.items():
                if amount and state not in states:
                    lost = money(amount, before.currency)
                    yield f"{old.name} would no longer have the state {quoted(state)}, which loses {lost}."


def _renamed_inputs(before: SupplyChain, after: SupplyChain) -> Iterator[str]:
    """One supplier can deliver two things, so an input with a name of its own may not be the one that is stocked."""
    for measure in (measure for measure in after.measures if measure.input):
        earlier = before.measure_by_name[measure.name].protects if measure.name in before.measure_by_name else ()
        for site in (site for site in measure.protects if site in before.by_name and site not in earlier):
            old, new = before[site].behaviour, after[site].behaviour
            if not (isinstance(old, Rule) and isinstance(new, Rule) and old.suppliers == new.suppliers):
                continue
            for was, now in zip(old.inputs, new.inputs, strict=False):
                has_own_name = plain(was.name) not in ("", plain(now.name), *map(plain, was.sources))
                if now.name == measure.input and has_own_name:
                    yield (
                        f"The input {quoted(was.name)} of {site} would be renamed {quoted(now.name)}, "
                        "since a stockpile has one name for its input at all its sites."
                    )
