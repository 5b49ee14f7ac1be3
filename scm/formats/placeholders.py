"""What people write in a cell for which they have no entry."""

import re
from functools import lru_cache

PLACEHOLDER = re.compile(
    r"|na|nil|none|null|nan|blank|empty|missing|unknown|unspecified|undefined|pending|todo|tb[acd]|xx*|n[dk]|ka"
    r"|nodata|dontknow|not(?:applicable|available|known|specified|stated|given|set|sure)"
    r"|tobe(?:confirmed|determined|decided|advised|announced|agreed|defined)"
)
MARKS = re.compile(r"[\s\-‐‑‒–—―−_.,/\\?!*#()\[\]<>'’…·•]")
SPREADSHEET_ERROR = re.compile(r"#(?:REF!|VALUE!|NAME\?|DIV/0!|NUM!|SPILL!)")
DITTO = re.compile(r'["”〃]+|ditto|idem|(?:same )?as above|see above|same', re.IGNORECASE)


@lru_cache(maxsize=4096)
def is_placeholder(text: str) -> bool:
    """Such as n/a, -, ? or TBC."""
    return bool(text and (PLACEHOLDER.fullmatch(MARKS.sub("", text).casefold()) or SPREADSHEET_ERROR.fullmatch(text)))
