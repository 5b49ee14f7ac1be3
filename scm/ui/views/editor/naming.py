"""The boxes that participants, hazards and measures have in common."""

from collections.abc import Callable

from scm.model import SupplyChain
from scm.model.edits.references import renamed
from scm.ui.tab.session import session
from scm.ui.views.editor.changes import edit
from scm.ui.widgets.inputs import text_field


def name_field(name: str, selection: str, rename: Callable[[SupplyChain, str, str], SupplyChain] = renamed) -> None:
    """`selection` is where the page remembers which one is being edited."""

    def apply(text: str) -> None:
        edit(rename, name, text.strip())
        session().memory[selection] = text.strip()

    text_field("Name", f"name-{name}", name, apply)


def note_field(name: str, note: str, update: Callable[..., SupplyChain]) -> None:
    hint = "Where its figures come from"
    text_field("Note", f"note-{name}", note, lambda text: edit(update, name, note=text.strip()), placeholder=hint)
