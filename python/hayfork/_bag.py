"""The lines of a search as a Dask bag.

A file that is not split is searched while its lines are used, so it may have any number of them. A
share of one that is split learns its first line number from the share before. So those are searched
ahead, each by itself, and then settled in a chain.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby

import dask
import dask.bag

from ._matcher import Matcher
from ._native import Line
from ._shares import Found, Job, Position, Settled, Share, lines_of, settle


class _LazyLines:
    """Flattening a bag of these makes each line only when it is used, and keeps none."""

    def __init__(self, make: Callable[[], Iterator[Line]]) -> None:
        self.make = make

    def __iter__(self) -> Iterator[Line]:
        return self.make()


def _lines_of_files(job: Job, shares: list[Share], matcher: Matcher) -> list[_LazyLines]:
    return [_LazyLines(partial(job.stream_lines, matcher, share.file)) for share in shares]


def _settle(job: Job, share: Share, matcher: Matcher, found: Found,
            position: Position | None) -> Settled:
    return settle(share, found, position or Position(), partial(job.search, matcher, share),
                  job.on_error)


def _end_of(settled: Settled) -> Position:
    return settled.end


def _lines_of_share(job: Job, settled: Settled) -> list[_LazyLines]:
    return [_LazyLines(partial(lines_of, settled, job.options["raw"]))]


def bag_of_lines(matcher: Matcher, job: Job, tasks: list[list[Share]]) -> dask.bag.Bag:
    shared = dask.delayed(matcher, traverse=False)
    partitions, settled = [], None
    for task in tasks:
        for is_whole, shares in groupby(task, lambda share: share.is_whole):
            if is_whole:
                partitions.append(dask.delayed(partial(_lines_of_files, job, list(shares)))(shared))
                continue
            for share in shares:
                found = dask.delayed(partial(job.search, share=share))(shared)
                position = dask.delayed(_end_of)(settled) if share.start else None
                settled = dask.delayed(partial(_settle, job, share))(shared, found, position)
                partitions.append(dask.delayed(partial(_lines_of_share, job))(settled))
    partitions = partitions or [dask.delayed(partial(_lines_of_files, job, []))(shared)]
    return dask.bag.from_delayed(partitions).flatten()
