"""Amounts of money as people write them: €10.8m. All the results of one model are written in one unit."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal

SIGNS = {"EUR": "€", "GBP": "£", "USD": "$"}
SCALES = {"k": 3, "thousand": 3, "m": 6, "mn": 6, "mio": 6, "million": 6, "bn": 9, "billion": 9}
SUFFIXES = {0: "", 3: "k", 6: "m", 9: "bn"}
SCALE = f"(?i:{'|'.join(sorted(SCALES, key=len, reverse=True))})"
LABEL = re.compile(rf"(?:({SCALE}) ?)?([€$£¥₹₩₽₺]|[A-Z]{{3}})(?: ?({SCALE}))?")
# A larger unit is taken once the amounts reach this many of it.
LEAST_IN_A_UNIT = 2
# Amounts get one more decimal if a cost that was typed would be further off than this, as 50k is at 0.1m.
MOST_OFF = 0.05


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

    They are divided by 10 ** `shift`, which brings them to 10 ** `power` of the `sign`. With `decimals`, in the model's
    own unit, they are rounded to that many.
    """

    sign, power, shift = "", 0, 0
    decimals: int | None = None

    @classmethod
    def for_amounts(cls, label: str, size: float, are_worked_out: bool, typed: Sequence[float] = ()) -> "Currency":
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
        if found.shift or are_worked_out:
            found.decimals = 2 - math.floor(math.log10(size / LEAST_IN_A_UNIT))
            found.decimals += any(abs(found.shown(cost) - cost) > MOST_OFF * cost for cost in typed)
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
        """The amount as it is printed. A small one keeps two digits."""
        if self.decimals is None or not amount:
            return amount
        rounded = round(amount, self.decimals)
        return rounded if abs(rounded) >= 10.0**-self.decimals else float(f"{amount:.2g}")

    def adding_up(self, amounts: Sequence[float]) -> list[float]:
        """The amounts as they are printed, so that they add up to their printed total."""
        shown = list(map(self.shown, amounts))
        if self.decimals is None or any(0 < abs(amount) < 10.0**-self.decimals for amount in amounts):
            return shown
        step = 10.0**-self.decimals
        missing = round((self.shown(math.fsum(amounts)) - math.fsum(shown)) / step)
        furthest = sorted(range(len(shown)), key=lambda n: missing * (shown[n] - amounts[n]))
        for n in furthest[: abs(missing)]:
            shown[n] = round(shown[n] + math.copysign(step, missing), self.decimals)
        return shown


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
