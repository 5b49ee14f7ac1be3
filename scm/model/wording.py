"""The words that depend on whether a model states chances or days."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Wording:
    # One participant's figure: in a sentence, above a column, and in one word.
    figure: str
    heading: str
    noun: str
    # What a claim that no plan does better is about, with a space before it, and the time that one result covers.
    setting: str
    span: str
    # What is said of a participant that is funded, and of one that a shock puts in its first state or in a worse one.
    funded: str
    spared: str
    shocked: str
    # A hazard as a shock, the heading of its figure with a plan, and that of the figures that are given for it.
    strikes: str
    hazard_figure: str
    hazard_given: str
    # In the editor: what a cost buys, one target's loss, the loss of all targets, and what their grid holds.
    protection: str
    own_loss: str
    every_loss: str
    loss_grid: str
    # What a shortage of 0 means, if it is not simply that.
    never_short: str = ""


IN_CHANCES = Wording(
    figure="chance of disruption",
    heading="Risk",
    noun="risk",
    setting="",
    span="period",
    funded="stays {state}",
    spared="is {state}",
    shocked="is {state}",
    strikes="strikes",
    hazard_figure="Chance",
    hazard_given="Chance",
    protection="in a state, whatever happens",
    own_loss="Its loss when fully disrupted",
    every_loss="Loss when a target is fully disrupted",
    loss_grid="What is lost in each state{unit}. A blank is 0.",
)
IN_DAYS = Wording(
    figure="days short a year",
    heading="Days short a year",
    noun="shortage",
    setting=" in the average year",
    span="year",
    funded="never stops",
    spared="never stops",
    shocked="stops for good",
    strikes="strikes for good",
    hazard_figure="Days a year",
    hazard_given="Strikes",
    protection="from ever stopping",
    own_loss="Its loss a day",
    every_loss="What a day's shortage costs",
    loss_grid="What a day's full shortage costs{unit}.",
)
BY_OUTAGE = replace(IN_DAYS, never_short="no single outage leaves {who} short")
THIS_STOP = "in this stop"
IN_A_STOP = replace(
    IN_DAYS, figure=f"days short {THIS_STOP}", heading=f"Days short {THIS_STOP}", setting=f" {THIS_STOP}", span="stop"
)
