"""Names broken into lines that fit a box."""

import html
import unicodedata
from functools import lru_cache

# In ems, after Helvetica, which is wider than the page's own font.
WIDTHS = {**dict.fromkeys(" iljtfI.,:;'!|", 0.27), **dict.fromkeys("r-()", 0.34), **dict.fromkeys("mwMW%@…", 0.92)}


def ems(text: str) -> float:
    return sum(
        WIDTHS.get(letter) or (1 if unicodedata.east_asian_width(letter) in "WF" else 0.7 if letter.isupper() else 0.55)
        for letter in text
    )


@lru_cache(maxsize=4096)
def fitted(text: str, room: float) -> tuple[str, ...]:
    """One or two escaped lines of at most `room` ems. A longer name keeps its end, where alike names tend to differ."""
    text = " ".join(text.split())
    first = _start(text, room)
    if first != text and " " in (words := text[: len(first) + 1]):
        whole_words = words.rpartition(" ")[0]
        if ems(text[len(whole_words) + 1 :]) <= room or len(whole_words) > len(first) / 2:
            first = whole_words
    rest = text[len(first) :].strip()
    if ems(rest) > room:
        rest = "…" + _start(rest[::-1], room - ems("…"))[::-1].lstrip()
    return tuple(html.escape(line, quote=False) for line in (first, rest) if line)


def _start(text: str, room: float) -> str:
    for count, letter in enumerate(text):
        if (room := room - ems(letter)) < 0:
            return text[:count]
    return text
