"""Countries by their usual names and codes."""

import re
import unicodedata
from functools import cache, lru_cache

# Names in common use that ISO 3166 lacks.
OTHER_NAMES = {
    "CN": "PRC|P.R. China|China PR|Mainland China|China (mainland)",
    "US": "USA|U.S.|U.S.A.",
    "GB": "UK|Britain|Great Britain",
    "KR": "Korea|Republic of Korea|Rep. of Korea|Korea (South)|S. Korea|ROK",
    "KP": "DPRK|Korea (North)",
    "CD": "DRC|DR Congo|Congo (Kinshasa)|Democratic Republic of the Congo|Dem. Rep. of the Congo",
    "CG": "Congo (Brazzaville)",
    "RU": "Russia",
    "TR": "Turkey",
    "NL": "Holland",
    "MM": "Burma",
    "CI": "Ivory Coast",
    "AE": "UAE",
    "HK": "China, Hong Kong SAR",
    "TW": "Chinese Taipei",
    "DE": "Deutschland",
}


def _letters(text: str) -> str:
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text[:100])).casefold()
    return re.sub(r"\bthe\b|[\W_]", "", plain.replace("&", "and"))


@cache
def _known() -> tuple[dict[str, str], dict[str, str]]:
    """By name, and by code."""
    import pycountry

    names = {_letters(name): code for code, others in OTHER_NAMES.items() for name in others.split("|")}
    codes: dict[str, str] = {}
    for country in pycountry.countries:
        given = (getattr(country, key, None) for key in ("name", "official_name", "common_name"))
        names |= {_letters(name): country.alpha_2 for name in given if name}
        codes |= dict.fromkeys((country.alpha_2, country.alpha_3), country.alpha_2)
    return names, codes


@lru_cache(maxsize=4096)
def country_of(text: str) -> str:
    """Its two-letter code, or nothing. A code counts only in capitals, since "Can" and "and" are words."""
    names, codes = _known()
    return names.get(_letters(text)) or codes.get(text.strip(), "")


def place_key(text: str) -> str:
    """The same for all ways of writing one place."""
    return country_of(text) or " ".join(text.split()).casefold()


def is_same_place(one: str, other: str) -> bool:
    return place_key(one) == place_key(other) or one.casefold() == other.casefold()
