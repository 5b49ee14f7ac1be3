"""From the rows of a list, whatever its layout, to a model of two-state rules. See docs/importing.md."""

import functools
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from scm import limits
from scm.errors import InputError
from scm.formats.cells import spacing
from scm.formats.cells.grid import MOST_NAMED, folded
from scm.formats.cells.numbers import parse_probability
from scm.formats.cells.placeholders import DITTO, SPREADSHEET_ERROR, is_pending, is_placeholder
from scm.formats.cells.sheet import Row, Stored
from scm.formats.lists.additions import Additions
from scm.formats.lists.choices import MOST_DETAILS, Context, plain
from scm.formats.lists.cleaning import materials, merges, misreadings, statistics, untidy_rows
from scm.formats.lists.cleaning.loops import without_loops
from scm.formats.lists.cleaning.untidy_rows import is_remark
from scm.formats.lists.header.columns import AMOUNT, CHANCE, CUSTOMER, DAILY_LOSS, ECHELON, FURTHER, IMPACT, INPUT, WHO
from scm.formats.lists.header.sheet_selection import Selection, unused_advice
from scm.formats.lists.layouts import firms
from scm.formats.lists.layouts.links import with_customers_losses
from scm.formats.lists.layouts.shared import check_count
from scm.formats.lists.survey import Question
from scm.formats.lists.values import amounts, list_targets, outages, places
from scm.formats.lists.values.chances import Chances
from scm.formats.lists.values.echelons import echelons, tier_names
from scm.formats.lists.values.inputs import Needs, suppliers_of
from scm.formats.lists.values.link import Link
from scm.formats.lists.values.rated_figures import further_figures
from scm.formats.reading import Imported, retargeted, reviews
from scm.messages import Message, advise, as_messages
from scm.model import FrozenMap, Participant, Rule, SupplyChain
from scm.model.budget import total
from scm.model.edits.participants import remove_participant
from scm.model.edits.proposed_names import unused
from scm.model.origin import DEFAULTED, RATED, Origin
from scm.model.participant import GUESSED, TWO_STATES
from scm.text import counted, listing, percent, quoted

PROPOSED_PROBABILITY = "1%"
# A row repeated this often is no copying mistake, so the file is refused without reading the rest.
MOST_REPEATS = 2000


