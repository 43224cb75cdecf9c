"""Diagnostics as Python's warnings."""

import inspect
import warnings
from itertools import takewhile


class JunctureWarning(UserWarning):
    """Something was assumed, left out or not measured."""


def warn(message: str) -> None:
    """Warn at the line that called into this package."""
    own = takewhile(lambda call: call.frame.f_globals.get("__package__") == __package__, inspect.stack(0))
    warnings.warn(message, JunctureWarning, stacklevel=len(list(own)) + 1)
