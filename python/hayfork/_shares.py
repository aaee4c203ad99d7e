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
from functools import partial
from typing import Any, NamedTuple

from . import _native
from ._inputs import Input
from ._matcher import Matcher
from ._native import Line
from ._notices import Notice, OnError
from ._options import Plan, SearchOptions, make_plan
from ._remote import RemoteFile, Storage
from ._running import Event, Outcome, Run, lines_in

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
    def is_whole(self) -> bool:
        return (self.start, self.end) == (0, END)

    @property
    def size(self) -> int:
        return min(self.end, self.file.size or 0) - self.start


class Found(NamedTuple):
    """What a share has given. Its offsets and line numbers count from its own start."""

    events: list[Event]
    notices: list[Notice]
    outcome: Outcome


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
           search_again: Callable[[_native.Edge], Found], on_error: OnError = "raise") -> Settled:
    """Checks the guess that the share has made. Only then do its errors count."""
    if start.edge[0] >= share.end:
        return Settled(None, start, start)
    if found.outcome.first_edge != start.edge:
        found = search_again(start.edge)
    for notice in found.notices:
        notice.report(on_error)
    outcome = found.outcome
    return Settled(found, start, Position(outcome.next_edge, start.offset + outcome.text_size,
                                          start.lines + outcome.line_count))


def lines_of(settled: Settled, raw: bool) -> Iterator[Line]:
    found, start, _ = settled
    return lines_in(found.events if found else (), raw, start.offset, start.lines)


def _local_files(path: str) -> Iterator[StoredFile]:
    is_glob = not os.path.lexists(path) and glob.escape(path) != path
    paths = [each for each in sorted(glob.glob(path, recursive=True))
             if os.path.isfile(each) or os.path.isdir(each)] if is_glob else [path]
    if not paths:
        raise FileNotFoundError(errno.ENOENT, "No file matches", path)
    if not is_glob and not stat.S_ISREG(mode := os.stat(path).st_mode) and not stat.S_ISDIR(mode):
        raise ValueError(f"{path}: not a regular file")
    plan = make_plan(Matcher([]), _native.WANT_NAMES, {"archives": False})
    listing = Run(plan, list(map(Input, paths)), Notice.report)
    for name in dict.fromkeys(event.path for event in listing):
        yield StoredFile(name, os.stat(name).st_size, name == path)


class Job:
    """All that the tasks of one search have in common, but for the matcher, which may be large."""

    def __init__(self, wanted: int, options: SearchOptions, archives: bool | None,
                 storage_options: Mapping[str, Any], range_size: int) -> None:
        self.wanted, self.options, self.archives = wanted, options, archives
        self.storage_options, self.range_size = storage_options, range_size
        self.on_error = options.get("on_error", "raise")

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
        # Released programs count on a named tar being searched as the text that it is.
        may_stay_closed = (file.is_named and self.archives is None and not file.remote
                           and self.wanted != _native.WANT_LINES)
        if not file.has_ranges or not (may_stay_closed or (file.size or 0) > self.range_size):
            return file
        searcher = matcher._with_overlaps() if self.wanted == _native.WANT_TALLY else matcher
        plan = self.plan(searcher, _native.WANT_LAYOUT, file.stays_closed)
        with self._open(file) as opened:
            layout = Run(plan, [opened], Notice.report).finish()
        if layout.is_plain_archive and may_stay_closed and not file.stays_closed:
            return self.look_at(matcher, file._replace(stays_closed=True))
        return file._replace(can_be_split=layout.can_be_split)

    def shares_of(self, file: StoredFile) -> list[Share]:
        starts = range(0, file.size if file.can_be_split and file.size else 1, self.range_size)
        return [Share(file, start, end) for start, end in zip(starts, [*starts[1:], END])]

    def search(self, matcher: Matcher, share: Share,
               known_first: _native.Edge | None = None) -> Found:
        notices: list[Notice] = []
        with self._open(share.file, share.end) as opened:
            run = Run(self.plan(matcher, self.wanted, share.file.stays_closed), [opened],
                      notices.append,
                      None if share.is_whole else (share.start, share.end, known_first))
            events = list(run)
        return Found(events, notices, run.outcome)

    def stream_lines(self, matcher: Matcher, file: StoredFile) -> Iterator[Line]:
        with self._open(file) as opened:
            run = Run(self.plan(matcher, self.wanted), [opened],
                      partial(Notice.report, on_error=self.on_error))
            yield from lines_in(run, self.options["raw"])
