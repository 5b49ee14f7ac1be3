"""Every field of a model, declared once. The files, the editor, the comparison and the update all work from this table.

docs/architecture.md says how to add one.
"""

import dataclasses
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from functools import cache, cached_property
from typing import Any, ParamSpec, TypeVar, cast

from scm.model.draft import Draft
from scm.model.kinds import (
    CHANCE,
    COST,
    DAYS,
    DEPTH,
    DISCOUNT,
    FLAG,
    LENGTH,
    LOSS,
    MONTHS,
    NUMBER,
    PARTS,
    RATE,
    SHARE,
    SPREAD,
    STRUCTURE,
    TEXT,
    YEARS,
    Kind,
)
from scm.model.origin import Origin
from scm.model.participant import Input, Participant, Rule, Table
from scm.model.policy import Hazard, Level, Measure

FORMAT = 4
# Fields with one figure for each state, or for each participant named.
BY_STATE, BY_NAME = "state", "name"
Given = ParamSpec("Given")
Found = TypeVar("Found")


@dataclass(frozen=True)
class Column:
    """A field's column in a supplier list. `role` names it in the analyst's choices."""

    role: str
    heading: str
    meaning: str


@dataclass(frozen=True, eq=False)
class Field:
    """An attribute `name` of the class `owner`. `label` follows "the" in a sentence.

    - `stored_as`: its key in the model file, if that is not its name. "outages.days" is a key inside another.
      It is "" if the field has no key of its own.
    - `heading`: its column in the workbook, if that is not its label.
    - `since`: the first format that holds it.
    - `per`: BY_STATE or BY_NAME if it holds several figures. `main` is the state whose figure a supplier list gives.
    - `matters`: whether it can change a result.
    - `timed`: True if only a timed model has it, and False if only a model without time does.
    - `one_by_one`: whether it can be taken into account only where outages are counted one by one.
    - `box`: the label of its box in the editor, if it gets one without code of its own.
    - `blank`: what it amounts to where it is not given.
    """

    owner: type
    name: str
    kind: Kind
    label: str
    _: KW_ONLY
    stored_as: str | None = None
    heading: str = ""
    since: int = 1
    required: bool = False
    per: str = ""
    main: int = -1
    matters: bool = True
    timed: bool | None = None
    one_by_one: bool = False
    column: Column | None = None
    box: str = ""
    hint: str = ""
    blank: str = "none"

    @cached_property
    def key(self) -> str:
        return self.name if self.stored_as is None else self.stored_as

    @cached_property
    def title(self) -> str:
        return self.heading or self.label[0].upper() + self.label[1:]

    @cached_property
    def default(self) -> Any:
        declared = next(field for field in dataclasses.fields(self.owner) if field.name == self.name)
        return declared.default_factory() if callable(declared.default_factory) else declared.default

    @cached_property
    def is_plain(self) -> bool:
        """Whether it is a single text, flag or number, which every format can handle with no code of its own."""
        return self.kind not in (STRUCTURE, PARTS) and not self.per

    def applies(self, timed: bool) -> bool:
        return self.timed in (None, timed)

    def belongs_in(self, model: Draft) -> bool:
        return self.applies(model.timed)

    def is_set(self, part: object) -> bool:
        return bool(getattr(part, self.name) != self.default)


def _text(owner: type, name: str, label: str = "", **more: Any) -> Field:
    return Field(owner, name, TEXT, label or name, matters=False, **more)


def _extras(owner: type, since: int = 1) -> Field:
    return Field(
        owner, "extras", STRUCTURE, "other keys", stored_as="", heading="Other keys", since=since, matters=False
    )


def _note(owner: type, **more: Any) -> Field:
    return _text(owner, "note", since=2, box="Note", hint="Where its figures come from", **more)


def _timed(owner: type, name: str, kind: Kind, label: str, **more: Any) -> Field:
    return Field(owner, name, kind, label, since=3, timed=True, **more)


def _one_by_one(owner: type, name: str, kind: Kind, label: str, **more: Any) -> Field:
    return Field(owner, name, kind, label, since=4, timed=True, one_by_one=True, **more)


