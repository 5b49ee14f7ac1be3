"""Lengths of time and how often things happen, as people say them: "6 weeks", "twice in 10 years", "1 in 20 years"."""

import re

from scm.errors import InputError
from scm.formats.cells.numbers import parse_amount
from scm.model.outages import DAYS_A_YEAR
from scm.text import plain_number, quoted, significant

# A month of stock is 30 days, as people count it. In a rate, a month is a twelfth of a year.
UNIT_DAYS = {
    "minute|min": 1 / 1440,
    "hour|hr|h": 1 / 24,
    "day|d": 1,
    "working day|business day|workday": 7 / 5,
    "week|wk|w": 7,
    "fortnight": 14,
    "month|mnth|mth|mo": 30,
    "quarter": 90,
    "year|yr|y|annum": DAYS_A_YEAR,
    "decade": 10 * DAYS_A_YEAR,
    "century|centurie": 100 * DAYS_A_YEAR,
}
COUNTS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"]
COUNTS += ["thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"]
TENS = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"]
WORDS = {"a": 1, "an": 1, "half a": 0.5, "half an": 0.5, "once": 1, "twice": 2, "thrice": 3, "a couple of": 2}
WORDS |= {word: number for number, word in enumerate(COUNTS)}
WORDS |= {word: 10 * number for number, word in enumerate(TENS, 2)}
NUMBER = rf"\d[\d.,]*(?:e-?\d+)?|\.\d+|(?:{'|'.join(sorted(WORDS, key=len, reverse=True))})\b"
SPAN = rf"(?P<count>{NUMBER})?[ -]?(?P<unit>{'|'.join(UNIT_DAYS)})s?"
RATE = re.compile(
    rf"(?:(?P<times>{NUMBER})(?: ?x| times?| outages?| stops?)?)?[ -]?"
    rf"(?:(?:in|every|per|each|an?)[ -]|/ ?)(?:every )?(?:the last )?{SPAN}"
)
EVERY = {"never": 0.0, "yearly": 1.0, "annually": 1.0, "quarterly": 4.0, "monthly": 12.0}


def parse_number(text: str) -> float:
    """With a point or a comma as its decimal mark. One that could also be a thousand, such as 1,200, is refused."""
    return parse_amount(text, "", None if "," in text else ".")


def parse_years(text: str) -> float:
    years = parse_number(re.sub(r"\s*years?\s*$", "", text, flags=re.IGNORECASE))
    return int(years) if years.is_integer() else years


def parse_days(text: str) -> float:
    """A bare number is days."""
    words = _tidied(text)
    if words == "none":
        return 0.0
    if span := re.fullmatch(SPAN, words):
        if span["count"]:
            return float(plain_number(_count(span["count"]) * _days_in(span["unit"])))
    elif re.fullmatch(NUMBER, words) and words not in WORDS:
        return parse_number(words)
    raise InputError(f"{quoted(text)} is not a length of time. Write it like 30 days, 6 weeks or 2 months.")


def parse_months(text: str) -> float:
    """A bare number is months. Here a month is a twelfth of a year."""
    words = _tidied(text)
    if re.fullmatch(NUMBER, words) and words not in WORDS:
        return parse_number(words)
    if not ((span := re.fullmatch(SPAN, words)) and span["count"]):
        raise InputError(f"{quoted(text)} is not a length of time. Write it like 9 months or 2 years.")
    days = _days_in(span["unit"])
    return float(significant(_count(span["count"]) * (days / 30 if days in (30, 90) else 12 * days / DAYS_A_YEAR), 4))


def parse_rate(text: str) -> float:
    """How many times a year. A bare number is that already."""
    words = _tidied(text)
    if words in EVERY:
        return EVERY[words]
    if re.fullmatch(NUMBER, words) and words not in WORDS:
        return parse_number(words)
    if (found := RATE.fullmatch(words)) and (count := _count(found["count"] or "one")):
        days = _days_in(found["unit"])
        years = count * (days / 360 if days in (30, 90) else days / DAYS_A_YEAR)
        return _count(found["times"] or "one") / years
    raise InputError(f'{quoted(text)} does not say how often. Write it like "twice in 10 years" or "1 in 20 years".')


def _tidied(text: str) -> str:
    return re.sub(
        r"^(?:about|around|roughly|approx(?:imately|\.)?|ca?\.|~) ?|\.$", "", " ".join(text.casefold().split())
    )


def _count(word: str) -> float:
    return float(WORDS[word]) if word in WORDS else parse_number(word)


def _days_in(unit: str) -> float:
    return next(days for names, days in UNIT_DAYS.items() if unit in names.split("|"))
