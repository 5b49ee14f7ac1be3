"""The content of the note, which is also the opening of the briefing. It fits two A4 pages and 900 words."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from scm.analysis.answer import Answer
from scm.currency import money
from scm.model.budget import total
from scm.narrative.actions import constraints_text, named
from scm.narrative.answer import answer_cards, headline_text, next_step_text
from scm.narrative.assumptions import deciding_assumptions, turning_caveat
from scm.narrative.business_case import budgets_table, cheaper_plan_text, options_table
from scm.narrative.caveats import review_text
from scm.narrative.net_benefit import cash_caveat, period_text
from scm.narrative.plans import funded_table
from scm.narrative.tables import ResultTable
from scm.narrative.unfunded import unfunded_table
from scm.report.blocks import Block, Cards, Curve, Table, Text, page_count, word_count
from scm.report.sections import IN_THE_SUMMARY, Section
from scm.text import counted, listing, shortened

# The chart's labels take the note from here to at most 900 words.
MOST_PAGES, MOST_WORDS = 2, 860
DISAGREES = "An independent calculation DISAGREES with these figures. Do not rely on them."
IN_THE_BRIEFING = "The briefing and the Excel results list the whole plan."


class Detail(NamedTuple):
    """How many funded options have a row, how many more are named, and how many that are not funded have a row.

    If it `explains`, a row says how its option works. A paragraph is cut off at `letters`, and a cell at a quarter
    of that.
    """

    funded: int
    named: int
    unfunded: int
    letters: int = 2000
    explains: bool = False


# From the most to the least. Names go last, and text is cut only where the names are very long.
DETAILS = (
    Detail(20, 60, 8, explains=True),
    Detail(20, 60, 8),
    Detail(15, 60, 5),
    Detail(12, 60, 3),
    Detail(8, 60, 2),
    Detail(5, 60, 1),
    Detail(5, 25, 1),
    Detail(5, 5, 1),
    Detail(3, 3, 1, 500),
    Detail(3, 3, 1, 300),
    Detail(2, 2, 1, 160),
)


@dataclass(frozen=True)
class Summary:
    answer: Answer
    title: str
    blocks: tuple[Block, ...]

    @property
    def fits(self) -> bool:
        blocks = Text(self.title, "title"), *self.blocks
        return word_count(blocks) <= MOST_WORDS and page_count(blocks) <= MOST_PAGES


def summary_of(answer: Answer, found: Section) -> Summary:
    """With as much detail as fits. `found` is what `further_sections` gives."""
    title = shortened(answer.title or answer.chain.name, 200)
    for detail in DETAILS:
        blocks = (
            *_opening(answer, found),
            *_recommendation(answer, found, detail),
            *_other_budgets(answer),
            *_scenario(found),
            *_not_funded(answer, found, detail),
            *_assumptions(answer, found),
        )
        summary = Summary(answer, title, tuple(_cut(block, detail) for block in blocks if block.texts != [""]))
        if summary.fits:
            break
    return summary


def _cut(block: Block, detail: Detail) -> Block:
    if isinstance(block, Text):
        return replace(block, text=shortened(block.text, detail.letters))
    if not isinstance(block, Table):
        return block
    rows = [
        [shortened(entry, detail.letters // 4) if isinstance(entry, str) else entry for entry in row]
        for row in block.table.rows
    ]
    return Table(ResultTable(block.table.header, rows))


def _sentences(*texts: str) -> str:
    return " ".join(filter(None, texts))


def _opening(answer: Answer, found: Section) -> Iterator[Block]:
    made = f"Made with Ripple Planner on {datetime.date.today().isoformat()}."
    yield Text(_sentences(made, shortened(answer.chain.description, 450)), "muted")
    if found["disagrees"]:
        yield Text(DISAGREES, "alarm")


def _recommendation(answer: Answer, found: Section, detail: Detail) -> Iterator[Block]:
    chain, second_opinion = answer.chain, found.get("second_opinion", ())
    yield Text("Recommendation", "heading")
    yield Text(headline_text(answer), "lead")
    yield Text(constraints_text(chain, answer.constraints))
    if answer.has_options:
        yield Cards(answer_cards(answer))
    # Each has a paragraph of its own, so that none is lost where text is cut off.
    caveats = review_text(chain), cash_caveat(answer), cheaper_plan_text(answer), found.get("lengths", "")
    for caveat in (*answer.warnings, *caveats, *second_opinion):
        yield Text(caveat, "caveat")
    yield Text(turning_caveat(found.get("turning_points")), "caveat")
    if answer.solution.plan:
        yield from _funded(answer, detail)


def _funded(answer: Answer, detail: Detail) -> Iterator[Block]:
    chain, items = answer.chain, answer.effect.items
    # One option more takes less room as a row than as a sentence.
    count = len(items) if len(items) <= detail.funded + 1 else detail.funded
    shown = replace(answer.effect, items=items[:count])
    yield Text("What is funded", "heading")
    yield Table(funded_table(chain, shown, answer.constraints.pinned, detail.explains))
    if rest := items[count:]:
        names = listing([named(chain, item.name, item.state) for item in rest], detail.named)
        cost = money(total(*(item.cost for item in rest)), chain.money)
        yield Text(
            f"To save room, {counted(len(rest), 'funded option')} that each buy less are summarised. "
            f"Together they cost {cost}: {names}. {IN_THE_BRIEFING}"
        )
    overlap = "Each option's effect is with the others in place, so the effects do not add up." if items[1:] else ""
    yield Text(_sentences(overlap, period_text(chain)), "muted")


def _other_budgets(answer: Answer) -> Iterator[Block]:
    if not answer.has_options:
        return
    yield Text("The options compared", "heading")
    has_net_benefit = answer.chain.objective.has_net_benefit
    yield Table(options_table(answer, is_short=True) if has_net_benefit else budgets_table(answer))
    yield Text("What more money buys", "heading")
    yield Text(next_step_text(answer))
    yield Curve()


def _scenario(found: Section) -> Iterator[Block]:
    if featured := found.get("featured"):
        yield Text("If supply stops", "heading")
        yield Text(featured.text)
        yield Table(featured.table)
        yield Text(featured.caveat, "caveat")


def _not_funded(answer: Answer, found: Section, detail: Detail) -> Iterator[Block]:
    table = unfunded_table(answer, found.get("unfunded", []), detail.unfunded)
    if table.rows:
        yield Text("What is not funded, and why", "heading")
        yield Table(table)


def _assumptions(answer: Answer, found: Section) -> Iterator[Block]:
    yield Text("Assumptions that could change the advice", "heading")
    for line in deciding_assumptions(answer, found.get("turning_points")):
        yield Text(line, "point")
    if missing := [title for title in found["left_out"] if title in IN_THE_SUMMARY]:
        yield Text(f"The time limit left no room for {'; '.join(missing)}.", "caveat")