def _outages(owner: type, verb: str = "stops") -> tuple[Field, ...]:
    often: dict[str, Any] = {"box": f"How often it {verb}", "hint": "Such as twice in 10 years"}
    long: dict[str, Any] = {"box": "For how long, on average", "hint": "Such as 2 months"}
    alike: dict[str, Any] = {"box": "How much the lengths differ", "heading": "Spread", "blank": "1"}
    deep: dict[str, Any] = {"box": "Share of output lost (%)", "hint": "All of it, if left blank", "blank": "100%"}
    if owner is Participant:
        often["column"] = Column("rate", "Outages a year", "How often it stops")
        long["column"] = Column("length", "Outage length (days)", "How long an outage lasts")
        deep["column"] = Column("depth", "Output lost", "The share of output that is lost in an outage")
    return (
        _timed(owner, "rate", RATE, "outage rate", stored_as="outages.per_year", heading="Outages a year", **often),
        _timed(
            owner, "length", LENGTH, "outage length", stored_as="outages.days", heading="Outage length (days)", **long
        ),
        _timed(owner, "spread", SPREAD, "spread of outage lengths", stored_as="outages.spread", **alike),
        _one_by_one(
            owner,
            "depth",
            DEPTH,
            "outage depth",
            stored_as="outages.depth",
            heading="Output lost",
            **deep,
        ),
    )


