"""What a plan minimises: one target's risk, the average risk of several, the days short, or the expected loss."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from scm.currency import Currency
from scm.model.draft import Draft
from scm.model.participant import Participant
from scm.model.risk_units import DAYS_SHORT, PERCENT, MoneyUnit, Unit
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
    # What a loss that is avoided every year is worth today, for each unit.
    annuity: float = 1.0
    # The time that a benefit covers, to follow an amount: "a year", "over 10 years", or nothing.
    horizon: str = ""

    @property
    def heading(self) -> str:
        """For a column: "Risk", "Average risk" or "Expected loss a year"."""
        return f"{self.name.capitalize()} {self.unit.per_period}".strip()

    @property
    def in_money(self) -> bool:
        return self.greatest_loss is not None

    @property
    def in_days(self) -> bool:
        return self.chance_unit == DAYS_SHORT

    @property
    def chance_name(self) -> str:
        """What the figure of one participant is called."""
        return "days short a year" if self.in_days else "chance of disruption"

    def target_unit(self, greatest_loss: float) -> Unit:
        """The unit for some of the targets, which together can lose this much."""
        return replace(self.unit, scale=greatest_loss) if self.in_money else self.unit

    def loss(self, risk: float) -> float | None:
        """The expected loss in one period, or None in a model without losses."""
        return None if self.greatest_loss is None else risk * self.greatest_loss

    def days_short(self, risk: float) -> float | None:
        """The days short in a year, or None in a model without time."""
        return risk * DAYS_SHORT.scale if self.in_days else None

    def benefit(self, risk_removed: float) -> float:
        """The money that removing this much risk is worth, to set against a plan's cost. It is 0 without losses."""
        return self.annuity * (self.loss(risk_removed) or 0.0)


def objective_for(
    model: Draft, targets: Sequence[Participant], greatest_loss: float | None, annuity: float, currency: Currency
) -> Objective:
    period = "year" if model.timed or model.years else model.period
    who = listing([target.name for target in targets]) if len(targets) <= 5 else f"the {len(targets):,} targets"
    how_many, is_or_are = counted(len(targets), "target"), "are" if targets[1:] else "is"
    if greatest_loss:
        loss = f"loss {per(period)}".strip()
        return Objective(
            article="an",
            name="expected loss",
            noun="loss",
            full_name=f"Expected loss of {how_many}",
            axis_title=f"Expected {loss}",
            definition=f"The expected {loss.lower()} is the days that {who} {is_or_are} short, times the loss a day."
            + " Their average days short are weighted by those losses." * (len(targets) > 1)
            if model.timed
            else f"The expected {loss.lower()} is what each disruption of {who} costs, times its chance.",
            unit=MoneyUnit(greatest_loss, currency, period),
            chance_unit=DAYS_SHORT if model.timed else PERCENT,
            greatest_loss=greatest_loss,
            annuity=annuity,
            horizon=f"over {counted(model.years, 'year')}" if model.years else per(period),
        )
    if model.timed:
        mean = "average " * (len(targets) > 1)
        return Objective(
            article="an" if mean else "a",
            name=f"{mean}shortage",
            noun="shortage",
            full_name=f"{mean}shortage of ".capitalize() + (how_many if mean else who),
            axis_title=f"{mean}days short a year".capitalize(),
            definition=f"The {mean}shortage is the days' supply of {who} that is missing in an average year.",
            unit=DAYS_SHORT,
            chance_unit=DAYS_SHORT,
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
