"""The one way to read a quantity in a list: a number, with a unit from its cell or else from its column's caption."""

import re
from decimal import Decimal
from functools import lru_cache

from scm.errors import InputError
from scm.formats.cells.durations import COUNTS, EVERY, RATE, SPAN, TENS, UNIT_DAYS, WORDS, parse_days, parse_months
from scm.formats.cells.durations import parse_rate as rate_of
from scm.formats.cells.grid import Cell
from scm.formats.cells.number_format import NumberFormat
from scm.formats.cells.numbers import GROUPED, PLAIN, parse_money, parse_share, unambiguous
from scm.formats.cells.periods import period_in, without_period
from scm.formats.cells.units import Unit, named_unit, unit_in, without_unit
from scm.text import quoted

ROUGHLY = re.compile(
    r"(?:\b(?:about|around|roughly|approx(?:imately)?|circa|ca?|est(?:imated?)?|say|maybe|nearly|up to)\b\.?|[~≈<>]) ?"
    r"|\?+$|(?<=\w)\+$|-?ish\b| or so\b",
    re.IGNORECASE,
)
_FIGURE = r"\d+(?:[.,]\d+)*"
RANGE = re.compile(
    rf"(?P<before>\D*?)(?P<low>{_FIGURE})(?P<unit>\D*?) ?(?:-|–|to|or) ?\D{{0,4}}?(?P<high>{_FIGURE})(?P<after>\D*)"
)
NOTHING = re.compile(
    r"(?:none|never|nil|nothing|zero|free|no (?:stock|cover|delay|cost)s?|just in time|jit|immediate(?:ly)?"
    r"|instant(?:ly)?"
    r"|at once|straight away|now|same day)\b\D*",
    re.IGNORECASE,
)
# A unit in a caption. "Per day" and "a year" are periods, and "a day's" is neither.
TIME_UNIT = re.compile(rf"(?<!per )(?<!\ba )(?<!\d )(?<!['’/])\b({'|'.join(UNIT_DAYS)})s?\b(?!['’](?! ))")
GOODS = re.compile(
    r"\b(?:units?|pcs|pieces|items|tonnes?|tons?|k?t|mt|kgs?|lit(?:re|er)s?|m3|pallets?|boxes|packs?|doses|drums|qty"
    r"|quantity|shifts?|batch(?:es)?|loads?|cycles?)\b"
)
# In a caption: the time over which outages are counted, the years that they cover, or the years between two of them.
COUNTED_OVER = re.compile(rf"(?:\b(?:in|over|per|a|each|last|past) |/ ?|\()(?P<span>{SPAN})\b")
YEARS_COVERED = re.compile(r"\b((?:19|20)\d\d) ?(?:-|–|to|\.\.) ?((?:19|20)?\d\d)\b")
BETWEEN = re.compile(r"return period|recurrence|\bmtb\w\b|\bari\b|between|interval|\bevery\b|\b(?:1|one|once) in\b")
PARTS = {"half": 2, "third": 3, "quarter": 4, "fifth": 5, "sixth": 6, "eighth": 8, "tenth": 10}
PART = re.compile(
    rf"\b(?:(?P<count>{'|'.join(COUNTS)})[ -])?(?P<part>{'|'.join(PARTS)})s?\b(?! an? )|\b(\d)/(\d)\b|(½)"
)
PERCENTAGE = re.compile(r"(\d+(?:[.,]\d+)?) ?(?:%|per ?cent\b|pct\b)")
EVERYTHING = re.compile(r"(?:all|full|total|whole|everything|complete|sole|only|single|entire|the lot)(?:ly)?\b\D*")
POWERS = {"thousand": 1e3, "million": 1e6, "billion": 1e9}
_SMALL, _POWER = "|".join([*TENS, *COUNTS[:0:-1]]), "|".join(["hundred", *POWERS])
SPELT = re.compile(
    rf"\b(?:(?:{_SMALL})|(?:a quarter of a|half a|an?)(?= (?:{_POWER})| and a half))"
    rf"(?: and a half|[ -](?:{_POWER})|(?:(?<=ty)[ -]|(?<=dred|sand|lion) (?:and )?)(?:{_SMALL}))*\b"
)
AMOUNT = re.compile(r"\d+(?:[ ,.']\d{2,3}(?!\d))*(?:[.,]\d+)?")


@lru_cache(maxsize=1024)
def _caption_words(caption: str) -> str:
    return re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", caption).casefold()


