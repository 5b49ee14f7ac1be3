"""Whole headings that surely mean one thing, each from the surest down. They are in lower case, without brackets.

A list that opens without time is read by these alone, so a new one can change what an older command gives.
"""

from scm.formats.lists.header.headings import FAILURE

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
_PROTECT = (
    r"protect|secur|mitigat|harden|resilien|interven|safeguard|back ?up|fix|de ?risk|prevent|shor(?:e|ing) up|keep"
)
# "Chance of on-time delivery" is the opposite of what is wanted.
_NOT_A_FAILURE = r"(?!.*\b(?:success|on time|surviv|recover|no\b|not\b|detect|uptime|availab|operational|reliab))"
_NOT_A_REMARK = r"(?!.*\b(?:source|notes?|comments?|basis|date|reason|confidence|owner|type|id)\b)"
_OUTAGE = "(?:outage|stop|stoppage|disruption|shutdown|incident|failure|shortage)"
_UNIT, _USUAL = "(?:days|weeks|months)", "(?:(?:mean|average|avg|typical|usual|expected) )?"
_IN_UNIT = f"(?: (?:in )?{_UNIT})?"
_STOCK = (
    f"(?:{_UNIT} (?:of )?)?(?:safety |buffer )?(?:stocks?|inventory|cover|coverage)(?: held| cover| on hand)?{_IN_UNIT}"
)
_PRICE = "(?:costs?|price|investment|spend)"

