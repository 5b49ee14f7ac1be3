"""The open questions of an upload, all together. What is only proposed is marked as such until the analyst answers."""

import re
from collections.abc import Sequence
from html import escape

import streamlit as st

from scm.formats.lists.survey import TYPED, Question
from scm.text import listing, quoted
from scm.ui.views.importing.upload import Upload
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import tied

MOST_OFFERS = 12


def show(upload: Upload, questions: Sequence[Question]) -> None:
    needed = [question for question in questions if question.blocks]
    offers = [question for question in questions if not question.blocks]
    hazards = [question for question in offers if question.kind == "hazard"]
    offers = [question for question in offers if question.kind != "hazard"]
    for heading, group in (
        ("The file leaves these open. Confirm or change each answer that is marked", needed),
        ("Worth a look. Nothing changes unless you choose", offers[:MOST_OFFERS]),
    ):
        if group:
            say(heading, "strong")
        for question in group:
            ask(upload, question)
    if len(offers) > MOST_OFFERS:
        with st.expander(f"{len(offers) - MOST_OFFERS:,} more"):
            for question in offers[MOST_OFFERS:]:
                ask(upload, question)
    if hazards:
        with st.expander("Add a hazard for a place"):
            for question in hazards:
                ask(upload, question)


def unconfirmed(upload: Upload, questions: Sequence[Question]) -> list[Question]:
    """Those whose proposed answer the preview rests on."""
    return [q for q in questions if q.blocks and q.proposed and not upload.answers.get(q.key)]


def ask(upload: Upload, question: Question) -> None:
    key, proposed = f"answer-{upload.id}-{question.key}", bool(unconfirmed(upload, [question]))
    current = upload.answers.get(question.key, question.proposed if proposed or question.kind == "setting" else ())

    def answer(*words: str) -> None:
        # A list may be emptied on the way to another answer.
        if any(word.strip() for word in words) or question.takes == "several":
            upload.answers[question.key] = words
        else:
            upload.answers.pop(question.key, None)

    with st.container(gap="xxsmall", key=f"question-{list(upload.asked).index(question.key)}"):
        words, box = st.columns([3, 2], vertical_alignment="center")
        with words, st.container(gap=None):
            word = "Proposed" if question.options or question.kind == "fill" else "Our guess"
            mark = f' <span class="rp-proposed">{word}</span>' * proposed
            st.html(f'<p class="rp-text">{escape(question.on_page)}{mark}</p>')
            if question.kind == "pick":
                say("\n".join(detail.worded("page") for detail in question.details), "muted")
        # For screen readers. Streamlit would read marks in the names as Markdown.
        label = re.sub(r"[^\w ,.?%]", "", question.on_page)
        with box, st.container(gap="xxsmall"):
            if question.takes == "two chances":
                _hazard(upload, question, key)
            elif question.takes == "several":
                arguments = tied(key, list(current), lambda names: answer(*names), question.options)
                st.multiselect(label, label_visibility="collapsed", **arguments)
            elif question.options:
                words_for = _option_words(question)
                shown = next((text for text, word in words_for.items() if word == "".join(current)), None)
                arguments = tied(key, shown, lambda text: answer(words_for.get(text, "")), words_for)
                st.selectbox(label, label_visibility="collapsed", **arguments)
            else:
                hint = f"Such as {TYPED[question.takes][1]}"
                arguments = tied(key, "".join(current), answer)
                st.text_input(label, label_visibility="collapsed", placeholder=hint, autocomplete="off", **arguments)
            if question.options and question.proposed and not proposed and not current:
                offer = [text for text, word in _option_words(question).items() if word in question.proposed]
                say(f"If so, choose {listing(list(map(quoted, offer)))}.", "muted")
        if question.kind == "loop":
            _loop(question.options, current)
        notice(upload.wrong.get(question.key, ()), "error")


def _option_words(question: Question) -> dict[str, str]:
    """Each answer, under the words that the box shows for it. An offer starts with the one that changes nothing."""
    if question.kind == "same":
        return {"Keep them apart": ""} | {f"Merge as {option}": option for option in question.options}
    return ({} if question.blocks else {"Leave it as it is": ""}) | {option: option for option in question.options}


def _hazard(upload: Upload, question: Question, key: str) -> None:
    """Its two figures are the analyst's own, so the boxes start empty."""
    current = upload.answers.get(question.key, ("", ""))
    labels = ("Chance that it strikes", "Chance that a firm is hit")
    for index, (column, label, example) in enumerate(
        zip(st.columns(2), labels, question.proposed or ("5%", "50%"), strict=True)
    ):

        def answer(word: str, index: int = index) -> None:
            pair = list(upload.answers.get(question.key, ("", "")))
            pair[index] = word
            upload.answers[question.key] = tuple(pair)

        column.text_input(
            label,
            placeholder=f"Such as {example}",
            autocomplete="off",
            **tied(f"{key}-{index}", current[index], answer),
        )


def _loop(links: Sequence[str], dropped: Sequence[str]) -> None:
    steps = "".join(
        f"<li><del>{escape(link)}</del> dropped</li>" if link in dropped else f"<li>{escape(link)}</li>"
        for link in links
    )
    st.html(f'<ol class="rp-loop" aria-label="The loop">{steps}</ol>')
