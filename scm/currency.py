"""Amounts of money as people write them: €10.8m. All the results of one model are written in one unit.

An amount that was worked out has three significant digits, wherever it stands. Sums of typed costs stay exact.
"""

import math
import re
from decimal import Decimal

SIGNS = {"EUR": "€", "GBP": "£", "USD": "$"}
SCALES = {"k": 3, "thousand": 3, "m": 6, "mn": 6, "mio": 6, "million": 6, "bn": 9, "billion": 9}
SUFFIXES = {0: "", 3: "k", 6: "m", 9: "bn"}
SCALE = f"(?i:{'|'.join(sorted(SCALES, key=len, reverse=True))})"
LABEL = re.compile(rf"(?:({SCALE}) ?)?([€$£¥₹₩₽₺]|[A-Z]{{3}})(?: ?({SCALE}))?")
# A larger unit is taken once the amounts reach this many of it.
LEAST_IN_A_UNIT = 2
DIGITS = 3


def parts_of(label: str) -> tuple[str, int] | None:
    """The currency in a label such as "k€", and the power of ten that it counts in. None if it is no known label."""
    if not label:
        return "", 0
    if not (found := LABEL.fullmatch(label)) or (found[1] and found[3]):
        return None
    return SIGNS.get(found[2], found[2]), SCALES.get((found[1] or found[3] or "").casefold(), 0)


def short_label(label: str) -> str:
    """For a narrow box: "k€" in place of "thousand EUR", and "€" in place of "EUR"."""
    sign, power = parts_of(label) or (label, 0)
    return f"{SUFFIXES[power]}{sign}".replace("m", "M", power == 6) if len(sign) == 1 and len(label) >= 3 else label


def around_amount(currency: str) -> tuple[str, str]:
    """What stands before a figure, and after it: "50 k€", but "£50k"."""
    if isinstance(currency, Currency) and currency.is_reworded:
        sign, suffix = currency.sign, SUFFIXES[currency.power]
        return (sign, suffix) if len(sign) < 2 else ("", f"{suffix} {sign}")
    leading = re.fullmatch("([£$€])([kKmM]|bn)?", SIGNS.get(currency, currency))
    return (leading[1], leading[2] or "") if leading else ("", f" {currency}")


class Currency(str):
    """A model's label, such as "k€", which also knows how the model's results are written.

    They are divided by 10 ** `shift`, which brings them to 10 ** `power` of the `sign`. They are rounded if it
    `is_rounded`.
    """

    sign, power, shift = "", 0, 0
    is_rounded = False

    @classmethod
    def for_amounts(cls, label: str, size: float, are_worked_out: bool) -> "Currency":
        """`size` is about the greatest amount that is shown. Costs that were typed stay exact, in their own unit."""
        found = cls(label)
        if not 0 < size < math.inf:
            return found
        if parts := parts_of(label):
            found.sign, own = parts
            fitting = [power for power in SUFFIXES if size * 10.0 ** (own - power) >= LEAST_IN_A_UNIT]
            found.power = max([own, *fitting])
            # Without a currency, 5 000 is as easy to read as 5k.
            found.shift = found.power - own if label or found.power > 3 else 0
        found.is_rounded = bool(found.shift or are_worked_out)
        return found

    @property
    def is_reworded(self) -> bool:
        """Results leave the label aside if they are in a larger unit, or if it is as long as "million EUR"."""
        return bool(self.shift or (self.power and " " in self))

    @property
    def exactly(self) -> "Currency":
        """The same unit, for an amount that must not be rounded."""
        found = Currency(self)
        found.sign, found.power, found.shift = self.sign, self.power, self.shift
        return found

    @property
    def unit(self) -> str:
        """For an axis: "€m"."""
        if not self.is_reworded:
            return str(self)
        return "".join(around_amount(self)) if self.sign else {6: "millions", 9: "billions"}[self.power]

    def shown(self, amount: float) -> float:
        """The amount as it is printed."""
        return float(f"{amount:.{DIGITS}g}") if self.is_rounded else amount


def money(amount: float, currency: str = "", decimals: int | None = None) -> str:
    """`decimals` are in the model's own unit. A space sets thousands apart, since no locale misreads it."""
    known = currency if isinstance(currency, Currency) else Currency(currency)
    if decimals is None:
        figure = Decimal(f"{abs(known.shown(amount)):.15g}").scaleb(-known.shift).normalize()
    else:
        places = max(decimals + known.shift, 0)
        figure = Decimal(f"{abs(round(amount, decimals)) / 10**known.shift:.{places}f}")
    before, after = around_amount(known)
    digits = format(figure, ",f").replace(",", "\u202f")
    return f"{'−' * bool(amount < 0 and figure)}{before}{digits}{after}".strip()
