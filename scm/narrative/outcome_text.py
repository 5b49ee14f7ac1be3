"""Outcomes and their bounds as parts of a sentence."""

from dataclasses import replace
from decimal import ROUND_FLOOR, Context, Decimal

from scm.analysis.plans import baseline_of
from scm.model import SupplyChain
from scm.narrative.quantities import Risk, chance_of, risk_of, told_apart
from scm.text import plain_number
from scm.tolerances import SAME_RISK


def reaching(chain: SupplyChain, risk: Risk) -> str:
    """As in "a risk of 6%", or "an expected loss of 23 M€ a year"."""
    return f"{chain.objective.article} {chain.objective.name} of {risk.in_full}"


def movement(before: Risk, after: Risk, start_known: bool = False, ending: str = "s") -> str:
    if abs(after.value - before.value) <= SAME_RISK:
        return f"stay{ending} at {before.in_full}"
    start = str(before) if before.interval else before.unit.start_text(before.value, before.digits)
    verb = "fall" if after.value < before.value else "rise"
    return f"{verb}{ending}{'' if start_known else f' from {start}'} to {after.in_full}"


def leads_with_days(chain: SupplyChain) -> bool:
    """In a stop, the days of several targets, weighted by their losses, say less than the loss itself."""
    return chain.objective.in_days and not (chain.stop and chain.further_targets and chain.objective.in_money)


def days_clause(chain: SupplyChain, risk: Risk, instead_of: Risk | None = None) -> str:
    """For a timed model: "Saline is short 12 days a year instead of 53"."""
    unit = chain.objective.chance_unit
    days, *earlier = told_apart(*(replace(one, unit=unit) for one in (risk, instead_of) if one))
    several = bool(chain.further_targets)
    who = f"the {len(chain.targets):,} targets are" if several else f"{chain.target} is"
    differing = [one for one in earlier if abs(one.value - days.value) > SAME_RISK]
    if chain.objective.words.never_short and days.value <= 0:
        none = chain.objective.words.never_short.format(who="any target" if several else chain.target)
        return none + "".join(f", against {one.in_full}{' on average' * several} before" for one in differing)
    instead = [f" instead of {unit.start_text(one.value, one.digits)}" for one in differing]
    return f"{who} short {days.in_full}{''.join(instead)}{', on average' * several}"


def outlook_text(chain: SupplyChain, risk: Risk, start: str = "") -> str:
    """One outcome as a sentence or two, which begin with `start` if that is given: "With no action, "."""
    plain = f"the {chain.objective.name} is {risk.in_full}"
    clauses = [days_clause(chain, risk)] if leads_with_days(chain) else []
    if chain.objective.in_money or not clauses:
        clauses.append(plain)
    clauses[0] = start + clauses[0]
    return " ".join(
        f"{text[0].upper() + text[1:] if text.startswith(('the ', 'no single ')) else text}." for text in clauses
    )


def floor_text(chain: SupplyChain, bound: float, below: float | None = None) -> str:
    """A lower bound on the outcome, rounded down so that it stays one. It prints unlike the risk that it is `below`."""
    unit = chain.objective.unit
    floor = Context(3, ROUND_FLOOR).plus(Decimal(plain_number(bound * unit.scale)))
    if below is not None and below - bound > SAME_RISK and unit.amount_text(float(floor)) == unit.text(below):
        # Both round to one number, so a step lower is the shortest that is true and looks it.
        floor = Context(3).next_minus(floor)
    return unit.amount_text(float(floor))


def baseline_change_text(before: SupplyChain, after: SupplyChain) -> str:
    """What an edit that is not made yet would do. The days short come first, where the model has them."""
    measured = chance_of if before.objective.in_days else risk_of
    was, now = told_apart(*(measured(chain, baseline_of(chain).risk) for chain in (before, after)))
    what = "shortage" if before.objective.in_days else before.objective.name
    return f"With no action, the {what} would {movement(was, now, ending='')}."


def counting_notice(before: SupplyChain, after: SupplyChain) -> list[str]:
    """One line, if an edit changes how outages are counted."""
    if before.counting == after.counting or not before.objective.in_days:
        return []
    days = told_apart(*(chance_of(chain, baseline_of(chain).risk) for chain in (before, after)))
    how = "together"
    if after.counting:
        how = "one by one. That allows for partial outages, late or limited deliveries, and build times"
    change = f"was {days[0].in_full}, and is now {days[1].short}"
    if days[0].short == days[1].short:
        change = f"stays at {days[1].in_full}"
    return [f"Outages are now counted {how}. With no action, the shortage {change}. Undo takes this back."]
