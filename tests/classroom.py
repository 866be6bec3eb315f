"""Handouts as students might fill them in."""

import os

import nbformat
from nbformat import v4

from lifeact.grading import loader, notebooks


def cell(notebook, name):
    return next(each for each in notebook.cells if each.id == name)


def solved(student, code="", number=4, answers=None):
    """A handout with the model solutions; ``answers`` puts other code in place of some."""
    problem_set = loader.load(number)
    notebook = notebooks.notebook(problem_set)
    cell(notebook, "student").source = notebooks.setup_code(number, student, code)
    for question in problem_set.questions:
        source = (answers or {}).get(question.number, notebooks.solution_code(question))
        cell(
            notebook, f"answer-{question.number}"
        ).source = f"{source}\n{notebooks.check_code(question)}"
    return notebook


def insert(notebook, before, *sources):
    at = notebook.cells.index(cell(notebook, before))
    notebook.cells[at:at] = [v4.new_code_cell(source) for source in sources]
    return notebook


def save(notebook, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


def with_files(most, command):
    """The command, in a process that may open only so many files and cannot ask for more."""
    return (
        ["sh", "-c", f'ulimit -n {most}; exec "$@"', "sh", *command]
        if os.name == "posix"
        else command
    )
