"""The kinds of option, and the words that speak for each."""

import re

from scm.model.edits.options import FEWER, SECOND, SHORTER, STOCK

# Each has the starts of words. Of kinds that have equally many in a text, the first counts.
KINDS = {
    SHORTER: r"short(?:er|en)|spare(?! (?:suppl|source|capacity|stock))|repair|recover|faster|quicker|restart|duration"
    r"|downtime|restor|mttr|rapid|time (?:out|down|off)|sooner|less time|length|back (?:up|on)\w* in",
    SECOND: r"second|2nd|dual|alternat|qualif|agreement|contract|stand(?:s )? ?by|surge|kick|import|diversif|call off"
    r"|(?:back ?up|new|extra|spare) (?:suppl|source|capac|plant|vendor)|cover(?:s|ing)? (?:\d|half|a |up|about)"
    r"|of (?:the )?(?:need|demand|requirement)|substitut|steps in|(?:can|would|will) (?:supply|cover|deliver)"
    r"|contingen|backstop",
    STOCK: r"stock|inventor|reserve\b(?! (?:capac|suppl))|buffer|kept|keeps|held|stor(?:age|e)|tank|warehous"
    r"|hold(?:s|ing)?\b(?! ups?\b)",
    FEWER: r"fewer|rarer|wall|defen[cs]|protect|harden|prevent|\w*proof|maintenance|generator|sprinkler|upgrade|frequen"
    r"|less (?:often|likely|inter|out)|reliab|likelihood|audit|rate\b|as often|as many|number of",
}


def kind_in(*texts: str) -> str:
    """The kind with most words for it in the first text that has any."""
    for text in texts:
        counts = {
            kind: len(re.findall(rf"\b(?:{words})", re.sub("[_-]", " ", text.casefold())))
            for kind, words in KINDS.items()
        }
        if any(counts.values()):
            return max(counts, key=counts.__getitem__)
    return ""
