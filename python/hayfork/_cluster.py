"""Plans the tasks of a search, and runs them on a Dask cluster."""

from __future__ import annotations

import contextlib
import os
import time
import uuid
from collections.abc import Callable, Generator, Iterator, Sequence
from functools import partial
from typing import Any, TypeVar

from distributed import Client, WorkerPlugin, as_completed, get_worker

from ._matcher import Matcher
from ._notices import warn
from ._progress import Progress
from ._shares import Found, Job, Position, Settled, Share, StoredFile, settle

Item = TypeVar("Item")
Result = TypeVar("Result")

BYTES_WORTH_A_TASK, MOST_FILES_A_TASK = 1 << 20, 256


class _Delivery(WorkerPlugin):  # type: ignore[misc]
    """The scheduler gives a plugin to every worker, also to one that joins or restarts later."""

    def __init__(self, matcher: Matcher) -> None:
        self.matcher = matcher


def _run_task(work: Callable[[Matcher], Result], delivery: str) -> Result:
    return work(get_worker().plugins[delivery].matcher)


def _for_each(work: Callable[[Matcher, Item], Result], items: Sequence[Item],
              matcher: Matcher) -> list[Result]:
    return [work(matcher, item) for item in items]


def _list_files(job: Job, matcher: Matcher, path: str | bytes) -> list[StoredFile]:
    files = job.list_files(os.fsdecode(path))
    return [job.look_at(matcher, file) if file.is_named else file for file in files]


def _tasks_of(shares: Sequence[Share], most_bytes: int, threads: int) -> list[list[Share]]:
    """A task costs Dask some milliseconds, so small files go together. Tasks shrink towards the
    end, so that the workers finish at the same time."""
    tasks: list[list[Share]] = []
    room, left = -1, sum(share.size for share in shares)
    for share in shares:
        if share.file.size is None or share.size > room or len(tasks[-1]) == MOST_FILES_A_TASK:
            tasks.append([])
            room = min(max(left // (3 * threads), BYTES_WORTH_A_TASK), most_bytes)
        tasks[-1].append(share)
        room, left = room - share.size, left - share.size
    return tasks


class Cluster:
    """A client whose workers have the matcher, for the length of a `with` block."""

    def __init__(self, client: Client, matcher: Matcher, job: Job) -> None:
        if not isinstance(client, Client):
            raise TypeError(f"expected a distributed.Client, not {type(client).__name__}")
        self.client, self.matcher, self.job = client, matcher, job
        self.delivery = f"hayfork-{uuid.uuid4()}"

    def __enter__(self) -> Cluster:
        client = self.client
        register = getattr(client, "register_plugin", None) or client.register_worker_plugin
        register(_Delivery(self.matcher), name=self.delivery)
        return self

    def __exit__(self, *exception: object) -> None:
        self.client.unregister_worker_plugin(self.delivery)

    def _submit(self, works: list[Callable[[Matcher], Any]]) -> list[Any]:
        return list(self.client.map(_run_task, works, delivery=self.delivery, pure=False))

    def _map(self, work: Callable[[Matcher, Item], Result], items: list[Item]) -> list[Result]:
        size = min(len(items) // 16 + 1, MOST_FILES_A_TASK)
        futures = self._submit([partial(_for_each, work, items[at:at + size])
                                for at in range(0, len(items), size)])
        return [result for results in self.client.gather(futures) for result in results]

    def plan(self, paths: list[str | bytes], takes_repeats: bool) -> list[list[Share]]:
        """The shares of each task. Workers list the files, which the client may be unable to see.
        """
        job = self.job
        files = [file for listed in self._map(partial(_list_files, job), paths) for file in listed]
        if not takes_repeats:
            files = list({file.name: file for file in files}.values())
        unseen = [file for file in files if job.needs_look(file)]
        seen = dict(zip(unseen, self._map(job.look_at, unseen)))
        shares = [share for file in files for share in job.shares_of(seen.get(file, file))]
        for name in (share.file.name for share in shares if share.file.size is None):
            warn(f"{name}: the server gives no length, so a lost connection may pass for the end")
        return _tasks_of(shares, job.range_size, sum(self.client.nthreads().values()) or 1)

    def _search_again(self, share: Share, edge: tuple[int, int]) -> Found:
        found: Found = self._submit([partial(self.job.search, share=share,
                                             known_first=edge)])[0].result()
        return found

    def _finished(self, tasks: list[list[Share]],
                  progress: Progress) -> Generator[tuple[int, list[Found]], None, None]:
        """Yields each task's index and its results, in the order of finishing. Fetching results
        costs as much as scheduling a task, so those of half a second are fetched together."""
        sizes = [sum(share.size for share in task) for task in tasks]
        done, total = 0, sum(sizes)
        progress(done, total)
        pending = {future: index for index, future in enumerate(
            self._submit([partial(_for_each, self.job.search, task) for task in tasks]))}
        ready, fetched_at = [], time.monotonic()
        try:
            for future in as_completed(list(pending), loop=self.client.loop):
                progress(done := done + sizes[pending[future]], total)
                ready.append(future)
                if (len(ready) == len(pending) or future.status != "finished"
                        or time.monotonic() > fetched_at + 0.5):
                    results = self.client.gather(ready)
                    yield from zip(map(pending.pop, ready), results)
                    ready, fetched_at = [], time.monotonic()
        finally:
            self.client.cancel(list(pending))

    def run(self, tasks: list[list[Share]], progress: Progress) -> Iterator[Settled]:
        """Yields the results of the shares in their order."""
        waiting: dict[int, list[Found]] = {}
        turn, position = 0, Position()
        with contextlib.closing(self._finished(tasks, progress)) as finished:
            for index, results in finished:
                waiting[index] = results
                while turn in waiting:
                    for share, found in zip(tasks[turn], waiting.pop(turn)):
                        settled = settle(share, found, position if share.start else Position(),
                                         partial(self._search_again, share), self.job.on_error)
                        position = settled.end
                        yield settled
                    turn += 1
