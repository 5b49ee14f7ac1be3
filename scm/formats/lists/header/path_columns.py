"""Whose risk, cost or place a column holds, in a table with a path in each row. Columns go by their numbers."""

import re
from collections.abc import Collection, Mapping, Sequence

from scm.formats.lists.header import columns as c
from scm.formats.lists.header import phrases as p
from scm.formats.lists.header.assignment import is_among, sure_rank
from scm.formats.lists.header.headings import words_of
from scm.formats.lists.header.roles import LINKS

FACTS = (c.CHANCE, c.COST, c.LOSS, c.PLACE, c.NOTE, *c.FURTHER, *c.OF_A_LINK)
TIER = re.compile(r"(?<![a-z])(?:tier|t)[ _-]?(\d\d?)(?!\d)(?:'s)?(?: (?:supplier|vendor|firm|company)\b)?", re.I)


def path_among(headings: Mapping[int, str], settled: Collection[str]) -> list[int]:
    """The steps of a path, from the furthest tier to its end, if several columns are headed by tiers."""
    tiers = {n: int(re.findall(r"\d+", words_of(text))[0]) for n, text in headings.items() if is_among(p.TIER, text)}
    if len(set(tiers.values())) < 2 or not {c.WHO, c.CUSTOMER, c.PATH}.isdisjoint(settled):
        return []
    # Of "Tier 1" and "Tier 1 (risk)", the shorter names the firm.
    shortest = {tiers[n]: n for n in sorted(tiers, key=lambda column: -len(headings[column]))}
    steps = [n for n in tiers if n in shortest.values() or not re.search(r"[(\[]", headings[n])]
    steps.sort(key=lambda column: -tiers[column])
    ends = [column for column, text in headings.items() if re.fullmatch(p.END_OF_PATH, words_of(text))]
    ends.sort(key=lambda column: (is_among(p.PART, headings[column]), abs(column - steps[-1])))
    return [*steps, *ends[:1]]


class PathFacts:
    """`steps` run from the furthest tier to the end."""

    def __init__(self, headings: Mapping[int, str], steps: Sequence[int]) -> None:
        self.steps = steps
        self.named: dict[int, int] = {}
        # Each heading's role, or else its words, once the name of a step is taken out.
        self.subjects: dict[int, str] = {}
        for column in sorted(headings.keys() - set(steps)):
            rest = headings[column]
            for step in steps:
                if (shorter := _without(headings.get(step, ""), rest)) is not None:
                    self.named[column], rest = step, shorter
                    break
            self.subjects[column] = _role(rest) or words_of(rest)

    def owner(self, column: int) -> int | None:
        """The step that a column belongs to: the one it names, or the one beside it if every tier has such a column."""
        if column in self.named or column not in self.subjects:
            return self.named.get(column)
        peers = [peer for peer, subject in self.subjects.items() if subject == self.subjects[column]]
        for side in (1, -1) if len(peers) > 1 else ():
            beside = {peer: self.named.get(peer) or self._nearest(peer, side) for peer in peers}
            owners = set(beside.values())
            if None not in owners and len(owners) == len(peers) and owners >= set(self.steps[:-1]):
                return beside[column]
        return None

    def _nearest(self, column: int, side: int) -> int | None:
        return min((s for s in self.steps if (column - s) * side > 0), key=lambda s: abs(column - s), default=None)

    def guessed(self, role: str) -> list[int]:
        """The columns whose role is guessed. A column with no clear owner is read only if the analyst chooses it."""
        found = [column for column, subject in self.subjects.items() if subject == role and self.owner(column)]
        return [column for column in reversed(found) if role not in c.OF_A_LINK or self.owner(column) != self.steps[-1]]

    def one_each(self, columns: Sequence[int]) -> list[int]:
        """Keep one column for each step, the later of two. A column with no owner is never kept beside another."""
        kept: dict[int | None, int] = {}
        for column in columns:
            owner = self.owner(column)
            kept = (kept if owner and None not in kept else {}) | {owner: column}
        return sorted(kept.values())


def _without(step: str, heading: str) -> str | None:
    """The rest of a heading that names this step."""
    if tier := TIER.search(step):
        found = TIER.search(heading)
        found = found if found and int(found[1]) == int(tier[1]) else None
    else:
        found = re.search(rf"(?<![^\W_]){re.escape(step)}(?![^\W_])", heading, re.I) if step else None
        found = None if TIER.search(heading) else found
    if not found:
        return None
    before = re.sub(r"\b(?:of|at|for) (?:the )?$", "", heading[: found.start()])
    return f"{before} {heading[found.end() :]}".strip(" _-:")


def _role(heading: str) -> str:
    heading = heading if words_of(heading) else heading.strip("()[] ")
    ranks = {role.name: sure_rank(role, heading) for role in LINKS.roles if role.name in FACTS}
    return min((name for name in ranks if ranks[name] is not None), key=lambda name: ranks[name] or 0, default="")
