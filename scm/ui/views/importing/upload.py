"""An upload and the choices made about it, and having it read."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

from streamlit.typing import UploadedFile

from scm.errors import InputError
from scm.formats.lists.survey import Question, Survey
from scm.formats.reading import Reading
from scm.messages import Message
from scm.model import Plan, SupplyChain
from scm.ui.work import page_side
from scm.ui.work.job_queue import Job
from scm.ui.work.upload_reader import Preview

READER = "scm.ui.work.upload_reader:stand_by"
AS_LISTED = Plan()
KEPT_PREVIEWS = 8


@dataclass
class Upload:
    """`chosen` holds the choices that answer no question, such as roles. `outdated` is the model to update, if any.

    A question that is answered is not asked again, so `asked` keeps it on the screen, where the answer can be changed.
    `as_before` are the keys of those whose proposals were accepted for the last list.
    `shown` is the latest preview, which stays up while the next is worked out.
    """

    id: str
    file: UploadedFile
    outdated: SupplyChain | None
    chosen: Reading
    further: Sequence[UploadedFile] = ()
    asked: dict[str, Question] = field(default_factory=dict)
    answers: dict[str, tuple[str, ...]] = field(default_factory=dict)
    wrong: dict[str, tuple[str, ...]] = field(default_factory=dict)
    as_before: set[str] = field(default_factory=set)
    shown: Preview | None = None
    is_being_read: bool = False
    jobs: dict[Hashable, Job[Preview]] = field(default_factory=dict)

    def reading(self) -> Reading:
        reading, self.wrong = self.chosen, {}
        for key, answer in self.answers.items():
            try:
                reading = self.asked[key].answered(reading, answer)
            except InputError as error:
                self.wrong[key] = error.problems
        return reading

    def questions(self, survey: Survey) -> list[Question]:
        """Each stays where it first stood."""
        now = {question.key: question for question in survey.questions}
        now |= {one.key: one for one in survey.settled if one.key in self.answers}
        self.asked = {key: old for key, old in self.asked.items() if key in self.answers or key in now} | now
        return [question for question in self.asked.values() if not (self.outdated and _adds_figures(question))]

    def give_role(self, column: str, role: str, unit: str = "") -> None:
        """Answers about columns become plain choices first, or they would overrule this later one."""
        for key in [key for key in self.answers if self.asked[key].kind == "column"]:
            self.chosen = self.asked[key].answered(self.chosen, self.answers.pop(key))
        self.chosen = self.chosen.with_role(column, role, unit)

    def read(self, reading: Reading, worst: Plan = AS_LISTED) -> Preview | None:
        """None while it is being read."""
        key = (self.id, *(file.file_id for file in self.further), reading, worst)
        job = self.jobs.pop(key, None)
        if not job or not job.done:
            further = [(file.name, file.getvalue()) for file in self.further]
            job = page_side.prompt(
                key, READER, self.file.getvalue(), self.file.name, reading, worst, further, self.outdated
            )
        self.jobs = dict([*self.jobs.items(), (key, job)][-KEPT_PREVIEWS:])
        if job.error:
            return Preview(Survey(problems=(Message(job.error),)))
        if (result := job.value) is None:
            page_side.progress(job, "upload", "Reading the file")
        return result


def _adds_figures(question: Question) -> bool:
    """An offer of hazards, costs or impacts, of which a model that is being updated has its own."""
    return question.kind in ("hazard", "default") and not question.blocks
