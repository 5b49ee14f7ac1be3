"""From the links that have shares to inputs whose shares add up to 100%."""

import math
from collections.abc import Iterator, Mapping, Sequence

from scm.formats.lists.choices import MOST_DETAILS, Context, plain
from scm.formats.lists.header import columns as c
from scm.formats.lists.values.link import Link
from scm.messages import Message
from scm.model import Input
from scm.model.budget import total
from scm.model.edits.shares import rescaled
from scm.model.origin import DEFAULTED
from scm.text import percent, quoted
from scm.tolerances import SHARE_SUM

# What can be done with shares that add up to more than 100%.
SPLIT, SCALE = "split", "scale"
ANSWERS = {
    SPLIT: "They are several inputs: start a new one after each 100%",
    SCALE: "They are one input: scale the shares to 100%",
}


class SharedInputs:
    def __init__(self, names: Mapping[str, str], context: Context) -> None:
        self.names, self.context = names, context
        self.answer = plain(context.choices.defaults.get("share", ("",))[0])
        self.too_much: list[tuple[Message, bool]] = []

    def inputs(self, links: Sequence[Link]) -> Iterator[tuple[Link, Input]]:
        """The inputs that one group of links makes, each with its first link."""
        groups, given = [links], _sum(links)
        if given > 1 + SHARE_SUM:
            runs = _runs(links)
            fits = all(abs(_sum(run) - 1) <= SHARE_SUM for run in runs)
            groups = runs if (self.answer or (SPLIT if fits else SCALE)) == SPLIT else groups
            cell = next(link.row for link in links if link.share is not None)[c.SHARE]
            self.too_much.append(
                (Message(f"the shares of {self._what(links)} add up to {_times(given)}.", cell.place), fits)
            )
        for number, group in enumerate(groups, 1):
            # Beside shares that are complete, a link with neither a share nor an input is something else.
            apart = [one for one in group if one.share is None and not one.input and _sum(group) >= 1 - SHARE_SUM]
            yield from ((link, Input((self.names[link.supplier],), link.impact)) for link in apart)
            group = [link for link in group if link.share is not None or not apart]
            name = " ".join(group[0].input.split())
            yield group[0], self._input(group, f"{name} {number}" if name and groups[1:] else name)

    def _what(self, links: Sequence[Link]) -> str:
        customer = self.names[links[0].customer]
        return f"{quoted(links[0].input)} for {customer}" if links[0].input else f"the suppliers of {customer}"

    def _input(self, links: Sequence[Link], name: str) -> Input:
        customer, given = links[0].customer, _sum(links)
        blank = [link for link in links if link.share is None]
        rest = total(1, -given) / len(blank) if blank and given < 1 - SHARE_SUM else 0.0
        for link in blank:
            if rest:
                self.context.assume(
                    customer, "shares", DEFAULTED, f"{percent(rest)}, an equal part of the rest", link.supplier
                )
            else:
                self.context.cells.assume(
                    link.row[c.WHO], "has no share of an input that is complete, so it is a standby."
                )
        shares = [rest if link.share is None else link.share for link in links]
        whole, sources = math.fsum(shares), tuple(self.names[link.supplier] for link in links)
        is_short, differ = (
            whole < 1 - SHARE_SUM,
            len({link.impact for link, s in zip(links, shares, strict=True) if s}) > 1,
        )
        # An input has one impact and whole shares. Weighting each share by its impact gives the same chances.
        weights = [share * (link.impact if differ else 1) for link, share in zip(links, shares, strict=True)]
        impact = math.fsum(share * link.impact for link, share in zip(links, shares, strict=True)) / (
            1 if is_short else whole
        )
        if is_short:
            self._doubt(links, "add up to less than 100%. The rest was taken never to fail, which lowers the impact.")
        if differ:
            self._doubt(links, "were weighted by their impacts, since an input has only one impact.")
        return Input(
            sources, float(f"{impact:.12g}"), name, shares=rescaled(dict(zip(sources, weights, strict=True)), sources)
        )

    def _doubt(self, links: Sequence[Link], what: str) -> None:
        cell = next(link.row for link in links if link.share is not None)[c.SHARE]
        self.context.cells.assume(cell._replace(owner=self.names[links[0].customer]), f"is among shares that {what}")
        self.context.cells.doubts.append((links[0].customer, f"The shares of {self._what(links)} {what}"))

    def finish(self) -> None:
        """Ask once about all shares that add up to too much, or say what was done with them."""
        details = tuple(detail for detail, _ in self.too_much[:MOST_DETAILS])
        order = (SPLIT, SCALE) if all(fits for _, fits in self.too_much) else (SCALE, SPLIT)
        if details or self.answer:
            text = "Some shares add up to more than 100%. Why?"
            self.context.pick("share", text, {word: ANSWERS[word] for word in order}, details)
        if self.answer:
            done = "read as several inputs" if self.answer == SPLIT else "scaled to 100%"
            self.context.notes += [Message(f"{detail.text} They were {done}.", detail.place) for detail in details]


def _sum(links: Sequence[Link]) -> float:
    return total(*(link.share for link in links if link.share is not None))


def _times(share: float) -> str:
    return f"{share * 100:.4g}%"


def _runs(links: Sequence[Link]) -> list[Sequence[Link]]:
    """The links in order, cut wherever a share follows a full 100%."""
    runs, filled = [list[Link]()], 0.0
    for link in links:
        if link.share and filled >= 1 - SHARE_SUM:
            runs.append([])
            filled = 0.0
        runs[-1].append(link)
        filled += link.share or 0
    return list(runs)
