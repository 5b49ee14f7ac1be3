"""Dates as people write them, and the span of time that records cover."""

import datetime
import re
from functools import lru_cache

from scm.errors import InputError
from scm.text import quoted

DAY_FIRST, MONTH_FIRST = "dmy", "mdy"
TIME_OF_DAY = re.compile(r"[T ,]+(?:at )?(\d\d?:\d\d.*|\d\d? ?[ap]\.?m\b.*)", re.IGNORECASE)
WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +", re.IGNORECASE)
NUMBERS = re.compile(r"(\d{1,4})[./ -]+(\d\d?)[./ -]+(\d{1,4})\.?|(\d{4})(\d\d)(\d\d)")
YEAR = re.compile(r"(?:19|20)\d\d")
# Two-digit years up to this one are in the 2000s.
LAST_SHORT_YEAR = 68
# A spreadsheet counts days from this one. These counts are the years from 1954 to 2064.
SERIAL_ZERO, SERIAL = datetime.date(1899, 12, 30), re.compile(r"[2-5]\d{4}(?:\.\d+)?")


def order_shown(text: str) -> str | None:
    """Whether a date such as 25/03/2020 has its day first. It is "" if it could be either, and None if it says."""
    found = NUMBERS.fullmatch(_day_alone(text))
    if not found or len(found[1] or "year") > 2 or int(found[1]) == int(found[2]):
        return None
    return DAY_FIRST if int(found[1]) > 12 else MONTH_FIRST if int(found[2]) > 12 else ""


def parse_date(text: str, order: str = DAY_FIRST) -> datetime.date:
    """A month with no day is read as its first."""
    if found := _date(_day_alone(text), order):
        return found
    raise InputError(f"{quoted(text)} is not a date. Write it like 2024-03-25 or 25 March 2024.")


def parse_moment(text: str, order: str = DAY_FIRST) -> float:
    """As the number of its day, with any time of day as a fraction in UTC. A spreadsheet's own count serves too."""
    if SERIAL.fullmatch(text):
        return SERIAL_ZERO.toordinal() + float(text)
    time = TIME_OF_DAY.search(text[:60])
    return parse_date(text, order).toordinal() + (_part_of_day(time[1]) if time else 0)


def _day_alone(text: str) -> str:
    return WEEKDAY.sub("", TIME_OF_DAY.sub("", text[:60]))


@lru_cache(maxsize=4096)
def _part_of_day(text: str) -> float:
    from dateutil import parser

    # A zone's letters can stand for several offsets, so only an offset in figures counts.
    midnight, text = datetime.datetime(2000, 1, 1), re.sub(r" (?![AP]M\b)[A-Z]{2,5}$", "", text)
    try:
        moment = parser.parse(text, default=midnight)
    except (ValueError, OverflowError):
        raise InputError(f"{quoted(text)} is not a time of day. Write it like 14:30.") from None
    offset = moment.utcoffset() or datetime.timedelta()
    return float((moment.replace(tzinfo=None) - offset - midnight) / datetime.timedelta(1))


@lru_cache(maxsize=1 << 15)
def _date(text: str, order: str) -> datetime.date | None:
    from dateutil import parser

    try:
        if not (found := NUMBERS.fullmatch(text)):
            # The parser fills in what is missing, so a missing year or month shows as a difference.
            one, other = (parser.parse(text, default=datetime.datetime(n, n, 1), dayfirst=True) for n in (4, 8))
            return one.date() if one == other and one.year >= 1900 else None
        first, second, third = (part for part in found.groups() if part)
        if len(first) == 4:
            return datetime.date(int(first), int(second), int(third))
        year = int(third) + (0 if len(third) > 2 else 2000 if int(third) <= LAST_SHORT_YEAR else 1900)
        day, month = (first, second) if order == DAY_FIRST else (second, first)
        return datetime.date(year, int(month), int(day))
    except (ValueError, OverflowError):
        return None


def parse_span(text: str) -> tuple[datetime.date, datetime.date]:
    """The first and the last day. A year stands for the whole of it."""
    ends = re.split(r"\s*(?:\.\.+|–| to | - )\s*|(?<=^\d{4})-(?=\d{4}$)", text.strip())
    if len(ends) > 2 or any(order_shown(end) == "" for end in ends):
        raise InputError(f"{quoted(text)} is not a span of time. Write it like 2015..2024 or 2015-01-01..2024-06-30.")
    first, last = (
        datetime.date(int(end), *day) if YEAR.fullmatch(end) else parse_date(end, order_shown(end) or DAY_FIRST)
        for end, day in ((ends[0], (1, 1)), (ends[-1], (12, 31)))
    )
    if last <= first:
        raise InputError(f"{quoted(text)} must end after it starts.")
    return first, last
