"""Reads files into an index that is being built."""

from __future__ import annotations

import contextlib
import errno
import mmap
import os
import tempfile
from collections import Counter
from typing import IO

from . import _native
from ._inputs import Sources
from ._matcher import Matcher
from ._options import SearchOptions
from ._running import run_for


def _spool_texts(sources: Sources, options: SearchOptions, spool: IO[bytes]) -> dict[str, slice]:
    """Writes each file's text to the spool. An inverted search for nothing selects every line."""
    reading = options.copy()
    reading.update({"invert": True, "binary": "text"})
    places, start = {}, 0
    times_seen: Counter[tuple[int, str]] = Counter()  # an archive may have a name twice
    run = run_for(Matcher([]), sources, _native.WANT_TEXT, reading)
    with contextlib.closing(iter(run)) as events:
        for event in events:
            spool.write(event.data)
            if event.is_end:
                times_seen[event.input, event.path] += 1
                number = times_seen[event.input, event.path]
                name = event.path if number == 1 else f"{event.path} ({number})"
                places[name] = slice(start, start := spool.tell())
    spool.write(b"\0")  # an empty file cannot be mapped
    spool.flush()
    return places


def _check_is_replaceable(path: str) -> None:
    with open(path, "rb") as file:
        if (head := file.read(64)) and not _native.is_index(head):
            raise FileExistsError(errno.EEXIST, "a text to be indexed, not an index", path)


def add_files(builder: _native.Handle, sources: Sources, options: SearchOptions,
              index_path: str) -> None:
    """An index takes sources in the order of their names, and archives have an order of their own.
    So the texts wait beside the index."""
    folder, own_name = os.path.split(index_path)
    with tempfile.TemporaryFile(dir=folder) as spool:
        places = _spool_texts(sources, options, spool)
        for name in [name for name in places if name.endswith(own_name)]:
            if os.path.realpath(name) == index_path:  # the old index lay among the files
                _check_is_replaceable(name)
                del places[name]
        with mmap.mmap(spool.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
            for name in sorted(places, key=os.fsencode):
                with memoryview(mapped)[places[name]] as text:
                    _native.add_source(builder, os.fsencode(name), text)