def time_unit(caption: str) -> str:
    """Of several, one in brackets counts first."""
    words = _caption_words(caption)
    found = TIME_UNIT.search(words, max(0, words.rfind("("))) or TIME_UNIT.search(words)
    return found[1] if found else ""


def goods_unit(caption: str) -> str:
    """A unit in which a stock is counted, and which is no time."""
    found = None if time_unit(caption) else GOODS.search(_caption_words(caption))
    return found[0] if found else ""


@lru_cache(maxsize=4096)
def in_figures(text: str) -> str:
    """In lower case, with "two and a half more weeks" as "2.5 weeks", and "forty-five thousand" as "45000"."""
    words, units = " ".join(text.casefold().split()), "|".join(UNIT_DAYS)
    words = re.sub(rf"\b(?:more|extra|additional|further|full|calendar) (?=(?:{units})s?\b)", "", words)
    words = re.sub(rf"\banother(?= (?:{units})\b)", "a", words).replace("every other", "every 2")
    words = re.sub(rf"\b(\w+) ((?:{units})s?) and a half", r"\1 and a half \2", words)
    words = re.sub(r"(\d)(?: and a half|½)", r"\1.5", words)
    return SPELT.sub(_spelt_out, words)


def _spelt_out(found: re.Match[str]) -> str:
    """A lone small number stays a word, as in "two thirds", unless a percentage follows."""
    words = re.split(
        "[ -]", found[0].replace("a quarter of a", "quarter").replace("half a", "half").replace("and a half", "+")
    )
    if len(words) == 1 and not found.string[found.end() :].startswith((" per cent", " percent")):
        return found[0]
    whole, part = 0.0, 0.0
    for word in words:
        if word == "hundred":
            part *= 100
        elif word in POWERS:
            whole, part = whole + part * POWERS[word], 0
        else:
            part += {**WORDS, "+": 0.5, "half": 0.5, "quarter": 0.25}.get(word, 0)
    return unambiguous(whole + part)


def spans_in(text: str) -> list[re.Match[str]]:
    """The lengths of time that some words mention."""
    found = re.finditer(rf"(?<![\w.,]){SPAN}\b", in_figures(text))
    return [span for span in found if span["count"] and not re.match(r"a quarter|no ", span[0])]


def shares_in(text: str) -> list[float]:
    """The shares that some words mention, such as 40% or a third."""
    words = in_figures(text)
    if percentages := PERCENTAGE.findall(words):
        return [float(Decimal(figure.replace(",", ".")) / 100) for figure in percentages]
    return [_part(found) for found in PART.finditer(re.sub("halv(?:e[sd]?|ing)", "half", words))]


def _part(found: re.Match[str]) -> float:
    if found["part"]:
        return WORDS[found["count"] or "a"] / PARTS[found["part"]]
    return 0.5 if found[5] else int(found[3]) / (int(found[4]) or 1)


def _bare(cell: Cell, decimal: str | None) -> float | None:
    """The number in a cell that has no unit of its own."""
    if cell.shown:
        return float(cell.text)
    if PLAIN.fullmatch(cell.text) or GROUPED.fullmatch(cell.text):
        return parse_money(cell.text, decimal or (None if "," in cell.text else "."))[0]
    return None


def ends_of(cell: Cell) -> tuple[list[Cell], str]:
    """The cell without "about", or the two ends of its range, and how that is read."""
    if cell.shown:
        return [cell], ""
    text = " ".join(ROUGHLY.sub("", cell.text).replace("()", "").split())
    if (found := RANGE.fullmatch(text)) and not re.search(r"\b(?:in|per|every)\b", found["unit"]):
        low = f"{found['before']}{found['low']}{found['unit'].rstrip() or found['after']}"
        high = f"{found['before']}{found['high']}{found['after']}"
        return [cell._replace(text=low), cell._replace(text=high)], "is a range, and was read as its middle."
    is_rough = text != " ".join(cell.text.split())
    return [cell._replace(text=text)], "is not exact, and was read as the number in it." if is_rough else ""


def _span(cell: Cell, caption: str, decimal: str | None, usual_unit: str) -> str:
    """A length of time in words that `durations` reads."""
    if NOTHING.fullmatch(cell.text):
        return "0"
    if (number := _bare(cell, decimal)) is not None:
        if number < 0 or (cell.shown and cell.shown.percent):
            raise InputError(f"{quoted(cell.text)} is not a length of time.")
        if number and (unit := goods_unit(caption)):
            raise InputError(f"it counts in {unit}, and not in days. Give the days, or add a column of the daily use.")
        return f"{unambiguous(number)} {time_unit(caption) or usual_unit}"
    spans = spans_in(cell.text)
    return spans[0][0] if len(spans) == 1 else cell.text


