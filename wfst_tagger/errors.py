"""The one error and the one warning that users see."""

import warnings
from os import PathLike


class TaggerError(ValueError):
    """Bad input or a bad request. The message names the cause, and the place if there is one."""


class Notice(UserWarning):
    """Something that the user should know, but that does not stop the work."""


def error_at(file: str | PathLike[str], line: int, cause: str) -> TaggerError:
    return TaggerError(f"{file}:{line}: {cause}")


def notify(message: str) -> None:
    warnings.warn(message, Notice, stacklevel=2)


def excerpt(text: str, length: int = 40) -> str:
    """`text` quoted for a message, and cut if it is long."""
    return repr(text if len(text) <= length else text[:length] + "…")
