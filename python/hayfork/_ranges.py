"""Searches the matches that start in one byte range of a file, so that ranges which tile the file
give its matches once."""

from __future__ import annotations

import os
import stat
import sys
from array import array
from collections.abc import Iterator
from typing import NamedTuple

from . import _native
from ._matcher import Matcher
from ._native import Match

BLOCK = 1 << 20
CONTEXT = 4  # bytes before a match that can decide it
NOT_PLAIN = (b"\x1f\x8b\x08", b"\x28\xb5\x2f\xfd", b"\xfd7zXZ\0", b"\xff\xfe", b"\xfe\xff",
             *(b"BZh%d1AY&SY" % level for level in range(1, 10)))


class Range(NamedTuple):
    path: str
    start: int
    end: int  # sys.maxsize for the last


def size_of(path: str, raw: bool) -> int:
    status = os.stat(path)
    if not stat.S_ISREG(status.st_mode):
        raise ValueError(f"{path}: not a regular file")
    with open(path, "rb") as file:
        if not raw and file.read(10).startswith(NOT_PLAIN):
            raise ValueError(f"{path}: compressed or UTF-16, so it cannot be searched in parts; "
                             "raw=True searches its bytes as they are")
    return status.st_size


def line_start(fd: int, start: int, limit: int) -> int:
    """The first offset from `start` on at which a line starts, or sys.maxsize if none is near."""
    at = start - 1
    while 0 <= at < limit and (text := os.pread(fd, 1 << 16, at)):
        if b"\n" in text:
            return at + text.index(b"\n") + 1
        at += len(text)
    return sys.maxsize if start else 0


def blocks(part: Range, reach: int, by_lines: bool) -> Iterator[tuple[memoryview, int, int, int]]:
    """Yields a text, its offset in the file, and the range of starts in it. Without overlaps, what
    follows a match depends on it, so ranges are then cut only where lines start."""
    with open(part.path, "rb", buffering=0) as file:
        start, end = part.start, part.end
        if by_lines:
            start = line_start(file.fileno(), start, end)
            if start < end < sys.maxsize:
                end = line_start(file.fileno(), end, sys.maxsize)
        size = max(BLOCK, 4 * reach)
        buffer = memoryview(bytearray(CONTEXT + size + reach + 1))
        while start < end:
            base, got = max(start - CONTEXT, 0), 0
            while more := os.preadv(file.fileno(), [buffer[got:]], base + got):
                got += more
            stop = min(start + size, end)
            yield buffer[:got], base, start - base, stop - base
            start = stop if stop <= base + got else end


def search(matcher: Matcher, part: Range) -> list[Match]:
    found: list[Match] = []
    overlaps = matcher.rule == "all"
    for text, base, start, stop in blocks(part, matcher._reach, not overlaps):
        if found and not overlaps:
            start = max(start, found[-1].end - base)
        found += _native.find_all(matcher._handle, (text, start, stop, False), False, base)
    return found


def count(matcher: Matcher, part: Range) -> int:
    total = resume = 0
    overlaps = matcher.rule == "all"
    for text, base, start, stop in blocks(part, matcher._reach, not overlaps):
        more, end = _native.count(matcher._handle, (text, max(start, resume - base), stop, False))
        total += more
        resume = resume if overlaps or not more else base + end
    return total


def tally(matcher: Matcher, part: Range) -> dict[int, int]:
    totals = array("Q", bytes(8 * len(matcher)))
    for text, _, start, stop in blocks(part, matcher._reach, False):
        _native.tally(matcher._every_occurrence, (text, start, stop, False), totals)
    return {index: total for index, total in enumerate(totals) if total}
