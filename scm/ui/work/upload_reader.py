"""Reading an upload and working out its preview. This runs in a worker, so that no file can hold up the server."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from scm.charts.network import network_chart
from scm.charts.theme import Chart
from scm.errors import RippleError
from scm.formats import files
from scm.formats.lists import kept_choices
from scm.formats.lists.survey import Survey
from scm.formats.lists.templates import template
from scm.formats.reading import Reading
from scm.messages import Message, one_stop
from scm.model import Scenario, SupplyChain
from scm.model.edits.states import with_worst_last
from scm.model.edits.update_account import Account, account_of
from scm.model.edits.update_sides import as_listed
from scm.model.edits.updating import update_of
from scm.model.last_list import LastList
from scm.narrative.caveats import review_text
from scm.narrative.outcome_text import outlook_text
from scm.narrative.overview import model_table, summary_text
from scm.narrative.quantities import baseline_risk
from scm.narrative.tables import ResultTable
from scm.text import listing
from scm.worker import take

PREVIEW_ROWS = 200
NO_LIST = "Only a supplier list can update a model. Open this file as a new model."


@dataclass(frozen=True)
class Preview:
    """`chain` is the model to use, or None if the survey has problems. In an update, `account` says what changes.

    A model file that was read without remark needs no look, and has no `figures`. `read` is a list as it stands.
    `accepted` has the keys of the questions whose proposals were accepted for the last list.
    """

    survey: Survey
    chain: SupplyChain | None = None
    notes: tuple[str, ...] = ()
    sentence: str = ""
    figures: ResultTable | None = None
    network: Chart | None = None
    account: Account | None = None
    read: SupplyChain | None = None
    accepted: frozenset[str] = frozenset()


def preview(
    content: bytes,
    name: str,
    reading: Reading,
    worst: Mapping[str, str],
    further: Sequence[tuple[str, bytes]] = (),
    outdated: SupplyChain | None = None,
) -> Preview:
    """With an `outdated` model, the files update it."""
    uploads = [(name, content), *further]
    survey = files.survey(uploads, reading, outdated)
    if not (found := survey.found):
        return Preview(survey)
    if outdated and not survey.tables:
        return Preview(Survey(problems=(Message(NO_LIST),)))
    if name.lower().endswith(".json") and not found.notes:
        return Preview(survey, found.chain)
    try:
        chain, changes = with_worst_last(found.chain, worst) if worst else found.chain, None
        accepted = frozenset[str]()
        is_list = any(table.is_list for table in survey.tables)
        if outdated:
            chain = kept_choices.with_choices(chain, survey, reading, None if is_list else outdated)
            roles = (role for table in survey.tables for role in table.roles)
            is_keeping = kept_choices.KEEP_WITHDRAWN in reading.defaults
            update = update_of(outdated, as_listed(chain, roles, not is_list), is_keeping)
            chain, changes = update.chain, account_of(outdated, update)
            survey, accepted = kept_choices.for_update(survey, outdated)
            if update.withdrawn:
                survey = replace(survey, questions=(kept_choices.about_withdrawn(update.withdrawn), *survey.questions))
        elif is_list:
            chain = LastList.giving(chain).kept_with(kept_choices.with_choices(chain, survey, reading))
        sentence = one_stop(f"{summary_text(chain)} {_risk_sentence(chain, outdated)}")
        figures, network = model_table(chain, PREVIEW_ROWS), _network(chain)
    except RippleError as error:
        return Preview(replace(survey, problems=error.messages))
    # The caveat counts the assumed figures too, and is right also where an update has kept the model's own.
    notes = [note.worded("page") for note in found.notes if note.kind not in ("assumed figures", "as read")]
    return Preview(
        survey,
        chain,
        (*notes, *filter(None, [review_text(chain)])),
        sentence,
        figures,
        network,
        changes,
        found.chain if outdated else chain,
        accepted,
    )


def _network(chain: SupplyChain) -> Chart:
    """With its numbers worked out, since a closure cannot be sent to the server."""
    drawn = network_chart(chain, Scenario())
    numbers = drawn.numbers()
    return Chart(
        "preview", drawn.figure, partial(ResultTable, numbers.header, numbers.rows), least_width=drawn.least_width
    )


def _risk_sentence(chain: SupplyChain, outdated: SupplyChain | None) -> str:
    sentence = f"With no action, {_risk_words(chain)} is {baseline_risk(chain).in_full}."
    if chain.objective.in_days:
        sentence = outlook_text(chain, baseline_risk(chain), "With no action, ")
    if not outdated:
        return sentence
    alike = (outdated.targets, bool(outdated.greatest_loss)) == (chain.targets, bool(chain.greatest_loss))
    what = (
        "it"
        if alike and not chain.objective.in_days
        else f"the {outdated.objective.name} for {listing(outdated.targets)}"
    )
    return f"{sentence} Before the update, {what} was {baseline_risk(outdated).in_full}."


def _risk_words(chain: SupplyChain) -> str:
    target = chain[chain.target]
    if chain.greatest_loss:
        return "the expected loss"
    return "the targets' average risk" if chain.further_targets else f"the risk that it is {target.states[-1]}"


def stand_by() -> Preview:
    """Preview the upload that is sent next. A rehearsal loads the libraries while the user is still choosing it."""
    preview(template("xlsx"), "rehearsal.xlsx", Reading(), {})
    while (arguments := take("arguments")) is None:
        time.sleep(0.02)
    return preview(*arguments)
