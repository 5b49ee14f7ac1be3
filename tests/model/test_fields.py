"""Every field of the model is declared, and all that works from the declarations notices a change in it."""

import dataclasses
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest

from scm.formats.files import parse, read_file, serialise
from scm.model import FrozenMap, Hazard, Input, Level, Measure, Plan, Rule, Scenario, Stop, SupplyChain, Table
from scm.model.comparison import compare
from scm.model.edits.references import renamed
from scm.model.edits.states import rename_state
from scm.model.edits.update_sides import Listed
from scm.model.edits.updating import update_of
from scm.model.fields import FIELDS, fields_of
from scm.model.kinds import FLAG, PARTS, TEXT
from scm.model.origin import RATED, Origin
from tests.chains import ROOT, SAMPLES, ruled
from tests.oracle import Enumeration

# Only a search's own copy of a model has these set.
OF_A_SEARCH = ("settled", "forced", "stop")
TABLE = Table(("Ore", "Spare"), ((0.9, 0.1), (0.8, 0.2), (0.6, 0.4), (0.1, 0.9)))
MODEL = SupplyChain(
    "Every field",
    "Plant",
    (
        *(ruled(name, 1, 0.1, cost=5) for name in ("Ore", "Gas")),
        ruled("Spare", 1, 0.2),
        replace(ruled("Mill", 2, 0), behaviour=TABLE),
        replace(ruled("Shop", 2, 0.1), loss=FrozenMap({"disrupted": 50})),
        replace(
            ruled("Plant", 4, 0),
            behaviour=Rule(
                (0.9, 0.1), (Input(("Ore", "Spare"), 0.5, "ore"), Input(("Gas",)), Input(("Mill",), 1, "m"))
            ),
            costs=FrozenMap({"operational": 9}),
            loss=FrozenMap({"disrupted": 90}),
        ),
    ),
    hazards=(Hazard("Flood", 0.1, FrozenMap({"Ore": 0.5, "Gas": 1})), Hazard("Ban", 0.2, FrozenMap({"Ore": 1}))),
    measures=(
        Measure("Wall", (Level("low", 3, 0.5), Level("high", 6, 0.9)), "hazard", ("Ore",), hazard="Flood"),
        Measure("Stock", (Level("funded", 4, 0.5),), "input", ("Plant",), "m"),
        Measure("Build", (Level("funded", 7),), opens="Spare"),
        Measure("Harden", (Level("funded", 2, 0.5),), "own", ("Gas",)),
    ),
    further_targets=("Shop",),
    origins=(Origin("Ore", "own", RATED, 0.1, confirmed=True),),
)
TIMED = read_file(SAMPLES / "format-3.json").chain
PLANT, WALL, SALINE = MODEL["Plant"], MODEL.measures[0], TIMED["Saline"]
# The part of the model in which each class's fields are changed.
PARTS_CHANGED = [MODEL, PLANT, PLANT.behaviour, PLANT.behaviour.inputs[0], TABLE, MODEL.hazards[0], WALL, *WALL.levels]
PART_OF = {type(part): part for part in (*PARTS_CHANGED, *MODEL.origins)}
TIMED_PARTS = {
    "Participant.stock": SALINE,
    "Participant.daily_loss": SALINE,
    "Participant": TIMED["South filler"],
    "Measure": TIMED.measures[0],
    "Input": SALINE.behaviour.inputs[0],
    "Hazard": TIMED.hazards[0],
    "Level.days": TIMED.measures[0].levels[0],
    "Level.shortens": TIMED.measures[1].levels[0],
}
# Other fields that are changed in the timed model.
IN_TIMED = {
    "Draft.years": replace(TIMED, years=20),
    "Draft.discount": replace(TIMED, discount=0.05),
    "Draft.forced": replace(TIMED, forced=Plan({"Strike": "strikes"})),
    "Draft.counting": replace(TIMED, counting="one by one"),
    "Draft.stop": replace(TIMED, stop=Stop(("Strike",), 30)),
}


