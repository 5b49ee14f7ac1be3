"""The targets of a supplier list: those with a loss or, if nobody has one, all who supply nobody."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from scm.formats.cells.grid import MOST_NAMED, CellReader, folded
from scm.formats.cells.sheet import Row
from scm.formats.lists.header.columns import CUSTOMER, DAILY_LOSS, LOSS, WHO
from scm.messages import Message, advise
from scm.text import listing


def check_losses(cells: CellReader, ends: Mapping[str, Row], losses: Collection[str], names: Mapping[str, str]) -> None:
    """Refuse an end product that has no loss while others have one, since it would silently count for nothing."""
    for key, row in ((key, row) for key, row in ends.items() if key not in losses):
        where = (LOSS, DAILY_LOSS, WHO) if folded(row.text(WHO)) == key else (CUSTOMER,)
        cells.pass_over(
            row[next(name for name in where if name in row.table.columns)],
            f"{names[key]} supplies nobody, so it is a target, but it has no loss while others have. "
            "Give it one, or 0 if it is no target.",
        )


def notes(targets: Sequence[str], losses: Mapping[str, float]) -> Iterator[str | Message]:
    if len(targets) > 1:
        why, risk = (
            ("have a loss", "the expected share of all that can be lost")
            if any(losses.values())
            else ("supply nobody", "the average of theirs")
        )
        everyone = "both" if len(targets) == 2 else f"all {len(targets):,}"
        yield Message(
            f"{listing(targets, MOST_NAMED)} {why}, so {everyone} are targets, and the risk is {risk}.",
            remedy=advise("To plan for one alone, choose it ({}).", "target", "NAME"),
            kind="as read" if any(losses.values()) else "other",
        )
    if spared := [name for name, loss in losses.items() if not loss]:
        outcome = "makes no target" if any(losses.values()) else "was read as no loss"
        yield f"A loss of 0 {outcome}: {listing(spared, MOST_NAMED)}."


def doubts(targets: Sequence[str], ends: Collection[str], supplied: Collection[str]) -> Iterator[tuple[str, str]]:
    """Targets that may be slips: a row whose customer was forgotten, or a loss that repeats a customer's."""
    for name in targets if len(targets) > 1 else ():
        if name not in ends:
            yield name, "It supplies others, but has a loss, so it is a target. Its loss is added to its customers'."
        elif name not in supplied:
            yield name, "It has neither supplier nor customer in the list, and was read as a target."
