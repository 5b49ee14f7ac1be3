"""What a plan minimises: one target's risk, the average risk of several targets, or their expected loss in money."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from scm.model.participant import Participant
from scm.model.risk_units import PERCENT, MoneyUnit, Unit
from scm.text import counted, listing, per, shortened


@dataclass(frozen=True)
class Objective:
    """What the solvers' risk, a number from 0 to 1, is called and what it amounts to."""

    # As in "an expected loss". The `noun` is the same in one word: "loss".
    article: str
    name: str
    noun: str
    # With the targets, as the label of a result and as the title of an axis.
    full_name: str
    axis_title: str
    definition: str
    unit: Unit = PERCENT
    # The unit of one participant's chance of disruption.
    chance_unit: Unit = PERCENT
    greatest_loss: float | None = None

    @property
    def heading(self) -> str:
        """For a column: "Risk", "Average risk" or "Expected loss a year"."""
        return f"{self.name.capitalize()} {self.unit.per_period}".strip()

    @property
    def in_money(self) -> bool:
        return self.greatest_loss is not None

    def target_unit(self, greatest_loss: float) -> Unit:
        """The unit for some of the targets, which together can lose this much."""
        return replace(self.unit, scale=greatest_loss) if self.in_money else self.unit

    def loss(self, risk: float) -> float | None:
        """The expected loss in one period, or None in a model without losses."""
        return None if self.greatest_loss is None else risk * self.greatest_loss

    def benefit(self, risk_removed: float) -> float:
        """The money that removing this much risk is worth, to set against a plan's cost. It is 0 without losses."""
        return self.loss(risk_removed) or 0.0


def objective_for(targets: Sequence[Participant], greatest_loss: float | None, currency: str, period: str) -> Objective:
    who = listing([target.name for target in targets]) if len(targets) <= 5 else f"the {len(targets):,} targets"
    how_many = counted(len(targets), "target")
    if greatest_loss:
        loss = f"loss {per(period)}".strip()
        return Objective(
            article="an",
            name="expected loss",
            noun="loss",
            full_name=f"Expected loss of {how_many}",
            axis_title=f"Expected {loss}",
            definition=f"The expected {loss.lower()} is what each disruption of {who} costs, times its chance.",
            unit=MoneyUnit(greatest_loss, currency, period),
            greatest_loss=greatest_loss,
        )
    if len(targets) > 1:
        return Objective(
            article="an",
            name="average risk",
            noun="risk",
            full_name=f"Average risk of {how_many}",
            axis_title=f"Average risk of {how_many}",
            definition=f"The average risk is the chance of full disruption, averaged over {who}.",
        )
    event = f"{who} is {targets[0].states[-1]}"
    return Objective(
        article="a",
        name="risk",
        noun="risk",
        full_name=f"Risk that {event}",
        axis_title=f"Risk to {shortened(who, 30)}",
        definition=f"Risk is the chance that {event}.",
    )
