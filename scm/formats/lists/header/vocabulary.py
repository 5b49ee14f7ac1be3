"""The usual words for each column, and the roles that a row of headings gets from them."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache

from scm.formats.cells.periods import period_in, without_period
from scm.formats.cells.sheet import heading_keys
from scm.formats.cells.units import unit_in, without_unit
from scm.formats.lists.header import columns as c
from scm.model.fields import STOCK_WORDS

# Kinds of heading whose role depends on the others in their row.
NAME, FROM, TO, PART, PART_NAME, PART_ID, CUSTOMER_ID, TIER = (
    "name",
    "from",
    "to",
    "part",
    "part name",
    "part id",
    "customer id",
    "tier",
)
# A stock that could be the supplier's or the customer's.
ANY_STOCK = "any stock"
# What is supplied, and its share, in words that count only in a timed list. Other lists have always left them out.
WARES, ANY_SHARE = "wares", "any share"
_SELLER = "supplier|vendor|provider|seller|shipper|sub ?supplier|exporter|lieferant|fournisseur|proveedor|fornitore"
_BUYER = "customer|buyer|client|purchaser|recipient|receiver|consignee|importer|consumer|kunde|abnehmer|cliente"
_FIRM = "company|firm|organi[sz]ation|entity|business|manufacturer|producer|maker|node|actor|stage|firma|entreprise"
_SITE = "site|plant|facility|factory"
_PART = "component|part|material|raw material|ingredient|item|commodity|teil|bauteil|composant|piece"
_GOODS = "product|good|service|produkt|produit|producto"
_CODE = "id|code|number|no|nr|num|ref|key|identifier"
_NAMED = f"(?: (?:name|{_FIRM}|{_SITE}))*"
_SENT = (
    "suppl(?:y|ies|ied|ying)|sells?|sold|ships?|shipped|delivers?|delivered|go(?:es)?|feeds?|flows?|provides?|sends?"
)
_FAILURE = "disruption|failure|outage|default|interruption|stoppage|shutdown"
_PROTECT = (
    r"protect|secur|mitigat|harden|resilien|interven|safeguard|back ?up|fix|de ?risk|prevent|shor(?:e|ing) up|keep"
)
# "Chance of on-time delivery" is the opposite of what is wanted.
_NOT_A_FAILURE = r"(?!.*\b(?:success|on time|surviv|recover|no\b|not\b|detect|uptime|availab|operational|reliab))"
_NOT_A_REMARK = r"(?!.*\b(?:source|notes?|comments?|basis|date|reason|confidence|owner|type|id)\b)"
# For each kind, its words from the surest to the least sure. A heading is of the first kind that it fits.
WORDS = {
    **{column.heading: (f"(?:{'|'.join(column.usual)})",) for column in c.ALL if column.usual},
    c.WHO: (
        "participants?(?: name)?",
        f"(?:name of )?(?:(?:direct|upstream|key|critical) )?(?:{_SELLER})s?{_NAMED}",
        f"(?:upstream|child|supplying|selling)(?: (?:{_PART}))?{_NAMED}"
        f"|(?:source|from|origin) (?:name|{_FIRM}|{_SITE})",
    ),
    c.CUSTOMER: (
        f"(?:who (?:they|it) )?(?:{_SENT}) (?:to|into|whom?|to whom){_NAMED}"
        "|who (?:do |does )?(?:they|it) suppl(?:y|ies)"
        f"|(?:name of )?(?:(?:direct|downstream|immediate) )?(?:{_BUYER})s?{_NAMED}(?: \\d)?"
        "|supplier (?:to|of)|liefert an",
        f"(?:downstream|parent(?! (?:company|firm))|receiving|buying)(?: (?:{_PART}|assembly))?{_NAMED}|feeds|serves"
        f"|(?:used|needed|required|bought) (?:in|by|for)|where used|(?:next higher )?assembly|input (?:to|for)"
        f"|(?:target|to|destination) (?:name|{_FIRM}|{_SITE})",
        "supplies",
    ),
    ANY_STOCK: (STOCK_WORDS,),
    c.ALTERNATE: (f"(?:alternat(?:e|ive)|alt|second(?:ary)?|2nd|back ?up) (?:{_SELLER}|source|manufacturer){_NAMED}",),
    c.AMOUNT: ("amounts?|(?:annual |yearly )?(?:volume|tonnes|tonnage|spend)|(?:trade|import|primary) value",),
    c.SUPPLIERS: ("(?:depends|dependent|relies) on|(?:supplied|provided) by|(?:buys|sources|sourced|bought) from",),
    CUSTOMER_ID: (f"(?:{_BUYER}|target|to|destination|parent|(?:{_SENT}) (?:to|into))(?: (?:{_PART}))? (?:{_CODE})",),
    PART_ID: (f"(?:{_PART}|{_GOODS}) (?:{_CODE})|sku|pn|p n",),
    c.ID: (f"(?:{_SELLER}|participant|source|from|child|{_FIRM}|{_SITE}) (?:{_CODE})|duns", "id|code|key|identifier"),
    TIER: (r"(?:tier|t) ?\d\d?(?: (?:supplier|vendor|firm|company))?s?(?: name)?",),
    FROM: ("from|source|src",),
    TO: ("to|target|destination|dest|dst",),
    NAME: (f"(?:name of )?(?:{_FIRM})(?: name)?|oem", "name|label|who", f"(?:{_SITE})(?: name)?"),
    c.INPUT: (
        "inputs?(?: name| supplied)?",
        f"(?:(?:{_PART}|{_GOODS})s? )+(?:supplied|provided|delivered|bought|purchased)|supplied (?:{_PART}|{_GOODS})s?"
        "|what(?: (?:is|it|they|do they|does it))?(?: (?:suppl(?:y|ies|ied)|provides?|makes?|sells?))?"
        "|provides|supplies what|supply|makes|(?:alternatives?|substitutes?|sourcing|input) (?:group|set)",
    ),
    PART: (
        f"(?:{_PART})s?(?: (?:or )?(?:{_PART}|{_GOODS})s?)?(?: name)?",
        f"(?:{_GOODS})s?(?: (?:or |and )?(?:{_PART}|{_GOODS})s?)?(?: name)?",
    ),
    WARES: ("(?:medicine|medication|drug|vaccine|mineral|metal|crop|food)s?(?: name)?",),
    PART_NAME: (f"(?:(?:{_PART}|{_GOODS}) )?(?:description|desc|designation)",),
    c.IMPACT: (
        "impacts?",
        f"{_NOT_A_REMARK}(?:impact (?:on|if|of|when|rating|score|level|factor)\\b.*"
        f"|(?:{_FAILURE}|supply|customer) impact)",
        "(?:severity|criticality|dependency|dependence|consequence|auswirkung|impacto)(?: rating| score| level)?",
    ),
    c.CHANCE: (
        "disruption probability",
        f"{_NOT_A_FAILURE}{_NOT_A_REMARK}.*(?:\\b(?:probab\\w*|prob|likelihood|chance)|wahrscheinlichkeit)\\b.*"
        f"|p (?:of )?(?:{_FAILURE}|fail|disrupted)",
        f"(?:own )?(?:{_FAILURE}) (?:risk|rate)|risk of (?:{_FAILURE})",
        "(?:(?:own|supplier|supply) )?(?:risk|risiko|risque|riesgo)(?: rating| level| score)?|p",
    ),
    c.COST: (
        "costs?",
        f"{_NOT_A_REMARK}(?=.*\\b(?:costs?|price|investment)\\b).*\\b(?:{_PROTECT}).*",
        "kosten|cout|coste|costo",
    ),
    c.LOSS: (f"loss(?:es)?(?: (?:if|when) (?:disrupted|down|lost|stopped))?|(?:{_FAILURE}) loss",),
    c.SHARE: (
        "(?:(?:supply|supplier|volume|sourcing|input) )?(?:shares?|split|allocation|proportion|anteil)"
        "(?: (?:of )?(?:supply|supplied|provided|volume|input))?|(?:percent(?:age)? )?of (?:supply|volume)",
    ),
    c.ECHELON: ("echelons?", "(?:(?:supplier|supply chain) )?(?:tier|stufe|rang)(?: level| number| no)?"),
    c.LEVEL: ("(?:(?:bom|indent|indenture|explosion) )?(?:level|lvl|depth|indent|ebene|niveau)",),
    c.PLACE: (
        f"place|(?:(?:{_SELLER}|{_SITE}|source|hq|home) )?country(?: of origin| name| code)?|land|pays|pais",
        f"(?:(?:{_SELLER}|{_SITE}) )?location|based in|origin|nation",
        "region",
    ),
    ANY_SHARE: (r"(?!.*\b(?:price|capital|owner\w*|equity|revenue|sales)\b).*\b(?:shares?|split)\b.*",),
    c.NOTE: ("notes?|comments?|remarks?|bemerkung(?:en)?|commentaires?|observations?",),
}
_PATTERNS = [(kind, rank, re.compile(words)) for kind, ranked in WORDS.items() for rank, words in enumerate(ranked)]
_SHORTAGE_COST = re.compile(f"cost (?:a )?(?:shortage|{_FAILURE})|(?:shortage|{_FAILURE}) cost")
SOURCES_OF_A_FIRM = re.compile(f"(?:(?:its|direct|key) )?(?:{_SELLER})s")
END_OF_PATH = re.compile(
    f"(?:(?:end|final|finished|our|focal) )?(?:{_BUYER}|{_FIRM}|{_SITE}|product|oem|brand)(?: name)?"
)
_WORKING = re.compile(
    r"\b(?:reliab\w+|dependab\w+|availab\w+|up ?time|on ?time|otif|otd|success\w*|surviv\w+|service level|fill rate"
    r"|(?:being|staying|stays|is) operational|zuverlassigkeit|verfugbarkeit|fiabilite|disponibilite)\b"
)
_FAILING = re.compile(f"\\b(?:non?|not|un|risk|loss|lost|lack|late|miss\\w*|fail\\w*|{_FAILURE})\\b")
_NO_FAILURE = re.compile(f"\\b(?:no|not|without) (?:being )?(?:{_FAILURE}|fail|disrupt)")
# The columns that fit each role equally well, from the left.
Roles = dict[str, list[int]]


@lru_cache(maxsize=4096)
def words_of(heading: str) -> str:
    bare = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", re.sub(r"(?<!\b[Pp])\(.*?\)|\[.*?\]", " ", heading[:120]))
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", bare.replace("#", " no ")))
    return " ".join(re.findall(r"[^\W_]+", bare.casefold()))


@lru_cache(maxsize=4096)
def kind_of(heading: str) -> tuple[str, int]:
    """What a heading usually means, and a rank that is lower the surer that is."""
    unitless = words_of(without_unit(re.sub(r"\(.*?\)|\[.*?\]", " ", heading[:120])))
    # The period can stand anywhere, as in "Cost of shortage (€k per day)".
    if period_in(heading) in ("day", "week", "month") and _SHORTAGE_COST.fullmatch(without_period(unitless).strip()):
        return c.DAILY_LOSS, 0
    for form in dict.fromkeys((words_of(heading), unitless)):
        for kind, rank, pattern in _PATTERNS:
            if pattern.fullmatch(form):
                # "Impact (£m)" is an amount, and no chance.
                return ("", 0) if kind in (c.CHANCE, c.IMPACT, c.SHARE) and unit_in(heading).currency else (kind, rank)
    if heading_keys(heading)[1] == "loss":
        return c.LOSS, 0
    # Only a loss has a period: "Cost per year" may well be a contract's value.
    if (timeless := without_period(heading)) != heading and kind_of(timeless)[0] == c.CHANCE:
        return kind_of(timeless)
    return next(((name, 1) for name in c.COLUMNS[2:] if is_slip(heading, name)), ("", 0))


def is_opposite(heading: str) -> bool:
    """Whether it gives the chance that all goes well, as "Reliability" does and "Reliability risk" does not."""
    words = words_of(heading)
    return bool(_NO_FAILURE.search(words) or (_WORKING.search(words) and not _FAILING.search(words)))


def hints_at_chance(heading: str) -> bool:
    return is_opposite(heading) or bool(re.search(f"odds|risk|probab|chance|likel|{_FAILURE}", words_of(heading)))


def is_slip(heading: str, column: str) -> bool:
    """Whether a heading is a letter or two off, as "Costs" is. A further word, as in "Input ID", is no slip."""
    from rapidfuzz.distance import OSA

    ours = heading_keys(column)[0]
    if ours in words_of(heading).split()[:1]:
        return False
    return any(key[:1] == ours[0] and OSA.distance(key, ours) <= 1 + (len(ours) > 6) for key in heading_keys(heading))


def guess(headings: Mapping[int, str], settled: Mapping[str, object], may_indent: bool = True) -> Roles:
    """Roles for these columns, beside those that are `settled` already."""
    found = _Candidates(headings)
    roles: Roles = {}

    def give(role: str, *kinds: str) -> None:
        if role not in settled and role not in roles and (best := found.take(*kinds)):
            roles[role] = best

    def has(*names: str) -> bool:
        return any(name in settled or name in roles for name in names)

    # Of "Tier 1" and "Tier 1 (risk)", the shorter names the firm.
    by_length = sorted(found.all(TIER), key=lambda column: -len(headings[column]))
    by_tier = {int(re.findall(r"\d+", words_of(headings[column]))[0]): column for column in by_length}
    if len(by_tier) > 1 and not has(c.WHO, c.CUSTOMER, c.PATH):
        tiers = [n for n in found.all(TIER) if n in by_tier.values() or not re.search(r"[(\[]", headings[n])]
        tiers.sort(key=lambda column: -int(re.findall(r"\d+", words_of(headings[column]))[0]))
        ends = [column for column, text in headings.items() if END_OF_PATH.fullmatch(words_of(text))]
        ends.sort(key=lambda column: (kind_of(headings[column])[0] == PART, abs(column - tiers[-1])))
        return {c.PATH: [*tiers, *ends[:1]]}
    if has(c.PATH):
        return roles
    # Beside losses by the day, the first column names the products, whatever it is called.
    is_unnamed = not (has(c.WHO, c.CUSTOMER) or found.all(c.WHO) or found.all(NAME))
    opens_with_products = found.all(c.DAILY_LOSS) and is_unnamed and not kind_of(headings[min(headings)])[0]
    if not has(c.LEVEL, c.SUPPLIERS) and not opens_with_products:
        give(c.CUSTOMER, c.CUSTOMER)
        if found.all(FROM) or found.all(c.WHO) or has(c.WHO):
            give(c.CUSTOMER, TO)
    is_arrow = any(kind_of(headings[column])[0] == TO for column in roles.get(c.CUSTOMER, ()))
    by_id = not has(c.CUSTOMER, c.LEVEL) and bool(found.all(CUSTOMER_ID))
    if by_id:
        give(c.CUSTOMER, CUSTOMER_ID)
    if not has(c.CUSTOMER, c.LEVEL):
        give(c.SUPPLIERS, c.SUPPLIERS)
        if found.all(NAME) and any(SOURCES_OF_A_FIRM.fullmatch(words_of(headings[n])) for n in found.all(c.WHO)):
            give(c.SUPPLIERS, c.WHO)
    if may_indent and not has(c.CUSTOMER, c.SUPPLIERS):
        give(c.LEVEL, c.LEVEL)
    if has(c.LEVEL):
        give(c.WHO, PART, PART_NAME, c.WHO, NAME, PART_ID)
        give(c.ID, PART_ID, c.ID)
    elif has(c.CUSTOMER, c.SUPPLIERS):
        # "Source" is the supplier beside "Target", and otherwise more often where the figures came from.
        give(c.WHO, c.WHO, *[FROM] * is_arrow, c.SUPPLIERS, TIER, NAME, FROM, c.ID, PART, c.INPUT, PART_ID)
        if by_id or has(c.SUPPLIERS):
            give(c.ID, c.ID, *[PART_ID] * by_id)
    else:
        by_the_day = found.all(c.DAILY_LOSS) or any(period_in(headings[n]) for n in found.all(c.LOSS))
        give(c.WHO, c.WHO, NAME, *[PART, WARES] * bool(by_the_day or has(c.DAILY_LOSS)))
        if opens_with_products and not has(c.WHO):
            roles[c.WHO] = [min(headings)]
        give(c.ID, c.ID)
    if not has(c.LEVEL):
        give(
            c.INPUT,
            c.INPUT,
            PART,
            *[c.CUSTOMER] * any(words_of(headings[n]) == "supplies" for n in found.all(c.CUSTOMER)),
        )
        if has(c.CUSTOMER):
            give(c.INPUT, PART_ID)
        give(c.ECHELON, c.ECHELON, c.LEVEL)
    for role in (c.CHANCE, c.IMPACT, c.COST, c.LOSS, c.SHARE, c.PLACE, c.NOTE, *c.FURTHER, c.STOCK):
        give(role, role)
    give(c.STOCK if has(c.OWN_STOCK) else c.OWN_STOCK, ANY_STOCK)
    for role in (c.ALTERNATE, c.AMOUNT) if has(c.CUSTOMER) and not has(c.SHARE) else ():
        give(role, role)
    return roles


class _Candidates:
    def __init__(self, headings: Mapping[int, str]) -> None:
        self.ranks: dict[str, dict[int, int]] = defaultdict(dict)
        for column, heading in headings.items():
            kind, rank = kind_of(heading)
            self.ranks[kind][column] = rank

    def all(self, kind: str) -> list[int]:
        return list(self.ranks[kind])

    def take(self, *kinds: str) -> list[int]:
        """Take the columns that best fit the first kind that has any, so that no other role gets them."""
        ranks = next((self.ranks[kind] for kind in kinds if self.ranks[kind]), {})
        surest = min(ranks.values(), default=0)
        best = [column for column, rank in ranks.items() if rank == surest]
        for column in best:
            del ranks[column]
        return best
