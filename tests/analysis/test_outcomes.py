"""Measures and outcomes in words. The figures are worked out by hand."""

from dataclasses import replace

import pytest

from scm.analysis.figures import chance_of, change_of, outcome_heading, risk_of, told_apart
from scm.analysis.measures import description, effect_text
from scm.bundled import example
from scm.charts.theme import plotted, risk_axis
from scm.model import FrozenMap, Hazard, Input, Level, Measure, Participant, Rule, SupplyChain
from scm.model.participant import TWO_STATES


def firm(name, echelon, own, *inputs, **more):
    return Participant(name, echelon, TWO_STATES, Rule((1 - own, own), inputs), **more)


def shops(losses=True):
    """The resin fails 10% of the time, and the ban adds 0.9 × 0.25 × 0.8: 28% in all. The masks lose 100, gowns 50."""
    people = (
        firm("Resin", 1, 0.1),
        firm("Home", 1, 0),
        firm("Masks", 2, 0, Input(("Resin",), 0.9, "resin"), loss=FrozenMap({"disrupted": 100} if losses else {})),
        firm("Gowns", 2, 0, Input(("Resin", "Home"), 0.5), loss=FrozenMap({"disrupted": 50} if losses else {})),
    )
    measures = (
        Measure("Stock", (Level("30 days", 4, 0.4), Level("90 days", 6, 0.8)), "input", "Masks", "resin"),
        Measure("Build", (Level("funded", 30),), opens="Home"),
        Measure("Treaty", (Level("funded", 40, 0.6),), "hazard", hazard="Ban"),
        Measure("Waiver", (Level("funded", 50, 0.5),), "hazard", "Resin", hazard="Ban"),
        Measure("Spares", (Level("funded", 60, 0.7),), "own", "Resin"),
        Measure("Aid", (Level("funded", 70, 0.2),), "everything", "Resin", note="A guess"),
    )
    ban = Hazard("Ban", 0.25, FrozenMap({"Resin": 0.8}), note="Trade survey")
    policy = {"hazards": (ban,), "measures": measures, "further_targets": ("Gowns",), "period": "year"}
    return SupplyChain("Shops", "Masks", people, currency="M€", **policy)


def test_each_kind_of_measure_says_what_it_is_and_does():
    chain = shops()
    assert [(description(chain, m), effect_text(chain, m, m.levels[-1])) for m in chain.measures] == [
        ("Covers a loss of resin at Masks", "a loss of resin gets through 18% of the time, not 90%"),
        ("Opens Home as a supplier", "Home can supply Gowns"),
        ("Makes Ban rarer", "Ban strikes 10% of the time, not 25%"),
        ("Guards Resin against Ban", "when Ban strikes, it hits Resin 40% of the time, not 80%"),
        ("Protects Resin from its own failures", "Resin fails on its own 3% of the time, not 10%"),
        ("Aids Resin, whatever the cause", "Resin is kept operational in 20% of the cases in which it would not be"),
    ]


@pytest.mark.parametrize(
    ("chain", "heading", "figure", "change", "place"),
    [
        (example("face-masks"), "Risk", "20%", "−10 points", 20),
        (shops(losses=False), "Average risk", "20%", "−10 points", 20),
        (shops(), "Expected loss a year", "30 M€ a year", "−15 M€", 30),
        (replace(shops(), period="5 years"), "Expected loss per 5 years", "30 M€ per 5 years", "−15 M€", 30),
    ],
)
def test_an_outcome_is_worded_and_plotted_as_what_it_is(chain, heading, figure, change, place):
    assert (outcome_heading(chain), risk_of(chain, 0.2).in_full, str(change_of(chain, -0.1))) == (
        heading,
        figure,
        change,
    )
    assert (plotted(chain, 0.2), str(chance_of(chain, 0.2))) == (place, "20%")
    assert ("ticksuffix" in risk_axis(chain)) == figure.endswith("%")


def test_losses_that_differ_print_apart():
    assert list(map(str, told_apart(risk_of(shops(), 0.2), risk_of(shops(), 0.2002)))) == ["30 M€", "30.03 M€"]
