"""Lists written on one line, for the tests of reading."""

from scm.formats.files import parse_together
from scm.formats.reading import Reading


def read(*texts, **choices):
    files = [(f"{name}.csv", text.replace("|", "\n").encode()) for name, text in zip("ab", texts, strict=False)]
    return parse_together(files, Reading(**choices))


def links(found):
    return {(supplier, p.name) for p in found.chain.participants for supplier in p.suppliers}
