"""Plans and shocks in words."""

import re
from collections import Counter
from collections.abc import Mapping

from scm.model import Measure, SupplyChain
from scm.model.edits.proposed_names import has_proposed_name
from scm.model.policy import INPUT, STRIKES
from scm.text import counted, listing

DURATION = re.compile(r"\d[\d.,]* (day|week|month|year)s?")
# In the order in which a decision lists them.
VERBS = ("stock", "stockpile", "open", "protect", "guard", "make", "fund")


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
        verb, what = _action(chain, name, state)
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


def _action(chain: SupplyChain, name: str, state: str) -> tuple[str, str]:
    measure = chain.measure_by_name.get(name)
    if measure is None:
        return "protect", named(chain, name, state)
    if measure.opens:
        return "open", measure.opens
    # A generator also covers an input, so only a level such as "90 days" shows that this is a stock.
    if measure.against == INPUT and DURATION.fullmatch(state) and (what := _stocked(chain, measure)):
        return "stock", f"{state} of {what}"
    words = named(chain, name, state)
    if not has_proposed_name(measure):
        return "fund", words
    verb, rest = words.split(" ", 1)
    return (verb.lower(), rest) if verb.lower() in VERBS else ("fund", f"{verb.lower()} {rest}")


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
