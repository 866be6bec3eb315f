"""The student's side: own numbers, instant marks and hints, in a notebook."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from html import escape
from typing import Any

from IPython.display import display

from . import loader
from .draws import normal
from .questions import Number, Question

COLOURS = {"right": "#009E73", "wrong": "#D55E00"}


def start(number: int, student_id: object = "", course_code: object = "") -> Worksheet:
    """Open a problem set. With no ID, the numbers are those printed in the book."""
    return Worksheet(number, "" if student_id is None else str(student_id), str(course_code))


class Worksheet:
    """One student's copy of one problem set."""

    def __init__(self, number: int, student: str, code: str) -> None:
        self._set, self._student, self._code = loader.load(number), student, code
        self._earned: dict[int, int] = {}
        self._hints: Counter[int] = Counter()

    def given(self, number: int) -> Any:
        """Show and return a question's numbers or symbols."""
        question = self._question(number)
        given = question.given(self._student, self._code)
        if isinstance(question, Number):
            whose = "Your" if normal(self._student) else "The book's"
            _say(
                f"{whose} numbers: "
                + ", ".join(f"{name} = {value!r}" for name, value in given.items())
            )
        values = tuple(given.values())
        return values[0] if len(values) == 1 else values

    def check(self, number: int, answer: Any = None) -> None:
        """Mark an answer, and show the score so far."""
        question = self._question(number)
        verdict = question.judge(
            question.respond(answer), question.given(self._student, self._code)
        )
        self._earned[number] = earned = question.points * (verdict.status == "right")
        _say(
            f"{verdict.message} Points: {earned} of {question.points}. {self._total()}",
            verdict.status,
        )

    def hint(self, number: int) -> None:
        """Show a question's next hint. Hints cost no points."""
        hints = self._question(number).hints
        k = self._hints[number] % len(hints)
        self._hints[number] += 1
        _say(f"Hint {k + 1} of {len(hints)}: {hints[k]}")

    def score(self) -> None:
        """Show the score so far, and the questions still to get right."""
        left = [
            str(question.number)
            for question in self._set.questions
            if not self._earned.get(question.number)
        ]
        _say(f"{self._total()} " + (f"Still to do: {', '.join(left)}." if left else "All done."))

    def _total(self) -> str:
        return f"Score so far: {sum(self._earned.values())} of {self._set.points}."

    def _question(self, number: int) -> Question:
        count = len(self._set.questions)
        if type(number) is not int or not 1 <= number <= count:
            raise ValueError(
                f"There is no question {number!r}; this set has questions 1 to {count}."
            )
        return self._set.questions[number - 1]


@dataclass(repr=False)
class Message:
    """A line with a coloured edge in a notebook, and plain text in a script."""

    text: str
    status: str = ""

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        edge = f"border-left:4px solid {COLOURS.get(self.status, '#767778')}"
        return f'<div style="{edge};padding:0.3em 0.7em">{escape(self.text)}</div>'


def _say(text: str, status: str = "") -> None:
    display(Message(text, status))
