"""The section on Dask."""

import gzip
import itertools
import math
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from binding import best_times
from report import figure, table, times


def gzip_folder(corpus: Path) -> Path:
    """code.txt in files of 32 MiB each."""
    folder = corpus / "derived/gzip-folder"
    if not folder.exists():
        unfinished = folder.with_name("unfinished-folder")
        unfinished.mkdir(parents=True, exist_ok=True)
        with open(corpus / "code.txt", "rb") as text:
            for number, piece in enumerate(iter(partial(text.read, 32 << 20), b"")):
                (unfinished / f"{number:02}.gz").write_bytes(gzip.compress(piece, 6))
        unfinished.rename(folder)
    return folder


def linked_again(folder: Path, copies: int) -> Path:
    """A folder that has each of the files so many times."""
    larger = folder.with_name(f"{folder.name}-{copies}")
    larger.mkdir(exist_ok=True)
    for copy, file in itertools.product(range(copies), folder.iterdir()):
        if not (link := larger / f"{copy}-{file.name}").exists():
            link.hardlink_to(file)
    return larger


def dask(corpus: Path) -> str:
    """An idle cluster takes a tenth of a core, so only one runs at a time."""
    import hayfork.dask
    from distributed import Client, LocalCluster

    def on_workers(workers: int) -> dict[str, tuple[float, Any]]:
        with LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1",
                          dashboard_address=None,
                          scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False}
                          ) as cluster, Client(cluster) as client:
            return best_times({label: partial(job[1], client) for label, job in jobs.items()}, 3)

    matcher = hayfork.Matcher((corpus / "words-100k.pat").read_bytes().split())
    plain = [corpus / name for name in ("code.txt", "access.log", "english.txt")]
    packed, bzip2, english = gzip_folder(corpus), corpus / "part.bz2", corpus / "english.txt"
    larger = linked_again(packed, 5)
    jobs: dict[str, tuple[Callable[[], Any], Callable[[Client], Any]]] = {
        "`count`, three plain files": (
            lambda: hayfork.count(matcher, plain, threads=1),
            lambda client: hayfork.dask.count(client, matcher, plain, 64 << 20)),
        "`count`, a folder of gzip": (
            lambda: hayfork.count(matcher, packed, threads=1),
            lambda client: hayfork.dask.count(client, matcher, packed)),
        "the same, five times over": (
            lambda: hayfork.count(matcher, larger, threads=1),
            lambda client: hayfork.dask.count(client, matcher, larger)),
        "`count`, one bzip2 file": (
            lambda: hayfork.count(matcher, bzip2, threads=1),
            lambda client: hayfork.dask.count(client, matcher, bzip2, 4 << 20)),
        "`search` in `english.txt`": (
            lambda: {str(english): matcher.find_all(english.read_bytes())},
            lambda client: hayfork.dask.search(client, matcher, english, 8 << 20)),
        "`lines` of it, counted": (
            lambda: sum(1 for _ in hayfork.search(matcher, english, threads=1)),
            lambda client: client.compute(
                hayfork.dask.lines(client, matcher, english, 8 << 20).count()).result())}
    alone = best_times({label: job[0] for label, job in jobs.items()}, 3)
    seconds = {(label, workers): math.inf for label in jobs for workers in (1, 2)}
    for workers in (1, 2, 1, 2):
        for label, (taken, answer) in on_workers(workers).items():
            if answer != alone[label][1]:
                raise SystemExit(f"{label}: the answers differ")
            seconds[label, workers] = min(seconds[label, workers], taken)
    return table(["s", "one thread, no Dask", "1 worker", "2 workers", "gain"], (
        [label, *map(figure, (alone[label][0], seconds[label, 1], seconds[label, 2])),
         times(seconds[label, 1] / seconds[label, 2])] for label in jobs))
