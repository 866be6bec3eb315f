"""Random draws from whatever a user gives as ``random_state``."""

from __future__ import annotations

import numpy as np

from . import inputs
from .types import Array, Seed, Size


def generator(random_state: Seed) -> np.random.Generator | np.random.RandomState:
    """A source of random numbers, from a seed or either kind of NumPy generator."""
    if isinstance(random_state, np.random.RandomState):
        return random_state
    return np.random.default_rng(random_state)


def uniforms(size: Size, random_state: Seed) -> Array:
    """Uniform draws from :func:`generator`."""
    if size is not None:
        size = tuple(inputs.integer("size", count) for count in np.atleast_1d(size))
    return np.asarray(generator(random_state).random(size))
