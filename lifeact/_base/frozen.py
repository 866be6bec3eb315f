"""Keep the arrays inside a frozen value from being changed through a name outside it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from .types import Values

Class = TypeVar("Class", bound=type)


def locked(value: Values) -> Values:
    """Make an array of our own read-only."""
    if isinstance(value, np.ndarray):
        value.flags.writeable = False
    return value


def copied(value: Values) -> Values:
    """What to hand out: an array that the caller may change."""
    return value.copy() if isinstance(value, np.ndarray) else value


class Copied:
    """A field that gives a copy of its array each time. ``vars(owner)`` holds the original."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, owner: object, kind: object = None) -> Values:
        return self if owner is None else copied(vars(owner)[self.name])

    def __set__(self, owner: object, value: object) -> None:
        vars(owner)[self.name] = value


def copies(*names: str) -> Callable[[Class], Class]:
    """Make these fields of a dataclass :class:`Copied`, without giving them a default."""

    def decorate(kind: Class) -> Class:
        for name in names:
            setattr(kind, name, Copied(name))
        return kind

    return decorate
