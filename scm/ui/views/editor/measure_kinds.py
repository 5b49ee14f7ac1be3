"""The kinds of measure in plain words, and the questions that say what one acts on."""

from collections.abc import Callable
from dataclasses import dataclass

from scm.model import Input, Measure, Rule, SupplyChain
from scm.model.edits import measures as edits
from scm.model.policy import EVERYTHING, HAZARD, INPUT, OWN
from scm.text import listing
from scm.ui.views.editor.forms import Form
from scm.ui.widgets.display import notice, say

# Gives the chain made ready for a measure, and that measure, as yet with no name or levels.
Aim = Callable[[SupplyChain], tuple[SupplyChain, Measure]]
NEW, EXISTING = "A new one", "One that is in the model"


@dataclass(frozen=True)
class Kind:
    """`ask` gives nothing until its questions are answered. `blocked` is what the measure blocks a share of."""

    examples: str
    ask: Callable[[Form, SupplyChain], Aim | None]
    blocked: str = ""


def _aimed(against: str = "", protects: str = "", hazard: str = "", opens: str = "") -> Aim:
    return lambda chain: (chain, Measure("", (), against, protects, hazard=hazard, opens=opens))


def _choose(form: Form, label: str, options: list[str], otherwise: str) -> str:
    if not options:
        notice([otherwise])
        return ""
    return form.choice(label, options) or ""


def _protect(form: Form, chain: SupplyChain) -> Aim | None:
    ruled = [p.name for p in chain.downstream_order if isinstance(p.behaviour, Rule)]
    name = _choose(
        form, "Which site", ruled, 'This needs a participant with a rule. For a table, use "Aid that may fail".'
    )
    return _aimed(against=OWN, protects=name) if name else None


def _input(form: Form, chain: SupplyChain, label: str) -> tuple[str, int, Input] | None:
    needs = {
        p.name: p.behaviour.inputs for p in chain.downstream_order if isinstance(p.behaviour, Rule) and p.suppliers
    }
    if not (name := _choose(form, label, list(needs), "This needs a participant with a rule and a supplier.")):
        return None
    labels = dict[str, int]()
    for index, needed in enumerate(needs[name]):
        labels.setdefault(f"{needed.name.strip() or 'What comes'} from {listing(needed.sources, 4, 'or')}", index)
    chosen = form.choice("Which input", labels)
    return (name, labels[chosen], needs[name][labels[chosen]]) if chosen else None


def _stockpile(form: Form, chain: SupplyChain) -> Aim | None:
    if not (found := _input(form, chain, "Who holds the stock")):
        return None
    name, index, needed = found
    proposed = edits.with_named_input(chain, name, index)[1]
    label = str if needed.name.strip() else form.text("What is this input called", placeholder=proposed)

    def aim(model: SupplyChain) -> tuple[SupplyChain, Measure]:
        named, title = edits.with_named_input(model, name, index, label())
        return named, Measure("", (), INPUT, name, title)

    return aim


def _supplier(form: Form, chain: SupplyChain) -> Aim | None:
    if not (which := form.choice("Which supplier", [NEW, EXISTING])):
        return None
    if which == EXISTING:
        opened = {measure.opens for measure in chain.measures}
        names = [p.name for p in chain.downstream_order if chain.customers[p.name] and p.name not in opened]
        if name := _choose(form, "Who is not open yet", names, "There is no supplier left to open."):
            say(f"{name} will count as {chain[name].states[-1]} until this measure is funded.", "muted")
        return _aimed(opens=name) if name else None
    if not (found := _input(form, chain, "Whom it would supply")):
        return None
    title, risk = form.required("The supplier's name"), form.chance("Its own chance of disruption (%)")
    say("It starts with no suppliers of its own, and no hazard hits it. Add any once it is in the model.", "muted")
    return lambda model: (edits.add_alternative(model, *found[:2], title(), risk()), Measure("", (), opens=title()))


def _hazard(form: Form, chain: SupplyChain) -> str:
    return _choose(form, "Which hazard", list(chain.hazard_by_name), "Add a hazard first, under Hazards.")


def _guard(form: Form, chain: SupplyChain) -> Aim | None:
    if not (hazard := _hazard(form, chain)):
        return None
    name = _choose(form, "Whom it guards", list(chain.hazard_by_name[hazard].hits), f"{hazard} hits nobody yet.")
    return _aimed(against=HAZARD, hazard=hazard, protects=name) if name else None


def _rarer(form: Form, chain: SupplyChain) -> Aim | None:
    hazard = _hazard(form, chain)
    return _aimed(against=HAZARD, hazard=hazard) if hazard else None


def _aid(form: Form, chain: SupplyChain) -> Aim | None:
    name = form.choice("Who gets the aid", [p.name for p in chain.downstream_order])
    return _aimed(against=EVERYTHING, protects=name) if name else None


KINDS = {
    "Protect a site": Kind("Such as fire protection or backup power.", _protect, "the site's own failures"),
    "Stockpile an input": Kind("A stock that bridges a gap in supply.", _stockpile, "that input's losses"),
    "Add a supplier": Kind("A second source, which supplies only once it is funded.", _supplier),
    "Guard against a hazard": Kind("Such as a flood wall at one site.", _guard, "the hazard's hits on that site"),
    "Make a hazard rarer": Kind("Such as a treaty against export bans.", _rarer, "the hazard's strikes"),
    "Aid that may fail": Kind("Such as an emergency loan, whatever the cause.", _aid, "all its disruptions"),
}
