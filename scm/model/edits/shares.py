"""Keeping an input's shares whole when its sources change."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from scm.model.participant import Input
from scm.model.plan import FrozenMap
from scm.text import listing, percent
from scm.tolerances import ROW_SUM


def rescaled(shares: Mapping[str, float], sources: Sequence[str]) -> FrozenMap[float]:
    """The shares of these sources, in proportion and adding up to 1. A lone source needs none."""
    kept = {source: shares[source] for source in sources if shares.get(source) and len(sources) > 1}
    whole = math.fsum(kept.values())
    if abs(whole - 1) <= ROW_SUM:
        return FrozenMap(kept)
    return FrozenMap((source, float(f"{share / whole:.12g}")) for source, share in kept.items())


def with_sources(needed: Input, sources: Sequence[str], shares: Mapping[str, float]) -> Input:
    """Each source keeps its terms, unless it is the only one left, or none is left that had a share."""
    kept = replace(needed, sources=tuple(sources), shares=rescaled(shares, sources))
    if not sources[1:] or (shares and not kept.shares):
        return replace(kept, spare=FrozenMap(), delays=FrozenMap())
    return kept.with_terms(needed.spare, needed.delays)


def rescaling_text(shares: Mapping[str, float], needed: Input) -> str:
    """What became of the earlier `shares` in this input, or nothing if they still apply."""
    what = needed.name.strip() or "that input"
    if dict(shares) == dict(needed.shares):
        return ""
    if needed.shares:
        now = listing([f"{percent(share)} from {source}" for source, share in needed.shares.items()])
        return f"The shares of {what} were scaled to add up to 100%: {now}."
    return f"All of {what} now comes from {listing(needed.sources, word='or')}."
