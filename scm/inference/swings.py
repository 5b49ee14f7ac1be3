"""How far the risk moves when one figure is lowered and raised by half."""

from dataclasses import dataclass

SWING = 0.5


@dataclass(frozen=True)
class Varied:
    """Which of the model's figures is meant. Its `owner` is a participant, a hazard or a measure.

    `kind` is "state", "impact", "strike", "hit", or the name of a field such as "cuts" or "rate".
    `which` is a state, an input's number, the participant that is hit, or a level. `given` are the suppliers' states.
    """

    kind: str
    owner: str
    which: str | int = ""
    given: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Swing:
    """A figure, the same lowered and raised by half, and the risk in each case."""

    of: Varied
    value: float
    low: float
    high: float
    risk_at_low: float
    risk_at_high: float

    @property
    def width(self) -> float:
        return abs(self.risk_at_high - self.risk_at_low)
