"""Who gains from a plan, in sentences and tables."""

from collections.abc import Sequence
from dataclasses import replace

from scm.analysis.gains import Gain, gains_between, together
from scm.analysis.ties import leaders
from scm.inference import Outcome
from scm.model import SupplyChain
from scm.narrative.quantities import Risk, chance_of, change_of, told_apart
from scm.narrative.tables import Entry, ResultTable
from scm.narrative.ties import names_text, tie_mark
from scm.text import counted, listing
from scm.tolerances import SAME_RISK

MOST_TARGETS = 12


def gain_remark(gain: Gain) -> str:
    return "Worse off" if gain.worse_off else "Not helped" if gain.unhelped else ""


def gain_chances(chain: SupplyChain, gain: Gain) -> list[Risk]:
    """Before and after, as a chance or as days short."""
    return told_apart(chance_of(chain, gain.before), chance_of(chain, gain.after))


def gain_outcomes(chain: SupplyChain, gain: Gain) -> list[Risk]:
    """Before and after, in the unit of the objective."""
    unit = chain.objective.target_unit(gain.weight)
    return told_apart(*(replace(chance_of(chain, risk), unit=unit) for risk in (gain.before, gain.after)))


def largest(found: Sequence[Gain], most: int = MOST_TARGETS) -> list[Gain]:
    """At most this many rows, the last of which stands for all the rest."""
    if len(found) <= most:
        return list(found)
    rest = found[most - 1 :]
    return [*found[: most - 1], together(f"The other {len(rest):,} together", rest)]


def gains_finding(chain: SupplyChain, found: Sequence[Gain]) -> str:
    helped = [gain for gain in found if gain.after < gain.before - SAME_RISK]
    if not helped:
        return "No target gains"
    first = leaders((gain.name, gain.saved / (chain.objective.loss(1) or 1)) for gain in helped)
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


def targets_table(chain: SupplyChain, outcome: Outcome) -> ResultTable:
    """The largest targets under one outcome."""
    headings = {"name": "Target", "chance": chain.objective.words.heading}
    if chain.objective.in_money:
        headings["loss"] = chain.objective.heading
    rows: list[dict[str, Entry]] = [
        {"name": gain.name, "chance": chance_of(chain, gain.after), "loss": gain_outcomes(chain, gain)[1]}
        for gain in largest(gains_between(chain, outcome, outcome))
    ]
    return ResultTable.keyed(headings, rows)


def gains_table(chain: SupplyChain, found: Sequence[Gain], remarks: bool = True) -> ResultTable:
    def row(gain: Gain) -> dict[str, Entry]:
        (before, after), (loss_before, loss_after) = gain_chances(chain, gain), gain_outcomes(chain, gain)
        change = change_of(chain, gain.after - gain.before)
        return {
            "name": gain.name,
            "before": before,
            "after": after,
            "loss before": loss_before,
            "loss after": loss_after,
            "change": replace(change, unit=chain.objective.target_unit(gain.weight)),
            "remark": gain_remark(gain),
        }

    loss, heading = f"Loss {chain.objective.unit.per_period}".strip(), chain.objective.words.heading
    short = f"{heading}," if " " in heading else heading
    headings = {"name": "Target", "before": f"{short} before", "after": f"{short} after"}
    if chain.objective.in_money:
        headings |= {"loss before": f"{loss}, before", "loss after": f"{loss}, after"}
    headings["change"] = "Change"
    if remarks and any(map(gain_remark, found)):
        headings["remark"] = "Remark"
    return ResultTable.keyed(headings, map(row, found))
