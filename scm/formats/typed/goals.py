"""A typed goal for the outcome: a risk, a loss, or days short."""

import re
from typing import NamedTuple

from scm.formats.cells.by_kind import parse_percent
from scm.formats.cells.durations import parse_days
from scm.formats.cells.numbers import as_percent, parse_amount, unambiguous
from scm.model import SupplyChain
from scm.text import days_text


class Goal(NamedTuple):
    """`value` is an amount of money if it `is_loss`, and otherwise a risk from 0 to 1."""

    value: float
    is_loss: bool = False

    def fits(self, chain: SupplyChain) -> bool:
        return chain.objective.in_money or not self.is_loss

    def risk(self, chain: SupplyChain) -> float:
        return self.value / chain.objective.unit.scale if self.is_loss else self.value

    def text(self, chain: SupplyChain) -> str:
        if self.is_loss:
            return unambiguous(self.value)
        return (
            days_text(days) if (days := chain.objective.days_short(self.value)) is not None else as_percent(self.value)
        )


def parse_goal(chain: SupplyChain, text: str, decimal: str | None) -> Goal:
    if chain.objective.in_days:
        return Goal(parse_days(re.sub(r"\s+(a|per) year\W*$", "", text)) / chain.objective.chance_unit.scale)
    if chain.objective.in_money and "%" not in text:
        return Goal(parse_amount(text, chain.currency, decimal), is_loss=True)
    return Goal(parse_percent(text))
