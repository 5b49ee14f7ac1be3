"""Why this plan, and whether it stays good if the figures are off."""

from collections.abc import Callable

from scm.analysis.answer import Answer
from scm.ui.tab.session import session
from scm.ui.views import business_case, conditions, findings, other_plans, solving, uncertainty

chain, constraints = session().chain, session().view.constraints

conditions.banner()
answer = solving.answer_under_slider(constraints)
findings.main(answer)

has_choices = len(answer.frontier.points) > 1
QUESTIONS: dict[str, list[tuple[Callable[[Answer], None], object]]] = {
    "Where is the chain weak?": [(findings.causes, True)],
    "Why this plan?": [
        (findings.measures, chain.measures),
        (other_plans.funding, has_choices),
        (other_plans.runners_up, has_choices),
    ],
    "Is it worth the money?": [(business_case.show, chain.objective.in_money and has_choices)],
    "Would the plan hold?": [(findings.figures, True), (uncertainty.show, True)],
}
shown = {title: found for title, parts in QUESTIONS.items() if (found := [show for show, applies in parts if applies])}
for tab, sections in zip(findings.topics(list(shown)), shown.values(), strict=True):
    with tab:
        for show in sections if tab.open else ():
            show(answer)
