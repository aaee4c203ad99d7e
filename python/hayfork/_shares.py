"""The work that a cluster does: listing files, cutting them into shares, and searching those.

Nothing here knows of Dask. include/hayfork/share.h explains shares and their edges.
"""

from __future__ import annotations

import contextlib
import errno
import glob
import os
import stat
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from . import _native
from ._inputs import Input
from ._matcher import Matcher
from ._native import Line
from ._notices import Notice
from ._options import Plan, SearchOptions, make_plan
from ._remote import RemoteFile, Storage
from ._running import Run, unpacked_lines

END = 2 ** 64 - 1


class StoredFile(NamedTuple):
    name: str
    size: int | None
    is_named: bool  # it was not found in a folder or by a glob
    remote: tuple[str, str] | None = None  # the URL that was given, and its own path there
    has_ranges: bool = True
    can_be_split: bool = False
    stays_closed: bool = False


class Share(NamedTuple):
    file: StoredFile
    start: int = 0
    end: int = END

    @property
    def size(self) -> int:
        return min(self.end, self.file.size or 0) - self.start


class Found(NamedTuple):
    """What a share has given. Its offsets and line numbers count from its own start."""

    events: list[_native.Event]
    tally: dict[int, int]
    notices: list[Notice]
    summary: _native.Summary


class Position(NamedTuple):
    """How far the earlier shares of a file have come."""

    edge: _native.Edge = (0, 0)
    offset: int = 0
    lines: int = 0


class Settled(NamedTuple):
    found: Found | None  # None if an earlier share has covered this one
    start: Position
    end: Position


def settle(share: Share, found: Found, start: Position,
           search_again: Callable[[_native.Edge], Found]) -> Settled:
    """Checks the guess that the share has made. Only then do its errors count."""
    if start.edge[0] >= share.end:
        return Settled(None, start, start)
    if found.summary[0] != start.edge:
        found = search_again(start.edge)
    for notice in found.notices:
        notice.report()
    _, edge, text_size, line_count = found.summary
    return Settled(found, start, Position(edge, start.offset + text_size, start.lines + line_count))


def lines_of(settled: Settled, raw: bool) -> Iterator[Line]:
    for event in settled.found.events if settled.found else ():
        for lines in unpacked_lines(event[2], event[1], raw, *settled.start[1:]):
            yield from lines


def _local_files(path: str) -> Iterator[StoredFile]:
    is_glob = not os.path.lexists(path) and glob.escape(path) != path
    paths = sorted(glob.glob(path, recursive=True)) if is_glob else [path]
    if not paths:
        raise FileNotFoundError(errno.ENOENT, "No file matches", path)
    for each in paths:
        if not stat.S_ISREG(mode := os.stat(each).st_mode) and not stat.S_ISDIR(mode):
            raise ValueError(f"{each}: not a regular file")
    plan = make_plan(Matcher([]), _native.WANT_NAMES, {"archives": False})
    for name in dict.fromkeys(event[1] for event in Run(plan, list(map(Input, paths)),
                                                        Notice.report)):
        yield StoredFile(name, os.stat(name).st_size, name == path)


class Job:
    """All that the tasks of one search have in common, but for the matcher, which may be large."""

    def __init__(self, wanted: int, options: SearchOptions, archives: bool | None,
                 storage_options: Mapping[str, Any], range_size: int) -> None:
        self.wanted, self.options, self.archives = wanted, options, archives
        self.storage_options, self.range_size = storage_options, range_size

    def plan(self, matcher: Matcher, wanted: int, stays_closed: bool = False) -> Plan:
        options = self.options.copy()
        options.update({"threads": 1, "binary": "text"})
        if self.archives is not None or stays_closed:
            options["archives"] = bool(self.archives)
        return make_plan(matcher, wanted, options, None if self.wanted == _native.WANT_LINES
                         else matcher._unit)

    def list_files(self, path: str) -> list[StoredFile]:
        if "://" not in path or os.path.lexists(path):
            return list(_local_files(path))
        storage = Storage(path, self.storage_options)
        return [StoredFile(storage.url_of(inner), size, inner == storage.root, (path, inner))
                for inner, size in storage.files().items()]

    @contextlib.contextmanager
    def _open(self, file: StoredFile, end: int = END) -> Iterator[Input]:
        if not file.remote:
            yield Input(file.name)
            return
        url, path = file.remote
        with RemoteFile(Storage(url, self.storage_options), path, file.size, end) as remote:
            yield (Input(file.name, remote.read_at, size=file.size) if file.has_ranges
                   else Input(file.name, remote.read))

    def needs_look(self, file: StoredFile) -> bool:
        return not file.is_named and (file.size is None or file.size > self.range_size)

    def look_at(self, matcher: Matcher, file: StoredFile) -> StoredFile:
        """Learns whether the file can be split, and whether it is to be opened as an archive."""
        if file.remote:
            storage, path = Storage(file.remote[0], self.storage_options), file.remote[1]
            size = storage.size(path) if file.size is None else file.size
            file = file._replace(size=size,
                                 has_ranges=size is not None and storage.has_ranges(path, size))
        # A tar that is named is searched as the text that it is, unless the caller says otherwise.
        may_stay_closed = file.is_named and self.archives is None and not file.remote
        if not file.has_ranges or not (may_stay_closed or (file.size or 0) > self.range_size):
            return file
        searcher = matcher._with_overlaps() if self.wanted == _native.WANT_TALLY else matcher
        plan = self.plan(searcher, _native.WANT_LAYOUT, file.stays_closed)
        with self._open(file) as opened:
            can_be_split, is_plain_archive = Run(plan, [opened], Notice.report).finish()[2]
        if is_plain_archive and may_stay_closed and not file.stays_closed:
            return self.look_at(matcher, file._replace(stays_closed=True))
        return file._replace(can_be_split=can_be_split)

    def shares_of(self, file: StoredFile) -> list[Share]:
        starts = range(0, file.size if file.can_be_split and file.size else 1, self.range_size)
        return [Share(file, start, end) for start, end in zip(starts, [*starts[1:], END])]

    def search(self, matcher: Matcher, share: Share,
               known_first: _native.Edge | None = None) -> Found:
        is_whole = (share.start, share.end) == (0, END)
        notices: list[Notice] = []
        with self._open(share.file, share.end) as opened:
            run = Run(self.plan(matcher, self.wanted, share.file.stays_closed), [opened],
                      notices.append, None if is_whole else (share.start, share.end, known_first))
            events = list(run)
        return Found(events, run.outcome[0], notices, run.outcome[1])
