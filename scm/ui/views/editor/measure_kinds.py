"""The kinds of measure in plain words, and the questions that say what one acts on."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from scm.model import Input, Measure, Participant, Rule, SupplyChain
from scm.model.edits import measures as edits
from scm.model.edits import second_sources
from scm.model.edits.growing import Entry
from scm.model.fields import field_named
from scm.model.policy import EVERYTHING, HAZARD, INPUT, OWN
from scm.text import listing
from scm.ui.tab.session import session
from scm.ui.views.editor.forms import Form, Keyed
from scm.ui.widgets.display import notice, say

# Gives the chain made ready for a measure, and that measure, as yet with no name or levels.
Aim = Callable[[SupplyChain], tuple[SupplyChain, Measure]]
NEW, AGREEMENT, LISTED = (
    "A new one",
    "One in the model, for further customers",
    "One that is linked, but does not deliver yet",
)
NO_INPUTS = "This needs a participant with a rule and a supplier."


@dataclass(frozen=True)
class Kind:
    """`ask` gives nothing until its questions are answered.

    `effect` names the field of a level that says how much it helps. With "cuts", it stops a share of what is `blocked`.
    """

    examples: str
    ask: Callable[[Form, SupplyChain], Aim | None]
    effect: str
    blocked: str = ""


def _aimed(against: str = "", protects: str = "", hazard: str = "", opens: str = "") -> Aim:
    return lambda chain: (chain, Measure("", (), against, (protects,) if protects else (), hazard=hazard, opens=opens))


def _choose(form: Form, label: str, options: list[str], otherwise: str) -> str:
    if not options:
        notice([otherwise])
        return ""
    return form.choice(label, options) or ""


def _protect(form: Form, chain: SupplyChain) -> Aim | None:
    ruled = [p.name for p in chain.downstream_order if isinstance(p.behaviour, Rule)]
    name = _choose(form, "Which site", ruled, 'This needs a participant with a rule. For a table, use "Emergency aid".')
    return _aimed(against=OWN, protects=name) if name else None


def _outages(form: Form, chain: SupplyChain) -> Aim | None:
    stopping = [p.name for p in chain.downstream_order if p.outages]
    name = _choose(form, "Which site", stopping, "First say how often a participant stops, under Participants.")
    return _aimed(against=OWN, protects=name) if name else None


def _inputs_of(customer: Participant) -> dict[str, int]:
    """The number of each input, by its description."""
    labels = dict[str, int]()
    for index, needed in enumerate(customer.behaviour.inputs if isinstance(customer.behaviour, Rule) else ()):
        sources = listing(needed.sources, 4, "and" if needed.shares else "or")
        labels.setdefault(f"{needed.name.strip() or 'What comes'} from {sources}", index)
    return labels


def _need_key(chain: SupplyChain, name: str, index: int) -> str:
    """An input is known by its customer, and by its name or else its first supplier."""
    needed, drafts = edits.rule_of(chain, name).inputs[index], session().drafts
    return drafts.key(needed.name.strip() or drafts.key("from", needed.sources[0]), name)


def _input(form: Form, chain: SupplyChain, label: str) -> tuple[str, int, Input] | None:
    customers = [p.name for p in chain.downstream_order if isinstance(p.behaviour, Rule) and p.suppliers]
    if not (name := _choose(form, label, customers, NO_INPUTS)):
        return None
    labels = _inputs_of(chain[name])
    chosen = form.choice("Which input", Keyed({text: _need_key(chain, name, index) for text, index in labels.items()}))
    return (name, labels[chosen], edits.rule_of(chain, name).inputs[labels[chosen]]) if chosen else None


def choose_needs(form: Form, chain: SupplyChain, customers: Iterable[str]) -> list[second_sources.Need]:
    needs = {
        f"{name}: {label}": (name, index) for name in customers for label, index in _inputs_of(chain[name]).items()
    }
    if not needs:
        notice([NO_INPUTS])
        return []
    options = Keyed({label: _need_key(chain, *need) for label, need in needs.items()})
    return [needs[label] for label in form.several("What it would supply, and to whom", options, "Choose one or more")]


def _stockpile(form: Form, chain: SupplyChain) -> Aim | None:
    if not (found := _input(form, chain, "Who keeps the stock")):
        return None
    name, index, needed = found
    proposed = edits.with_named_input(chain, name, index)[1]
    label = str if needed.name.strip() else form.text("What is this input called", placeholder=proposed)

    def aim(model: SupplyChain) -> tuple[SupplyChain, Measure]:
        named, title = edits.with_named_input(model, name, index, label())
        return named, Measure("", (), INPUT, (name,), title)

    return aim


def _supplier(form: Form, chain: SupplyChain) -> Aim | None:
    if not (which := form.choice("Which supplier", [NEW, AGREEMENT, LISTED])):
        return None
    if which == LISTED:
        waiting = {measure.opens for measure in chain.measures}
        names = [p.name for p in chain.downstream_order if chain.customers[p.name] and p.name not in waiting]
        if name := _choose(form, "Who does not deliver yet", names, "Every supplier waits for a measure already."):
            say(f"{name} will count as {chain[name].states[-1]} until this measure is funded.", "muted")
        return _aimed(opens=name) if name else None
    if not (needs := choose_needs(form, chain, (p.name for p in chain.downstream_order))):
        return None
    if which == AGREEMENT:
        others = second_sources.candidates(chain, needs)
        name = _choose(form, "Who would supply it", others, "Nobody in the model could. Add a new one instead.")
        say("Its present customers are not affected.", "muted")
        return (lambda model: second_sources.agreement(model, name, needs)) if name else None
    title = form.required("The supplier's name")
    if chain.timed:
        figures = {key: form.figure(field_named(Participant, key), optional=True) for key in ("rate", "length")}
        say("Leave both blank if it has no outages that you know of.", "muted")
    else:
        figures = {"risk": form.chance("Its own chance of disruption (%)")}
    say("It starts with no suppliers of its own, and no hazard hits it. Add any once it is in the model.", "muted")
    return lambda model: second_sources.new_source(
        model, Entry(title(), **{key: read() for key, read in figures.items()}), needs
    )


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


def _anyone(label: str, form: Form, chain: SupplyChain) -> Aim | None:
    name = form.choice(label, [p.name for p in reversed(chain.downstream_order)])
    return _aimed(against=EVERYTHING, protects=name) if name else None


_SUPPLIER = {
    "Add a supplier": Kind(
        "A standby contract or another second source, which supplies only once it is funded.", _supplier, ""
    )
}
_AGAINST_HAZARDS = {
    "Guard against a hazard": Kind(
        "Such as a flood wall at one site.", _guard, "cuts", "the hazard's hits on that site"
    ),
    "Make a hazard rarer": Kind("Such as a treaty against export bans.", _rarer, "cuts", "the hazard's strikes"),
}
KINDS = {
    "Protect a site": Kind("Such as fire protection or backup power.", _protect, "cuts", "the site's own failures"),
    "Stockpile an input": Kind("A stock that bridges a gap in supply.", _stockpile, "cuts", "that input's losses"),
    **_SUPPLIER,
    **_AGAINST_HAZARDS,
    "Emergency aid": Kind(
        "Such as a loan, whatever the cause.", partial(_anyone, "Who gets the aid"), "cuts", "all its disruptions"
    ),
}
TIMED_KINDS = {
    "Stockpile a product": Kind("Such as a national stock of saline.", partial(_anyone, "Whose product"), "days"),
    "Stockpile an input": Kind("A stock that a maker keeps of something that it needs.", _stockpile, "days"),
    **_SUPPLIER,
    "Make outages rarer": Kind("Such as fire protection or backup power.", _outages, "cuts", "the site's outages"),
    "Shorten outages": Kind("Such as spare parts, or a faster approval to restart.", _outages, "shortens"),
    **_AGAINST_HAZARDS,
    "Shorten a hazard": Kind("Such as a plan to reopen a port quickly.", _rarer, "shortens"),
}


def kinds_for(chain: SupplyChain) -> dict[str, Kind]:
    return TIMED_KINDS if chain.timed else KINDS
