"""The one table of roles: the kinds of table that a list can have, and how each of their columns is recognised."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from scm.formats.lists.header import columns as c
from scm.formats.lists.header import phrases as p
from scm.formats.lists.header.content import Content, Known, Sort
from scm.formats.lists.header.option_kinds import kind_in

# How well each sort of content suits a role.
NAMES = {Sort.WORDS: 1, Sort.CODE: 0.9, Sort.NUMBER: 0.6, Sort.MIXED: 0.6}
TITLES = {Sort.WORDS: 1, Sort.MIXED: 1, Sort.TIME: 0.5, Sort.PERCENT: 0.5, Sort.CODE: 0.4}
CODES = {Sort.CODE: 1, Sort.NUMBER: 0.6, Sort.WORDS: 0.4}
TIMES = {Sort.TIME: 1, Sort.NUMBER: 0.45, Sort.MIXED: 0.3}
SHARES = {Sort.PERCENT: 1, Sort.NUMBER: 0.7, Sort.MIXED: 0.3}
AMOUNTS = {Sort.MONEY: 1, Sort.NUMBER: 0.7, Sort.TIME: 0.5, Sort.MIXED: 0.6}
RATES = {Sort.RATE: 1, Sort.NUMBER: 0.8, Sort.PERCENT: 0.8, Sort.TIME: 0.8, Sort.MIXED: 0.7}
DATES = {Sort.DATE: 1, Sort.NUMBER: 0.3, Sort.MIXED: 0.3}
COUNTS = {Sort.NUMBER: 1, Sort.MONEY: 0.7}
ANYTHING = {Sort.MIXED: 1, Sort.PERCENT: 0.9, Sort.NUMBER: 0.8, Sort.TIME: 0.7, Sort.WORDS: 0.6}


@dataclass(frozen=True)
class Role:
    """A column that one kind of table can have, under our heading for it.

    `sure` are whole headings that mean it, from the surest down. `cues` are the starts of words that speak for it, and
    `against` those that speak against it. `alone` is what fitting content is worth with no cue, and `evidence` what
    else the cells show.
    """

    name: str
    holds: Mapping[Sort, float]
    sure: tuple[str, ...] = ()
    cues: str = ""
    against: str = ""
    alone: float = 0.0
    evidence: Callable[[Known, Content], float] | None = None


@dataclass(frozen=True, eq=False)
class Kind:
    """A table of this kind has one role from each group that it `needs`. `titles` are cues in its name."""

    needs: tuple[tuple[str, ...], ...]
    roles: tuple[Role, ...]
    titles: str = ""

    def role(self, name: str) -> Role:
        return next(role for role in self.roles if role.name == name)


def _names_one_row(known: Known, column: Content) -> float:
    """The first column of words that differ from row to row is usually what the rows are about."""
    return (0.3 if column.is_distinct else -0.5) - 0.02 * column.number - column.among(known.names)


def _names_one_firm(known: Known, column: Content) -> float:
    is_code = column.sort is not Sort.WORDS
    return 0.3 * column.is_distinct - 0.02 * column.number - 0.7 * is_code + 0.8 * max(0, known.as_names(column))


def _names_sites(known: Known, column: Content) -> float:
    are_groups = any(re.search(r"\b(?:all|every|both|each)\b", text) for text in column.entries)
    return column.filled * max(-0.5 * (not are_groups), known.as_names(column)) - 1.2 * max(0, known.as_inputs(column))


def _is_referred_to(known: Known, column: Content) -> float:
    is_code = column.is_distinct and not (column.sort is Sort.WORDS and any(" " in text for text in column.entries))
    return column.among(known.recurring) - 0.2 if is_code else -1


def _says_what_it_does(known: Known, column: Content) -> float:
    return {Sort.MIXED: 0.6, Sort.PERCENT: 0.35}.get(column.sort, 0)


def _is_a_loss(known: Known, column: Content) -> float:
    """Beside its parts, their total counts."""
    return 0.3 * (column.sort is Sort.MONEY) + 0.2 * column.heading.casefold().startswith("total") - 0.35


def _names_kinds(known: Known, column: Content) -> float:
    """They are short, and say what an option does."""
    named = [text for text in column.entries if len(text.split()) <= 4 and kind_in(text)]
    return 0.8 * len(named) / max(1, len(column.entries)) - 0.2 * column.is_distinct - 0.1


def _says_how_often(known: Known, column: Content) -> float:
    return 0.8 * (column.sort is Sort.RATE)


def _names_inputs(known: Known, column: Content) -> float:
    is_strange = column.sort is Sort.NUMBER or (column.is_distinct and len(column.entries) > 3)
    return known.as_inputs(column) or -1.0 * is_strange


def _in_most_rows(known: Known, column: Content) -> float:
    return 0.8 * (column.filled - 0.7)


def _in_few_rows(known: Known, column: Content) -> float:
    return -_in_most_rows(known, column)


_NOT_THE_FIRM = "countr|region|city|town|location|state|status|tier|type|categor|contact|owner|note|comment|parent"
_NOT_AN_OUTAGE = "lead|transit|contract|shelf|notice|payment|age\\b|total|max|longest|worst|planned|expected end"
_STOCK = (
    "stock|inventor|cover|autonom|on hand|buffer|reserve|holding|held|hold|keep|warehous|stor(?:age|ed|e\\b)"
    "|of supply|[dw]os\\b|doh"
)
_LOST = (
    "lost|lose|loss|cut|reduc|short|depth|sever|extent|affect|impact|stopped|offline|curtail|down|unavail|derat"
    "|remain|left|still"
)
_OFTEN = (
    "freq|often|likel|probab|chance|odds|return period|recurrence|mtb\\w|ari\\b|aep|every|between|occurrence"
    "|rate\\b|1 in"
)
_STOPS = r"(?:outage|stop|stoppage|failure|interruption|incident|disruption|breakdown|event|shutdown|time|closure)s\b"
_LONG = (
    "duration|length|long|last|down|recover|restor|repair|mttr|out\\b|outage|each time|halt|stop|interrupt"
    "|closed|offline"
)
_DELAY = "activat|kick|switch|mobili|call|ramp|delay|start|notice|response|first|lag|invoc|trigger|after|wait"
_KEY = r"(?:id|code|ref|reference|key|no|nr)\b"
_HEADROOM = "spare|headroom|surge|extra|unused|idle|flex|ramp|uplift|additional|reserve cap"

PLACE = Role(c.PLACE, NAMES, p.PLACE, "countr|location|region|state|province|county|district|city|town|based")
NOTE = Role(c.NOTE, TITLES, p.NOTE)
RATE = Role(
    c.RATE,
    RATES,
    p.RATE,
    f"{_OFTEN}|{_STOPS}",
    f"{_NOT_AN_OUTAGE}|cost|turnover|volume|output|capacit|duration|days|weeks|defect|fill",
    evidence=_says_how_often,
)
LENGTH = Role(
    c.LENGTH,
    TIMES,
    p.LENGTH,
    _LONG,
    f"{_NOT_AN_OUTAGE}|stock|inventor|between|every|return|cost|number|freq",
)
DEPTH = Role(c.DEPTH, SHARES, (c.DEPTH.casefold(), *p.DEPTH), _LOST, "probab|likel|chance|market|days|weeks|cost|score")
OWN_STOCK = Role(
    c.OWN_STOCK,
    TIMES,
    p.OWN_STOCK,
    "finished|own\\b|fg\\b|of product|supplier s|at supplier",
    "lead|shelf|value|cost|outage|duration",
)
DAILY_LOSS = Role(
    c.DAILY_LOSS,
    AMOUNTS,
    p.DAILY_LOSS,
    "per (?:day|week|hour)|(?:1|one|a|each) day|daily|loss|damage|shortage|stock ?out|harm|without|runs? out"
    "|impact|cost|forgone|foregone",
    "revenue|turnover|sales|demand|volume|price|per year|use|usage|consum|output|capacit|patients|tonnes|units"
    "|spend|days",
    evidence=_is_a_loss,
)
# The figures of a participant or of its links, which any list can have.
OF_A_LIST = (
    Role(c.CHANCE, RATES, p.CHANCE),
    Role(c.IMPACT, SHARES, p.IMPACT, "lost (?:without|w o)|if (?:lost|missing)"),
    Role(c.COST, AMOUNTS, p.COST, against="per (?:day|week|hour)|daily"),
    Role(c.LOSS, AMOUNTS, p.LOSS, against="per (?:day|week|hour)"),
    PLACE,
    NOTE,
    RATE,
    LENGTH,
    DEPTH,
    DAILY_LOSS,
    *(Role(name, ANYTHING, (name.casefold(),)) for name in c.FURTHER if name not in c.OF_TIME),
)
ECHELON = Role(c.ECHELON, {**NAMES, Sort.NUMBER: 1}, (*p.ECHELON, *p.LEVEL))
INPUT = Role(
    c.INPUT,
    NAMES,
    (*p.INPUT, *p.PART, "supplies"),
    "input|material|product|item|what|good|commodit|component|substance|part|ingredient|service|medic|drug|vaccine|mineral|metal|crop|food|suppl(?:y|ies|ied)$|need",
    "note|comment|remark|contract|status|mode|unit|route|basis|source of|check|countr|tier|critical",
)
SHARE = Role(
    c.SHARE,
    SHARES,
    p.SHARE,
    "share|split|quota|proportion|portion|alloc|depend|of (?:the )?(?:need|supply|vol|total)|much|pct|weight|mix",
    f"{_HEADROOM}|price|capital|owner|equity|revenue|sales|on time|defect|tariff|discount|lost|loss",
)
STOCK = Role(
    c.STOCK,
    TIMES,
    p.STOCK,
    _STOCK,
    f"{_NOT_AN_OUTAGE}|value|cost|target|delay|finished|own\\b|duration|outage|deliver|travel|order",
)

LINKS = Kind(
    needs=((c.CUSTOMER,), (c.WHO,)),
    roles=(
        Role(
            c.WHO,
            NAMES,
            (*p.SUPPLIER, *p.SUPPLIERS, *p.TIER, *p.NAME, *p.FROM, *p.ID, *p.PART, *p.INPUT, *p.PART_ID),
            "suppl[iy]er|vendor|sourc|src|from|provid|seller|origin|upstream|manufactur|maker|produc(?:er|ed)|by$|send",
            f"{_NOT_THE_FIRM}|customer|buyer",
        ),
        Role(
            c.CUSTOMER,
            NAMES,
            (*p.CUSTOMER, *p.TO, *p.CUSTOMER_ID),
            "customer|buy|client|receiv|recipient|to\\b|dest|dst|downstream|user|used|consum|purchas|procur|consignee",
            f"{_NOT_THE_FIRM}|vendor|suppl[iy]er|from|sourc",
        ),
        replace(INPUT, sure=(*INPUT.sure, *p.PART_ID), alone=0.15),
        Role(c.ID, CODES, (*p.ID, *p.PART_ID)),
        replace(SHARE, alone=0.35),
        replace(STOCK, alone=0.35),
        replace(OWN_STOCK, sure=(*p.OWN_STOCK, *p.ANY_STOCK)),
        Role(c.SPARE, SHARES, ("spare",), f"{_HEADROOM}|standby|back ?up", "capacit"),
        Role(c.HEADROOM, SHARES, ("spare capacity",), "headroom|capacit", "utili"),
        Role(c.DELAY, TIMES, ("starts after",), _DELAY, "contract|payment|lead|stock"),
        Role(c.USE, COUNTS, ("daily use",), "(?:use|usage|demand|consumption|burn)\\b.*per (?:day|week|month|year)"),
        Role(c.ALTERNATE, NAMES, p.ALTERNATE),
        Role(
            c.AMOUNT, COUNTS, p.AMOUNT, "volume|tonn|quantit|qty|spend|deliver", "stock|inventor|min|order|use|demand"
        ),
        ECHELON,
        *OF_A_LIST,
    ),
    titles="link|flow|sourcing|who|relation|suppl(?:y|ies)|edge|depend|map|network",
)
FIRMS = Kind(
    needs=((c.WHO, c.ID),),
    roles=(
        Role(
            c.WHO,
            NAMES,
            (*p.SUPPLIER, *p.NAME),
            "name|compan|firm|supplier|site|plant|facilit|operator|establishment|entity|product|service|unit|medicine",
            f"{_NOT_THE_FIRM}|activit|makes|role",
            alone=0.2,
            evidence=_names_one_firm,
        ),
        Role(c.ID, CODES, p.ID, _KEY, evidence=_is_referred_to),
        replace(INPUT, cues=""),
        replace(SHARE, cues=""),
        replace(STOCK, cues=""),
        replace(OWN_STOCK, sure=(*p.OWN_STOCK, *p.ANY_STOCK), cues=f"{OWN_STOCK.cues}|{_STOCK}"),
        Role(c.HEADROOM, SHARES, ("spare capacity",), _HEADROOM, "utili"),
        ECHELON,
        *OF_A_LIST,
    ),
    titles="firm|supplier|compan|site|facilit|operator|node|entit|plant|product|master",
)
# End products with their losses.
PRODUCTS = Kind(
    needs=((c.DAILY_LOSS, c.LOSS), (c.WHO,)),
    roles=(Role(c.WHO, NAMES, (*p.PART, *p.WARES)), *FIRMS.roles[1:]),
)
# A firm and its suppliers in each row.
NEEDS = Kind(
    needs=((c.SUPPLIERS,), (c.WHO,)),
    roles=(
        Role(c.SUPPLIERS, NAMES, (*p.SUPPLIERS, p.SOURCES_OF_A_FIRM)),
        Role(c.WHO, NAMES, (*p.NAME, *p.SUPPLIER, *p.TIER, *p.FROM, *p.ID, *p.PART, *p.INPUT, *p.PART_ID)),
        Role(c.ID, CODES, p.ID),
        *(replace(role, cues="") for role in FIRMS.roles[2:]),
    ),
)
# An indented bill of materials.
PARTS = Kind(
    needs=((c.LEVEL,), (c.WHO,)),
    roles=(
        Role(c.LEVEL, ANYTHING | CODES, p.LEVEL),
        Role(c.WHO, NAMES, (*p.PART, *p.PART_NAME, *p.SUPPLIER, *p.NAME, *p.PART_ID)),
        Role(c.ID, CODES, (*p.PART_ID, *p.ID)),
        *(replace(role, cues="") for role in FIRMS.roles[3:] if role is not ECHELON),
    ),
)
STATISTICS = Kind(
    needs=((c.WHO,), (c.AMOUNT,)),
    roles=(
        Role(c.WHO, NAMES, p.PARTNER),
        Role(c.AMOUNT, COUNTS | AMOUNTS, p.TRADED),
        Role(c.CUSTOMER, NAMES, p.COMMODITY),
    ),
)
RECORDS = Kind(
    needs=((c.START,), (c.WHO,), (c.END, c.LENGTH)),
    roles=(
        Role(
            c.START,
            DATES,
            p.START,
            "start|began|begin|from|onset|halt|stop|date|when|occur|down|actual",
            "end|until|resum|restor|restart|plan|expect|report|updat|contract|audit|inspect|expir|valid|creat",
            alone=0.4,
        ),
        Role(
            c.WHO,
            NAMES,
            p.STOPPED,
            "supplier|compan|firm|site|plant|facilit|who|name|where",
            "cause|happen|report|by$|type",
            evidence=lambda known, column: max(-0.5, known.as_names(column)),
        ),
        Role(
            c.END,
            DATES,
            p.END,
            "end|until|till|to\\b|resum|restor|restart|resolv|back|recover|reopen|clos|actual",
            "plan|expect|estimat|contract|start(?<!restart)|updat|expir|valid",
            alone=0.1,
        ),
        replace(
            LENGTH,
            sure=p.LASTED,
            against="lead|contract|stock|plan|expect|notice|report|equiv|weight",
            alone=0.5,
        ),
        replace(
            DEPTH,
            cues=f"{_LOST}|avail|output|capacit|much",
            against=f"{DEPTH.against}|install|nominal|normal",
            alone=0.5,
        ),
        Role(c.CAPACITY, COUNTS, ("capacity",), "install|nominal|nameplate|normal|rated|usual"),
        Role(c.ID, CODES | NAMES, ("(?:(?:outage|event|incident|notice|record|message) )?(?:id|ref|reference)",)),
        Role(c.REVISION, COUNTS, ("rev(?:ision)?|version",)),
    ),
    titles="incident|log|histor|outage|event|disrupt|record|problem|stoppage|interrupt|past",
)
HAZARDS = Kind(
    needs=((c.HITS,), (c.HAZARD,), (c.RATE,), (c.LENGTH,)),
    roles=(
        Role(
            c.HITS,
            NAMES,
            ("hits",),
            "hit|affect|expos|concern|impact|who|site|firm|supplier|appl|scope|where|region|countr|locat",
            "owner|source",
            evidence=_names_sites,
        ),
        Role(
            c.HAZARD,
            TITLES,
            ("hazards?",),
            "hazard|threat|risk|scenario|event|shock|name|title|what|descr",
            "owner|note|comment|source|basis|categor|type|mitig|id$|code|ref",
            alone=0.2,
            evidence=_names_one_row,
        ),
        replace(
            RATE,
            sure=(*p.RATE, *p.CHANCE),
            against="duration|days|weeks|lost|loss",
        ),
        replace(LENGTH, alone=0.4),
        replace(DEPTH, alone=0.35),
        Role(c.ID, CODES, (), _KEY, evidence=_is_referred_to),
        NOTE,
    ),
    titles="risk|threat|hazard|scenario|shock|common|shared",
)
OPTIONS = Kind(
    needs=((c.OPTION,), (c.COST, c.YEARLY), (c.KIND, c.APPLIES_TO, c.DAYS, c.EFFECT, c.SPARE)),
    roles=(
        Role(
            c.OPTION,
            TITLES,
            p.OPTION,
            "option|measure|action|interven|initiativ|propos|project|idea|alternativ|scheme|invest|name|title|what",
            "type|kind|categor|note|comment|remark|id$|code|ref|no$|status|owner|lead|get|does|threat|hazard",
            alone=0.3,
            evidence=_names_one_row,
        ),
        Role(
            c.KIND,
            TITLES,
            p.KIND,
            "typ|kind|categor|class|nature|lever|mechanism|family",
            "cost|fund",
            evidence=_names_kinds,
        ),
        Role(
            c.APPLIES_TO,
            NAMES,
            p.APPLIES_TO,
            "appl|where|site|who|for\\b|cover|benefic|locat|protect|serve|concern|at\\b|scope|target|customer",
            "owner|lead|sponsor|fund|new|standby|alternat",
            evidence=_names_sites,
        ),
        Role(c.INPUT, NAMES, p.STOCKED, INPUT.cues, INPUT.against, evidence=_names_inputs),
        Role(
            c.SOURCE,
            NAMES,
            p.SOURCE,
            "supplier|source|provider|vendor|counterpart|back ?up|stand ?by",
            "fund|data|estimate|cost",
            evidence=_in_few_rows,
        ),
        Role(c.HAZARD, NAMES, ("hazards?|against",), "hazard|threat"),
        Role(
            c.DAYS,
            {**TIMES, Sort.MIXED: 0},
            p.DAYS,
            f"{_STOCK}|extra|add",
            f"{_DELAY}|ready|lead|implement|build|life|contract|term",
            evidence=_in_few_rows,
        ),
        Role(
            c.DELAY,
            TIMES,
            ("starts after",),
            _DELAY,
            "stock|life|build|implement|realis|ready",
            alone=0.25,
            evidence=_in_few_rows,
        ),
        Role(
            c.READY,
            TIMES,
            ("ready after",),
            "ready|lead|implement|build|deliver|set ?up|reali[sz]|in place|operational|commission|complet"
            "|construct|live|avail|time to|months|effective|establish|gestation|in service",
            "stock|life|contract|term|activat|kick|call|switch",
            alone=0.35,
            evidence=_in_most_rows,
        ),
        Role(
            c.SPARE,
            SHARES,
            ("spare", *p.COVERED),
            "cover|need|demand|surge|capacit|standby|back ?up|share|supply|requirement|volume",
            "reduc|fewer|short|cut|less|fund|stock",
        ),
        Role(
            c.EFFECT,
            ANYTHING,
            p.EFFECT,
            "effect|reduc|fewer|freq|less|cut|likel|prevent|rate|size|dimension|get|does|benefit|magnitude|value|amount|quant|qty|obtain|descr|spec|scale|param|much|gives|buys|impact",
            "duration|short|length|downtime|recover|faster|cost|total|score|npv|ratio|unit|priorit|type|note|comment|remark",
            evidence=_says_what_it_does,
        ),
        Role(
            c.SHORTENING,
            SHARES,
            ("shortening",),
            "duration|short|length|downtime|recover|faster|restor|repair|mttr|quicker|restart",
            "freq|fewer",
        ),
        Role(
            c.YEARLY,
            AMOUNTS,
            p.YEARLY,
            "(?:per|every) (?:year|month|quarter|week)|annual|yearly|running|recurr|opex|operating|ongoing|o m"
            "|mainten|upkeep|revenue|retainer",
            "total|npv|life|\\d+ y|saving|benefit|avoid|non recurr|one (?:off|time)|months|freq|prob|likel",
        ),
        Role(
            c.COST,
            AMOUNTS,
            p.ONE_OFF,
            "one (?:off|time)|once|up ?front|capex|capital|invest|set ?up|initial|non recurr|establish|outlay"
            "|cost|price",
            "total|npv|life|\\d+ y|saving|benefit|avoid|per (?:year|month|quarter|week|day)|running|opex|months|weeks",
            alone=0.35,
        ),
        Role(c.ID, CODES, (), _KEY, evidence=_is_referred_to),
        Role(c.NOTE, TITLES, (*p.NOTE, "description|details?"), "descr|detail|note|comment|remark|what|terms"),
    ),
    titles="option|measure|action|interven|idea|alternativ|propos|invest|mitigat|project|fund",
)
KINDS = (OPTIONS, RECORDS, HAZARDS, STATISTICS, LINKS, NEEDS, PARTS, FIRMS, PRODUCTS)
