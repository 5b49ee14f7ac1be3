"""The boxes that participants, hazards and measures have in common, and those that follow from their fields."""

from collections.abc import Callable

import streamlit as st

from scm.formats import typed
from scm.model.edits.origins import reviewed
from scm.model.edits.outages import SPREADS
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


def name_box(name: str, selection: str) -> None:
    """`selection` is where the page remembers which one is being edited."""

    def apply(text: str) -> None:
        edit(renamed, name, text.strip())
        session().memory[selection] = text.strip()

    text_field("Name", f"name-{name}", name, apply)


def review_box(name: str) -> None:
    """Why it is flagged for review, if it is, and a button to vouch for its figures."""
    if basis := basis_of(session().chain, name):
        say(f"Its outages rest on records: {basis}.", "muted")
    if text := flag_text(session().chain, name):
        with st.container(horizontal=True, vertical_alignment="center"):
            notice([text], "warning")
            action("Reviewed", "reviewed", lambda: edit(reviewed, name))


def boxed(part: object, numbers: bool) -> list[Field]:
    """The fields that have a box: either the numbers or the texts."""
    fields = (field for field in plain_fields(type(part)) if field.box and field.belongs_in(session().chain))
    return [field for field in fields if field.kind.is_number == numbers]


def field_boxes(part: object, key: str, change: Callable[..., object], numbers: bool) -> None:
    """Numbers are short, so they stand two to a row."""
    fields, across = boxed(part, numbers), 2 if numbers else 1
    for row in (fields[start : start + across] for start in range(0, len(fields), across)):
        for field, column in zip(row, st.columns(across if fields[1:] else 1), strict=False):
            with column:
                field_box(part, field, key, change)


def field_box(part: object, field: Field, key: str, change: Callable[..., object]) -> None:
    """`change` is called with the field's name as a keyword. A blank gives a field that is not required its default."""
    value, key = getattr(part, field.name), f"{field.name}-{key}"

    def apply(new: object) -> None:
        change(**{field.name: field.default if new is None else new})

    if field.kind in (COST, LOSS):
        amounts.amount_field(field.box, key, value, apply, session().chain.currency, optional=not field.required)
    elif field.kind is SPREAD:
        _spread_box(field, key, value, apply, disabled=not getattr(part, "outages", None))
    else:
        shown = typed.entry_text(field, value)
        text_field(field.box, key, shown, lambda text: apply(typed.parse_entry(field, text)), placeholder=field.hint)


def _spread_box(field: Field, key: str, value: float | None, apply: Callable[[object], None], disabled: bool) -> None:
    value = None if value == USUAL_SPREAD else value
    choices = SPREADS | ({} if value in SPREADS.values() else {f"A spread of {value:g}, as in the file": value})
    shown = next(words for words, spread in choices.items() if spread == value)
    hint = "A stock helps less when some outages are far longer than the average."
    st.selectbox(field.box, disabled=disabled, help=hint, **tied(key, shown, lambda w: apply(choices[w]), choices))
    show_problems(key)
