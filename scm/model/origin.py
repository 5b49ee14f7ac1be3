"""Where a figure came from, if the analyst did not simply give it."""

from dataclasses import dataclass

# From a word such as "High"; from a default; a stand-in that the editor or a reader put there; from records.
RATED, DEFAULTED, PLACEHOLDER, RECORDED = SOURCES = ("rated", "defaulted", "placeholder", "recorded")
# The owner of the origins of the model's own figures.
APPRAISAL = "The appraisal"


@dataclass(frozen=True)
class Origin:
    """It belongs to the figure with this `key`, on the participant, hazard or measure that is its `owner`.

    `of` tells apart several such figures: it is a supplier, a participant that is hit, or a level. An origin speaks of
    one `value`, so it lapses when the figure changes. `note` is only ever shown. `count` is the number of
    outages that a recorded figure rests on.
    """

    owner: str
    key: str
    source: str
    value: float | None = None
    of: str = ""
    note: str = ""
    confirmed: bool = False
    count: float | None = None

    @property
    def address(self) -> tuple[str, str, str]:
        return self.owner, self.key, self.of

    @property
    def is_assumed(self) -> bool:
        """Whether it counts among the assumed figures that an answer rests on."""
        return self.source != PLACEHOLDER and not self.confirmed
