"""Settings shared by the unit tests, the docstring examples and the notebooks."""

import math

import numpy as np
import pytest
import sympy as sp
from hypothesis import HealthCheck, settings

import lifeact as la

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _names_in_examples(doctest_namespace):
    basis = la.Basis(la.load_table("ilt"), i=0.06)
    doctest_namespace.update(la=la, np=np, sp=sp, math=math, basis=basis)