class ListReader:
    """Making one checks the names and figures. It goes on past a question, with the answer that it proposes.

    Participants go by their folded names. `first` has the row that first names each, and `names` its spelling.
    """

    def __init__(self, selection: Selection, context: Context, exported_header: bool) -> None:
        self.selection, self.context, self.cells = selection, context, context.cells
        self.first: dict[str, Row] = {}
        self.names: dict[str, str] = {}
        self.additions = Additions(selection, context)
        self.spare = set[str]()
        self.rows = self._rows(exported_header)
        self._meet_participants()
        self.with_rows = set(self.names)
        self.links, self.dropped = without_loops(self._links(), self.names, context)
        supplying = {link.supplier for link in self.links}
        self.ends = {key: row for key, row in self.first.items() if key not in supplying}
        self.ends = {key: row for key, row in self.ends.items() if key not in self.spare} or self.ends
        self.materials = set() if self.exported else materials.among(self.ends, self.links, self.names, context)
        self.slips = merges.meant(
            (name for key, name in self.names.items() if key not in self.with_rows),
            [name for key, name in self.names.items() if key in self.with_rows],
        )
        self.chances = dict.fromkeys(self.names, 0.0) if context.timed else self._probabilities()
        self.amounts = amounts.read(self.rows, self.ends, self.additions.cost_cells, selection, context)
        self.further: dict[str, dict[str, Any]] = further_figures(self.rows, self.amounts.currency, context)
        self.place_of = places.places(self.rows, self.names, context)
        self.hazards = places.hazards(self.place_of, self.names, context)
        residents = places.residents(self.place_of, self.names)
        self.log = self.additions.log([*self.names.values(), *(h.name for h in self.hazards)], residents)
        self.cells.doubts += [
            (name, doubt) for doubt in self.additions.doubts_about_records() for name in self.log.tallies
        ]
        if context.timed:
            settled = {*self.ends, *(self.spare - supplying)}
            # A register that is the file's only word on outages speaks for those whom it names.
            if not self.log.tallies and not any("rate" in own for own in self.further.values()):
                settled |= self.additions.in_the_register(self.names.values(), residents)
            outages.complete(self.further, self.names, settled, self.log, context)
        self.needs = Needs(self.links, self.exported, selection, context)
        self.inputs = self.needs.inputs(self.names, self.links)
        self._check_lone_inputs(supplying)
        self.inputs, joined = materials.joined(self.inputs, self.materials, self.names, context)
        self.ends = {key: row for key, row in self.ends.items() if key not in joined}

    def _rows(self, exported_header: bool) -> list[Row]:
        context, linking, of_firms = self.context, list[Row](), list[Row]()
        seen, repeats = set[str](), 0
        for table in self.selection.tables:
            assert table.layout
            rows, last = linking if table.has_links else of_firms, None
            for row in table.layout.rows(table.listing, context):
                repeats = repeats + 1 if row.values == last else 0
                if repeats > MOST_REPEATS:
                    raise InputError(Message(f"this row is repeated over {MOST_REPEATS:,} times.", row[WHO].place))
                rows.append(row)
                last, who = row.values, folded(row.text(WHO))
                if who not in seen:
                    seen.add(who)
                    check_count(len(seen) - len(context.aliases), row)
            for cell in table.listing.overflowing:
                self.cells.complain(
                    cell, "this cell has no heading. Does a comma in a number or name need quotation marks?"
                )
        # An export repeats every figure on every row. Its inputs are named as in its model, even if that is "n/a".
        self.exported = exported_header and all(
            row.value(CHANCE) and row.value(ECHELON) and bool(row.value(IMPACT)) == bool(row.value(CUSTOMER))
            for row in linking
        )
        known = {*seen, *context.aliases, *context.choices.kept}
        _name_inputs(linking, context)
        linking = linking if self.exported else misreadings.mended(linking, context)
        # A commodity's name often has commas in it.
        known |= {folded(row.text(CUSTOMER)) for row in linking if AMOUNT in row.table.columns}
        linking, of_firms = (list(untidy_rows.tidy(rows, context, known)) for rows in (linking, of_firms))
        linking = statistics.as_shares(linking, context)
        if self.additions.options:
            self.spare = self.additions.second_sources(_unlinked(linking, of_firms))
        linking = with_customers_losses(linking) if context.timed else linking
        rows = firms.joined(linking, of_firms, context, self.spare) if of_firms else linking
        return list(untidy_rows.without_remarks(rows, context, self.exported))

    def _meet_participants(self) -> None:
        for row in self.rows:
            if not (who := folded(name := row.text(WHO))):
                self.cells.pass_over(
                    row[WHO], row[WHO].fault or "the participant is blank. Name it on each of its rows."
                )
            elif who not in self.first:
                self._meet(who, row, WHO)
                if is_placeholder(name):
                    self.cells.assume(
                        row[WHO], "looks like a placeholder, but was read as the name of one participant."
                    )
        self.rows = [row for row in self.rows if row.text(WHO)]
        if not self.first:
            self.cells.finish()
            raise InputError(f"The list has 0 participants, and needs from 1 to {limits.PARTICIPANTS:,}.")

    def _meet(self, key: str, row: Row, column: str) -> None:
        name = row.text(column)
        self.first[key], self.names[key] = row, " ".join(name.split())
        if len(self.first) > limits.PARTICIPANTS:
            why = f" {quoted(name)} has no row of its own, and counts too." if column == CUSTOMER else ""
            problem = f"the list has more than {limits.PARTICIPANTS:,} participants, the limit.{why}"
            raise InputError(Message(problem, row[column].place))
        if not self.exported and (column == CUSTOMER or not row.value(CHANCE)):
            if DITTO.fullmatch(name):
                self.cells.complain(row[column], f"{quoted(name)} points to another row. Write out the name.")
            elif SPREADSHEET_ERROR.fullmatch(name):
                self.cells.complain(row[column], f"it holds the error {name}.")

    def _links(self) -> list[Link]:
        links = []
        for row in self.rows:
            value = row.value(CUSTOMER)
            customer = folded(self.cells.text(row[CUSTOMER]) if isinstance(value, Stored) else value)
            if customer and customer not in self.first:
                if not self.cells.optional(row[CUSTOMER], "it supplies nobody"):
                    if is_pending(customer):
                        reason = f"Its customer was {quoted(row.text(CUSTOMER))}, so that link is missing."
                        self.cells.doubts.append((row.owner, reason))
                    continue
                self._meet(customer, row, CUSTOMER)
            if customer:
                links.append(Link(folded(row.text(WHO)), customer, row))
        return links

    def _check_lone_inputs(self, supplying: Collection[str]) -> None:
        """Refuse a row that names an input but no customer, unless it is an end product saying what it makes."""
        for row in self.rows:
            who, name = folded(row.text(WHO)), row.text(INPUT)
            if (
                not name
                or CUSTOMER not in row.table.columns
                or folded(row.text(CUSTOMER)) in self.first
                or is_placeholder(name)
            ):
                continue
            if who in supplying or who not in self.inputs:
                self.cells.pass_over(row[CUSTOMER], f"the row names the input {quoted(name)}, but not who is supplied.")
            elif len(self.ends) > 1:
                self.cells.doubt(row[INPUT], "product", "goes to nobody, and was read as an end product.")

    def _probabilities(self) -> dict[str, float]:
        context, found = self.context, dict[str, tuple[float, Row]]()
        column = Chances(CHANCE, self.rows, self.selection, context)
        faulty, stand_ins = set(), dict[str, Row]()
        for row in self.rows:
            if not row.value(CHANCE):
                continue
            who, chance = folded(row.text(WHO)), column.of(row)
            if chance is None and is_placeholder(row.text(CHANCE)):
                stand_ins.setdefault(who, row)
            elif chance is None:
                faulty.add(who)
            elif who not in found:
                found[who] = chance, row
                if rating := column.rating_of(row):
                    context.assume(who, "own", RATED, rating)
                else:
                    column.doubt_opposite(row)
            elif chance != found[who][0]:
                amounts.disagree(CHANCE, row[CHANCE], found[who][1][CHANCE], self.cells)
        # A material, like a commodity that countries deliver, has no failures of its own.
        traded = {link.customer: link.row for link in self.links if statistics.is_from_a_country(link.row)}
        traded |= {who: self.first[who] for who in self.materials}
        found |= {who: (0.0, row) for who, row in traded.items() if who not in self.with_rows}
        missing = [who for who in self.names if who not in found and who not in faulty]
        default = context.choices.default("probability")
        if default is None:
            default = parse_probability(PROPOSED_PROBABILITY)
            context.questions += [self._default_question(missing, stand_ins)] if missing else []
        figure = f"{percent(default)}, the default"
        for who in missing:
            context.assume(who, "own", DEFAULTED, figure)
        if strangers := [self.names[who] for who in missing if who not in self.with_rows]:
            context.notes.append(f"Customers with no row of their own were added: {listing(strangers, MOST_NAMED)}.")
        return dict.fromkeys(missing, default) | {who: chance for who, (chance, _) in found.items()}

    def _default_question(self, missing: Sequence[str], stand_ins: Mapping[str, Row]) -> Question:
        details = []
        for who in missing[:MOST_DETAILS] if len(missing) < len(self.names) else ():
            name, row, remedy = self.names[who], self.first[who], None
            cell, problem = row[WHO], f"{name} has no disruption probability on any of its rows."
            if who in stand_ins:
                cell = stand_ins[who][CHANCE]
                problem = f"{quoted(cell.text)} is only a placeholder, and {problem}"
            elif who not in self.with_rows:
                cell, problem = row[CUSTOMER], f"{quoted(name)} has no row of its own with a probability."
                if near := self.slips.get(name):
                    problem += f' Did you mean "{near}"?'
                    remedy = advise("If so: {}", "same", f"{near}={name}", on_page="")
            details.append(Message(problem, cell.place, remedy))
        whom = f"for {listing([self.names[who] for who in missing])}" if details else "in the list"
        text = f"There is no probability of disruption {whom}. What should it be taken to be?"
        remedy = None
        if not details or any(CHANCE not in table.listing.columns for table in self.selection.tables):
            unused, remedy = unused_advice(self.selection)
            text += unused
        proposed = (PROPOSED_PROBABILITY,)
        return Question(
            "default", text, True, "chance", proposed, "defaults", "probability=", details=tuple(details), remedy=remedy
        )

    def targets(self, asked: str) -> list[str]:
        """Choose the targets, and settle whatever depends on them."""
        losses, names = self.amounts.losses, self.names
        targets = [key for key in names if losses.get(key)] or list(self.ends)
        if not asked:
            if any(losses.values()):
                list_targets.check_losses(self.cells, self.ends, losses, names)
            self.context.notes += list_targets.notes(
                [names[key] for key in targets], {names[k]: losses[k] for k in losses}
            )
            self.cells.doubts += list_targets.doubts(targets, self.ends, self.inputs)
        unsold = {*([folded(asked)] if asked else self.ends), *self.materials}
        amounts.fill_costs(
            self.amounts, {key: row for key, row in self.first.items() if key not in unsold}, self.context
        )
        return targets

    def propose_merges(self) -> None:
        inputs = {self.names[key]: self.needs.input_names(key) for key in self.inputs}
        merges.propose(list(self.names.values()), self.slips, inputs, self.context)

    def imported(self, title: str, targets: Sequence[str], asked: str) -> Imported:
        context, names, money = self.context, self.names, self.amounts
        suppliers = suppliers_of(self.inputs, names)
        echelon, remarks = echelons(self.rows, suppliers, names, context.notes), places.remarks(self.rows)
        origins = tuple(self._origins())
        # An impact of 100% is the cautious reading of a blank, and no guess at a figure.
        guessed = {o.owner for o in origins if o.is_assumed and (o.key, o.value, o.source) != ("impact", 1, DEFAULTED)}
        doubts = [*(doubt for table in self.selection.tables for doubt in table.listing.doubts), *self.cells.doubts]
        spelling, aliases = context.choices.spelling, context.aliases
        to_review = reviews((folded(spelling(aliases.get(folded(who), who))), reason) for who, reason in doubts)
        own = {chance: (total(1, -chance), chance) for chance in set(self.chances.values())}
        nothing = FrozenMap[float]()
        participants = [
            Participant(
                name,
                echelon[key],
                TWO_STATES,
                Rule(own[self.chances[key]], self.inputs.get(key, ())),
                FrozenMap({TWO_STATES[0]: money.costs[key]}) if key in money.costs else nothing,
                confidence=GUESSED if name in guessed else "",
                review=to_review.get(key, ""),
                place=self.place_of.get(key, ""),
                note=remarks.get(key, ""),
                loss=FrozenMap({TWO_STATES[-1]: loss}) if loss and not context.timed else nothing,
                daily_loss=loss if loss and context.timed else None,
                **self.further.get(key, {}),
            )
            for key, name in names.items()
            for loss in [money.losses.get(key)]
        ]
        first, *further = (names[key] for key in targets)
        chain = SupplyChain(
            title,
            first,
            tuple(sorted(participants, key=lambda participant: participant.echelon)),
            self.dropped,
            money.currency,
            hazards=self.hazards,
            further_targets=tuple(further),
            period=money.period,
            origins=origins,
            timed=context.timed,
            echelon_names=tier_names(self.rows, echelon),
        )
        chain = self.additions.applied(chain, self.log, money.of_options)
        if idle := [
            name
            for key in self.spare & names.keys()
            if not chain.customers[name := names[key]] and name not in chain.targets and not chain[name].suppliers
        ]:
            context.notes.append(f"No link or option uses these, so they were left out: {listing(idle, MOST_NAMED)}.")
            chain = functools.reduce(remove_participant, idle, chain)
        return retargeted(Imported(chain, self._notes(chain), self.selection.account()), asked)

    def _origins(self) -> Iterator[Origin]:
        for who, assumed in self.context.assumed.items():
            values = {("own", ""): self.chances.get(who), ("costs", ""): self.amounts.costs.get(who)}
            values |= {("impact", name): one.impact for one in self.inputs.get(who, ()) for name in one.sources}
            values |= {("shares", name): s for one in self.inputs.get(who, ()) for name, s in one.shares.items()}
            values |= {(f.key, ""): self.further.get(who, {}).get(f.name) for f in FURTHER.values()}
            for origin in sorted(assumed, key=lambda origin: not origin.is_assumed):
                of = self.names.get(origin.of, "")
                if not of or (origin.key, of) in values:  # A maker's link may have given way to its material's.
                    yield replace(origin, owner=self.names[who], of=of, value=values.get((origin.key, of)))

    def _notes(self, chain: SupplyChain) -> tuple[Message, ...]:
        context = self.context
        notes: list[str | Message] = [note for table in self.selection.all for note in table.listing.notes()]
        notes += [*context.notes, *self.cells.notes(), *filter(None, [self.dropped])]
        inputs = [name for key in self.inputs for name in self.needs.input_names(key)]
        kept = [" ".join(name.split()) for name in (*self.names.values(), *inputs, *self.place_of.values())]
        notes += spacing.merged_on_reading((table.listing for table in self.selection.tables), kept)
        if merged := [entry for entry in context.choices.reading.same if ("same", entry) in context.choices.used]:
            notes.append(f"Read as one, under the first spelling: {listing(list(map(quoted, merged)), MOST_NAMED)}.")
        if any(participant.confidence == GUESSED for participant in chain.participants):
            owners = [origin.owner for origin in chain.origins if origin.is_assumed]
            whom = listing(list(dict.fromkeys(owners)), MOST_NAMED)
            notes.append(
                Message(
                    f"The model has {counted(len(owners), 'assumed figure')}. This concerns {whom}.",
                    kind="assumed figures",
                )
            )
        return as_messages(dict.fromkeys(notes))


