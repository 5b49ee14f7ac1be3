"""What a plan minimises: one target's risk, the average risk of several, the days short, or the expected loss."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from scm.currency import Currency
from scm.model.draft import Draft
from scm.model.participant import Participant
from scm.model.plan import Stop
from scm.model.risk_units import DAYS_SHORT, PERCENT, DaysUnit, MoneyUnit, Unit
from scm.model.wording import BY_OUTAGE, IN_A_STOP, IN_CHANCES, IN_DAYS, THIS_STOP, Wording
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
    words: Wording = IN_CHANCES
    greatest_loss: float | None = None
    # What a loss that is avoided every year is worth today, for each unit.
    annuity: float = 1.0
    # The time that a benefit covers, to follow an amount: "a year", "over 10 years", or nothing.
    horizon: str = ""
    # Whether the loss that a plan avoids can be set against its cost. A given stop has no chance, so there it cannot.
    has_net_benefit: bool = False

    @property
    def heading(self) -> str:
        """For a column: "Risk", "Average risk" or "Expected loss a year"."""
        return f"{self.name.capitalize()} {self.unit.per_period}".strip()

    @property
    def in_money(self) -> bool:
        return self.greatest_loss is not None

    @property
    def in_days(self) -> bool:
        return isinstance(self.chance_unit, DaysUnit)

    @property
    def has_days_and_money(self) -> bool:
        """Then a result is given in both."""
        return self.in_days and self.in_money

    def target_unit(self, greatest_loss: float) -> Unit:
        """The unit for some of the targets, which together can lose this much."""
        return replace(self.unit, scale=greatest_loss) if self.in_money else self.unit

    def loss(self, risk: float) -> float | None:
        """The expected loss in one period, or None in a model without losses."""
        return None if self.greatest_loss is None else risk * self.greatest_loss

    def days_short(self, risk: float) -> float | None:
        """The days short in a year or in a given stop, or None in a model without time."""
        return risk * self.chance_unit.scale if self.in_days else None

    def benefit(self, risk_removed: float) -> float:
        """The money that removing this much risk is worth, to set against a plan's cost. It is 0 without losses."""
        return self.annuity * (self.loss(risk_removed) or 0.0)


def objective_for(
    model: Draft, targets: Sequence[Participant], greatest_loss: float | None, annuity: float, currency: Currency
) -> Objective:
    if model.stop:
        return _in_a_stop(model.stop, targets, greatest_loss, currency)
    if model.timed:
        plain = _days_short(targets, DAYS_SHORT, BY_OUTAGE if model.counting else IN_DAYS)
        period, meaning = "year", _daily_loss_meaning(targets)
    else:
        plain = _chance(targets)
        period = "year" if model.years else model.period
        meaning = f"what each disruption of {_who(targets)} costs, times its chance."
    if not greatest_loss:
        return plain
    loss = f"loss {per(period)}".strip()
    return replace(
        plain,
        article="an",
        name="expected loss",
        noun="loss",
        full_name=f"Expected loss of {counted(len(targets), 'target')}",
        axis_title=f"Expected {loss}",
        definition=f"The expected {loss.lower()} is {meaning}",
        unit=MoneyUnit(greatest_loss, currency, period),
        greatest_loss=greatest_loss,
        annuity=annuity,
        horizon=f"over {counted(model.years, 'year')}" if model.years else per(period),
        has_net_benefit=True,
    )


def _who(targets: Sequence[Participant]) -> str:
    return listing([target.name for target in targets]) if len(targets) <= 5 else f"the {len(targets):,} targets"


def _daily_loss_meaning(targets: Sequence[Participant]) -> str:
    if len(targets) == 1:
        return f"the days that {_who(targets)} is short, times the loss a day."
    return (
        f"the days that {_who(targets)} are short, times the loss a day. "
        "Their average days short are weighted by those losses."
    )


def _in_a_stop(
    stop: Stop, targets: Sequence[Participant], greatest_loss: float | None, currency: Currency
) -> Objective:
    plain = _days_short(targets, DaysUnit(stop.days, "days", THIS_STOP), IN_A_STOP)
    if not greatest_loss:
        return plain
    return replace(
        plain,
        article="a",
        name="loss",
        noun="loss",
        full_name=f"Loss of {counted(len(targets), 'target')}",
        axis_title=f"Loss {THIS_STOP}",
        definition=f"The loss {THIS_STOP} is {_daily_loss_meaning(targets)}",
        unit=MoneyUnit(greatest_loss, currency, THIS_STOP),
        greatest_loss=greatest_loss,
    )


def _days_short(targets: Sequence[Participant], unit: Unit, words: Wording) -> Objective:
    several = len(targets) > 1
    name, when = (
        "average shortage" if several else "shortage",
        THIS_STOP if words is IN_A_STOP else "in an average year",
    )
    return Objective(
        article="an" if several else "a",
        name=name,
        noun="shortage",
        full_name=f"{name.capitalize()} of {counted(len(targets), 'target') if several else _who(targets)}",
        axis_title=f"Average {words.figure}" if several else words.heading,
        definition=f"The {name} is the days' supply of {_who(targets)} that is missing {when}.",
        unit=unit,
        chance_unit=unit,
        words=words,
    )


def _chance(targets: Sequence[Participant]) -> Objective:
    who, how_many = _who(targets), counted(len(targets), "target")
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
