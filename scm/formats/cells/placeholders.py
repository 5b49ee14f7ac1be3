"""What people write in a cell for which they have no entry."""

import re
from functools import lru_cache

PLACEHOLDER = re.compile(
    r"|na|nil|none|null|nan|empty|missing|unknown|unspecified|undefined|pending|todo|tb[acd]|xxx+"
    r"|nodata|dontknow|not(?:applicable|available|known|specified|stated|given|set|sure)"
    r"|tobe(?:confirmed|determined|decided|advised|announced|agreed|defined)"
)
MARKS = re.compile(r"[\s\-‐‑‒–—―−_.,/\\?!*()\[\]<>'’…·•]")
# Without their marks these could be names: Nd is a metal, and so is Na.
ABBREVIATED = re.compile(r"n[./] ?[dk]\.?|k\. ?a\.?|[(\[]blank[)\]]", re.IGNORECASE)
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|SPILL!)")
DITTO = re.compile(r'["”〃]+|ditto|-+ ?do ?-+|idem|(?:same )?as above|see above|same', re.IGNORECASE)


@lru_cache(maxsize=4096)
def is_placeholder(text: str) -> bool:
    """Whether the text stands in for an entry, as n/a, -, ? and TBC do."""
    if text in ("", "Na"):
        return False
    bare = MARKS.sub("", text).casefold()
    return bool(PLACEHOLDER.fullmatch(bare) or ABBREVIATED.fullmatch(text))


def is_pending(text: str) -> bool:
    """Whether the text says that an entry is still to come, as TBC and ? do, and not that there is none."""
    bare = MARKS.sub("", text).casefold()
    return is_placeholder(text) and ("?" in text or bare not in ("", "na", "nil", "none", "notapplicable"))
