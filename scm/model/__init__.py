"""The supply chain and the plans made for it. Everything here is immutable."""

from scm.model.chain import SupplyChain
from scm.model.constraints import Constraints
from scm.model.participant import Input, Participant, Rule, Table
from scm.model.plan import FrozenMap, Plan, Scenario, Stop
from scm.model.policy import Hazard, Level, Measure

__all__ = [
    "Constraints",
    "FrozenMap",
    "Hazard",
    "Input",
    "Level",
    "Measure",
    "Participant",
    "Plan",
    "Rule",
    "Scenario",
    "Stop",
    "SupplyChain",
    "Table",
]
