"""The library's errors and messages, as Python's exceptions, warnings and log records."""
import logging
import re
import sys
import warnings
from typing import Type

from libsiac._structs import SEVERITIES, STATUSES


class Error(Exception):
    """There is no result. The text names the cause and the remedy."""


class InputError(Error, ValueError):
    """The data or the options are wrong, or of a kind that cannot be filtered."""


class OutOfMemory(Error, MemoryError):
    """The result, or the work towards it, does not fit in memory."""


class ResultWarning(UserWarning):
    """There is a result, but it is likely wrong. `code` is a siac_message_code, or else 0."""

    code = 0


# The library's terms that are not the names of keywords here. Operations read well as they are.
_TERMS = {"type": "output_precision", "arrays": "values", "velocity": "the field's data",
          "interfaces": "interfaces_x, interfaces_y or interfaces_z",
          **{f"interfaces[{axis}]": f"interfaces_{letter}" for axis, letter in enumerate("xyz")}}

_ERRORS = {"Error Argument": InputError, "Error Unsupported": InputError, "Error Data": InputError,
           "Error Memory": OutOfMemory}


def in_python_terms(text: bytes) -> str:
    return re.sub("`([^`]*)`", lambda term: _TERMS.get(term[1], term[1]),
                  text.decode(errors="replace"))


def error_type(status: int) -> Type[Error]:
    return _ERRORS.get(STATUSES[status], Error) if status < len(STATUSES) else Error


def error_of(status: int, text: bytes) -> Error:
    return error_type(status)(in_python_terms(text))


def warn(text: str, code: int = 0) -> None:
    """Warns from the user's line: the nearest one outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and (frame.f_globals.get("__package__") == __package__
                            or frame.f_globals.get("__name__") == "contextlib"):
        frame, level = frame.f_back, level + 1
    warning = ResultWarning(text)
    warning.code = code
    warnings.warn(warning, stacklevel=level)


def say(severity: int, code: int, text: bytes) -> None:
    if severity >= SEVERITIES.index("Warning"):
        warn(in_python_terms(text), code)
    else:
        level = logging.INFO if SEVERITIES[severity] == "Hint" else logging.DEBUG
        logging.getLogger("libsiac").log(level, "%s", in_python_terms(text))
