"""Searches many large files on a Dask cluster, whose workers must all be able to open the paths.

Each result is what the Matcher's own method gives on the files' bytes. Files are split into ranges
of `range_size` bytes, a task each, and the matcher is sent to each worker once. The tasks of a
worker that dies are run again. A compressed or UTF-16 file is refused, unless `raw`.
"""

import os
import sys
import uuid
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from distributed import Client, WorkerPlugin, as_completed, get_worker

from . import _ranges
from ._files import Path
from ._matcher import Matcher
from ._native import Match

__all__ = ["count", "search", "tally"]

RANGE_SIZE = 256 << 20
Result = TypeVar("Result")
Task = Callable[[Matcher, _ranges.Range], Result]


class _Delivery(WorkerPlugin):  # type: ignore[misc]
    """The scheduler gives a plugin to every worker, also to one that joins or restarts later."""

    def __init__(self, matcher: Matcher) -> None:
        self.matcher = matcher


def _run_task(part: _ranges.Range, task: Task[Result], delivery: str) -> Result:
    return task(get_worker().plugins[delivery].matcher, part)


def _split(client: Client, paths: list[str], range_size: int, raw: bool) -> list[_ranges.Range]:
    if range_size < 1:
        raise ValueError("range_size must be positive")
    sizes = client.gather(client.map(_ranges.size_of, paths, raw=raw, pure=False))
    return [_ranges.Range(path, start, end if (end := start + range_size) < size else sys.maxsize)
            for path, size in zip(paths, sizes) for start in range(0, max(size, 1), range_size)]


def _run(client: Client, task: Task[Result], matcher: Matcher, paths: list[str], range_size: int,
         raw: bool) -> Iterator[tuple[_ranges.Range, Result]]:
    """Yields in the order of finishing."""
    if (task is not _ranges.tally and matcher.rule != "all"
            and any(b"\n" in pattern for pattern in matcher.patterns)):
        range_size = sys.maxsize  # a match may cross any cut, and so change all that follow
    parts = _split(client, paths, range_size, raw)
    delivery = f"hayfork-{uuid.uuid4()}"
    register = getattr(client, "register_plugin", None) or client.register_worker_plugin
    register(_Delivery(matcher), name=delivery)
    pending = {}
    try:
        pending = dict(zip(client.map(_run_task, parts, task=task, delivery=delivery, pure=False),
                           parts))
        for future in as_completed(list(pending)):
            yield pending.pop(future), future.result()
    finally:
        client.cancel(list(pending))
        client.unregister_worker_plugin(delivery)


def _listed(paths: Path | Iterable[Path]) -> list[str]:
    if isinstance(paths, (str, os.PathLike)):
        return [os.fspath(paths)]
    return [os.fspath(path) for path in paths]


def search(client: Client, matcher: Matcher, paths: Path | Iterable[Path],
           range_size: int = RANGE_SIZE, raw: bool = False) -> dict[str, list[Match]]:
    """Each file's matches, in order. They must fit in the client's memory."""
    found: dict[str, list[Match]] = {path: [] for path in _listed(paths)}
    results = _run(client, _ranges.search, matcher, list(found), range_size, raw)
    for part, matches in sorted(results):
        found[part.path] += matches
    return found


def count(client: Client, matcher: Matcher, paths: Path | Iterable[Path],
          range_size: int = RANGE_SIZE, raw: bool = False) -> dict[str, int]:
    """Each file's number of matches."""
    counts = dict.fromkeys(_listed(paths), 0)
    for part, number in _run(client, _ranges.count, matcher, list(counts), range_size, raw):
        counts[part.path] += number
    return counts


def tally(client: Client, matcher: Matcher, paths: Path | Iterable[Path],
          range_size: int = RANGE_SIZE, raw: bool = False) -> list[int]:
    """How often each pattern occurs in all the files together."""
    totals = [0] * len(matcher)
    for _, numbers in _run(client, _ranges.tally, matcher, _listed(paths), range_size, raw):
        for index, number in numbers.items():
            totals[index] += number
    return totals
