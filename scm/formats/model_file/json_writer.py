"""Writing the model file, in the oldest format that holds the model."""

import json

from scm.formats.model_file.json_keys import CUSTOM, FORMAT, IMPORT, needs_format_2, slips
from scm.formats.model_file.json_shape import Json
from scm.model import Hazard, Measure, Participant, SupplyChain, Table
from scm.model.policy import FUNDED

LISTS = ("participants", "hazards", "measures", "scenarios")


def write(chain: SupplyChain) -> str:
    """One line a participant, which keeps files readable and their differences small."""

    def dumped(value: object) -> str:
        return json.dumps(value, ensure_ascii=False)

    writer = _Writer(FORMAT if needs_format_2(chain) else 1)
    document = writer.document(chain)
    if writer.would_be_refused:
        document = _Writer(FORMAT).document(chain)
    own = json.loads(chain.extras or "{}") if document["format"] == 1 else {}
    lines = [
        f"  {dumped(key)}: "
        + (
            "[\n    " + ",\n    ".join(map(dumped, value)) + "\n  ]"
            if key in LISTS and key not in own
            else dumped(value)
        )
        for key, value in document.items()
    ]
    # Only unknown keys can hold half a surrogate pair, which UTF-8 cannot encode but JSON can escape.
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode(errors="backslashreplace").decode()


class _Writer:
    def __init__(self, version: int) -> None:
        self.version = version
        # An edit can take away our key, such as "costs", next to which the user's "cost" was no slip.
        self.would_be_refused = False

    def document(self, chain: SupplyChain) -> Json:
        document = {
            "format": self.version,
            "name": chain.name,
            **_given(description=chain.description, currency=chain.currency, period=chain.period),
            **({"target": chain.target} if self.version == 1 else {"targets": chain.targets}),
            **_given(echelons=chain.echelon_names, confidence=chain.confidence),
            "participants": list(map(self._participant, chain.participants)),
            **_given(hazards=list(map(self._hazard, chain.hazards)), measures=list(map(self._measure, chain.measures))),
            **_given(
                scenarios=[{"name": s.name, "plan": dict(s.plan), "shocks": dict(s.shocks)} for s in chain.scenarios]
            ),
            **_given(**{IMPORT: json.loads(chain.import_choices or "{}")}),
        }
        return self._with_extras(document, chain.extras, "model")

    def _with_extras(self, item: Json, extras: str, kind: str) -> Json:
        if not extras:
            return item
        if self.version > 1:
            return item | {CUSTOM: json.loads(extras)}
        item = {**item, **json.loads(extras)}
        self.would_be_refused |= any(slips(item, kind))
        return item

    def _participant(self, participant: Participant) -> Json:
        behaviour = participant.behaviour
        figures: Json
        if isinstance(behaviour, Table):
            figures = {"suppliers": behaviour.suppliers, "table": behaviour.rows}
        else:
            inputs = [
                self._with_extras({**_given(name=i.name), "from": i.sources, "impact": i.impact}, i.extras, "input")
                for i in behaviour.inputs
            ]
            figures = {"own": behaviour.own, "inputs": inputs}
        item = {
            "name": participant.name,
            "echelon": participant.echelon,
            **_given(place=participant.place),
            "states": participant.states,
            **figures,
            **_given(costs=dict(participant.costs), loss=dict(participant.loss), confidence=participant.confidence),
            **_given(review=participant.review, note=participant.note),
        }
        return self._with_extras(item, participant.extras, "participant")

    def _hazard(self, hazard: Hazard) -> Json:
        item = {"name": hazard.name, "probability": hazard.probability, "hits": dict(hazard.hits)}
        return self._with_extras(item | _given(note=hazard.note), hazard.extras, "hazard")

    def _measure(self, measure: Measure) -> Json:
        first, *others = measure.levels
        price: Json = {"cost": first.cost} if measure.opens else {"cost": first.cost, "cuts": first.cuts}
        if others or first.name != FUNDED:
            price = {"levels": list(map(vars, measure.levels))}
        what = _given(**{key: getattr(measure, key) for key in ("opens", "protects", "against", "input", "hazard")})
        item = {"name": measure.name, **what, **price, **_given(note=measure.note)}
        return self._with_extras(item, measure.extras, "measure")


def _given(**values: object) -> Json:
    return {key: value for key, value in values.items() if value}
