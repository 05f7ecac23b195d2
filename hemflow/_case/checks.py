"""Checks of a case's numbers, which work on one case or on the arrays of a sweep."""

from collections.abc import Callable
from typing import Any

from hemflow._errors import InputError


class Checks:
    """Refuses a single case at once, and marks the points of an array that fail."""

    def __init__(self) -> None:
        self.valid: Any = True

    def require(self, holds: Any, message: Callable[[], str]) -> None:
        if not holds:
            raise InputError(message())


class MarkingChecks(Checks):
    def require(self, holds: Any, message: Callable[[], str]) -> None:
        self.valid = self.valid & holds
