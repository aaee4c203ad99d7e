"""The options of a search of files, and the plan that is made of them."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple, TypedDict, get_args

from . import _native
from ._inputs import encoded
from ._matcher import Matcher
from ._notices import OnError, warn

BINARY_POLICIES = {"warn": _native.BINARY_REMARK, "text": _native.BINARY_AS_TEXT,
                   "skip": _native.BINARY_SKIP}


class SearchOptions(TypedDict, total=False):
    """The keyword arguments of `search`, `count` and `tally`.

    Which files are searched:
        include, exclude: globs for the names of files, and of the members of archives
        exclude_dir: globs for the names of folders
        gitignore: skip what git ignores, and .git
        hidden: with False, skip names that start with a dot
        follow_links: follow the links that are found in folders

    How they are read:
        archives: with False, search zip, tar, 7z, cpio and ar files without opening them
        encoding: that of files without a byte-order mark, by default UTF-8
        fallback_encoding: that of just those files that are not valid UTF-8
        binary: for a file with NULs, "warn" that it matches, take it as "text", or "skip" it
        raw: take each file byte for byte, with no decompression, decoding or archives
        fasta: take the patterns for motifs, and the files for FASTA or FASTQ

    What is selected:
        invert: the lines that have no match
        required, forbidden: strings that a line must hold too, or must not
        max_count: only so many lines of each file
        before, after: so many lines of context too
        records: with motifs, whole records of FASTA or FASTQ

    And:
        threads: at most so many; by default one for each core
        on_error: if a file fails, "raise" an exception, or "warn" or "ignore" it and go on
    """

    include: str | Iterable[str]
    exclude: str | Iterable[str]
    exclude_dir: str | Iterable[str]
    gitignore: bool
    hidden: bool
    follow_links: bool
    archives: bool
    encoding: str | None
    fallback_encoding: str | None
    binary: Literal["warn", "text", "skip"]
    raw: bool
    fasta: bool
    invert: bool
    required: str | Iterable[str]
    forbidden: str | Iterable[str]
    max_count: int | None
    before: int
    after: int
    records: bool
    threads: int
    on_error: OnError


class Plan(NamedTuple):
    """The arguments of _native.start_search that do not depend on the inputs."""

    query: _native.Handle
    wanted: int
    walk: _native.Walk
    read: _native.Read
    select: _native.Select
    threads: int


def _listed(texts: str | Iterable[str] | None,
            encode: Callable[[str], bytes]) -> tuple[bytes, ...]:
    return tuple(text if isinstance(text, bytes) else encode(text)
                 for text in ([texts] if isinstance(texts, (str, bytes)) else () if texts is None
                              else texts))


def check_matcher(matcher: object) -> None:
    if not isinstance(matcher, Matcher):
        raise TypeError(f"expected a hayfork.Matcher, not {type(matcher).__name__}")


def _check(options: SearchOptions) -> None:
    for name in options.keys() - SearchOptions.__optional_keys__:
        raise TypeError(f"there is no option {name!r}; see help(hayfork.SearchOptions)")
    for name, choices in ("binary", tuple(BINARY_POLICIES)), ("on_error", get_args(OnError)):
        if options.get(name, choices[0]) not in choices:
            raise ValueError(f"{name} is one of {choices}, not {options.get(name)!r}")
    for name in "max_count", "before", "after", "threads":
        number = options.get(name)
        if number is not None and not hasattr(number, "__index__"):
            raise TypeError(f"{name} must be an int, not {number!r}")
        if isinstance(number, int) and number < 0:
            raise ValueError(f"{name} is negative")
    if options.get("raw") and any(map(options.get, ("archives", "encoding", "fallback_encoding"))):
        raise ValueError("raw=True takes bytes as they are, with no archives and no encoding")


def _walk(options: SearchOptions) -> _native.Walk:
    kinds = ((_native.GLOB_INCLUDE, options.get("include", ())),
             (_native.GLOB_EXCLUDE, options.get("exclude", ())),
             (_native.GLOB_EXCLUDE_FOLDER, options.get("exclude_dir", ())))
    globs = tuple((kind, glob) for kind, texts in kinds for glob in _listed(texts, os.fsencode))
    return (globs, options.get("gitignore", False), options.get("hidden", True),
            options.get("follow_links", False))


def _unit(matcher: Matcher, wanted: int, options: SearchOptions) -> int:
    """Lines are the fastest to count in, but would miss matches that are empty or span them."""
    if matcher._unit != _native.UNIT_TEXT or wanted == _native.WANT_MATCHES:
        return matcher._unit
    is_about_lines = (wanted not in (_native.WANT_MATCH_COUNTS, _native.WANT_TALLY)
                      or any(map(options.get, ("invert", "required", "forbidden")))
                      or options.get("max_count") is not None or options.get("binary") == "skip")
    is_by_lines = is_about_lines or _native.stays_in_lines(matcher._searcher)
    return _native.UNIT_LINES if is_by_lines else _native.UNIT_TEXT


def make_plan(matcher: Matcher, wanted: int, options: SearchOptions,
              unit: int | None = None) -> Plan:
    check_matcher(matcher)
    _check(options)
    if (options.get("fasta") or options.get("records")) and not matcher._motif_rules:
        matcher = matcher._as_motifs
    if wanted == _native.WANT_TALLY:
        if options.get("invert") or options.get("records") or options.get("max_count") is not None:
            raise ValueError("a tally is of all occurrences, with no invert, records or max_count")
        matcher = matcher._with_overlaps()
    query, about_nuls = matcher._query(_unit(matcher, wanted, options) if unit is None else unit,
                                       _listed(options.get("required", ()), encoded),
                                       _listed(options.get("forbidden", ()), encoded))
    raw, max_count = options.get("raw", False), options.get("max_count")
    binary = options.get("binary", "text" if raw else "warn")
    if binary == "warn" and wanted not in (_native.WANT_LINES, _native.WANT_LINE_COUNTS):
        binary = "text"  # no line is shown, so there is nothing to hold back
    if about_nuls and binary == "warn":
        warn(about_nuls + ', with binary="text"')
    return Plan(query, wanted, _walk(options),
                (raw, options.get("archives", not raw), wanted == _native.WANT_LINES and not raw,
                 BINARY_POLICIES[binary], options.get("encoding"),
                 options.get("fallback_encoding")),
                (options.get("invert", False), options.get("records", False),
                 -1 if max_count is None else max_count, options.get("before") or 0,
                 options.get("after") or 0),
                options.get("threads") or 0)
