"""Plans, shocks and conditions in words. An option goes by the name that the analyst gave it."""

from collections.abc import Mapping

from scm.model import Constraints, Stop, SupplyChain
from scm.model.policy import STRIKES
from scm.text import counted, days_text, listing, percent, quoted


def named(chain: SupplyChain, name: str, state: str) -> str:
    """An option by name, with its state unless that is the first, or its level unless that is the only one."""
    if name in chain.measure_by_name:
        return chain.measure_by_name[name].title_of(state)
    return name if state == chain.states_of(name)[0] else f"{name} (as {state})"


def option_names(chain: SupplyChain, plan: Mapping[str, str]) -> list[str]:
    return [named(chain, name, state) for name, state in plan.items()]


def option_text(chain: SupplyChain, name: str, state: str) -> str:
    """One item in a list of measures. A participant's name alone would not say what is done."""
    return f"{'Protect ' * (name in chain.by_name)}{named(chain, name, state)}"


def decision_text(chain: SupplyChain, plan: Mapping[str, str], most: int = 6, ending: str = "") -> str:
    """What to do, inside a sentence: "protect Mill and Farm". With the `ending` "ing", it can follow "by"."""
    if not _has_measures(chain, plan):
        names = listing(option_names(chain, plan), most)
        return f"fund{ending} nothing" if chain.measures and not plan else f"protect{ending} {names or 'nobody'}"
    # A measure's name can be a sentence of its own, so it needs quotation marks.
    return f"fund{ending} " + listing([f'"{option_text(chain, *item)}"' for item in plan.items()], most)


def order_text(chain: SupplyChain, plan: Mapping[str, str], most: int = 6) -> str:
    """The decision as a sentence of its own: "Fund: Saline stockpile (60 days); Second resin contract"."""
    if not _has_measures(chain, plan):
        text = decision_text(chain, plan, most)
        return text[0].upper() + text[1:]
    items = [option_text(chain, *item) for item in plan.items()]
    if len(items) > most:
        items[most - 1 :] = [f"and {counted(len(items) - most + 1, 'other')}"]
    return f"Fund: {'; '.join(items)}"


def _has_measures(chain: SupplyChain, plan: Mapping[str, str]) -> bool:
    return any(name in chain.measure_by_name for name in plan)


def shock_text(chain: SupplyChain, name: str, state: str) -> str:
    """A clause: "Port is disrupted", or "Export ban strikes". In a timed model a shock has no end."""
    if name in chain.measure_by_name:
        return f"{named(chain, name, state)} is in place"
    words = chain.objective.words
    if name in chain.hazard_by_name:
        return f"{name} {words.strikes if state == STRIKES else 'does not strike'}"
    return f"{name} {(words.spared if state == chain[name].states[0] else words.shocked).format(state=state)}"


def stop_clause(chain: SupplyChain, stop: Stop) -> str:
    """As in "China and Italy stop for 90 days", or "Flood cuts output by 50% for 30 days"."""
    # A hazard's name can be a whole phrase, such as "Main plant down for four months".
    hazards = [quoted(name) if name.count(" ") > 2 else name for name in stop.names if name in chain.hazard_by_name]
    others = [name for name in stop.names if name not in chain.hazard_by_name]
    days, depth = days_text(stop.days), percent(stop.depth, 6)
    if stop.depth == 1 and not others:
        return f"{_doing(hazards, 'lasts', 'last')} {days}"
    if stop.depth == 1:
        clauses = _doing(others, "stops", "stop"), _doing(hazards, "strikes", "strike")
    else:
        clauses = (
            _doing(others, f"loses {depth} of its output", f"lose {depth} of their output"),
            _doing(hazards, f"cuts output by {depth} where it hits", f"cut output by {depth} where they hit"),
        )
    return f"{clauses[0]} and {clauses[1]}, for {days}" if all(clauses) else f"{''.join(clauses)} for {days}"


def _doing(names: list[str], one: str, several: str) -> str:
    return f"{listing(names)} {several if names[1:] else one}" if names else ""


def constraints_text(chain: SupplyChain, constraints: Constraints) -> str:
    parts = (
        ("This stop", [stop_clause(chain, chain.stop)] if chain.stop else []),
        ("Shocks", [shock_text(chain, *shock) for shock in constraints.shocks.items()]),
        ("Required", option_names(chain, constraints.pinned)),
        ("Ruled out", list(constraints.excluded)),
    )
    return " ".join(f"{label}: {listing(names, 12)}." for label, names in parts if names)


def among_which(constraints: Constraints) -> str:
    """To follow "no plan", where some plans were not allowed."""
    return " that meets the conditions" if constraints.pinned or constraints.excluded else ""


def and_the_conditions(constraints: Constraints) -> str:
    """To follow "within this budget", where some plans were not allowed."""
    return " and the conditions" if among_which(constraints) else ""


def stop_and_shocks(chain: SupplyChain, stop: Stop, shocks: Mapping[str, str]) -> str:
    return listing([stop_clause(chain, stop), *(shock_text(chain, *shock) for shock in shocks.items())], 4)


def plan_text(chain: SupplyChain, plan: Mapping[str, str], most: int = 6) -> str:
    return listing(option_names(chain, plan), most) or ("nothing" if chain.measures else "nobody")
