"""The period that a heading states, as in "Loss per year", "Annual loss" or "Loss (k€/month)"."""

import re

# Each period's short forms, and the words that state it alone.
SPELLINGS = {
    "year": (r"years?|yrs?|y|annum|a", r"annual(?:ly)?|yearly|p\. ?a\.?|pa"),
    "quarter": (r"quarters?|qtr", r"quarterly"),
    "month": (r"months?|mth|mo", r"monthly|p\. ?m\.?|pcm"),
    "week": (r"weeks?|wk", r"weekly"),
    "day": (r"days?|d", r"daily"),
    "hour": (r"hours?|hr|h", r"hourly"),
    "decade": (r"decades?", r"decadal"),
}
ADJECTIVE_STARTS = "ayqmwdh"
_NOUNS, _ADJECTIVES = ("|".join(forms) for forms in zip(*SPELLINGS.values(), strict=True))
PERIOD = re.compile(
    rf"(?:(?:(?<![^\W_])(?:per|a|each|over)[ _]|/ ?)(?:(?P<count>\d+)[ -])?(?P<noun>{_NOUNS})"
    rf"|(?<![^\W_])(?<!semi-)(?<!half-)(?<!bi-)(?P<adjective>{_ADJECTIVES}))(?![^\W_])",
    re.IGNORECASE,
)


def period_in(heading: str) -> str:
    if not (found := PERIOD.search(heading[:300])):
        return ""
    word = found["noun"] or found["adjective"]
    period = next(name for name, forms in SPELLINGS.items() if re.fullmatch("|".join(forms), word, re.IGNORECASE))
    return period if found["count"] in (None, "1") else f"{found['count']} {period}s"


def without_period(heading: str) -> str:
    return PERIOD.sub(" ", heading)
