"""Paths: writing to one in one step, and naming it in errors."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator

from . import _native

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]


def named(path: Path, error: ValueError) -> ValueError:
    """Puts the file's name before what is wrong with it."""
    return ValueError(f"{os.fsdecode(path)}: {error}")


@contextlib.contextmanager
def new_file(path: Path) -> Iterator[_native.Handle]:
    """A file that takes the old one's place only if the block ends well."""
    try:
        file = _native.begin_file(os.fsencode(path))
        try:
            yield file
        except BaseException:
            _native.end_file(file, False)
            raise
        _native.end_file(file, True)
    except OSError as error:
        if error.errno and error.filename is None:
            error.filename = os.fspath(path)
        raise