def swapped(value, old, new):
    if value is old:
        return new
    if isinstance(value, tuple):
        return tuple(swapped(inner, old, new) for inner in value)
    nested = [f.name for f in fields_of(type(value)) if f.kind is PARTS or f.name == "origins"]
    return replace(value, **{name: swapped(getattr(value, name), old, new) for name in nested}) if nested else value


def with_values(part, **values):
    return swapped(MODEL, part, replace(part, **values))


# New values for the fields whose kind does not suggest one, or whole models where other fields must follow.
NEW = {
    "Draft.name": "Another",
    "Draft.confidence": "measured",
    "Draft.target": replace(MODEL, target="Shop", further_targets=("Plant",)),
    "Draft.further_targets": replace(MODEL, target="Shop", further_targets=("Plant",)),
    "Draft.echelon_names": ("Raw",),
    "Draft.participants": (*MODEL.participants, ruled("Dye", 1, 0.1)),
    "Draft.hazards": MODEL.hazards[:1],
    "Draft.measures": MODEL.measures[:1],
    "Draft.scenarios": (Scenario("Calm", Plan({"Ore": "operational"})),),
    "Draft.origins": (),
    "Draft.import_choices": '{"decimal": ","}',
    "Participant.name": renamed(MODEL, "Plant", "Works"),
    "Participant.echelon": 3,
    "Participant.states": rename_state(MODEL, "Plant", "disrupted", "shut"),
    "Participant.behaviour": Rule((0.9, 0.1), PLANT.behaviour.inputs[::2]),
    "Participant.costs": FrozenMap({"operational": 8}),
    "Participant.loss": FrozenMap({"disrupted": 80}),
    "Participant.confidence": "measured",
    "Table.suppliers": ("Spare", "Ore"),
    "Table.rows": TABLE.rows[::-1],
    "Rule.own": (0.75, 0.25),
    "Rule.inputs": PLANT.behaviour.inputs[::2],
    "Input.name": "rock",
    "Input.sources": ("Ore", "Gas", "Spare"),
    "Input.shares": FrozenMap({"Ore": 1.0}),
    "Measure.customers": with_values(MODEL.measures[2], customers=("Mill", "Plant")),
    "Hazard.name": renamed(MODEL, "Flood", "Storm"),
    "Hazard.hits": FrozenMap({"Ore": 0.25, "Gas": 1}),
    "Measure.name": "Dyke",
    "Measure.against": with_values(MODEL.measures[3], against="everything"),
    "Measure.protects": ("Ore", "Gas"),
    "Measure.input": with_values(MODEL.measures[1], input="ore"),
    "Measure.hazard": "Ban",
    "Measure.opens": with_values(MODEL.measures[2], opens="Mill"),
    "Measure.levels": WALL.levels[:1],
    "Measure.settled": "low",
    "Level.name": "tall",
    "Origin.owner": "Gas",
    "Origin.key": replace(MODEL, origins=(Origin("Ore", "costs", RATED, 5, confirmed=True),)),
    "Origin.of": replace(MODEL, origins=(Origin("Flood", "hits", RATED, 0.5, "Ore"),)),
    "Origin.source": "defaulted",
}


def label(field):
    return f"{field.owner.__name__}.{field.name}"


STEADY = SupplyChain("Never stops", "Plant", (ruled("Plant", 1, 0),))
NEW["Draft.timed"] = replace(STEADY, timed=True)


def start_of(field):
    if label(field) == "Draft.timed":
        return STEADY
    return TIMED if field.timed or label(field) in IN_TIMED else MODEL


