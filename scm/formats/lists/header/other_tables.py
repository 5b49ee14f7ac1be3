"""The usual headings of tables that are no supplier list: options, outage records, and trade or production."""

import re
from collections.abc import Mapping

from scm.formats.lists.header import columns as c
from scm.formats.lists.header.vocabulary import NAME, Roles, kind_of, words_of

_COST = "(?:costs?|price|investment|spend)"
_NOTE = "notes?|comments?|remarks?"
# For each column, its words from the surest to the least sure.
OPTIONS = {
    c.OPTION: ("(?:option|measure|intervention|mitigation|action|initiative|proposal|project)s?(?: name)?",),
    c.KIND: ("(?:(?:option|measure) )?(?:kind|type|category)(?: of .*)?",),
    c.APPLIES_TO: ("applies (?:to|at)|protects|where|for|at|who", "target|site|product|customer|participant|company"),
    c.INPUT: ("inputs?|part|material|component|item",),
    c.SOURCE: ("(?:(?:second|new|alternative|backup) )?(?:supplier|source)",),
    c.DAYS: ("(?:extra |added )?(?:days|weeks|months)(?: of)?(?: cover| stock| supply| added)*|cover|size",),
    c.EFFECT: ("(?:expected |estimated )?(?:effect(?:iveness)?|(?:risk )?reduction)|cuts?|how much.*|what it does",),
    c.YEARLY: (f"(?:yearly|annual|running|recurring|ongoing|operating) {_COST}.*|{_COST} (?:a|per|each) year|opex",),
    c.COST: (f"(?:one off|one time|up ?front|initial|capital|set ?up)(?: {_COST})?(?: .*)?|capex", f"{_COST}(?: .*)?"),
    c.SHARE: ("(?:new|added|extra) (?:supply|capacity)|capacity|share(?: of (?:supply|demand|volume))?",),
    c.NOTE: (_NOTE, "description|details?"),
}
_OUTAGE = "(?:(?:outage|shortage|incident|disruption|stoppage) )?"
RECORDS = {
    c.WHO: (
        "participant|supplier|vendor|hazard|who",
        "(?:supplier |company )?name|company|firm|manufacturer|producer|maker|site|plant|.*authori[sz]ation holder",
        "product|medicine|drug|(?:product|medicine|drug|generic) name|country",
    ),
    c.START: (
        f"{_OUTAGE}(?:start(?:ed)?|began|begin|onset|from|since|stopped|went down|date started)(?: date| on)?",
        f"{_OUTAGE}(?:date|when|year|date reported|first reported|initial posting date)",
    ),
    c.END: (
        f"{_OUTAGE}(?:end(?:ed)?|to|until|(?:date )?(?:resolved|restored|resumed|ended)|restart(?:ed)?)(?: date| on)?",
        "(?:reopened|back(?: up| online| in service)?)(?: date| on)?",
    ),
    c.LENGTH: (f"{_OUTAGE}(?:(?:duration|length|downtime|lasted)(?: .*)?|(?:days|weeks|months)(?: out| down| lost)?)",),
    c.SHARE: ("(?:share of |of )?(?:supply|output|capacity|volume|production) (?:lost|loss|affected)|share lost",),
}
STATISTICS = {
    c.WHO: (
        "partner(?: desc| name| country| countries)?",
        "(?:producing |exporting )?country(?: of origin| name)?|origin",
    ),
    c.CUSTOMER: ("(?:cmd|commodity|product|mineral|item)(?: desc| description| name)?", "reporter(?: desc| name)?"),
    c.AMOUNT: (
        r"amounts?|(?:(?:primary|trade|import|obs) )?value(?: .*)?|imports?(?: \d+)?|prod(?:uction)?(?: est)?(?: \d+)?",
        "net (?:wgt|weight)|weight|tonnes|tons|volume|quantity|qty|output|spend",
    ),
}
# Columns that only a list of firms or links has.
_OF_A_LIST = (c.CHANCE, c.IMPACT, c.LOSS, c.SUPPLIERS, c.RATE)


def _best(words: Mapping[str, tuple[str, ...]], headings: Mapping[int, str], settled: Mapping[str, object]) -> Roles:
    roles: Roles = {}
    free = {column: words_of(text) for column, text in headings.items()}
    for name, ranked in words.items():
        fitting = ([column for column, text in free.items() if re.fullmatch(pattern, text)] for pattern in ranked)
        if name not in settled and (found := next(filter(None, fitting), None)):
            roles[name], free = found, {column: text for column, text in free.items() if column not in found}
    return roles


def guess(headings: Mapping[int, str], settled: Mapping[str, object]) -> Roles | None:
    """Roles for these columns beside those that are `settled`, or None if the table is none of these kinds."""
    kinds = {*settled, *(kind_of(text)[0] for text in headings.values())}
    is_list = not kinds.isdisjoint(_OF_A_LIST)
    options, records, trade = (_best(words, headings, settled) for words in (OPTIONS, RECORDS, STATISTICS))

    def has(roles: Roles, *names: str) -> bool:
        return any(name in roles or name in settled for name in names)

    is_option = c.OPTION in options and has(options, c.COST, c.YEARLY) and has(options, c.KIND, c.APPLIES_TO)
    has_both_ends = c.CUSTOMER in kinds and not kinds.isdisjoint((c.WHO, NAME))
    if c.OPTION in settled or (is_option and not is_list and c.CUSTOMER not in settled and not has_both_ends):
        return options
    is_record = c.START in records and has(records, c.WHO) and has(records, c.END, c.LENGTH)
    if c.START in settled or (is_record and not is_list and kinds.isdisjoint((c.CUSTOMER, c.COST))):
        return {name: found[:1] for name, found in records.items()}
    if has(trade, c.WHO) and has(trade, c.AMOUNT) and not is_list and (c.WHO not in kinds or c.AMOUNT in settled):
        is_firms = any(kind_of(text)[0] in (NAME, c.WHO, c.CUSTOMER, c.ID, c.LEVEL) for text in headings.values())
        # Of several years' amounts, the latest is proposed.
        return None if is_firms else {name: found[::-1] if name == c.AMOUNT else found for name, found in trade.items()}
    return None
