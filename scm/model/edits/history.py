"""Undo and redo."""

from dataclasses import dataclass

from scm.model.chain import SupplyChain

DEPTH = 100


@dataclass(frozen=True)
class History:
    present: SupplyChain
    past: tuple[SupplyChain, ...] = ()
    future: tuple[SupplyChain, ...] = ()

    def edited(self, chain: SupplyChain) -> "History":
        return self if chain == self.present else History(chain, (*self.past, self.present)[-DEPTH:])

    def undone(self) -> "History":
        return History(self.past[-1], self.past[:-1], (self.present, *self.future)) if self.past else self

    def redone(self) -> "History":
        return History(self.future[0], (*self.past, self.present), self.future[1:]) if self.future else self
