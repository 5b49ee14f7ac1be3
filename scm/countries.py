"""Countries by their usual names and codes."""

import re
import unicodedata
from functools import cache, lru_cache

# Names in common use that ISO 3166 lacks.
OTHER_NAMES = {
    "CN": "PRC|China, P.R.: Mainland|P.R. China|China PR|Mainland China|China (mainland)",
    "US": "USA|U.S.|U.S.A.",
    "GB": "UK|Britain|Great Britain",
    "KR": "Korea|Republic of Korea|Rep. of Korea|Korea (South)|S. Korea|ROK",
    "KP": "DPRK|Dem. People's Rep. of Korea|Korea (North)",
    "CD": "DRC|Congo, Dem. Rep.|DR Congo|Congo (Kinshasa)|Democratic Republic of the Congo|Dem. Rep. of the Congo",
    "CG": "Congo (Brazzaville)",
    "RU": "Russia",
    "TR": "Turkey",
    "NL": "Holland",
    "MM": "Burma",
    "CI": "Ivory Coast",
    "AE": "UAE",
    "HK": "China, Hong Kong SAR|Hong Kong, China|Hong Kong SAR, China|Hong Kong SAR",
    "MO": "Macau|China, Macao SAR",
    # The United Nations' trade statistics list Taiwan as "Other Asia, not elsewhere specified".
    "TW": "Chinese Taipei|Other Asia, nes|Taiwan, China|Taipei, Chinese|China, Taiwan Province of",
    "SK": "Slovak Republic",
    "KG": "Kyrgyz Republic",
    "LA": "Lao PDR",
    "MK": "Macedonia|TFYR of Macedonia",
    "SZ": "Swaziland",
    "CV": "Cape Verde",
    "BN": "Brunei",
    "PS": "Palestine|West Bank and Gaza",
    "DE": "Deutschland",
    "VN": "Vietnam",
}


# Statistics shorten these words, and write a name's parts in any order.
SHORT = {"rep": "republic", "dem": "democratic", "isds": "islands", "st": "saint", "fed": "federation", "&": "and"}
# The members of the European Union, which statistics often list beside it.
EU = frozenset(
    [
        "AT",
        "BE",
        "BG",
        "HR",
        "CY",
        "CZ",
        "DK",
        "EE",
        "FI",
        "FR",
        "DE",
        "GR",
        "HU",
        "IE",
        "IT",
        "LV",
        "LT",
        "LU",
        "MT",
        "NL",
        "PL",
        "PT",
        "RO",
        "SK",
        "SI",
        "ES",
        "SE",
    ]
)


def _letters(text: str) -> str:
    plain = re.sub("[\u0300-\u036f]|['’]|(?<=\\b\\w)\\.", "", unicodedata.normalize("NFKD", text[:100])).casefold()
    words = (SHORT.get(word, word) for word in re.findall(r"[^\W_]+|&", plain))
    return " ".join(sorted(word for word in words if word not in ("the", "of")))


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
    # "Egypt, Arab Rep." and "Venezuela, RB" add a form of state to the name.
    bare = re.sub(r"(?:,| \()(?=.*\b(?:Rep|RB|State|Kingdom))(?!.*\bDem).*", "", text)
    return names.get(_letters(text)) or names.get(_letters(bare)) or codes.get(text.strip(), "")


def place_key(text: str) -> str:
    """The same for all ways of writing one place."""
    return country_of(text) or " ".join(text.split()).casefold()


def is_same_place(one: str, other: str) -> bool:
    return place_key(one) == place_key(other) or one.casefold() == other.casefold()
