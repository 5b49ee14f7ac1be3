"""From a risk register to hazards. They add to the outages of each participant, and do not replace them."""

from collections.abc import Sequence
from dataclasses import replace

from scm.errors import InputError
from scm.formats.cells.grid import folded
from scm.formats.cells.sheet import Row
from scm.formats.lists.choices import Context
from scm.formats.lists.cleaning.untidy_rows import is_remark
from scm.formats.lists.header import columns as c
from scm.formats.lists.values.directory import Directory
from scm.formats.lists.values.figures import Figures
from scm.formats.lists.values.prices import words_in
from scm.formats.lists.values.rated_figures import depth_in, rated_or_given
from scm.model import FrozenMap, Hazard, SupplyChain
from scm.model.edits.proposed_names import unused
from scm.model.fields import field_named
from scm.model.origin import RATED, Origin
from scm.model.outages import DAYS_A_YEAR
from scm.text import quoted


def applied(chain: SupplyChain, rows: Sequence[Row], directory: Directory, context: Context) -> SupplyChain:
    """Rows with one name are one hazard, which hits all whom they name. It replaces the model's of that name."""
    rows = [row for row in rows if row.value(c.HITS) or row.value(c.RATE) or not is_remark(row.text(c.HAZARD))]
    depths, found, origins = Figures(c.DEPTH, rows, context), dict[str, Hazard](), list[Origin]()
    rates, lengths = (rated_or_given(rows, c.FURTHER[name], context) for name in (c.RATE, c.LENGTH))
    name, taken = "", {name.casefold() for name in (*chain.by_name, *chain.measure_by_name)}
    for row, rate, length in zip(rows, rates, lengths, strict=True):
        name, column = words_in(row, c.HAZARD) or name, c.HITS
        try:
            if not row.text(c.HITS) or not name:
                raise InputError("a hazard needs a name, and those whom it hits.")
            hit = directory.several(row.text(c.HITS)) or [p for p in chain.by_name if p not in chain.targets]
            hits = dict.fromkeys((who for who in hit if who in chain.by_name), 1.0)
            if before := found.get(folded(name)):
                found[folded(name)] = replace(before, hits=FrozenMap({**before.hits, **hits}))
                continue
            column = c.LENGTH if rate.value else c.RATE
            if not (rate.value and length.value) or rate.value * length.value > DAYS_A_YEAR:
                raise InputError(f"{quoted(name)} needs a rate and a length that fit within a year.")
        except InputError as error:
            context.cells.pass_over(row[column if column in row.table.columns else c.HITS], str(error))
            continue
        depth, title = depth_in(row, depths.of(row)), unused(name, taken)
        found[folded(name)] = Hazard(
            title,
            hits=FrozenMap(hits),
            rate=rate.value,
            length=length.value,
            depth=depth if depth and depth < 1 else None,
            note=words_in(row, c.NOTE),
        )
        origins += [
            Origin(title, field_named(Hazard, key).key, RATED, figure.value, note=figure.rating)
            for key, figure in (("rate", rate), ("length", length))
            if figure.rating
        ]
        if row.value(c.ID):
            context.aliases.setdefault(folded(row.text(c.ID)), title)
    hazards = {**{folded(hazard.name): hazard for hazard in chain.hazards}, **found}
    return replace(chain, hazards=tuple(hazards.values()), origins=(*chain.origins, *origins))
