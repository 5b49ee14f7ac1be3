"""What all readers share: the user's choices, and what comes back."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from scm.errors import InputError
from scm.messages import Message, Setting, advise, one_stop
from scm.model import FrozenMap, Plan, SupplyChain
from scm.model.chain import LEFT_OUT
from scm.model.validation import cycle_problems
from scm.text import listing

# The choices that can be repeated, and their flags.
FLAGS = {
    name: Setting(name).flag
    for name in (
        *("worst", "sheets", "columns", "ratings", "defaults", "same", "drop_links", "hazards"),
        *("where", "fill", "keep", "observed", "years", "discount"),
    )
}


@dataclass(frozen=True)
class Reading:
    """The user's choices on how to read a file, worded as the command's flags. Of two that clash, the later wins.

    `decimal` is "." or ",". The entries of `worst` are NAME=STATE, of `columns` ROLE=HEADING, of `ratings`
    ROLE:WORD=NUMBER, of `defaults` ROLE=NUMBER, of `same` KEPT=OTHER, of `drop_links` SUPPLIER=CUSTOMER, and of
    `hazards` PLACE=PROBABILITY:HIT. Those of `where` are HEADING=VALUE or HEADING!=VALUE, of `fill` ROW:ROLE=VALUE,
    and of `keep` names. Of `observed`, `years` and `discount`, the last entry counts. To `accept`
    is to take every proposal. If the time observed comes from an earlier list, newer records `may_extend` it.
    """

    target: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    worst: Sequence[str] = ()
    sheets: Sequence[str] = ()
    columns: Sequence[str] = ()
    ratings: Sequence[str] = ()
    defaults: Sequence[str] = ()
    same: Sequence[str] = ()
    drop_links: Sequence[str] = ()
    hazards: Sequence[str] = ()
    where: Sequence[str] = ()
    fill: Sequence[str] = ()
    keep: Sequence[str] = ()
    observed: Sequence[str] = ()
    years: Sequence[str] = ()
    discount: Sequence[str] = ()
    accept: bool = False
    may_extend: bool = False

    def __post_init__(self) -> None:
        for name in FLAGS:
            object.__setattr__(self, name, tuple(getattr(self, name)))  # So that a reading can be a cache's key.
        if self.decimal not in (None, ".", ","):
            raise InputError(f'The decimal mark is "{self.decimal}", not "." or ",".')

    def adding(self, choice: str, *entries: str) -> "Reading":
        added = self._with(choice, [*getattr(self.without(choice, *entries), choice), *entries])
        return replace(added, may_extend=False) if choice == "observed" else added

    def without(self, choice: str, *entries: str) -> "Reading":
        return self._with(choice, [entry for entry in getattr(self, choice) if entry not in entries])

    def _with(self, choice: str, entries: Any) -> "Reading":
        return replace(self, **{choice: entries})

    def with_role(self, column: str, role: str, unit: str = "") -> "Reading":
        """`column` is the `key` of a survey's column, and `role` one of ROLES. It replaces that column's role."""
        named = re.compile(rf"{re.escape(column)}(?: \([^()]*\))?")
        earlier = [entry for entry in self.columns if named.fullmatch(entry.partition("=")[2])]
        return self.without("columns", *earlier).adding("columns", f"{role}={column}{unit and f' ({unit})'}")

    def to_json(self) -> dict[str, Any]:
        return {name: list(value) if name in FLAGS else value for name, value in vars(self).items() if value}

    def kept_with(self, chain: SupplyChain) -> SupplyChain:
        choices = replace(self, accept=False, may_extend=False).to_json()
        choices |= {LEFT_OUT: list(chain.options_left_out)} if chain.options_left_out else {}
        return replace(chain, import_choices=json.dumps(choices) if choices else "")

    @classmethod
    def from_json(cls, data: object) -> "Reading":
        """Stored choices may have been edited by hand, so what is not of the right shape is passed over."""
        found: dict[str, Any] = {}
        for name, value in data.items() if isinstance(data, dict) else ():
            if name in FLAGS and isinstance(value, list):
                found[name] = [entry for entry in value if isinstance(entry, str)]
            elif (name in ("target", "encoding") and isinstance(value, str)) or (
                name == "decimal" and value in (".", ",")
            ):
                found[name] = value
            elif name in ("accept", "may_extend"):
                found[name] = value is True
        return cls(**found)


@dataclass(frozen=True)
class Imported:
    """`notes` say what was assumed or is in doubt. `summary` is the plain account of what was read and left out."""

    chain: SupplyChain
    notes: tuple[Message, ...] = ()
    summary: str = ""


@dataclass(frozen=True)
class Exported:
    """`notes` say what the format could not carry."""

    content: bytes
    notes: tuple[str, ...] = ()


class TargetNeededError(InputError):
    def __init__(self, *problems: Message, candidates: Sequence[str] = ()) -> None:
        super().__init__(*problems)
        self.candidates = tuple(candidates)


def named_states(chain: SupplyChain, setting: str, pairs: Sequence[str]) -> Plan:
    """The states in words of the form NAME=STATE."""
    found: dict[str, str] = {}
    for pair in pairs:
        # Names and states may hold "=" themselves, so the split is the one that names a participant.
        splits = [(pair[:place], pair[place + 1 :]) for place, letter in enumerate(pair) if letter == "="]
        if not splits:
            raise InputError(Message(f'is "{pair}", and should be NAME=STATE.', about=Setting(setting)))
        known = [split for split in splits if split[0] in chain.names]
        known = [split for split in known if split[1] in chain.states_of(split[0])] or known
        name, state = known[-1] if known else map(str.strip, splits[-1])
        if found.setdefault(name, state) != state:
            raise InputError(
                Message(f'gives {name} two states: "{found[name]}" and "{state}".', about=Setting(setting))
            )
    return Plan(found)


def reviews(doubts: Iterable[tuple[str, str]]) -> dict[str, str]:
    """For each name, its reasons to be reviewed, once each."""
    found: dict[str, dict[str, None]] = {}
    for name, reason in doubts:
        found.setdefault(name, {})[reason] = None
    return {name: one_stop(" ".join(reasons)) for name, reasons in found.items()}


def retargeted(found: Imported, target: str | None) -> Imported:
    """The chain with one participant as its only target. The former targets' losses are left out."""
    chain = found.chain
    if not target or chain.targets == (target,):
        return found
    others = [name for name in chain.targets if name != target]
    people = tuple(
        replace(p, loss=FrozenMap(), daily_loss=None) if p.name != target and p.name in chain.target_weights else p
        for p in chain.participants
    )
    alone = replace(chain, target=target, further_targets=(), participants=people)
    note = f"{target} alone is the target, as asked, and not {listing(others, 12)}."
    if chain.greatest_loss:
        note += f" {'Their losses were' if len(others) > 1 else 'Its loss was'} left out."
        note += "" if alone.greatest_loss else f" {target} has no loss, so no money at stake is shown."
    notes = [Message(note)] if chain.further_targets or chain.greatest_loss else []
    return replace(found, chain=alone, notes=(*found.notes, *notes))


def derived_echelons(suppliers: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """Echelons worked out from the links: each participant goes just before its nearest customer."""
    customers = Counter(supplier for names in suppliers.values() for supplier in names)
    layers, layer = [], [name for name in suppliers if not customers[name]]
    while layer:
        layers.append(layer)
        layer = []
        for supplier in (supplier for name in layers[-1] for supplier in suppliers[name]):
            customers[supplier] -= 1
            if not customers[supplier]:
                layer.append(supplier)
    if any(customers.values()):
        raise InputError(*cycle_problems({name: names for name, names in suppliers.items() if customers[name]}))
    return {name: len(layers) - depth for depth, layer in enumerate(layers) for name in layer}


def chosen_target(suppliers: Mapping[str, Sequence[str]], asked: str | None) -> str:
    if asked is not None:
        return asked
    supplying = {supplier for names in suppliers.values() for supplier in names}
    ends = [name for name in suppliers if name not in supplying]
    if len(ends) != 1:
        raise TargetNeededError(
            Message(
                f"{listing(ends)} supply nobody, so any could be the target.",
                remedy=advise("Choose one ({}).", "target", "NAME"),
            ),
            candidates=[*ends, *(name for name in suppliers if name in supplying)],
        )
    return ends[0]
