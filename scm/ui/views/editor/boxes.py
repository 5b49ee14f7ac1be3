"""The boxes that participants, hazards and measures have in common, and those that follow from their fields."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from scm.formats import typed
from scm.model.edits.origins import reviewed
from scm.model.edits.outages import SPREADS, set_figures
from scm.model.edits.records import basis_of
from scm.model.edits.references import renamed
from scm.model.fields import Field, plain_fields
from scm.model.kinds import COST, LOSS, SPREAD
from scm.model.outages import USUAL_SPREAD
from scm.narrative.caveats import flag_text
from scm.ui.tab.session import session
from scm.ui.views.editor.changes import edit
from scm.ui.widgets import amounts
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import action, show_problems, text_field, tied


def name_box(name: str, label: str = "Name") -> None:
    text_field(label, "name", name, lambda text: edit(renamed, name, text.strip()), owner=name)


def change_figures(name: str, **fields: Any) -> None:
    """Change a participant or a hazard. A cleared rate or length waits in its box until the other is cleared too."""
    tab = session()
    for half, other in (("rate", "length"), ("length", "rate")):
        key = tab.drafts.key(other, name)
        if fields == {half: None} and key in tab.drafts.boxes and not tab.drafts.boxes[key].text.strip():
            edit(set_figures, name, rate=None, length=None)
            tab.drop_entry(key)
            return
    edit(set_figures, name, **fields)


def review_box(name: str) -> None:
    """Why it is flagged for review, if it is, and a button to vouch for its figures."""
    if basis := basis_of(session().chain, name):
        say(f"Its outages rest on records: {basis}.", "muted")
    if text := flag_text(session().chain, name):
        with st.container(horizontal=True, vertical_alignment="center"):
            notice([text], "warning")
            action("Reviewed", session().drafts.key("reviewed", name), lambda: edit(reviewed, name))


def boxed(part: object, numbers: bool) -> list[Field]:
    """The fields that have a box: either the numbers or the texts."""
    fields = (field for field in plain_fields(type(part)) if field.box and field.belongs_in(session().chain))
    return [field for field in fields if field.kind.is_number == numbers]


def field_boxes(part: object, owner: str, change: Callable[..., object], numbers: bool) -> None:
    """Numbers are short, so they stand two to a row."""
    fields, across = boxed(part, numbers), 2 if numbers else 1
    for row in (fields[start : start + across] for start in range(0, len(fields), across)):
        for field, column in zip(row, st.columns(across if fields[1:] else 1), strict=False):
            with column:
                field_box(part, field, owner, change)


def field_box(part: object, field: Field, owner: str, change: Callable[..., object], suffix: str = "") -> None:
    """`change` is called with the field's name as a keyword. A blank gives a field that is not required its default.

    `suffix` tells apart an owner's boxes for the same field.
    """
    value, key = getattr(part, field.name), field.name + suffix

    def apply(new: object) -> None:
        change(**{field.name: field.default if new is None else new})

    if field.kind in (COST, LOSS):
        amounts.amount_field(field.box, key, value, apply, session().chain.currency, not field.required, owner)
    elif field.kind is SPREAD:
        _spread_box(field, session().drafts.key(key, owner), value, apply, disabled=not getattr(part, "outages", None))
    else:
        shown = typed.entry_text(field, value)
        text_field(
            field.box, key, shown, lambda text: apply(typed.parse_entry(field, text)), owner, placeholder=field.hint
        )


def _spread_box(field: Field, key: str, value: float | None, apply: Callable[[object], None], disabled: bool) -> None:
    value = None if value == USUAL_SPREAD else value
    choices = SPREADS | ({} if value in SPREADS.values() else {f"A spread of {value:g}, as in the file": value})
    shown = next(words for words, spread in choices.items() if spread == value)
    hint = "A stock helps less when some outages are far longer than the average."
    st.selectbox(field.box, disabled=disabled, help=hint, **tied(key, shown, lambda w: apply(choices[w]), choices))
    show_problems(key)
