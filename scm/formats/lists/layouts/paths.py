"""A path in each row, from the furthest tier to the plant."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from scm.formats.cells.grid import CellReader, folded
from scm.formats.cells.placeholders import DITTO, is_placeholder
from scm.formats.cells.sheet import Listing, Row
from scm.formats.lists.choices import Context
from scm.formats.lists.cleaning.untidy_rows import is_remark
from scm.formats.lists.header.columns import CUSTOMER, OF_A_LINK, PATH, WHO, all_of, unnumbered
from scm.formats.lists.header.path_columns import PathFacts
from scm.formats.lists.layouts.shared import view
from scm.messages import Message
from scm.text import listing, quoted

NAME = "a path in each row"
DASH = "If it skips that tier, put a dash there."


def fits(columns: Collection[str]) -> bool:
    return f"{PATH} 2" in columns


def rows(table: Listing, context: Context) -> Iterator[Row]:
    steps = all_of(table, PATH)
    order = " → ".join(quoted(table.heading(step).text) for step in steps)
    context.notes.append(f"Each row was read as a path: {order}.")
    owners = _owners(table, steps, context.notes)
    views: dict[tuple[tuple[str, str], ...], Listing] = {}
    seen = set[tuple[str, ...]]()
    for row, path in _paths(table, steps, context.cells):
        unread = {name for name in owners if row.value(name) and not is_placeholder(row.text(name))}
        for one, other in zip(path, [*path[1:], ""], strict=True):
            own = {unnumbered(name): name for name, owner in owners.items() if (owner or path[0]) == one}
            ends = (folded(row.text(one)), folded(row.text(other)))
            of_link = tuple(row.text(own.get(role, "")) for role in OF_A_LINK)
            is_link = bool(other) and ends[0] != ends[1]
            unread -= {name for role, name in own.items() if is_link or role not in OF_A_LINK}
            if is_link and (ends + of_link if any(of_link) else ends) not in seen:
                seen |= {ends, ends + of_link}
                own[CUSTOMER] = other
            else:
                own = {role: name for role, name in own.items() if role not in OF_A_LINK and row.value(name)}
            if own:
                own[WHO] = one
                if (key := tuple(own.items())) not in views:
                    views[key] = view(table, {role: table.columns[name] for role, name in key}, without=table.columns)
                yield Row(views[key], row.number, tuple(map(row.value, own.values())))
        for name in sorted(unread):
            context.cells.assume(row[name], "has no firm or link in its row to belong to, and was left out.")


def _owners(table: Listing, steps: Sequence[str], notes: list[str | Message]) -> dict[str, str]:
    """For each other column, the step that it is about, or "" for the first firm of each path."""
    step_in = {table.columns[step]: step for step in steps}
    facts = PathFacts({column: cell.text for column, cell in table.headings.items()}, list(step_in))
    owners = {name: step_in.get(facts.owner(n) or 0, "") for name, n in table.columns.items() if name not in steps}
    headings = {name: quoted(table.heading(name).text) for name in table.columns}
    if owned := [f"{headings[name]} to the firm under {headings[step]}" for name, step in owners.items() if step]:
        notes.append(f"Each of these columns was taken to belong to one tier: {listing(owned, 20)}.")
    notes += [
        f"{headings[name]} names no tier, so it was taken to belong to the furthest supplier in each row. "
        f"If it is another's, add that one's heading to its own, such as {headings[steps[-2]]}."
        for name, step in owners.items()
        if not step
    ]
    return owners


def _paths(table: Listing, steps: Sequence[str], cells: CellReader) -> Iterator[tuple[Row, list[str]]]:
    """Each row with its blanks filled in, and the steps at which it then has a firm."""
    leftmost = min(steps, key=table.columns.__getitem__)
    above: dict[str, str] = {}
    for row in table:
        path = _filled(row, steps)
        # A name of four words looks like a remark, but may be alone in its row in a staircase layout.
        words = row.text(path[0]).split() if len(path) == 1 else []
        if not path or (words and is_remark(" ".join(words if path == [leftmost] else words[:3]))):
            cells.assume(row[(path or steps)[0]], "is in a row with no path, which was left out.")
            above = {}
            continue
        for step in (step for step in path if DITTO.fullmatch(row.text(step))):
            cells.complain(row[step], f"{quoted(row.text(step))} points to another row. Write out the name.")
        onward = steps[steps.index(path[0]) + 1 :]
        whole = _as_above(row, path, onward, above, leftmost == steps[-1], cells)
        path = _filled(whole, steps)
        if path[-1] != steps[-1]:
            cells.complain(row[steps[-1]], f"the path from {row.text(path[0])} has no end. Name it in each row.")
        for gap in (step for step in onward if not whole.value(step)):
            supplier = whole.text([step for step in path if steps.index(step) < steps.index(gap)][-1])
            _flag(row, gap, supplier, f"is a gap in the path, so the link goes straight past it. {DASH}", cells)
        above = {step: whole.text(step) for step in path}
        yield whole, path


def _filled(row: Row, steps: Sequence[str]) -> list[str]:
    return [step for step in steps if row.value(step) and not is_placeholder(row.text(step))]


def _as_above(
    row: Row, path: Sequence[str], onward: Sequence[str], above: Mapping[str, str], ends_left: bool, cells: CellReader
) -> Row:
    """A blank repeats the row above, as long as the two rows agree from there to the end of the path.

    That is sure only in a staircase, where the end stands on the left and the row starts with its blanks.
    """
    is_stair = ends_left
    for step in reversed(onward):
        if row.value(step):
            is_stair = False
            if (folded(row.text(step)) if step in path else "") != folded(above.get(step, "")):
                break
        elif step in above:
            supplier = row.text([one for one in path if one not in onward[onward.index(step) :]][-1])
            row = row.with_value(step, above[step])
            if is_stair and not is_remark(supplier):
                cells.assume(row[step], "was taken from the row above, as the cell is blank.")
            else:
                advice = DASH if step != onward[-1] else "If that is wrong, write out the name."
                _flag(row, step, supplier, f"was taken from the row above, to fill a gap in the path. {advice}", cells)
    return row


def _flag(row: Row, step: str, supplier: str, assumption: str, cells: CellReader) -> None:
    cell = row[step]._replace(owner=supplier)
    cells.assume(cell, assumption)
    cells.doubts.append((supplier, f"{cell.place}: {cell.shown_text} {assumption}"))
