"""The model's probabilities in words, and a table of how they move the outcome."""

from scm.analysis.swings import Swing, Varied
from scm.model import Rule, SupplyChain
from scm.narrative.actions import named
from scm.narrative.quantities import Risk, risk_of
from scm.narrative.tables import Entry, ResultTable
from scm.text import listing


def probability_label(chain: SupplyChain, probability: Varied) -> str:
    """A clause to follow "the chance that"."""
    owner, which = probability.owner, probability.which
    match probability.kind:
        case "strike":
            return f"{owner} strikes"
        case "hit":
            return f"{owner}, if it strikes, disrupts {which}"
        case "cuts":
            return f"{named(chain, owner, str(which))} works when it is needed"
        case "impact":
            rule = chain[owner].behaviour
            assert isinstance(rule, Rule)
            needed = rule.inputs[int(which)]
            return f"A lack of {needed.name or listing(needed.sources)} carries over to {owner}"
        case _:
            given = listing([f"{name} is {state}" for name, state in probability.given], 20)
            return f"{owner} is {which} {f'when {given}' if given else 'on its own'}"


def swing_table(chain: SupplyChain, swings: list[Swing]) -> ResultTable:
    outcome = chain.objective.heading
    header = ["Chance that", "As given", "Lowered", f"{outcome} when lowered", "Raised", f"{outcome} when raised"]
    rows: list[list[Entry]] = [
        [
            probability_label(chain, s.of),
            Risk(s.value),
            Risk(s.low),
            risk_of(chain, s.risk_at_low),
            Risk(s.high),
            risk_of(chain, s.risk_at_high),
        ]
        for s in swings
    ]
    return ResultTable(header, rows)