def days(cell: Cell, caption: str = "", decimal: str | None = None) -> float:
    return parse_days(_span(cell, caption, decimal, "days"))


def months(cell: Cell, caption: str = "", decimal: str | None = None) -> float:
    return parse_months(_span(cell, caption, decimal, "months"))


def rate(cell: Cell, caption: str = "", decimal: str | None = None) -> float:
    """Outages a year. A chance in a year stands for as many outages."""
    if NOTHING.fullmatch(cell.text):
        return 0.0
    number, words = _bare(cell, decimal), in_figures(cell.text)
    if number is not None:
        is_percent = bool(cell.shown and cell.shown.percent)
        return number if is_percent else float(f"{_yearly(number, _caption_words(caption)):.12g}")
    if percentage := PERCENTAGE.match(words):
        return parse_share(percentage[1], 100)
    if re.fullmatch(r"(?:1|one)[ -]in[ -]\d+", words):
        return rate_of(f"{words.replace('-', ' ')} years")
    if BETWEEN.search(_caption_words(caption)) and re.fullmatch(SPAN, words):
        return rate_of(f"1 in {words}")
    found = None if words in EVERY else re.search(rf"\b{RATE.pattern}\b", words)
    return rate_of(found[0] if found else words if words in EVERY else cell.text)


def _yearly(number: float, words: str) -> float:
    if number < 0:
        raise InputError(f"{number:g} does not say how often.")
    counted = COUNTED_OVER.search(words)
    if BETWEEN.search(words) and not (counted and counted["count"]):
        return number and rate_of(f"1 in {unambiguous(number)} {time_unit(words) or 'years'}")
    number /= 100 if re.search(r"%|\bpct\b|per ?cent", words) else 1
    if counted:
        return number * rate_of(f"1 in {counted['span']}")
    if years := YEARS_COVERED.search(words):
        return number / ((int(years[2]) - int(years[1])) % 100 + 1)
    return number


def share(cell: Cell, out_of: int = 1) -> float:
    """`out_of` is what a bare number counts in. A spare can be more than the whole, so there is no upper limit."""
    if cell.shown and cell.shown.unit.currency:
        raise InputError(f"it is shown as an amount in {cell.shown.unit.label}, and should be a share.")
    if PLAIN.fullmatch(cell.text):
        whole = 1 if cell.shown and cell.shown.percent else (cell.shown and cell.shown.unit.out_of) or out_of
        return float(Decimal(cell.text.replace(",", ".")) / whole)
    if NOTHING.fullmatch(cell.text):
        return 0.0
    if len(found := shares_in(cell.text)) == 1 and not cell.text.startswith("-"):
        return found[0]
    return 1.0 if EVERYTHING.fullmatch(cell.text.casefold()) else parse_share(cell.text, out_of)


def as_amount(cell: Cell, decimal: str | None) -> tuple[Cell, str]:
    """The cell as a number with its unit, and the period that it states, as in "£2k a month"."""
    if cell.shown or cell.fault:
        return cell, ""
    if NOTHING.fullmatch(cell.text):
        return cell._replace(text="0"), ""
    written = cell.text if re.search(r"\d", cell.text) else in_figures(cell.text)
    text, period = re.sub(r"\(\D*\)", "", without_period(written)).strip(), period_in(written)
    try:
        parse_money(text, decimal or ".")
    except InputError:
        figures, unit = AMOUNT.findall(text), unit_in(AMOUNT.sub(" ", text))
        # Further words are passed over only beside a currency, since "3 weeks" is no amount.
        if (
            len(figures) != 1
            or "-" in text[:2]
            or not (unit.currency or not without_unit(AMOUNT.sub("", text)).strip(" ."))
        ):
            raise
        value = parse_money(figures[0], decimal or ".")[0]
        return cell._replace(text=unambiguous(value), shown=NumberFormat(unit=unit)), period
    return cell._replace(text=text), period


def amount_of(cell: Cell) -> tuple[float, Unit]:
    """A lone amount, in which a comma can only stand between thousands."""
    value, written = parse_money(cell.text, ".")
    return value, cell.shown.unit if cell.shown else named_unit(written)


def days_in_period(period: str) -> float:
    return parse_days(period if period[0].isdigit() else f"1 {period}")


def periods_a_year(period: str) -> float:
    return rate_of(f"1 in {period if period[0].isdigit() else f'1 {period}'}")
