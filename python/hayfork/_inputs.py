"""Paths and file objects, as the inputs of a search."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, Protocol

from ._paths import Path


class Readable(Protocol):
    def read(self, size: int, /) -> bytes | str: ...


Sources = Path | Readable | Iterable[Path | Readable]


class Input(NamedTuple):
    name: str
    read: Callable[[int, int], bytes] | None = None  # takes a size and an offset; None for a path
    is_live: bool = False  # a read may wait for data that does not exist yet
    size: int | None = None  # if it is read by position; otherwise the offset means nothing


class FileObject:
    """Reads a file object from where it stands, as bytes."""

    def __init__(self, file: Any, name: str, encoding: str | None) -> None:
        self.name, self.encoding, self.rest = name, encoding, b""
        try:
            self.is_live = not file.seekable() and file.fileno() >= 0
        except (AttributeError, OSError):
            self.is_live = False
        # On a pipe, `read` would wait for all that is asked for.
        self.read_some = file.read
        if self.is_live:
            self.read_some = getattr(file, "readline" if hasattr(file, "encoding") else "read1",
                                     file.read)

    def read(self, size: int, offset: int) -> bytes:
        if not self.rest:
            piece = self.read_some(size)
            if piece is None:
                raise ValueError(f"{self.name}: a file that does not block cannot be searched")
            if isinstance(piece, str) and self.encoding:
                raise ValueError(f"{self.name}: it has been decoded already; open it in binary "
                                 "mode, or leave out the encoding")
            self.rest = encoded(piece) if isinstance(piece, str) else piece
        taken, self.rest = self.rest[:size], self.rest[size:]
        return taken


def encoded(text: str) -> bytes:
    try:
        return text.encode("utf-8", "surrogateescape")
    except UnicodeEncodeError:
        return text.encode("utf-8", "surrogatepass")


def _is_file_object(source: object) -> bool:
    return hasattr(source, "read") and not isinstance(source, (str, bytes))


def inputs_for(sources: Any, encoding: str | None) -> list[Input]:
    """A file object gets a name that no other input has."""
    is_one = isinstance(sources, (str, bytes, os.PathLike)) or _is_file_object(sources)
    listed = [sources] if is_one else list(sources)
    names = {os.fsdecode(source) for source in listed if not _is_file_object(source)}
    inputs = []
    for index, source in enumerate(listed):
        if not _is_file_object(source):
            inputs.append(Input(os.fsdecode(source)))
            continue
        own = getattr(source, "name", None) or getattr(source, "path", None)
        name = os.fsdecode(own) if isinstance(own, (str, bytes, os.PathLike)) else ""
        if not name or name in names:
            name = f"{name} <file {index}>".lstrip()
        names.add(name)
        file = FileObject(source, name, encoding)
        inputs.append(Input(name, file.read, file.is_live))
    return inputs