def changed(field):
    if label(field) in IN_TIMED:
        return IN_TIMED[label(field)]
    if field.timed:
        part = TIMED_PARTS.get(label(field)) or TIMED_PARTS[field.owner.__name__]
        value = FrozenMap({"Foreign filler": 0.25}) if field.per else 0.25
        return swapped(TIMED, part, replace(part, **{field.name: value}))
    part = next(part for kind, part in PART_OF.items() if issubclass(kind, field.owner))
    by_kind = "Words" if field.kind is TEXT else not getattr(part, field.name) if field.kind is FLAG else 0.25
    new = NEW.get(label(field), '{"mine": 1}' if field.name == "extras" else by_kind)
    return new if isinstance(new, SupplyChain) else with_values(part, **{field.name: new})


def as_a_list(chain):
    """A list has no tables, hazards or measures."""
    people = (ruled("Mill", 2, 0, (["Ore"], 1), (["Spare"], 1)) if p.name == "Mill" else p for p in chain.participants)
    return replace(chain, participants=tuple(people), hazards=(), measures=(), scenarios=(), origins=())


@pytest.mark.parametrize("owner", dict.fromkeys(field.owner for field in FIELDS))
def test_every_attribute_is_declared(owner):
    assert {field.name for field in fields_of(owner)} == {field.name for field in dataclasses.fields(owner)}


@pytest.mark.parametrize("field", FIELDS, ids=label)
def test_a_change_in_any_field_is_noticed(field):
    start, chain = start_of(field), changed(field)
    found = compare(start, chain)
    assert found.added or found.removed or found.differences
    assert (chain.fingerprint != start.fingerprint) == field.matters
    if not field.matters:
        assert Enumeration(chain).risk({"Wall": "low"}) == Enumeration(MODEL).risk({"Wall": "low"})
    for name in ("m.json", "m.xlsx") if field.name not in OF_A_SEARCH else ():
        assert parse(serialise(chain, name).content, name).chain == chain
    if field.column:
        roles = frozenset(other.column.role for other in FIELDS if other.column)
        assert update_of(start, Listed(as_a_list(chain), roles)).chain == chain
    elif field.name != "import_choices":  # Those are the newer list's.
        assert update_of(chain, Listed(as_a_list(chain), frozenset(["input"]))).chain == chain


TRIAL = """
import dataclasses, scm
from scm.bundled import example
from scm.formats.files import serialise
from scm.model.comparison import compare
from scm.model.edits.participants import update
from scm.model.edits.update_sides import as_listed
from scm.model.edits.updating import update_of
from scm.narrative.overview import model_table

old = example("face-masks")
name = old.participants[0].name
new = update(old, name, spoilage=0.125)
assert old.fingerprint != new.fingerprint
assert [one.label for one in compare(old, new).differences] == ["spoilage"]
for file in ("m.json", "m.xlsx", "m.csv"):
    scm.save(new, file)
    assert scm.load(file)[name].spoilage == 0.125, file
assert update_of(old, as_listed(scm.load("m.csv"), ["spoilage"])).chain[name].spoilage == 0.125
assert "spoilage" in " ".join(serialise(new, "m.xdsl").notes)
table = model_table(new, 100)
assert "12.5%" in [row[table.header.index("Spoilage")] for row in table.rows]
"""


def test_a_new_figure_on_participants_needs_two_files(tmp_path):
    shutil.copytree(ROOT / "scm", tmp_path / "scm")
    shutil.copytree(ROOT / "data", tmp_path / "data")
    declared = 'Field(Participant, "spoilage", CHANCE, "spoilage", since=3, column=Column("spoilage", "Spoilage", ""'
    for file, before, line in (
        ("participant.py", "    loss: FrozenMap", "    spoilage: float | None = None\n"),
        ("fields.py", "    _extras(Participant)", f'    {declared}), box="Spoilage (%)"),\n'),
    ):
        path = tmp_path / "scm" / "model" / file
        path.write_text(path.read_text(encoding="utf-8").replace(before, line + before), encoding="utf-8")
    ended = subprocess.run([sys.executable, "-c", TRIAL], cwd=tmp_path, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
