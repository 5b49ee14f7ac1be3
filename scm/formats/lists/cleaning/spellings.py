"""Names that may be two spellings of one. They are pointed out, and never merged."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache

from scm.countries import country_of
from scm.text import listing, quoted

SHORT_FORMS = {
    **{"limited": "ltd", "incorporated": "inc", "corporation": "corp", "company": "co", "international": "intl"},
    **{"manufacturing": "mfg", "brothers": "bros", "saint": "st", "and": "", "the": ""},
}
LEGAL_FORM = re.compile("ltd|inc|corp|co|plc|ll[cp]|gmbh|ag|kg|sas?|sarl|spa|srl|[bn]v|ab|as|oy|pt[ye]|pvt|kk|group")
CJK_LEGAL_FORM = re.compile(
    unicodedata.normalize("NFKD", r"株式会社|有限会社|合同会社|\(株\)|(?:股份)?有限(?:责任|責任)?公司|주식회사|\(주\)")
)
WORD = re.compile(r"\d+|[^\W\d_]+|[+#]")
# Long enough to be misspelt, in an alphabet, and no Roman numeral.
SPELLED = re.compile(r"(?![ivxl]+$)[a-z\u00df-\u06ff]{3,30}")
# More words than this, each a letter from the next, are a series of codes.
MOST_SPELLINGS = 3
MOST_WORDS = 12
MOST_NOTED = 10
Words = tuple[str, ...]


def participant_notes(names: Iterable[str]) -> list[str]:
    advice = "are spelt almost alike, and were read as different participants. If they are one, spell them the same."
    return _noted([f"{_listed(group)} {advice}" for group in alike(names)], "participants")


def input_notes(inputs: Mapping[str, Sequence[str]]) -> list[str]:
    """`inputs` has the names of each customer's inputs. Two customers may well spell one differently."""
    advice = "are spelt almost alike, and were read as different inputs. If they are alternatives, spell them the same."
    groups = {names: alike(names) for names in set(map(tuple, inputs.values())) if len(names) > 1}
    found = [
        f"{who}: {_listed(group)} {advice}" for who, names in inputs.items() for group in groups.get(tuple(names), ())
    ]
    return _noted(found, "inputs")


def nearest(name: str, known: Sequence[str]) -> str:
    """The name that may have been meant, sought among all of them."""
    from rapidfuzz import fuzz, process

    close = process.extractOne(name[:300], known, scorer=fuzz.ratio, score_cutoff=75)
    return close[0] if close else ""


def alike(names: Iterable[str]) -> list[list[str]]:
    """Groups that differ in accents, punctuation, legal form, word order or one letter, but never in a number.

    Candidates meet in a dictionary, so the time follows the number of names and not its square.
    """
    by_key: dict[str, dict[str, Words]] = defaultdict(dict)
    by_words: dict[Words, dict[str, Words]] = defaultdict(dict)
    for name in names:
        words, legal = _words(name)
        if 0 < len(words) <= MOST_WORDS:
            by_words[words][name] = by_key[re.sub(r"(?<!\d) | (?!\d)", "", " ".join(words))][name] = legal
            # Order matters in "Tier 1 site 2" and "Leeds to York".
            if len(words) > 1 and all(len(word) > 2 and word.isalpha() for word in words):
                by_key[" ".join(sorted(words))][name] = legal
    candidates = list(by_key.values())
    slips = _slips({word for words in by_words for word in words})
    for words, named in by_words.items():
        for place, word in enumerate(words):
            others = ((*words[:place], other, *words[place + 1 :]) for other in slips.get(word, ()))
            candidates += [named | by_words[other] for other in others if other in by_words]
    # Two different legal forms are two firms, or the ends of two codes: "Mill AB" and "Mill AG".
    groups = {tuple(sorted(group)) for group in candidates if len(group) > 1 and _one_firm(list(group.values()))}
    return [list(group) for group in sorted(groups) if not _are_countries(group)]


def _are_countries(names: Sequence[str]) -> bool:
    """Iceland and Ireland are a letter apart, and no slip."""
    codes = set(map(country_of, names))
    return "" not in codes and len(codes) > 1


def _one_firm(forms: Sequence[Words]) -> bool:
    return len(set(forms)) < len(forms) or any(set(a) < set(b) for a in forms for b in forms)


@lru_cache(maxsize=4096)
def _words(name: str) -> tuple[Words, Words]:
    """The words of a name, and those of the legal form that ends it."""
    plain = re.sub("[\u0300-\u036f'’]", "", unicodedata.normalize("NFKD", name[:300]))
    plain = re.sub(r"(?<=\b[^\W\d])\.(?=[^\W\d]\b)", "", plain)  # S.A. is SA.
    plain = re.sub(r"(?<=[a-z]{3})(?=[A-Z]+\b)(?<!Gmb)", " ", plain)  # SupplierA is Supplier A.
    if CJK_LEGAL_FORM.search(plain):  # It may stand first or last, with no space.
        plain = f"{CJK_LEGAL_FORM.sub('', plain)} kk"
    words = [short for word in WORD.findall(plain.casefold()) if (short := SHORT_FORMS.get(word, word))]
    end = len(words)
    while end > 1 and LEGAL_FORM.fullmatch(words[end - 1]):
        end -= 1
    return tuple(words[:end]), tuple(words[end:])


def _slips(words: Iterable[str]) -> dict[str, set[str]]:
    """For each word, the words that differ from it by one typing mistake."""
    from rapidfuzz.distance import OSA

    shortened: dict[str, list[str]] = defaultdict(list)
    for word in filter(SPELLED.fullmatch, words):
        for key in {word, *(word[:place] + word[place + 1 :] for place in range(len(word)))}:
            shortened[key].append(word)
    found: dict[str, set[str]] = defaultdict(set)
    for word, other in _pairs(shortened.values()):
        # One letter for another makes a different short word more often than a slip: Iran and Iraq, Mill and Hill.
        long_enough = max(len(word), len(other)) >= (4 if len(word) != len(other) or set(word) == set(other) else 5)
        if long_enough and OSA.distance(word, other) == 1:
            found[word].add(other)
    return {word: others for word, others in found.items() if len(others) < MOST_SPELLINGS}


def _pairs(groups: Iterable[list[str]]) -> Iterator[tuple[str, str]]:
    for group in groups:
        if 1 < len(group) <= MOST_SPELLINGS:
            yield from ((word, other) for word in group for other in group if word != other)


def _listed(group: Sequence[str]) -> str:
    return listing([quoted(name) for name in group])


def _noted(notes: list[str], kind: str) -> list[str]:
    more = len(notes) - MOST_NOTED
    return notes[:MOST_NOTED] + ([f"Further groups of {kind} spelt almost alike: {more:,}."] if more > 0 else [])
