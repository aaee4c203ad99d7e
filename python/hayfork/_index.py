"""The suffix index."""

from __future__ import annotations

import mmap
import os
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from . import _native
from ._files import Path, naming, replacing

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer


class Place(NamedTuple):
    source: str
    offset: int


class Repeat(NamedTuple):
    length: int
    occurrences: int
    places: list[Place]  # all, or of more than 32 the first two


def contents(file: BinaryIO) -> ReadableBuffer:
    if os.fstat(file.fileno()).st_size == 0:
        return file.read()
    return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


class SuffixIndex:
    """An index from `build`, or from `hayfork-index build --kind suffix`.

    Lengths and offsets count bytes, and a str is taken as UTF-8. No occurrence spans two sources.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._names: dict[int, str] = {}
        with open(path, "rb") as file, naming(path):
            self._handle = _native.open_index(contents(file))

    @classmethod
    def build(cls, path: Path, sources: Mapping[str, str | ReadableBuffer] | Iterable[Path],
              memory: int = 0, threads: int = 0) -> SuffixIndex:
        """Indexes texts by name, or files byte for byte. 0 means 2 GiB, and a thread a core."""
        if isinstance(sources, (str, os.PathLike)):
            sources = [sources]
        with replacing(path) as index:
            builder = _native.new_builder(index.fileno(), threads or len(os.sched_getaffinity(0)),
                                          memory)
            for name in sorted(set(map(os.fsencode, sources))):
                if isinstance(sources, Mapping):
                    _native.add_source(builder, name, sources[os.fsdecode(name)])
                else:
                    with open(name, "rb") as file:
                        _native.add_source(builder, name, contents(file))
            _native.finish_index(builder)
        return cls(path)

    def _place(self, source: int, offset: int) -> Place:
        if source not in self._names:
            self._names[source] = _native.source_name(self._handle, source)
        return Place(self._names[source], offset)

    def count(self, pattern: str | ReadableBuffer) -> int:
        with naming(self._path):
            return _native.index_count(self._handle, pattern)

    def locate(self, pattern: str | ReadableBuffer) -> list[Place]:
        with naming(self._path):
            return [self._place(source, offset)
                    for offset, _, source in _native.locate(self._handle, pattern)]

    def longest(self, query: str | ReadableBuffer) -> tuple[int, Place] | None:
        """The length and first place of the longest prefix of the query that occurs."""
        with naming(self._path):
            length, source, offset = _native.longest(self._handle, query)
            return (length, self._place(source, offset)) if length else None

    def repeats(self, min_length: int, memory: int = 0) -> list[Repeat]:
        """Repeated passages, longest first. A `memory` of 0 is no limit."""
        with naming(self._path):
            answers = iter(_native.repeats(self._handle, max(min_length, 0), memory))
            return [Repeat(length, occurrences, [self._place(source, offset)
                                                 for offset, _, source in islice(answers, listed)])
                    for length, occurrences, listed in answers]

    def verify(self) -> None:
        """Checks every byte, and raises ValueError if one is damaged."""
        with naming(self._path):
            _native.verify(self._handle)
