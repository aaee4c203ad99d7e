"""The suffix index."""

from __future__ import annotations

import contextlib
import mmap
import os
import tempfile
import weakref
from collections import Counter
from collections.abc import Callable, Mapping
from itertools import islice
from typing import IO, TYPE_CHECKING, NamedTuple, Self, TypeVar

from . import _native
from ._inputs import Sources
from ._matcher import Matcher
from ._options import SearchOptions
from ._paths import Path, named, new_file
from ._running import run_for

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


def _spool_texts(sources: Sources, options: SearchOptions, spool: IO[bytes]) -> dict[str, slice]:
    """Writes each file's text to the spool. An inverted search for nothing selects every line."""
    reading = options.copy()
    reading.update({"invert": True, "binary": "text"})
    places, start = {}, 0
    times_seen: Counter[tuple[int, str]] = Counter()  # an archive may have a name twice
    run = run_for(Matcher([]), sources, _native.WANT_TEXT, reading)
    with contextlib.closing(iter(run)) as events:
        for event in events:
            spool.write(event.data)
            if event.is_end:
                times_seen[event.input, event.path] += 1
                number = times_seen[event.input, event.path]
                name = event.path if number == 1 else f"{event.path} ({number})"
                places[name] = slice(start, start := spool.tell())
    spool.write(b"\0")  # an empty file cannot be mapped
    spool.flush()
    return places


def _add_files(builder: _native.Handle, sources: Sources, options: SearchOptions,
               index_path: str) -> None:
    """An index takes sources in the order of their names, and archives have an order of their own.
    So the texts wait beside the index, which will be five times their size."""
    folder, own_name = os.path.split(index_path)
    with tempfile.TemporaryFile(dir=folder) as spool:
        places = _spool_texts(sources, options, spool)
        for name in [name for name in places if name.endswith(own_name)]:
            if os.path.realpath(name) == index_path:  # the old index lay among the files
                del places[name]
        with mmap.mmap(spool.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
            for name in sorted(places, key=os.fsencode):
                with memoryview(mapped)[places[name]] as text:
                    _native.add_source(builder, os.fsencode(name), text)


class SuffixIndex:
    """An index from `build`, or from `hayfork-index build --kind suffix`.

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
            builder = _native.new_builder(file, threads, memory)
            try:
                if isinstance(sources, Mapping):
                    for name in sorted(sources, key=os.fsencode):
                        _native.add_source(builder, os.fsencode(name), sources[name])
                else:
                    _add_files(builder, sources, {"raw": raw, "encoding": encoding,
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

    def _ask(self, question: Callable[..., Answer], *arguments: object) -> Answer:
        """The library checks each page only once, so a file that has changed is opened anew."""
        try:
            stamp, mapped = self._stamp(), self._mapped
            if not mapped or mapped[0] != stamp or _native.has_lost_pages(mapped[1]):
                mapped = self._mapped = stamp, _native.open_index(self._file.fileno(), stamp[0])
            try:
                return question(mapped[1], *arguments)
            finally:
                if _native.has_lost_pages(mapped[1]) or self._stamp()[0] < stamp[0]:
                    raise ValueError("cut short while it was being read")
        except ValueError as error:
            raise named(self._path, error) from None

    def count(self, pattern: str | ReadableBuffer) -> int:
        """How often the pattern occurs, overlaps included."""
        return self._ask(_native.index_count, pattern)

    def locate(self, pattern: str | ReadableBuffer) -> list[Place]:
        """Where the pattern occurs, in order."""
        return self._ask(_locate, pattern)

    def longest(self, query: str | ReadableBuffer) -> tuple[int, Place] | None:
        """The length and first place of the longest prefix of the query that occurs."""
        return self._ask(_longest, query)

    def repeats(self, min_length: int, memory: int = 0) -> list[Repeat]:
        """Repeated passages, longest first. A `memory` of 0 is no limit."""
        return self._ask(_repeats, max(min_length, 0), memory)

    def verify(self) -> None:
        """Checks every byte, and raises ValueError if one is damaged."""
        self._ask(_native.verify)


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


def _repeats(index: _native.Handle, min_length: int, memory: int) -> list[Repeat]:
    names, answers = _SourceNames(index), iter(_native.repeats(index, min_length, memory))
    return [Repeat(length, occurrences,
                   [Place(names[source], offset) for offset, _, source in islice(answers, listed)])
            for length, occurrences, listed in answers]
