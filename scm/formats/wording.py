"""Last touches to what a reader says. It is written for the command, and has names in it."""

import re

_FLAG = "--(?:worst|sheet|column|rating|default|same|drop-link|hazard|target|with|decimal|encoding)"
_VALUE = r"""(?:"[^"]*"|'[^']*'|[^\s"'()])+"""
# Where the page has a control, the advice points to it. Otherwise the flag is left out.
_ON_THE_PAGE = (
    (r"To change one: --column.*", "To change one, use the box above its column."),
    (r"(To read it as the \w+): --column.*", r"\1, choose that role above the column."),
    (r"To read it too: --sheet.*", 'To read it too, add it under "Sheets to read".'),
    (r"To add a hazard for one: --hazard.*", 'See "Add a hazard for a place".'),
    (r" If so: --same.*", ""),
    (rf" \({_FLAG}(?: {_VALUE})?\)", ""),
    (rf'(^|skipped\. ){_FLAG} (?=")', r"\1"),
    (r"(?<=^This is no supplier list, so )--.*(?= had no effect)", "the choices for one"),
)


def for_the_page(text: str) -> str:
    for pattern, words in _ON_THE_PAGE if "--" in text else ():
        text = re.sub(pattern, words, text, flags=re.DOTALL)
    return one_stop(text)


def one_stop(text: str) -> str:
    """A name such as "Acme Ltd." ends a sentence with its own full stop. What is quoted stays as it is."""
    return re.sub(r'("[^"]*")|(?<=\w\.)\.(?=\s|$)', lambda found: found[1] or "", text) if ".." in text else text
