"""A file's bytes, or an error that says why not."""

import os
from pathlib import Path

from solver.errors import InputError
from solver.language import _

LARGEST_FILE = 20_000_000  # bytes

FilePath = str | os.PathLike[str]


def read_bytes(path: FilePath, limit: int = LARGEST_FILE) -> bytes:
    try:
        with Path(path).open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        message = _("cannot read '{path}': {reason}. Check the name and the folder")
        raise InputError(message.format(path=path, reason=error.strerror)) from None
    if len(content) > limit:
        message = _("'{path}' is over the limit of {limit} MB: is it the right file?")
        raise InputError(message.format(path=path, limit=limit // 1_000_000))
    if not content.strip():
        raise InputError(_("'{path}' is empty: choose another file", path=path))
    return content
