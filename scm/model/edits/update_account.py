"""What an update from a list changed, and what it could not keep, found by comparing the two chains."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from scm.model.chain import SupplyChain
from scm.model.comparison import Difference, compare
from scm.model.edits.consequences import MOST_NAMED, lost_inputs, outdated_scenarios, side_effects
from scm.model.edits.update_policy import with_options_renamed
from scm.model.edits.updating import Update
from scm.model.origin import APPRAISAL
from scm.model.participant import Input, Table
from scm.text import counted, listing, quoted

NONE, MODEL = "none", "the model"
UNCHANGED = "The list changes nothing."
# The account tells of these in other ways, or they only follow from other changes.
NOT_SHOWN = ("behaviour", "suppliers", "inputs", "origins", "import_choices", "echelon_names")


class Change(NamedTuple):
    who: str
    what: str
    before: str
    after: str


@dataclass(frozen=True)
class Account:
    """`summary` counts the `changes`. `warnings` say what could not be kept, and what of the list was not taken."""

    summary: tuple[str, ...]
    changes: tuple[Change, ...]
    warnings: tuple[str, ...]


def account_of(old: SupplyChain, update: Update) -> Account:
    """An option that was renamed is compared with its earlier self."""
    told = account(with_options_renamed(old, update.renamed), update.chain, update.listed, update.overruled)
    renamed = [(was, now) for (was, level), (now, _) in update.renamed.items() if not level]
    if not renamed:
        return told
    line = f"Renamed: {listing([f'{was} to {now}' for was, now in renamed], MOST_NAMED)}."
    return Account(
        (line, *(one for one in told.summary if one != UNCHANGED)),
        (*(Change(now, "Name", was, now) for was, now in renamed), *told.changes),
        told.warnings,
    )


def account(
    before: SupplyChain, after: SupplyChain, listed: SupplyChain, overruled: Container[tuple[str, str, str]] = ()
) -> Account:
    """`overruled` are the addresses of the figures that the analyst had typed or confirmed."""
    found = compare(before, after)
    came, went = found.added, found.removed
    was, now = ({(s, p.name) for p in chain.participants for s in p.suppliers} for chain in (before, after))
    linked, unlinked = sorted(now - was), sorted(was - now)
    shown = [one for one in found.differences if _is_shown(one, before, after)]
    changes = [
        *(Change(name, type(after.names[name]).__name__, NONE, "new") for name in came),
        *(Change(name, type(before.names[name]).__name__, "in the chain", "gone") for name in went),
        *(Change(customer, f"Link from {supplier}", NONE, "new") for supplier, customer in linked),
        *(Change(customer, f"Link from {supplier}", "in the chain", "gone") for supplier, customer in unlinked),
        *(_change(one, after.currency) for one in shown),
    ]
    # The figures of a link that came or went are counted with that link.
    relinked = was ^ now
    others = [
        one.owner or MODEL for one in shown if one.field.owner is not Input or (one.of, one.owner) not in relinked
    ]
    kept = [
        (sum(measure.name not in listed.names for measure in after.measures), "measure"),
        (sum(hazard.name not in listed.names for hazard in after.hazards), "hazard"),
        (len(after.scenarios), "scenario"),
    ]
    kind = "other change" if came or went or relinked else "change"
    lines = [
        (came, f"New: {listing(came, MOST_NAMED)}."),
        (went, f"Gone: {listing(went, MOST_NAMED)}."),
        (linked or unlinked, f"Links: {len(linked):,} new, {len(unlinked):,} gone."),
        (others, f"{counted(len(others), kind)}, to {listing(list(dict.fromkeys(others)))}."),
        (not changes, UNCHANGED),
        (any(count for count, _ in kept), f"Kept: {listing([counted(*entry) for entry in kept if entry[0]])}."),
    ]
    warnings = [*side_effects(before, after), *_lost(before, after), *_not_taken(before, after, listed)]
    warnings += outdated_scenarios(before, after)
    for one in shown:
        if (one.owner or APPRAISAL, one.field.key, one.of) in overruled and one.after and one.field.kind.is_number:
            who, _, own, listed_figure = _change(one, after.currency)
            warnings.append(f"The list has a new {one.label} for {who}: {listed_figure} would replace your {own}.")
    return Account(tuple(line for applies, line in lines if applies), tuple(changes), tuple(dict.fromkeys(warnings)))


def _is_shown(one: Difference, before: SupplyChain, after: SupplyChain) -> bool:
    if one.field.owner is Input and one.of in before[one.owner].suppliers and one.of not in after[one.owner].suppliers:
        return False  # They went with their link.
    if one.field.name == "echelon":
        # Counted from the end, so that a new first echelon moves nobody.
        return bool(before.echelon_count - one.before[0] != after.echelon_count - one.after[0])
    return one.field.name not in NOT_SHOWN


def _change(one: Difference, currency: str) -> Change:
    # An estimate from records has many digits, which are shown only if they are all that changed.
    short = [[float(f"{v:.4g}") if type(v) is float else v for v in values] for values in (one.before, one.after)]
    before, after = short if short[0] != short[1] and one.field.key.startswith("outages.") else (one.before, one.after)

    def shown(values: Sequence[object]) -> str:
        texts = ("a table" if one.field.name == "rows" else one.field.kind.show(value, currency) for value in values)
        return "; ".join(texts) or one.field.blank

    return Change(one.owner or MODEL, one.label[0].upper() + one.label[1:], shown(before), shown(after))


def _lost(before: SupplyChain, after: SupplyChain) -> Iterator[str]:
    for name in (name for name in before.targets if name not in after.targets):
        if name in after.by_name:
            yield f"{name} would no longer be a target, since the list gives it no loss."
        else:
            yield f"{name} is a target, and its {'losses' if before[name].loss else 'risk'} would no longer count."
    if lost := [f"{what} at {listing(names)}" for what, names in lost_inputs(before, after).items()]:
        yield (
            f"No supplier would be left of {listing(lost, MOST_NAMED)}. An input with no supplier is taken not to be "
            "needed, which can lower the risk. If it is still needed, add its supplier to the list."
        )
    for hazard in (hazard for hazard in before.hazards if hazard.name in after.names):
        if missed := [name for name in hazard.hits if name not in after.hazard_by_name[hazard.name].hits]:
            yield f"The hazard {quoted(hazard.name)} would no longer hit {listing(missed, MOST_NAMED)}."
    for was in before.participants:
        if (now := after.by_name.get(was.name)) is None:
            if was.note or was.extras:
                yield f"What was noted about {was.name} would be removed with it."
        elif isinstance(was.behaviour, Table) and was.suppliers and was.behaviour != now.behaviour:
            yield f"The table of {was.name} would be replaced by a rule, since its suppliers have changed."
        elif was.note and was.note != now.note:
            yield f"The list's note on {was.name} would replace {quoted(was.note)}."
    if unpriced := [p.name for p in after.participants if not p.costs and before.by_name.get(p.name, p).costs]:
        yield f"The list gives no cost for {listing(unpriced, MOST_NAMED)}, which could no longer be funded."


def _not_taken(before: SupplyChain, after: SupplyChain, listed: SupplyChain) -> Iterator[str]:
    if tabled := [p.name for p in after.participants if isinstance(p.behaviour, Table) and p.suppliers]:
        yield f"The tables of {listing(tabled, MOST_NAMED)} are kept. The list's figures do not alter them."
    if options := [name for name in after.by_name if name not in listed.by_name]:
        yield f"Not in the list, but kept as second sources or as your additions: {listing(options, MOST_NAMED)}."
    if unfit := [measure.name for measure in listed.measures if measure.name not in after.names]:
        yield f"In the list, but with nothing to act on in the model, and so left out: {listing(unfit, MOST_NAMED)}."
    if closed := [m.opens for m in after.measures if m.opens in listed.by_name and m.name not in listed.names]:
        yield f"Listed, but unavailable until a measure brings it in: {listing(closed, MOST_NAMED)}."
    apart = [name for name in after.by_name if name not in after.relevant]
    if apart := [name for name in apart if name in before.relevant or name not in before.by_name]:
        yield f"{listing(apart, MOST_NAMED)} would reach no target, and so not count. See the Model page's targets."
    arrived = [
        p for p in after.participants if p.place and (p.name not in before.by_name or before[p.name].place != p.place)
    ]
    for hazard in after.hazards:
        places = {after[name].place for name in hazard.hits}
        if spared := [p.name for p in arrived if p.place in places and p.name not in hazard.hits]:
            yield f"The hazard {quoted(hazard.name)} does not hit {listing(spared)}, but hits others in the same place."
    if before.currency != after.currency and any(map(before.for_sale, before.names)):
        yield f"The model's amounts had no unit, and would count as {after.currency}, like the list's."
    elif after.currency and not listed.currency and any(p.costs or p.loss for p in listed.participants):
        yield f"The list's amounts have no unit, and would count as {after.currency}, like the model's."