# Firms and links.
SUPPLIER = (
    "participants?(?: name)?",
    f"(?:name of )?(?:(?:direct|upstream|key|critical) )?(?:{_SELLER})s?{_NAMED}",
    f"(?:upstream|child|supplying|selling)(?: (?:{_PART}))?{_NAMED}|(?:source|from|origin) (?:name|{_FIRM}|{_SITE})",
)
CUSTOMER = (
    f"(?:who (?:they|it) )?(?:{_SENT}) (?:to|into|whom?|to whom){_NAMED}"
    "|who (?:do |does )?(?:they|it) suppl(?:y|ies)"
    f"|(?:name of )?(?:(?:direct|downstream|immediate) )?(?:{_BUYER})s?{_NAMED}(?: \\d)?"
    "|supplier (?:to|of)|liefert an",
    f"(?:downstream|parent(?! (?:company|firm))|receiving|buying)(?: (?:{_PART}|assembly))?{_NAMED}|feeds|serves"
    f"|(?:used|needed|required|bought) (?:in|by|for)|where used|(?:next higher )?assembly|input (?:to|for)"
    f"|(?:target|to|destination) (?:name|{_FIRM}|{_SITE})",
    "supplies",
)
ANY_STOCK = (_STOCK,)
ALTERNATE = (f"(?:alternat(?:e|ive)|alt|second(?:ary)?|2nd|back ?up) (?:{_SELLER}|source|manufacturer){_NAMED}",)
AMOUNT = ("amounts?|(?:annual |yearly )?(?:volume|tonnes|tonnage|spend)|(?:trade|import|primary) value",)
SUPPLIERS = ("(?:depends|dependent|relies) on|(?:supplied|provided) by|(?:buys|sources|sourced|bought) from",)
CUSTOMER_ID = (f"(?:{_BUYER}|target|to|destination|parent|(?:{_SENT}) (?:to|into))(?: (?:{_PART}))? (?:{_CODE})",)
PART_ID = (f"(?:{_PART}|{_GOODS}) (?:{_CODE})|sku|pn|p n",)
ID = (f"(?:{_SELLER}|participant|source|from|child|{_FIRM}|{_SITE}) (?:{_CODE})|duns", "id|code|key|identifier")
TIER = (r"(?:tier|t) ?\d\d?(?: (?:supplier|vendor|firm|company))?s?(?: name)?",)
FROM = ("from|source|src",)
TO = ("to|target|destination|dest|dst",)
NAME = (f"(?:name of )?(?:{_FIRM})(?: name)?|oem", "name|label|who", f"(?:{_SITE})(?: name)?")
INPUT = (
    "inputs?(?: name| supplied)?",
    f"(?:(?:{_PART}|{_GOODS})s? )+(?:supplied|provided|delivered|bought|purchased)|supplied (?:{_PART}|{_GOODS})s?"
    "|what(?: (?:is|it|they|do they|does it))?(?: (?:suppl(?:y|ies|ied)|provides?|makes?|sells?))?"
    "|provides|supplies what|supply|makes|(?:alternatives?|substitutes?|sourcing|input) (?:group|set)",
)
PART = (
    f"(?:{_PART})s?(?: (?:or )?(?:{_PART}|{_GOODS})s?)?(?: name)?",
    f"(?:{_GOODS})s?(?: (?:or |and )?(?:{_PART}|{_GOODS})s?)?(?: name)?",
)
WARES = ("(?:medicine|medication|drug|vaccine|mineral|metal|crop|food)s?(?: name)?",)
PART_NAME = (f"(?:(?:{_PART}|{_GOODS}) )?(?:description|desc|designation)",)
IMPACT = (
    "impacts?",
    f"{_NOT_A_REMARK}(?:impact (?:on|if|of|when|rating|score|level|factor)\\b.*|(?:{FAILURE}|supply|customer) impact)",
    "(?:severity|criticality|dependency|dependence|consequence|auswirkung|impacto)(?: rating| score| level)?",
)
CHANCE = (
    "disruption probability",
    f"{_NOT_A_FAILURE}{_NOT_A_REMARK}.*(?:\\b(?:probab\\w*|prob|likelihood|chance)|wahrscheinlichkeit)\\b.*"
    f"|p (?:of )?(?:{FAILURE}|fail|disrupted)",
    f"(?:own )?(?:{FAILURE}) (?:risk|rate)|risk of (?:{FAILURE})",
    "(?:(?:own|supplier|supply) )?(?:risk|risiko|risque|riesgo)(?: rating| level| score)?|p",
)
COST = (
    "costs?",
    f"{_NOT_A_REMARK}(?=.*\\b(?:costs?|price|investment)\\b).*\\b(?:{_PROTECT}).*",
    "kosten|cout|coste|costo",
)
LOSS = (f"loss(?:es)?(?: (?:if|when) (?:disrupted|down|lost|stopped))?|(?:{FAILURE}) loss",)
SHARE = (
    "(?:(?:supply|supplier|volume|sourcing|input) )?(?:shares?|split|allocation|proportion|anteil)"
    "(?: (?:of )?(?:supply|supplied|provided|volume|input))?|(?:percent(?:age)? )?of (?:supply|volume)",
)
ECHELON = ("echelons?", "(?:(?:supplier|supply chain) )?(?:tier|stufe|rang)(?: level| number| no)?")
LEVEL = ("(?:(?:bom|indent|indenture|explosion) )?(?:level|lvl|depth|indent|ebene|niveau)",)
PLACE = (
    f"place|(?:(?:{_SELLER}|{_SITE}|source|hq|home) )?country(?: of origin| name| code)?|land|pays|pais",
    f"(?:(?:{_SELLER}|{_SITE}) )?location|based in|origin|nation",
    "region",
)
NOTE = ("notes?|comments?|remarks?|bemerkung(?:en)?|commentaires?|observations?",)
SOURCES_OF_A_FIRM = f"(?:(?:its|direct|key) )?(?:{_SELLER})s"
END_OF_PATH = f"(?:(?:end|final|finished|our|focal) )?(?:{_BUYER}|{_FIRM}|{_SITE}|product|oem|brand)(?: name)?"

