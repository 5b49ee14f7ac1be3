"""What a reader must know before relying on an answer: which figures nobody has vouched for."""

from scm.messages import one_stop
from scm.model import Hazard, Measure, SupplyChain
from scm.model.fields import FIELDS
from scm.model.figures import Figure
from scm.model.origin import Origin
from scm.narrative.tables import ResultTable
from scm.text import counted, listing, quoted

FIELD_BY_KEY = {field.key: field for field in FIELDS if field.kind.is_number}


def flag_text(chain: SupplyChain, name: str) -> str:
    """Why a participant, a hazard or a measure needs a look, or nothing if it does not."""
    origins = chain.unconfirmed.get(name, ())
    assumed = [_in_words(origin) for origin in origins if origin.is_assumed]
    sentences = [f"It has {counted(len(assumed), 'assumed figure')}: {listing(assumed)}."] if assumed else []
    sentences += [_placeholder_text(chain, origin) for origin in origins if not origin.is_assumed]
    return one_stop(" ".join([*sentences, _review_of(chain, name)]).strip())


def origin_label(origin: Origin) -> str:
    return Figure(FIELD_BY_KEY[origin.key], origin.of, origin.value).label


def _in_words(origin: Origin) -> str:
    return f"{'the' if origin.of else 'its'} {origin_label(origin)}{f' ({origin.note})' if origin.note else ''}"


def _placeholder_text(chain: SupplyChain, origin: Origin) -> str:
    what = f"{'The' if origin.of else 'Its'} {origin_label(origin)}"
    if origin.value is None:
        return f"{what} was {origin.note or 'not given'}{', so it cannot be funded' * (origin.key == 'costs')}."
    return f"{what} is an illustrative {FIELD_BY_KEY[origin.key].kind.show(origin.value, chain.currency)}."


def _review_of(chain: SupplyChain, name: str) -> str:
    return chain[name].review if name in chain.by_name else ""


def _matters(chain: SupplyChain, name: str) -> bool:
    """Figures that cannot reach a target are no reason to doubt an answer."""
    if not (item := chain.names.get(name)):
        return True
    if isinstance(item, Measure):
        return any(_matters(chain, who) for who in item.acts_on)
    return not chain.relevant.isdisjoint(item.hits if isinstance(item, Hazard) else [name])


def flagged(chain: SupplyChain) -> list[str]:
    """The names of all that need a look. Those that can affect the risk come first."""
    names = (name for name in chain.names if name in chain.unconfirmed or _review_of(chain, name))
    return sorted(names, key=lambda name: not _matters(chain, name))


def assumed_figures(chain: SupplyChain) -> list[Origin]:
    """The figures that came from a default or a rating, can affect the risk, and have not been confirmed since."""
    return [origin for origin in chain.origins if origin.is_assumed and _matters(chain, origin.owner)]


def assumed_text(chain: SupplyChain) -> str:
    count = len(assumed_figures(chain))
    return f"This rests on {counted(count, 'assumed figure')}." if count else ""


def left_out_text(chain: SupplyChain) -> str:
    if not (names := chain.options_left_out):
        return ""
    was = "were left out on import, and are" if names[1:] else "was left out on import, and is"
    return f"{listing(list(map(quoted, names)), 12)} {was} in no plan."


def doubted(chain: SupplyChain) -> list[str]:
    """Those that can affect the risk, and have a placeholder or a flag."""
    return [
        name
        for name in flagged(chain)
        if _matters(chain, name)
        and (_review_of(chain, name) or not all(origin.is_assumed for origin in chain.unconfirmed[name]))
    ]


def caution_line(chain: SupplyChain) -> str:
    """All that needs a look, in one line with no names in it."""
    count = len(doubted(chain))
    flags = (
        f"{count:,} {'entry has' if count == 1 else 'entries have'} placeholders or a flag for review." if count else ""
    )
    return f"{assumed_text(chain)} {flags}".strip()


def assumed_table(chain: SupplyChain) -> ResultTable:
    """Figures that were assumed in the same way share a row."""
    owners: dict[tuple[str, str], dict[str, None]] = {}
    for origin in assumed_figures(chain):
        owners.setdefault((FIELD_BY_KEY[origin.key].label.capitalize(), origin.note), {})[origin.owner] = None
    rows = [[label, note, listing(list(names), 30)] for (label, note), names in sorted(owners.items())]
    return ResultTable(["Figure", "Assumed to be", "For"], rows)


def doubts_table(chain: SupplyChain) -> ResultTable:
    owners: dict[str, list[str]] = {}
    for name in doubted(chain):
        placeholders = (_placeholder_text(chain, o) for o in chain.unconfirmed.get(name, ()) if not o.is_assumed)
        owners.setdefault(" ".join([*placeholders, _review_of(chain, name)]).strip(), []).append(name)
    return ResultTable(["Name", "To review"], [[listing(names, 30), text] for text, names in owners.items()])


def review_text(chain: SupplyChain) -> str:
    """A rating or a default is the analyst's own choice, so it is never called a placeholder."""
    owners = list(dict.fromkeys(origin.owner for origin in assumed_figures(chain)))
    others = doubted(chain)
    sentences = [assumed_text(chain), f"This concerns {listing(owners, 12)}."] if owners else []
    sentences += [f"Figures of {listing(others, 12)} are placeholders or flagged for review."] if others else []
    return one_stop(" ".join([*sentences, left_out_text(chain)]).strip())


def review_table(chain: SupplyChain) -> ResultTable:
    rows = [[name, flag_text(chain, name), "yes" if _matters(chain, name) else "no"] for name in flagged(chain)]
    path = f"Has a path to {'a' if chain.further_targets else 'the'} target"
    return ResultTable(
        ["Participant" if chain.by_name.keys() >= set(flagged(chain)) else "Name", "To review", path], rows
    )
