"""Who gains from a plan: each target before and after."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from scm.analysis.figures import (
    Change,
    Entry,
    Figures,
    Risk,
    Stake,
    chance_change_of,
    chance_of,
    outcome_heading,
    told_apart,
)
from scm.analysis.plans import effect_of, reference_of
from scm.analysis.ties import leaders, names_text, tie_mark
from scm.inference import Outcome
from scm.inference.targets import target_outcomes
from scm.model import Scenario, SupplyChain
from scm.text import counted, listing, per
from scm.tolerances import SAME_RISK

MOST_TARGETS = 12


@dataclass(frozen=True)
class Gain:
    """The risk of one target, or of several together. `weight` is their greatest loss, or else their number."""

    name: str
    weight: float
    before: float
    after: float

    @property
    def saved(self) -> float:
        return self.weight * (self.before - self.after)

    @property
    def unhelped(self) -> bool:
        return self.after > SAME_RISK and self.after >= self.before - SAME_RISK

    @property
    def remark(self) -> str:
        return "Worse off" if self.after > self.before + SAME_RISK else "Not helped" if self.unhelped else ""

    def stake(self, chain: SupplyChain) -> Stake | None:
        return Stake(self.weight, chain.currency, chain.period) if chain.greatest_loss else None

    def outcomes(self, chain: SupplyChain) -> list[Risk]:
        """Before and after, in money if the chain has losses."""
        return told_apart(*(replace(chance_of(chain, r), stake=self.stake(chain)) for r in (self.before, self.after)))

    def change(self, chain: SupplyChain) -> Change:
        return replace(chance_change_of(chain, self.after - self.before), stake=self.stake(chain))


def gains(chain: SupplyChain, scenario: Scenario) -> list[Gain]:
    """Every target. Those with most to lose come first, so that the order holds while the budget moves."""
    return _between(chain, reference_of(chain, scenario).outcome, effect_of(chain, scenario).outcome)


def _between(chain: SupplyChain, *outcomes: Outcome) -> list[Gain]:
    before, after = (target_outcomes(chain, outcome.marginals) for outcome in outcomes)
    found = (
        Gain(name, max(chain[name].loss.values(), default=1), before[name].risk, after[name].risk)
        for name in chain.targets
    )
    return sorted(found, key=lambda gain: -gain.weight * gain.before)


def largest(found: Sequence[Gain], most: int = MOST_TARGETS) -> list[Gain]:
    """At most this many rows, the last of which stands for all the rest."""
    if len(found) <= most:
        return list(found)
    rest = found[most - 1 :]
    weight = sum(gain.weight for gain in rest)
    before, after = sum(g.weight * g.before for g in rest) / weight, sum(g.weight * g.after for g in rest) / weight
    return [*found[: most - 1], Gain(f"The other {len(rest):,} together", weight, before, after)]


def gains_finding(chain: SupplyChain, found: Sequence[Gain]) -> str:
    helped = [gain for gain in found if gain.after < gain.before - SAME_RISK]
    if not helped:
        return "No target gains"
    first = leaders((gain.name, gain.saved / (chain.greatest_loss or 1)) for gain in helped)
    count = all_of(len(found)) if len(helped) == len(found) else f"{len(helped):,} of {len(found):,}"
    if len(first) == len(helped) > 1:
        return f"{count} targets gain, by the same amount"
    return f"{count} targets gain{'s' if len(helped) == 1 else ''}, {names_text(first, 'and')} most{tie_mark(first)}"


def all_of(count: int) -> str:
    return "Both" if count == 2 else f"All {count:,}"


def unhelped_text(found: Sequence[Gain]) -> str:
    names = [gain.name for gain in found if gain.unhelped]
    if not names:
        return "The plan helps every target that is at risk."
    if len(names) == len(found):
        whom = "neither target" if len(found) == 2 else f"none of the {counted(len(found), 'target')}"
        return f"The plan helps {whom}."
    return f"The plan does not help {listing(names, 8)}."


def targets_figures(chain: SupplyChain, outcome: Outcome) -> Figures:
    """The largest targets under one outcome."""
    rows: list[list[Entry]] = [
        [gain.name, chance_of(chain, gain.after), gain.outcomes(chain)[1]]
        for gain in largest(_between(chain, outcome, outcome))
    ]
    columns = 3 if chain.greatest_loss else 2
    return Figures(["Target", "Risk", outcome_heading(chain)][:columns], [row[:columns] for row in rows])


def gains_figures(chain: SupplyChain, found: Sequence[Gain], remarks: bool = True) -> Figures:
    rows: list[list[Entry]] = [
        [
            gain.name,
            *told_apart(chance_of(chain, gain.before), chance_of(chain, gain.after)),
            *(gain.outcomes(chain) if chain.greatest_loss else ()),
            gain.change(chain),
            gain.remark,
        ]
        for gain in found
    ]
    loss = f"Loss {per(chain.period)}".strip()
    losses = [f"{loss}, before", f"{loss}, after"] if chain.greatest_loss else []
    header = ["Target", "Risk before", "Risk after", *losses, "Change", "Remark"]
    columns = len(header) - (not (remarks and any(gain.remark for gain in found)))
    return Figures(header[:columns], [row[:columns] for row in rows])
