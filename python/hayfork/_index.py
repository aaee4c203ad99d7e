"""The suffix index and the FM-index."""

from __future__ import annotations

import os
import sys
import weakref
from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple, Self, TypeVar

from . import _native
from ._index_sources import add_files
from ._inputs import Sources
from ._paths import Path, named, new_file

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

Answer = TypeVar("Answer")


class Place(NamedTuple):
    """An offset in bytes, in the source of this name."""

    source: str
    offset: int


class Repeat(NamedTuple):
    """A passage that occurs more than once. Of more than 32 places, it lists the first two."""

    length: int
    occurrences: int
    places: list[Place]


class Span(NamedTuple):
    """The bytes of a query from `start` to `end`, and the first place where they occur."""

    start: int
    end: int
    place: Place


class _CorpusIndex:
    """An index from `build`, or from `hayfork-index build` with `--kind suffix` or `--kind fm`.

    Lengths and offsets count bytes, and a str is taken as UTF-8. No occurrence spans two sources.
    The file stays open until `close`, or the end of a `with` block.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._file = open(path, "rb", buffering=0)
        self._close_file = weakref.finalize(self, self._file.close)
        self._mapped: tuple[tuple[int, int], _native.Handle] | None = None
        self._ask(lambda index: None)

    @classmethod
    def build(cls, path: Path, sources: Mapping[str, str | ReadableBuffer] | Sources,
              memory: int = 0, threads: int = 0, *, raw: bool = False, encoding: str | None = None,
              fallback_encoding: str | None = None) -> Self:
        """Indexes texts by name, or files, folders and file objects as `hayfork.search` reads them.

        With `raw`, files are taken byte for byte. 0 means 2 GiB of memory, and a thread a core.
        """
        with new_file(path) as file:
            builder = _native.new_builder(file, issubclass(cls, FMIndex), threads, memory)
            try:
                if isinstance(sources, Mapping):
                    for name in sorted(sources, key=os.fsencode):
                        _native.add_source(builder, os.fsencode(name), sources[name])
                else:
                    add_files(builder, sources, {"raw": raw, "encoding": encoding,
                                                 "fallback_encoding": fallback_encoding},
                              os.path.realpath(os.fsdecode(path)))
                _native.finish_index(builder)
            finally:
                del builder  # its threads must end before the file is closed
        return cls(path)

    def close(self) -> None:
        """Lets go of the file. Any further query raises ValueError."""
        self._close_file()
        self._mapped = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _stamp(self) -> tuple[int, int]:
        if self._file.closed:
            raise ValueError("the index is closed")
        status = os.fstat(self._file.fileno())
        return status.st_size, status.st_mtime_ns

    def _map(self) -> _native.Handle:
        """The library checks each page only once, so a file that has changed is opened anew."""
        while True:
            stamp, mapped = self._stamp(), self._mapped
            if mapped and mapped[0] == stamp and not _native.has_lost_pages(mapped[1]):
                return mapped[1]
            try:
                mapped = self._mapped = stamp, _native.open_index(self._file.fileno(), stamp[0])
                return mapped[1]
            except ValueError:
                if self._stamp()[0] == stamp[0]:  # or else an update has ended meanwhile
                    raise

    def _ask(self, question: Callable[..., Answer], *arguments: object) -> Answer:
        try:
            index = self._map()
            try:
                return question(index, *arguments)
            finally:
                if _native.has_lost_pages(index) or self._stamp()[0] < _native.index_size(index):
                    raise ValueError("cut short while it was being read")
        except ValueError as error:
            raise named(self._path, error) from None

    def count(self, pattern: str | ReadableBuffer) -> int:
        """How often the pattern occurs, overlaps included."""
        return self._ask(_native.index_count, pattern)

    def count_each(self, patterns: Iterable[str | ReadableBuffer]) -> list[int]:
        """A count for each pattern. It is faster than a call of `count` for each."""
        if isinstance(patterns, (str, bytes, bytearray, memoryview)):
            raise TypeError("count_each takes a list of patterns; use count for one")
        return self._ask(_native.index_count_each, tuple(patterns))

    def locate(self, pattern: str | ReadableBuffer) -> list[Place]:
        """Where the pattern occurs, in order."""
        return self._ask(_locate, pattern)

    def longest(self, query: str | ReadableBuffer) -> tuple[int, Place] | None:
        """The length and first place of the longest prefix of the query that occurs."""
        return self._ask(_longest, query)

    def spans(self, query: str | ReadableBuffer, min_length: int) -> list[Span]:
        """The passages of the query that occur, and would not if longer at either end."""
        return self._ask(_spans, query, min(max(min_length, 1), sys.maxsize))

    def read(self, source: str, start: int = 0, end: int | None = None) -> bytes:
        """The source's text from `start` to `end`, as far as it has any there."""
        return self._ask(_read, source, start, end)

    def repeats(self, min_length: int, memory: int = 0) -> list[Repeat]:
        """Repeated passages, longest first. A `memory` of 0 is no limit."""
        return self._ask(_repeats, max(min_length, 0), memory)

    def verify(self) -> None:
        """Checks every byte, and raises ValueError if one is damaged."""
        self._ask(_native.verify)


class SuffixIndex(_CorpusIndex):
    """A corpus index that is 5.4 times the size of its text, and the faster to ask."""


class FMIndex(_CorpusIndex):
    """A corpus index that is about half the size of its text."""


class _SourceNames(dict[int, str]):
    def __init__(self, index: _native.Handle) -> None:
        self.index = index

    def __missing__(self, source: int) -> str:
        return self.setdefault(source, _native.source_name(self.index, source))


def _locate(index: _native.Handle, pattern: str | ReadableBuffer) -> list[Place]:
    names = _SourceNames(index)
    return [Place(names[source], offset) for offset, _, source in _native.locate(index, pattern)]


def _longest(index: _native.Handle, query: str | ReadableBuffer) -> tuple[int, Place] | None:
    length, source, offset = _native.longest(index, query)
    return (length, Place(_native.source_name(index, source), offset)) if length else None


def _spans(index: _native.Handle, query: str | ReadableBuffer, min_length: int) -> list[Span]:
    names, answers = _SourceNames(index), iter(_native.passages(index, min_length, query))
    return [Span(start, end, Place(names[source], offset))
            for (start, end, _), (offset, _, source) in zip(answers, answers)]


def _read(index: _native.Handle, source: str, start: int, end: int | None) -> bytes:
    found = _native.find_source(index, os.fsencode(source))
    if not found:
        raise KeyError(source)
    number, size = found
    start = min(max(start, 0), size)
    end = size if end is None else min(max(end, start), size)
    return _native.read_source(index, number, start, end - start)


def _repeats(index: _native.Handle, min_length: int, memory: int) -> list[Repeat]:
    names, answers = _SourceNames(index), iter(_native.repeats(index, min_length, memory))
    return [Repeat(length, occurrences,
                   [Place(names[source], offset) for offset, _, source in islice(answers, listed)])
            for length, occurrences, listed in answers]
