"""A model's own figures in a table, for checking that it says what was meant."""

from scm.analysis.figures import Entry, Figures
from scm.model import Rule, SupplyChain
from scm.text import counted, listing, money, percent


def model_figures(chain: SupplyChain, most: int) -> Figures:
    """The participants nearest the target, upstream first."""
    rows: list[list[Entry]] = []
    for p in chain.downstream_order[-most:]:
        costs = "; ".join(f"{money(cost, chain.currency)} {state}" for state, cost in chain.for_sale(p.name).items())
        if isinstance(p.behaviour, Rule):
            needs = [f"{listing(needed.sources, 5, 'or')} ({percent(needed.impact)})" for needed in p.behaviour.inputs]
            shown = needs if len(needs) <= 8 else [*needs[:8], f"{len(needs) - 8} more"]
            own, depends = p.behaviour.own[-1], "; ".join(shown)
        else:
            table = f"{listing(p.suppliers)} (a table of {counted(len(p.behaviour.rows), 'row')})"
            own, depends = p.behaviour.rows[0][-1], table if p.suppliers else ""
        rows.append([p.name, f"{percent(own)} {p.states[-1]}", depends, costs or "not for sale"])
    return Figures(
        ["Participant", "Own risk", "Depends on (chance that a disruption carries over)", "Cost to hold"], rows
    )


def summary_text(chain: SupplyChain) -> str:
    links = sum(len(p.suppliers) for p in chain.participants)
    for_sale = sum(bool(chain.for_sale(name)) for name in chain.by_name)
    size = [
        counted(len(chain.participants), "participant"),
        counted(links, "link"),
        counted(chain.echelon_count, "echelon"),
    ]
    return f"{listing(size)}. {for_sale:,} can be funded. The target is {chain.target}."
