"""The lines of a search as a Dask bag, which has a partition for each task.

A share learns its first line number from the one before, so the shares of one file are settled in a
chain. Searching them, and making their lines, waits for nothing else.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import dask
import dask.bag

from ._cluster import for_each
from ._matcher import Matcher
from ._native import Line
from ._shares import Found, Job, Position, Settled, Share, lines_of, settle


def _settle(job: Job, task: list[Share], matcher: Matcher, results: list[Found],
            position: Position | None) -> list[Settled]:
    settled = []
    for share, found in zip(task, results):
        settled.append(settle(share, found, position if position and share.start else Position(),
                              partial(job.search, matcher, share)))
        position = settled[-1].end
    return settled


def _end_of(settled: list[Settled]) -> Position:
    return settled[-1].end


class _PackedLines:
    """Flattening a bag of these makes each line only when it is used, and keeps none."""

    def __init__(self, settled: Settled, raw: bool) -> None:
        self.settled, self.raw = settled, raw

    def __iter__(self) -> Iterator[Line]:
        return lines_of(self.settled, self.raw)


def _lines(raw: bool, settled: list[Settled]) -> list[_PackedLines]:
    return [_PackedLines(each, raw) for each in settled]


def bag_of_lines(matcher: Matcher, job: Job, tasks: list[list[Share]]) -> dask.bag.Bag:
    shared = dask.delayed(matcher, traverse=False)
    partitions, settled = [], None
    for task in tasks:
        found = dask.delayed(partial(for_each, job.search, task))(shared)
        position = dask.delayed(_end_of)(settled) if task[0].start else None
        settled = dask.delayed(partial(_settle, job, task))(shared, found, position)
        partitions.append(dask.delayed(partial(_lines, job.options["raw"]))(settled))
    return dask.bag.from_delayed(partitions or [dask.delayed(partial(_lines, False))([])]).flatten()
