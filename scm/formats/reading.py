"""What all readers share: the user's choices, and what comes back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from scm.errors import InputError
from scm.model import SupplyChain
from scm.model.validation import cycle_problems
from scm.text import listing


@dataclass(frozen=True)
class Reading:
    """What a file may leave open. `decimal` is "." or ","."""

    target: str | None = None
    encoding: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f'The decimal mark is "{self.decimal}", not "." or ",".')


@dataclass(frozen=True)
class Imported:
    chain: SupplyChain
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Exported:
    """`notes` say what the format could not carry."""

    content: bytes
    notes: tuple[str, ...] = ()


class TargetNeededError(InputError):
    def __init__(self, *problems: str, candidates: Sequence[str] = ()) -> None:
        super().__init__(*problems)
        self.candidates = tuple(candidates)


def derived_echelons(suppliers: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """Everyone stands just before their nearest customer."""
    import networkx as nx

    upstream = nx.DiGraph({name: list(names) for name, names in suppliers.items()})
    if not nx.is_directed_acyclic_graph(upstream):
        raise InputError(*cycle_problems(suppliers))
    layers = list(nx.topological_generations(upstream))
    return {name: len(layers) - depth for depth, layer in enumerate(layers) for name in layer}


def chosen_target(suppliers: Mapping[str, Sequence[str]], asked: str | None) -> str:
    if asked is not None:
        return asked
    supplying = {supplier for names in suppliers.values() for supplier in names}
    ends = [name for name in suppliers if name not in supplying]
    if len(ends) != 1:
        raise TargetNeededError(
            f"{listing(ends)} supply nobody, so any could be the target. Choose one (--target NAME).",
            candidates=[*ends, *(name for name in suppliers if name in supplying)],
        )
    return ends[0]