# Their figures in days.
RATE = (f"(?:(?:number|no) of )?{_OUTAGE}s(?: (?:a|per|each|in|over) .*)?|(?:{_OUTAGE} )?frequency.*|how often.*",)
LENGTH = (
    f"{_USUAL}(?:(?:{_OUTAGE} (?:length|duration)|(?:length|duration) of (?:an )?{_OUTAGE}s?|duration"
    f"|time to recover|recovery(?: time)?|ttr|mttr|downtime){_IN_UNIT}|{_UNIT} (?:out|down|to recover))"
    f"|how long.*|(?:mean|average|avg|typical|usual) {_OUTAGE}{_IN_UNIT}",
)
DEPTH = ("(?:share of |of )?(?:supply|output|capacity|volume|production) (?:lost|loss|affected)|share lost",)
STOCK = (f"(?:(?:customer|buyer)(?: s)?|our|input) {_STOCK}|{_STOCK} (?:at|by) (?:the )?(?:customer|buyer)",)
OWN_STOCK = (
    f"(?:own|supplier(?: s)?|finished goods|their) {_STOCK}|{_STOCK} (?:at|by) (?:the )?supplier"
    f"|(?:national|strategic|emergency) (?:reserves?|stockpile|{_STOCK}){_IN_UNIT}",
)
DAILY_LOSS = (
    f"(?:cost|loss|value) (?:of|for|per) (?:a |one |1 |each )?day(?: s| of)? (?:{_OUTAGE}|short|without).*"
    f"|(?:cost|loss) (?:a|per|each) (?:week|month) (?:of )?(?:{_OUTAGE}|short|without).*"
    f"|(?:(?:{_OUTAGE}|{FAILURE}) (?:cost|loss)|cost (?:of )?(?:a )?(?:{_OUTAGE}|{FAILURE})) (?:a|per"
    "|each) (?:day|week|month)(?: short)?"
    f"|loss(?:es)? (?:a|per|each) day(?: short)?",
)

# Options.
OPTION = ("(?:option|measure|intervention|mitigation|action|initiative|proposal|project)s?(?: name)?",)
KIND = ("(?:(?:option|measure) )?(?:kind|type|category)(?: of .*)?",)
APPLIES_TO = ("applies (?:to|at)|protects|where|for|at|who", "target|site|product|customer|participant|company")
STOCKED = ("inputs?|part|material|component|item",)
SOURCE = ("(?:(?:second|new|alternative|backup) )?(?:supplier|source)",)
DAYS = (f"(?:extra |added )?{_UNIT}(?: of)?(?: cover| stock| supply| added)*|cover|size",)
EFFECT = ("(?:expected |estimated )?(?:effect(?:iveness)?|(?:risk )?reduction)|cuts?|how much.*|what it does",)
YEARLY = (f"(?:yearly|annual|running|recurring|ongoing|operating) {_PRICE}.*|{_PRICE} (?:a|per|each) year|opex",)
ONE_OFF = (f"(?:one off|one time|up ?front|initial|capital|set ?up)(?: {_PRICE})?(?: .*)?|capex", f"{_PRICE}(?: .*)?")
COVERED = ("(?:new|added|extra) (?:supply|capacity)|capacity|share(?: of (?:supply|demand|volume))?",)

# Outage records.
_OF_ONE = "(?:(?:outage|shortage|incident|disruption|stoppage) )?"
STOPPED = (
    "participant|supplier|vendor|hazard|who",
    "(?:supplier |company )?name|company|firm|manufacturer|producer|maker|site|plant|.*authori[sz]ation holder",
    "product|medicine|drug|(?:product|medicine|drug|generic) name|country",
)
START = (
    f"{_OF_ONE}(?:start(?:ed)?|began|begin|onset|from|since|stopped|went down|date started)(?: date| on)?",
    f"{_OF_ONE}(?:date|when|year|date reported|first reported|initial posting date)",
)
END = (
    f"{_OF_ONE}(?:end(?:ed)?|to|until|(?:date )?(?:resolved|restored|resumed|ended)|restart(?:ed)?)(?: date| on)?",
    "(?:reopened|back(?: up| online| in service)?)(?: date| on)?",
)
LASTED = (f"{_OF_ONE}(?:(?:duration|length|downtime|lasted)(?: .*)?|{_UNIT}(?: out| down| lost)?)",)

# Trade and production statistics.
PARTNER = (
    "partner(?: desc| name| country| countries)?",
    "(?:producing |exporting )?country(?: of origin| name)?|origin|area",
)
COMMODITY = ("(?:cmd|commodity|product|mineral|item)(?: desc| description| name)?", "reporter(?: desc| name)?")
TRADED = (
    r"amounts?|(?:(?:primary|trade|import|obs) )?value(?: .*)?|imports?(?: \d+)?|prod(?:uction)?(?: est)?(?: \d+)?",
    "net (?:wgt|weight)|weight|tonnes|tons|volume|quantity|qty|output|spend",
)
