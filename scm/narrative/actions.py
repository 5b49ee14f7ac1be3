"""Plans, shocks and conditions in words: "stock 90 days of resin and open Second works"."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from scm.model import Constraints, Measure, SupplyChain
from scm.model.edits.proposed_names import proposed_action
from scm.model.policy import INPUT, STRIKES
from scm.text import counted, listing

DURATION = re.compile(r"\d[\d.,]* (day|week|month|year)s?")
# In the order in which a decision lists them.
VERBS = ("stock", "stockpile", "open", "protect", "guard", "make", "fund")


class _Action(NamedTuple):
    verb: str
    what: str
    shows_name: bool = True


def named(chain: SupplyChain, name: str, state: str) -> str:
    """An intervention by name, with its state unless that is the first, or its level unless that is the only one."""
    if name in chain.measure_by_name:
        return name if len(chain.states_of(name)) == 1 else f"{name} ({state})"
    return name if state == chain.states_of(name)[0] else f"{name} (as {state})"


def decision_text(chain: SupplyChain, plan: Mapping[str, str], most: int = 6, ending: str = "") -> str:
    """What to do: "stock 90 days of resin and open Second works". With the `ending` "ing", it can follow "by"."""
    if not any(name in chain.measure_by_name for name in plan):
        names = listing([named(chain, *item) for item in plan.items()], most)
        return f"fund{ending} nothing" if chain.measures and not plan else f"protect{ending} {names or 'nobody'}"
    shown = list(plan.items())[: most if len(plan) <= most else most - 1]
    objects: dict[str, list[str]] = {verb: [] for verb in VERBS}
    for name, state in shown:
        verb, what, _ = _action(chain, name, state)
        objects[verb].append(what)
    if len(shown) < len(plan):
        objects["fund"].append(counted(len(plan) - len(shown), "other"))
    clauses = [
        f"{verb.removesuffix('e') + ending if ending else verb} {listing(names, most)}"
        for verb, names in objects.items()
        if names
    ]
    if len(clauses) > 1 and any(len(names) > 1 for names in objects.values()):
        return f"{', '.join(clauses[:-1])}, and {clauses[-1]}"
    return listing(clauses)


def order_text(chain: SupplyChain, plan: Mapping[str, str], most: int = 6) -> str:
    """The decision, to start a sentence."""
    text = decision_text(chain, plan, most)
    return text[0].upper() + text[1:]


def action_text(chain: SupplyChain, name: str, state: str) -> str:
    """One item of a plan. Lists and charts know it by its name, so that is added where the words lack it."""
    words = order_text(chain, {name: state})
    return words if _action(chain, name, state).shows_name else f"{words} ({name})"


def _action(chain: SupplyChain, name: str, state: str) -> _Action:
    measure = chain.measure_by_name.get(name)
    if measure is None:
        return _Action("protect", named(chain, name, state))
    proposed = proposed_action(measure)
    if measure.opens:
        return _Action("open", measure.opens, shows_name=proposed == ("bring in", measure.opens))
    # A generator also covers an input, so only a level such as "90 days" shows that this is a stock.
    if measure.against == INPUT and DURATION.fullmatch(state) and (what := _stocked(chain, measure)):
        return _Action("stock", f"{state} of {what}", shows_name=False)
    verb, what = proposed or ("fund", name)
    return _Action(verb, f"{what} ({state})" if len(measure.levels) > 1 else what)


def _stocked(chain: SupplyChain, measure: Measure) -> str:
    """The input, with its place unless that is plain. Nothing if the words would fit another measure too."""
    places = Counter(other.protects for other in chain.measures if other.input == measure.input)
    if places[measure.protects] > 1:
        return ""
    return measure.input if (*places,) == chain.targets else f"{measure.input} at {measure.protects}"


def shock_text(chain: SupplyChain, name: str, state: str) -> str:
    """A clause: "Port is disrupted", or "Export ban strikes"."""
    if name in chain.hazard_by_name:
        return f"{name} {'strikes' if state == STRIKES else 'does not strike'}"
    return f"{named(chain, name, state)} is in place" if name in chain.measure_by_name else f"{name} is {state}"


def constraints_text(chain: SupplyChain, constraints: Constraints) -> str:
    parts = (
        ("Shocks", [shock_text(chain, *shock) for shock in constraints.shocks.items()]),
        ("Pinned", held(chain, constraints.pinned)),
        ("Ruled out", list(constraints.excluded)),
    )
    return " ".join(f"{label}: {listing(names, 12)}." for label, names in parts if names)


def held(chain: SupplyChain, plan: Mapping[str, str]) -> list[str]:
    return [named(chain, name, state) for name, state in plan.items()]


def plan_text(chain: SupplyChain, plan: Mapping[str, str], most: int = 6) -> str:
    return listing(held(chain, plan), most) or ("nothing" if chain.measures else "nobody")
