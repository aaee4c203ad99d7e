"""Runs a search of files in the library, and takes its events."""

from __future__ import annotations

import os
from collections.abc import Callable, Generator, Iterator, Sequence

from . import _native
from ._inputs import Input
from ._native import Line
from ._notices import Notice
from ._options import Plan


class Run:
    """Iterating over it starts the search, and leaving the loop stops it."""

    outcome: _native.Outcome  # once the loop has reached its end
    counts: list[dict[str, int]] | None = None  # see take_from_search

    def __init__(self, plan: Plan, inputs: Sequence[Input], report: Callable[[Notice], object],
                 share: _native.Share | None = None) -> None:
        self.plan, self.inputs, self.report, self.share = plan, inputs, report, share

    def __iter__(self) -> Generator[_native.Event, None, None]:
        """Yields the events about data and about the ends of files, and deals with the others."""
        plan = self.plan
        inputs = tuple((os.fsencode(name), read is None, is_live, -1 if size is None else size)
                       for name, read, is_live, size in self.inputs)
        search = _native.start_search(plan.query, plan.wanted, inputs, plan.walk, plan.read,
                                      plan.select, plan.threads, self.share)
        try:
            # Each wait is short, so Python handles Ctrl-C between them.
            while (events := _native.take_from_search(search, self.counts)) is not None:
                for event in events:
                    if event[0] == _native.EVENT_NOTICE:
                        self.report(Notice(*event[1:]))
                    elif event[0] == _native.EVENT_READ:
                        read = self.inputs[event[3]].read
                        assert read
                        _native.answer_search(search, read(event[4], event[5]))
                    else:
                        yield event
            self.outcome = _native.search_outcome(search)
        finally:
            _native.stop_search(search)

    def finish(self) -> _native.Outcome:
        for _ in self:
            pass
        return self.outcome


def unpacked_lines(packed: bytes, path: str, raw: bool, offset: int = 0,
                   lines_before: int = 0) -> Iterator[list[Line]]:
    at = 0
    while at < len(packed):
        lines, at = _native.unpack_lines(packed, at, path, offset, lines_before, not raw)
        yield lines
