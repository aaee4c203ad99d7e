"""Runs a search of files in the library, and takes its events."""

from __future__ import annotations

import errno
import os
from collections.abc import Callable, Generator, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from . import _native
from ._inputs import Input, Sources, inputs_for
from ._matcher import Matcher
from ._native import Line
from ._notices import Notice
from ._options import Plan, SearchOptions, make_plan


class Event(NamedTuple):
    """Some of a file's results, or its end."""

    path: str
    input: int  # the index of the one that it is, or was found in
    data: bytes
    is_end: bool
    matches: int  # at the end


class Outcome(NamedTuple):
    tally: dict[int, int]  # without its zeros

    # The hf_share_summary. It fits a search of a whole file too.
    first_edge: _native.Edge
    next_edge: _native.Edge
    text_size: int
    line_count: int

    # The hf_layout.
    can_be_split: bool
    is_plain_archive: bool


class Run:
    """Iterating over it starts the search, and leaving the loop stops it."""

    outcome: Outcome  # once the loop has reached its end
    counts: list[dict[str, int]] | None = None  # see take_from_search
    survives_failed_reads = False  # they then come back as notices

    def __init__(self, plan: Plan, inputs: Sequence[Input], report: Callable[[Notice], object],
                 share: _native.Share | None = None) -> None:
        self.plan, self.inputs, self.report, self.share = plan, inputs, report, share

    def _read(self, search: _native.Handle, index: int, size: int, offset: int) -> None:
        read = self.inputs[index].read
        assert read
        try:
            _native.answer_search(search, read(size, offset), 0)
        except (OSError, EOFError) as error:
            if not self.survives_failed_reads:
                raise
            _native.answer_search(search, b"", getattr(error, "errno", None) or errno.EIO)

    def __iter__(self) -> Generator[Event, None, None]:
        plan = self.plan
        inputs = tuple((os.fsencode(name), read is None, is_live, -1 if size is None else size)
                       for name, read, is_live, size in self.inputs)
        search = _native.start_search(plan.query, plan.wanted, inputs, plan.walk, plan.read,
                                      plan.select, plan.threads, self.share)
        try:
            # Each wait is short, so Python handles Ctrl-C between them.
            while (events := _native.take_from_search(search, self.counts)) is not None:
                for kind, path, data, *numbers in events:
                    if kind == _native.EVENT_NOTICE:
                        self.report(Notice(path, data, *numbers))
                    elif kind == _native.EVENT_READ:
                        self._read(search, *numbers[:3])
                    else:
                        index, _, matches, _ = numbers
                        yield Event(path, index, data, kind == _native.EVENT_END_OF_FILE, matches)
            self.outcome = Outcome(*_native.search_outcome(search))
        finally:
            _native.stop_search(search)

    def finish(self) -> Outcome:
        for _ in self:
            pass
        return self.outcome


def run_for(matcher: Matcher, sources: Sources, wanted: int, options: SearchOptions) -> Run:
    on_error = options.get("on_error", "raise")
    run = Run(make_plan(matcher, wanted, options), inputs_for(sources, options.get("encoding")),
              partial(Notice.report, on_error=on_error))
    run.survives_failed_reads = on_error != "raise"
    return run


def lines_in(events: Iterable[Event], raw: bool, offset: int = 0,
             lines_before: int = 0) -> Generator[Line, None, None]:
    taken = iter(events)
    try:
        for event in taken:
            at = 0
            while at < len(event.data):
                lines, at = _native.unpack_lines(event.data, at, event.path, offset, lines_before,
                                                 not raw)
                yield from lines
    finally:
        if isinstance(taken, Generator):
            taken.close()
