"""Searching files."""

from __future__ import annotations

from collections.abc import Generator
from typing import Unpack

from . import _native
from ._inputs import Sources
from ._matcher import Matcher
from ._native import Line
from ._options import SearchOptions
from ._running import lines_in, run_for


def search(matcher: Matcher, paths: Sources,
           **options: Unpack[SearchOptions]) -> Generator[Line, None, None]:
    """Yields the lines that have a match, file by file and in order.

    The paths are files, folders or file objects: one, or any iterable of them. Compressed files,
    archives and UTF-16 are recognised by their contents. The search runs on all cores, a little
    ahead of the loop, and stops when the loop is left. See SearchOptions.
    """
    return lines_in(run_for(matcher, paths, _native.WANT_LINES, options), options.get("raw", False))


def count(matcher: Matcher, paths: Sources, *, lines: bool = False,
          **options: Unpack[SearchOptions]) -> dict[str, int]:
    """Each file's number of matches, or with `lines` that of the lines which `search` selects.

    With `invert` or `records` there are no matches, so it is always that of the lines or records.
    """
    lines = lines or options.get("invert", False) or options.get("records", False)
    wanted = _native.WANT_LINE_COUNTS if lines else _native.WANT_MATCH_COUNTS
    run = run_for(matcher, paths, wanted, options)
    run.counts = [{} for _ in run.inputs]
    run.finish()
    counts, *others = run.counts or [{}]
    for more in others:  # so a file that is given twice counts once
        counts.update(more)
    return counts


def tally(matcher: Matcher, paths: Sources, **options: Unpack[SearchOptions]) -> list[int]:
    """How often each pattern occurs in all the files together, overlaps included."""
    totals = [0] * len(matcher)
    for index, total in run_for(matcher, paths, _native.WANT_TALLY, options).finish().tally.items():
        totals[index] = total
    return totals
