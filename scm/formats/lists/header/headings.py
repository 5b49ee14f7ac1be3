"""A heading as words, and what those words say whatever the role of its column."""

import re
import unicodedata
from functools import lru_cache

from scm.formats.cells.periods import period_in, without_period
from scm.formats.cells.sheet import heading_keys
from scm.formats.cells.units import without_unit

FAILURE = "disruption|failure|outage|default|interruption|stoppage|shutdown"
_WORKING = re.compile(
    r"\b(?:reliab\w+|dependab\w+|availab\w+|up ?time|on ?time|otif|otd|success\w*|surviv\w+|service level|fill rate"
    r"|(?:being|staying|stays|is) operational|zuverlassigkeit|verfugbarkeit|fiabilite|disponibilite)\b"
)
_FAILING = re.compile(f"\\b(?:non?|not|un|risk|loss|lost|lack|late|miss\\w*|fail\\w*|{FAILURE})\\b")
_NO_FAILURE = re.compile(f"\\b(?:no|not|without) (?:being )?(?:{FAILURE}|fail|disrupt)")


@lru_cache(maxsize=4096)
def all_words(text: str) -> str:
    """In lower case, without accents or marks."""
    bare = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200]).replace("#", " no ")
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", bare))
    return " ".join(re.findall(r"[^\W_]+", bare.casefold()))


def words_of(heading: str) -> str:
    """Without what stands in brackets."""
    return all_words(re.sub(r"(?<!\b[Pp])\(.*?\)|\[.*?\]", " ", heading[:120]))


@lru_cache(maxsize=4096)
def forms_of(heading: str) -> tuple[str, ...]:
    """Its words as they stand, then without a unit, and then with any period last, as in "loss per day"."""
    unitless = words_of(without_unit(re.sub(r"\(.*?\)|\[.*?\]", " ", heading[:120])))
    forms = [words_of(heading), unitless]
    if period := period_in(heading):
        forms.append(f"{' '.join(without_period(unitless).split())} per {period}")
    return tuple(dict.fromkeys(forms))


@lru_cache(maxsize=4096)
def cue_words(caption: str) -> str:
    """All its words, and its period in one spelling."""
    period = period_in(caption)
    return all_words(caption) + (f" per {period}" if period else "")


def is_opposite(heading: str) -> bool:
    """Whether it gives the chance that all goes well, as "Reliability" does and "Reliability risk" does not."""
    words = words_of(heading)
    return bool(_NO_FAILURE.search(words) or (_WORKING.search(words) and not _FAILING.search(words)))


def hints_at_chance(heading: str) -> bool:
    return is_opposite(heading) or bool(re.search(f"odds|risk|probab|chance|likel|{FAILURE}", words_of(heading)))


def is_what_is_left(caption: str) -> bool:
    """Whether a column of an outage's depth gives the output that remains, and not the output that is lost."""
    return bool(re.search(r"\b(?:remain\w*|left|available|retained|residual|still|maintained)\b", all_words(caption)))


def is_slip(heading: str, column: str) -> bool:
    """Whether a heading is a letter or two off, as "Costs" is. A further word, as in "Input ID", is no slip."""
    from rapidfuzz.distance import OSA

    ours = heading_keys(column)[0]
    if ours in words_of(heading).split()[:1]:
        return False
    return any(key[:1] == ours[0] and OSA.distance(key, ours) <= 1 + (len(ours) > 6) for key in heading_keys(heading))
