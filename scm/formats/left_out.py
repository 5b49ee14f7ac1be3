"""What an export leaves out of a model that needs format 2."""

from collections.abc import Collection, Iterator

from scm.model import SupplyChain
from scm.text import listing


def left_out(chain: SupplyChain, carried: Collection[str] = ()) -> Iterator[str]:
    """One note, if the model has anything that is not among the `carried`."""
    parts = {
        "measures": chain.measures and f"the measures ({listing(list(chain.measure_by_name))})",
        "targets": chain.further_targets and f"which are the targets ({listing(chain.targets)})",
        "losses": chain.greatest_loss and "the losses",
        "period": chain.period and "the period",
        "places": any(p.place for p in chain.participants) and "the places",
        "notes": any(item.note for item in chain.names.values()) and "the notes",
        "choices": chain.import_choices and "the choices made on import",
    }
    if lost := [str(words) for part, words in parts.items() if words and part not in carried]:
        yield f"It also leaves out {listing(lost)}."
