"""Searches many large files on a Dask cluster.

The paths are files, folders, globs or fsspec URLs, which every worker must be able to open. Files
are decompressed and decoded, and archives are opened. Each result is what the Matcher's own method
gives on a file's text. A large file is split into tasks of `range_size` stored bytes, if its format
allows. The matcher is sent to each worker once, and the tasks of a worker that dies are run again.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypedDict, TypeVar, Unpack

from distributed import Client

from . import _native
from ._cluster import Cluster
from ._matcher import Matcher
from ._native import Match
from ._notices import OnError
from ._options import check_matcher
from ._paths import Path
from ._progress import Progress, ProgressBar, is_watched
from ._shares import Found, Job

if TYPE_CHECKING:
    from dask.bag import Bag

__all__ = ["ClusterOptions", "count", "lines", "search", "tally"]

RANGE_SIZE = 256 << 20
Result = TypeVar("Result")


class ClusterOptions(TypedDict, total=False):
    """The keyword arguments of the functions here.

    archives: whether to search members, as ARCHIVE{MEMBER}. By default they are, except that
        `search`, `count` and `tally` take a local, uncompressed tar, cpio or ar as one text if it
        is named by its own path.
    encoding, fallback_encoding, on_error: as for hayfork.search
    storage_options: for fsspec, such as credentials
    progress: whether to draw a bar on standard error, as it does by default at a terminal or in a
        notebook; or a function that is told the stored bytes that are done, and their total
    """

    archives: bool | None
    encoding: str | None
    fallback_encoding: str | None
    on_error: OnError
    storage_options: Mapping[str, Any] | None
    progress: bool | Progress | None


def _job(matcher: Matcher, wanted: int, range_size: int, raw: bool, options: ClusterOptions) -> Job:
    for name in options.keys() - ClusterOptions.__optional_keys__:
        raise TypeError(f"there is no option {name!r}; see help(hayfork.dask.ClusterOptions)")
    if not hasattr(range_size, "__index__"):
        raise TypeError(f"range_size must be an int, not {range_size!r}")
    if range_size < 1:
        raise ValueError("range_size must be positive")
    check_matcher(matcher)
    return Job(wanted, {"raw": raw, "on_error": options.get("on_error", "raise"),
                        "encoding": options.get("encoding"),
                        "fallback_encoding": options.get("fallback_encoding")},
               options.get("archives"), options.get("storage_options") or {}, range_size)


def _listed(paths: Path | Iterable[Path]) -> list[str | bytes]:
    if hasattr(paths, "read"):
        raise TypeError("workers cannot read a file object; give its path or its URL")
    if isinstance(paths, (str, bytes, os.PathLike)):
        return [os.fspath(paths)]
    return [os.fspath(path) for path in paths]


def _by_given_names(results: dict[str, Result], paths: list[str | bytes]) -> dict[Any, Result]:
    """A path that was given as bytes is a key as bytes."""
    given = {os.fsdecode(path): path for path in paths}
    return {given.get(name, name): result for name, result in results.items()}


def _run(client: Client, matcher: Matcher, paths: list[str | bytes], job: Job,
         progress: bool | Progress | None) -> Iterator[tuple[Found, int]]:
    """Yields what each share has found, and what to add to its offsets."""
    bar = ProgressBar()
    if not callable(progress):
        progress = bar if (is_watched() if progress is None else progress) else lambda *_: None
    try:
        with Cluster(client, matcher, job) as cluster:
            tasks = cluster.plan(paths, job.wanted == _native.WANT_TALLY)
            for found, start, _ in cluster.run(tasks, progress):
                if found:
                    yield found, start.offset
    finally:
        bar.end()


def search(client: Client, matcher: Matcher, paths: Path | Iterable[Path],
           range_size: int = RANGE_SIZE, raw: bool = False,
           **options: Unpack[ClusterOptions]) -> dict[str, list[Match]]:
    """Each file's matches, in order. They must fit in the client's memory; `lines` need not.

    Offsets count the bytes of the file, after any decompression, or for motifs the positions in a
    sequence. With `raw`, files are taken byte for byte.
    """
    matches: dict[str, list[Match]] = {}
    job = _job(matcher, _native.WANT_MATCHES, range_size, raw, options)
    listed = _listed(paths)
    for found, offset in _run(client, matcher, listed, job, options.get("progress")):
        for event in found.events:
            matches.setdefault(event.path, []).extend(
                _native.unpack_matches(event.data, offset, bool(matcher._motif_rules)))
    return _by_given_names(matches, listed)


def count(client: Client, matcher: Matcher, paths: Path | Iterable[Path],
          range_size: int = RANGE_SIZE, raw: bool = False,
          **options: Unpack[ClusterOptions]) -> dict[str, int]:
    """Each file's number of matches."""
    counts: dict[str, int] = {}
    job = _job(matcher, _native.WANT_MATCH_COUNTS, range_size, raw, options)
    listed = _listed(paths)
    for found, _ in _run(client, matcher, listed, job, options.get("progress")):
        for event in found.events:
            counts[event.path] = counts.get(event.path, 0) + event.matches
    return _by_given_names(counts, listed)


def tally(client: Client, matcher: Matcher, paths: Path | Iterable[Path],
          range_size: int = RANGE_SIZE, raw: bool = False,
          **options: Unpack[ClusterOptions]) -> list[int]:
    """How often each pattern occurs in all the files together."""
    job = _job(matcher, _native.WANT_TALLY, range_size, raw, options)
    totals = [0] * len(matcher)
    for found, _ in _run(client, matcher, _listed(paths), job, options.get("progress")):
        for index, total in found.outcome.tally.items():
            totals[index] += total
    return totals


def lines(client: Client, matcher: Matcher, paths: Path | Iterable[Path],
          range_size: int = RANGE_SIZE, raw: bool = False,
          **options: Unpack[ClusterOptions]) -> Bag:
    """A lazy bag of the lines that hayfork.search would yield, binary files included.

    The files are listed now. They are searched when the bag is computed, and its lines stay on the
    workers unless they are asked for, as do its warnings. For a bar, use
    distributed.progress(client.persist(bag), scheduler=client.scheduler.address).
    """
    from ._bag import bag_of_lines

    if options.get("progress"):
        raise ValueError("a bag is lazy, so it has no progress yet; see help(hayfork.dask.lines)")
    job = _job(matcher, _native.WANT_LINES, range_size, raw, options)
    with Cluster(client, matcher, job) as cluster:
        return bag_of_lines(matcher, job, cluster.plan(_listed(paths), False))