# In the order of the model file.
FIELDS = (
    Field(Draft, "name", STRUCTURE, "model's name", matters=False),
    _text(Draft, "description"),
    _text(Draft, "currency"),
    _text(Draft, "period", since=2),
    Field(Draft, "timed", FLAG, "timed", since=3),
    Field(Draft, "counting", TEXT, "counting", since=4, timed=True),
    Field(Draft, "budget", COST, "budget", since=4, matters=False),
    Field(
        Draft,
        "years",
        YEARS,
        "years of the appraisal",
        stored_as="appraisal.years",
        heading="Years",
        since=3,
        box="Years that count",
    ),
    Field(
        Draft, "discount", DISCOUNT, "discount rate", stored_as="appraisal.discount", since=3, box="Discount rate (%)"
    ),
    Field(Draft, "target", STRUCTURE, "target", stored_as=""),
    Field(Draft, "further_targets", STRUCTURE, "targets", stored_as="", since=2),
    Field(Draft, "echelon_names", STRUCTURE, "echelons", stored_as="echelons", matters=False),
    _text(Draft, "confidence"),
    Field(Draft, "participants", PARTS, "participants"),
    Field(Draft, "hazards", PARTS, "hazards", since=2),
    Field(Draft, "measures", PARTS, "measures", since=2),
    Field(Draft, "scenarios", STRUCTURE, "scenarios", matters=False),
    Field(Draft, "origins", STRUCTURE, "assumed figures", since=3, matters=False),
    Field(Draft, "import_choices", STRUCTURE, "choices made on import", stored_as="import", since=2, matters=False),
    _extras(Draft),
    Field(Draft, "forced", STRUCTURE, "states in force", stored_as="", since=3),
    Field(Draft, "stop", STRUCTURE, "stop that plans are judged by", stored_as="", since=3),
    # A participant.
    Field(Participant, "name", STRUCTURE, "name"),
    Field(Participant, "echelon", STRUCTURE, "echelon"),
    _text(
        Participant,
        "place",
        since=2,
        column=Column("place", "Place", "Its country or region"),
        box="Place",
        hint="A hazard can hit everyone in a place",
    ),
    Field(Participant, "states", STRUCTURE, "states"),
    *_outages(Participant),
    _timed(
        Participant,
        "stock",
        DAYS,
        "own stock",
        heading="Own stock (days)",
        box="Stock of its own product",
        hint="Such as 6 weeks",
        column=Column("own_stock", "Own stock (days)", "The days of its own product that it has in stock"),
    ),
    _timed(
        Participant,
        "daily_loss",
        LOSS,
        "daily loss",
        heading="Loss a day",
        column=Column("daily_loss", "Loss a day", "What a day's shortage of a target costs"),
    ),
    Field(Participant, "behaviour", PARTS, "suppliers", stored_as=""),
    Field(Table, "suppliers", STRUCTURE, "table"),
    Field(Table, "rows", STRUCTURE, "table", stored_as="table"),
    Field(
        Rule,
        "own",
        CHANCE,
        "own chance",
        heading="Own probability",
        timed=False,
        per=BY_STATE,
        column=Column("probability", "Disruption probability", "Its own chance of disruption"),
    ),
    Field(Rule, "inputs", PARTS, "inputs"),
    Field(
        Participant,
        "costs",
        COST,
        "cost",
        per=BY_STATE,
        main=0,
        column=Column("cost", "Cost", "The cost of funding it"),
    ),
    Field(
        Participant,
        "loss",
        LOSS,
        "loss",
        since=2,
        timed=False,
        per=BY_STATE,
        column=Column("loss", "Loss", "What a target's disruption costs"),
    ),
    _text(Participant, "confidence"),
    _text(Participant, "review", "review flag", heading="To review"),
    _note(Participant, column=Column("note", "Note", "A remark")),
    _extras(Participant),
    # An input of a rule.
    Field(Input, "name", STRUCTURE, "input name", column=Column("input", "Input", "What is supplied")),
    Field(Input, "sources", STRUCTURE, "alternatives", stored_as="from"),
    Field(
        Input,
        "shares",
        SHARE,
        "share",
        since=3,
        per=BY_NAME,
        box="Share (%)",
        column=Column("share", "Share", "Its share of the customer's input"),
    ),
    _one_by_one(
        Input,
        "spare",
        SHARE,
        "spare",
        per=BY_NAME,
        heading="Spare (share of need)",
        box="Spare (% of need)",
        column=Column("spare", "Spare (share of need)", "The further share of the need that a supplier can cover"),
    ),
    _one_by_one(
        Input,
        "delays",
        DAYS,
        "delay",
        per=BY_NAME,
        heading="Starts after (days)",
        box="Starts after",
        column=Column("delay", "Starts after (days)", "How long it takes until that further supply arrives"),
    ),
    Field(
        Input,
        "impact",
        CHANCE,
        "impact",
        required=True,
        column=Column("impact", "Impact", "The chance that losing the input disrupts the customer"),
        box="Impact (%)",
    ),
    _timed(
        Input,
        "stock",
        DAYS,
        "stock",
        heading="Stock (days)",
        box="Days of stock",
        column=Column("stock", "Customer's stock (days)", "The days of the input that the customer has in stock"),
    ),
    _extras(Input),
    # A hazard.
    Field(Hazard, "name", STRUCTURE, "name", since=2),
    Field(
        Hazard,
        "probability",
        CHANCE,
        "probability",
        since=2,
        required=True,
        timed=False,
        box="Chance that it strikes (%)",
    ),
    *_outages(Hazard, "strikes"),
    Field(Hazard, "hits", CHANCE, "chance of a hit", heading="Chance", since=2, per=BY_NAME),
    _note(Hazard),
    _extras(Hazard, since=2),
    # A measure, and each of its levels.
    Field(Measure, "name", STRUCTURE, "name", since=2),
    *(
        Field(Measure, key, STRUCTURE, "purpose", heading=key.title(), since=2)
        for key in ("against", "protects", "input", "hazard", "opens")
    ),
    Field(Measure, "customers", STRUCTURE, "customers", stored_as="for", heading="For", since=3),
    Field(Measure, "levels", PARTS, "levels", since=2),
    Field(Level, "name", STRUCTURE, "name", since=2),
    Field(Level, "cost", COST, "cost", since=2, required=True, box="One-off cost"),
    Field(Level, "yearly", COST, "yearly cost", since=3, box="Yearly cost"),
    _timed(
        Level, "days", DAYS, "days of stock", heading="Days", box="Days of stock that it adds", hint="Such as 60 days"
    ),
    _timed(Level, "shortens", CHANCE, "shortening", heading="Shortens", box="How much shorter outages get (%)"),
    Field(Level, "cuts", CHANCE, "effect", heading="Cuts", since=2, required=True, box="How much it helps (%)"),
    _one_by_one(
        Measure,
        "ready_months",
        MONTHS,
        "time until it is ready",
        heading="Ready after (months)",
        box="Ready in",
        hint="At once, if left blank",
    ),
    _note(Measure),
    _extras(Measure, since=2),
    Field(Measure, "settled", STRUCTURE, "level in force", stored_as="", since=2),
    # Where a figure came from.
    _text(Origin, "owner", "name", stored_as="name", since=3, required=True),
    _text(Origin, "key", "figure", stored_as="figure", since=3, required=True),
    _text(Origin, "of", since=3),
    _text(Origin, "source", since=3, required=True),
    Field(Origin, "value", NUMBER, "value", since=3, matters=False),
    _text(Origin, "note", since=3),
    Field(Origin, "confirmed", FLAG, "confirmed", since=3, matters=False),
    Field(Origin, "count", NUMBER, "count", since=3, matters=False),
)


def cached(function: Callable[Given, Found]) -> Callable[Given, Found]:
    """`functools.cache`, whose own signature does not let mypy see that a class can be a key."""
    return cast(Callable[Given, Found], cache(function))


@cached
def fields_of(owner: type) -> tuple[Field, ...]:
    return tuple(field for field in FIELDS if issubclass(owner, field.owner))


@cached
def plain_fields(owner: type, version: int = FORMAT) -> tuple[Field, ...]:
    return tuple(field for field in fields_of(owner) if field.is_plain and field.since <= version)


def field_named(owner: type, name: str) -> Field:
    return next(field for field in fields_of(owner) if field.name == name)
