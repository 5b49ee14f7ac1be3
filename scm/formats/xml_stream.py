"""XML read piece by piece, with no entity ever expanded."""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from xml.parsers.expat import ParserCreate

from scm.errors import InputError

CHUNK = 1 << 16
# No row of a sheet has more cells.
WIDEST = 16_384


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def whole(chunks: Iterable[bytes | str]) -> Element:
    parser = XMLParser()
    for chunk in _without_entities(chunks):
        parser.feed(chunk)
    root: Element = parser.close()
    return root


def streamed(chunks: Iterable[bytes], depth: int, widest: int = WIDEST) -> Iterator[Element]:
    """Each element that lies `depth` levels below the root, once it is complete. None is kept."""
    builder = TreeBuilder()
    # The builder shows its tree only at the end, so the document is built inside an element of our own.
    holder, parser = builder.start("holder", {}), XMLParser(target=builder)
    for chunk in _without_entities(chunks):
        parser.feed(chunk)
        yield from _taken(holder, depth + 1, complete=False)
        unfinished = [holder]
        for _ in range(depth + 1):
            unfinished = [child for element in unfinished for child in element]
        if any(len(element) > widest for element in unfinished):
            raise InputError(f"A row has more than {widest:,} cells, which no spreadsheet has.")
    parser.close()
    yield from _taken(holder, depth + 1, complete=True)


def _taken(parent: Element, depth: int, complete: bool) -> Iterator[Element]:
    children = parent[:] if complete else parent[:-1]
    del parent[: len(children)]
    if depth > 1:
        for child in children:
            yield from _taken(child, depth - 1, complete=True)
        for child in parent:
            yield from _taken(child, depth - 1, complete=False)
    else:
        yield from children


def refuse_entities(*_: object) -> None:
    raise InputError("The file declares XML entities, which are never expanded.")


def _without_entities(chunks: Iterable[bytes | str]) -> Iterator[bytes | str]:
    """Entities can be declared only ahead of the root, so only that much is parsed twice."""
    started = False

    def start(*_: object) -> None:
        nonlocal started
        started = True

    guard = ParserCreate()
    guard.StartElementHandler, guard.EntityDeclHandler = start, refuse_entities
    # Expat may put off a long token until more has come, and the parser behind this one must not meet it first.
    held: list[bytes | str] = []
    for chunk in chunks:
        held.append(chunk)
        if not started:
            guard.Parse(chunk, False)
        if started:
            yield from held
            held.clear()
    if not started:
        guard.Parse(b"", True)
    yield from held
