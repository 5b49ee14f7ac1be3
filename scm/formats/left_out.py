"""What an export leaves out of a model that needs a later format than the first."""

from collections.abc import Collection, Iterator

from scm.model import SupplyChain
from scm.model.fields import plain_fields
from scm.model.figures import parts_of
from scm.text import listing


def left_out(chain: SupplyChain, carried: Collection[str] = ()) -> Iterator[str]:
    """One note, if the model has anything that is not among the `carried`."""
    parts: dict[str, object] = {
        "measures": chain.measures and f"the measures ({listing(list(chain.measure_by_name))})",
        "targets": chain.further_targets and f"which are the targets ({listing(chain.targets)})",
        "losses": chain.greatest_loss and "the losses",
    }
    for part in parts_of(chain):
        later = (field for field in plain_fields(type(part)) if field.since > 1 and not field.required)
        parts |= {f.name: f"the {f.label}{'s' * (part is not chain)}" for f in later if f.is_set(part)}
    parts["choices"] = chain.import_choices and "the choices made on import"
    parts["origins"] = chain.unconfirmed and "which figures were assumed"
    if lost := [str(words) for part, words in parts.items() if words and part not in carried]:
        yield f"It also leaves out {listing(lost)}."