def _unlinked(linking: Sequence[Row], of_firms: Sequence[Row]) -> list[str]:
    linked = {folded(row.text(name)) for row in linking if row.value(CUSTOMER) for name in (WHO, CUSTOMER)}
    names = (row.text(WHO) for row in (*of_firms, *linking) if not row.value(DAILY_LOSS))
    return [name for name in names if name and folded(name) not in linked and not is_remark(name)]


def _name_inputs(links: Sequence[Row], context: Context) -> None:
    """An input can be given by a code that a table of names explains."""
    codes = {folded(row.text(INPUT)) for row in links} & context.aliases.keys() if context.timed else set()
    for code in codes - {folded(row.text(name)) for row in links for name in (WHO, CUSTOMER)} if codes else ():
        context.choices.kept.setdefault(code, (context.aliases[code], ""))


def input_labels(rule: Rule) -> list[str]:
    """A label for each input. Labels must differ, or inputs would merge. Only a lone supplier may have none.

    Any other input with no name of its own goes by its first supplier.
    """
    names = Counter(plain(needed.name) for needed in rule.inputs)
    uses = Counter(source for needed in rule.inputs for source in needed.sources)
    labels, taken = [], set(names)
    for needed in rule.inputs:
        is_named = bool(plain(needed.name))
        if (names[plain(needed.name)] if is_named else sum(uses[source] for source in needed.sources)) == 1:
            labels.append(needed.name)
        else:
            labels.append(
                unused(f"{needed.name.strip()} from {needed.sources[0]}" if is_named else needed.sources[0], taken)
            )
            taken.add(plain(labels[-1]))
    return labels
