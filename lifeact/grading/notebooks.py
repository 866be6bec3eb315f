"""Write a problem set as a notebook, for the book or as a handout.

``python -m lifeact.grading.notebooks [SET ...]`` rewrites the notebooks in ``exercises/``.
"""

from __future__ import annotations

import inspect
import json
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import nbformat
import sympy as sp
from nbformat import v4

from . import loader
from .bank import ProblemSet
from .questions import Choice, Expression, Function, Number, Question

#: The version of what the grader reads from a notebook: see the lecturer's manual.
FORMAT = 1

IMPORTS = """\
import math

import numpy as np
import sympy as sp

import lifeact as la
from lifeact.grading import start"""

HOW_TO = """\
Put your student ID between the quotation marks below and run the first two code cells: you get numbers of \
your own, the same each time. For each question, replace the `...` with your answer, or with \
code that computes it, and run the cell to have it marked. Try as often as you like. \
`sheet.hint(3)` gives the next hint for question 3, at no cost."""


def setup_code(chapter: int, student: str = "", code: str = "") -> str:
    student, code = (json.dumps(text, ensure_ascii=False) for text in (student, code))
    return f"STUDENT_ID = {student}\nCOURSE_CODE = {code}\nsheet = start({chapter}, STUDENT_ID, COURSE_CODE)"


def given_code(question: Question) -> str:
    names = ", ".join(question.given())
    return names and f"{names} = sheet.given({question.number})"


def check_code(question: Question) -> str:
    return f"sheet.check({question.number}, {question.variable})"


def solution_code(question: Question) -> str:
    """The model answer, as code that runs in the notebook."""
    if isinstance(question, Choice):
        return f'{question.variable} = "{question.solution}"'
    source = inspect.getsource(question.solution)
    source = source[source.index(f"\ndef {question.name}(") + 1 :].rstrip()
    if isinstance(question, Function):
        return f"{source}\n\n\n{question.variable} = {question.name}"
    return f"{source}\n\n\n{question.variable} = {question.name}({', '.join(question.given())})"


def notebook(problem_set: ProblemSet, code: str = "", *, book: bool = False) -> Any:
    """The set as a notebook. Only the book's has worked solutions and links to other pages."""
    number, cells = problem_set.chapter, []

    def add(kind: str, name: str, source: str, *tags: str) -> None:
        cell = (v4.new_code_cell if kind == "code" else v4.new_markdown_cell)(source, id=name)
        if tags and book:
            cell.metadata["tags"] = list(tags)
        cells.append(cell)

    chapter = (
        f"[chapter {number}](../chapters/{problem_set.page}.ipynb)" if book else f"chapter {number}"
    )
    opening = (
        f"# Problem set {number}: {problem_set.title}\n\n{inspect.cleandoc(problem_set.introduction)}\n\n"
        f"These {len(problem_set.questions)} questions go with {chapter} and are worth {problem_set.points} points. {HOW_TO}"
    )
    add("markdown", "title", opening)
    add("code", "imports", IMPORTS, "hide-input")
    add("code", "student", setup_code(number, code=code))
    for question in problem_set.questions:
        k = question.number
        add("markdown", f"text-{k}", _statement(question))
        if question.given():
            add("code", f"given-{k}", given_code(question))
        add("code", f"answer-{k}", _blank(question) + check_code(question), "remove-output")
        if book:
            add("markdown", f"solution-{k}", _solution(question))
    add(
        "markdown",
        "closing",
        "## Your score\n\nBefore you hand in, restart the kernel and run all cells, as the grader will. Then save.",
    )
    add("code", "score", "sheet.score()", "remove-output")
    metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
        "lifeact": {"format": FORMAT, "set": number},
    }
    return v4.new_notebook(cells=cells, metadata=nbformat.from_dict(metadata))


def handout(folder: Path, code: str = "", sets: Iterable[int] = ()) -> list[Path]:
    """Write sets for students. A file that is there and differs is never overwritten."""
    chosen = [loader.load(number) for number in sets or loader.available()]
    texts = {folder / f"{each.page}.ipynb": _text(notebook(each, code)) for each in chosen}
    for path, text in texts.items():
        if path.exists() and path.read_bytes() != text:
            raise ValueError(
                f"{path} exists and may hold somebody's work; choose another folder. Nothing was written."
            )
    folder.mkdir(parents=True, exist_ok=True)
    for path, text in texts.items():
        path.write_bytes(text)
    return list(texts)


def _text(document: Any) -> bytes:
    return f"{nbformat.writes(document)}\n".encode()


def _statement(question: Question) -> str:
    parts = [f"## {question.number}. {question.title}", question.text]
    if isinstance(question, Choice):
        parts.append(
            "\n".join(f"- **({letter})** {text}" for letter, text in question.options.items())
        )
    points = f"{question.points} point{'s' * (question.points != 1)}"
    return "\n\n".join([*parts, f"*{points}. {question.instruction}*"])


def _blank(question: Question) -> str:
    if isinstance(question, Function):
        return f"def {question.variable}({', '.join(question.inputs)}):\n    return ...\n\n\n"
    return f"{question.variable} = ...\n"


def _solution(question: Question) -> str:
    parts = [question.working]
    if isinstance(question, Choice):
        parts.insert(0, f"The answer is **({question.solution})**.")
    else:
        parts.append(f"```python\n{solution_code(question)}\n```")
    if isinstance(question, Number):
        value = float(f"{question.model(question.given()):.6g}")
        shown = re.sub(r"\.?0+$", "", f"{value:,.12f}" if abs(value) < 1000 else f"{value:,.2f}")
        parts.append(f"With the book's numbers the answer is **{shown}**.")
    elif isinstance(question, Expression):
        parts.append(f"$$\n{sp.latex(question.model(question.given()))}\n$$")
    return (
        "<details>\n<summary>Worked solution</summary>\n\n" + "\n\n".join(parts) + "\n\n</details>"
    )


if __name__ == "__main__":
    for each in map(loader.load, map(int, sys.argv[1:] or loader.available())):
        Path("exercises", f"{each.page}.ipynb").write_bytes(_text(notebook(each, book=True)))
