"""What a student sees when checking an answer."""

import numpy as np
import pytest
import sympy as sp

from lifeact.grading import loader, start, worksheet

# The book's first question of set 4, by hand.
RIGHT = 20_000 * (0.03 / 1.05 + 0.97 * 0.05 / 1.05**2)


@pytest.fixture
def said(monkeypatch):
    lines = []
    monkeypatch.setattr(worksheet, "display", lines.append)
    return lambda html=False: lines[-1]._repr_html_() if html else repr(lines[-1])


@pytest.mark.parametrize(
    "number, answer, message",
    [
        (1, round(RIGHT), "Right. Points: 1 of 1. Score so far: 1 of 15."),
        (1, np.array([RIGHT]), "Right."),
        (1, sp.Float(RIGHT), "Right."),
        (1, RIGHT * 1.003, "carry more digits"),
        (1, RIGHT * 100, "per cent"),
        (1, RIGHT * 1.05, "start of the year of death"),
        (1, ..., "Unanswered."),
        (1, (1, 451), "Python reads 1,234 as two"),
        (1, "1451", "not text"),
        (1, float("nan"), "not a finite number"),
        (2, " (C) ", "Right."),
        (2, "z", "letters a, b, c, d"),
        (4, sp.Symbol("y"), "It holds y"),
        (4, "mu", "no quotation marks"),
        (5, lambda q, i, S: ..., "Unanswered."),
        (5, lambda q, i, S: None, "end with return"),
        (5, lambda q, i, S: 1 / 0, "ZeroDivisionError"),
        (5, lambda q, i, S: S, "misses 12 of 12"),
    ],
)
def test_verdicts(said, number, answer, message):
    start(4).check(number, answer)
    assert message in said()


def test_any_equivalent_formula_passes(said):
    mu, delta, u, t = sp.symbols("mu delta u t")  # not the sheet's own symbols
    mean = mu / (mu + delta) / sp.exp((mu + delta) * u)
    second = sp.Integral(mu * sp.exp(-(mu + 2 * delta) * t), (t, u, sp.oo))
    start(4).check(4, second - sp.expand(mean**2))
    assert said().startswith("Right.")


def test_the_score_follows_the_latest_answers(said):
    sheet = start(4)
    for number, answer in [(1, RIGHT), (1, RIGHT), (2, "c"), (1, 5)]:
        sheet.check(number, answer)
    assert said().endswith("Score so far: 1 of 15.")


def test_hints_come_one_at_a_time(said):
    sheet = start(4)
    for k, hint in enumerate(loader.load(4).questions[0].hints, 1):
        sheet.hint(1)
        assert said() == f"Hint {k} of 2: {hint}"


def test_numbers_follow_the_id_and_the_code_but_not_their_spelling(said):
    def numbers(*who):
        return [start(4, *who).given(k) for k in (1, 3, 6, 7)]

    assert numbers()[0] == (20_000, 0.03, 0.05, 0.05)
    assert numbers("Їжак 7") == numbers(" і\u0308ЖАК  7 ") != numbers("Їжак 8")
    assert numbers(17) == numbers("17") != numbers("17", "2027")


def test_a_students_text_is_escaped(said):
    start(4).check(4, sp.Symbol("<b>"))
    assert "&lt;b&gt;" in said(html=True)
