"""What a request is about: a whole problem, or (in `theory`) a query to axioms that are loaded already."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable
from contextlib import AbstractContextManager, nullcontext

from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError
from dbd.logic.hints import TYPE_CHECKING, TypeAlias
from dbd.pipeline.request import Inputs, Request
from dbd.pipeline.result import Recorder, Result

if TYPE_CHECKING:
    from dbd.analysis.frames import Frames
    from dbd.analysis.question import Question
    from dbd.analysis.task import Task
    from dbd.pipeline.loading import Loaded

Asked: TypeAlias = "tuple[Question, Task, Iterable[Frames] | None]"
"""A question, the task whose axioms answer it, and the frames of that task if they are at hand."""


class Subject(ABC):
    """The stages call `load`, then the others. If they start over for lack of stack, they call `load` again."""

    name: str
    is_deep = False  # known to need a roomy thread

    @abstractmethod
    def load(self, request: Request, deadline: Deadline, recorder: Recorder) -> None:
        """Read the input, and report the warnings and assumptions."""

    @abstractmethod
    def task(self) -> Task: ...

    @abstractmethod
    def question(self) -> Asked | None:
        """What is to be answered, if anything."""

    def list_answers(self, status: str, limit: int | None, recorder: Recorder) -> None:
        from dbd.pipeline.answers.listing import list_answers

        list_answers(self.question(), status, limit, recorder)

    def questions(self) -> list[str]:
        """The names of the conjectures, if they can be taken one by one."""
        return []

    def pick(self, number: int) -> Task:
        """From now on it is about that one alone."""
        raise IndexError(number)

    def expects_answers(self) -> bool:
        """Whether the input itself calls for answers."""
        return False

    def look_up(self) -> str | None:
        """The status, if a plan that is kept gives it."""
        return None

    def recall(self, request: Request) -> Result | None:
        """The result of an equal request."""
        return None

    def remember(self, request: Request, result: Result) -> None:
        return None

    def reserved(self, deadline: Deadline) -> AbstractContextManager[object]:
        """Sole use of whatever requests share."""
        return nullcontext()

    def spoil(self) -> None:
        """The work was cut short at a point that it cannot go on from."""
        return


class WholeProblem(Subject):
    """With an `answer`, the conjecture is that those cells answer the question."""

    def __init__(self, inputs: Inputs, answer: tuple[str, ...] = ()) -> None:
        self._answer = answer
        name = "text" if inputs.text is not None else "stdin" if inputs.path == "-" else inputs.path
        name = os.path.basename(name.rstrip("/")).removesuffix(".p")
        self.name = "".join(character if character.isprintable() else "?" for character in name) or "unknown"
        self._inputs = inputs
        self._loaded: Loaded | None = None

    def load(self, request: Request, deadline: Deadline, recorder: Recorder) -> None:
        from dbd.pipeline.loading import Loaded  # in the worker, so that the limits already hold

        self._loaded = self._loaded or Loaded(self._inputs, deadline, recorder)
        self._problem = self._loaded.whole(deadline, recorder)
        if self._answer:
            from dbd.analysis.question import with_answer

            self._problem.conjectures = [with_answer(self._problem, self._answer)]
        self._wants_evidence, self._wants_answers = request.wants_evidence, request.wants_answers
        self._deadline, self._recorder = deadline, recorder

    def task(self) -> Task:
        from dbd.analysis.task import Task

        self._task = Task(self._problem, self._deadline, self._wants_evidence)
        assert self._loaded
        self._loaded.warn_of_questions(self._recorder, self._task.sentences)
        return self._task

    def questions(self) -> list[str]:
        names = [conjecture.name for conjecture in self._problem.conjectures]
        self._whole = self.task()
        for number, conjecture in enumerate(self._problem.conjectures):
            if conjecture.name in names[:number]:
                raise InputError(
                    conjecture.path or "<text>", conjecture.line, 0, f"two questions are named {conjecture.name}"
                )
        return names

    def pick(self, number: int) -> Task:
        conjecture = self._whole.problem.conjectures[number]
        self._task = self._whole.asking(conjecture.formula, self._wants_evidence)
        self._problem, self.name = self._task.problem, conjecture.name
        self._problem.conjectures = [conjecture]
        return self._task

    def expects_answers(self) -> bool:
        return any(conjecture.role == "question" for conjecture in self._problem.conjectures)

    def question(self) -> Asked | None:
        from dbd.analysis.question import question_of

        question = question_of(self._problem.conjectures, self._wants_answers)
        return (question, self._task, None) if question else None
