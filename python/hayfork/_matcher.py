"""Matchers and streams."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from functools import cached_property
from numbers import Number
from typing import TYPE_CHECKING, Any, Literal, Self, get_args

from . import _native
from ._columns import is_missing, rows_of
from ._native import Match
from ._paths import Path, named, new_file

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

Rule = Literal["longest", "first", "all"]
RULES: tuple[Rule, ...] = get_args(Rule)  # in the order of hf_rule
STRANDS = {"both": _native.MOTIF_PLUS | _native.MOTIF_MINUS, "+": _native.MOTIF_PLUS,
           "-": _native.MOTIF_MINUS}

# The saved set; or where the library has none, what it takes to compile the matcher again.
State = bytes | tuple[Literal["normalized"], bytes] | tuple[int, tuple[bytes, ...]]


def _compiled(compile: Callable[[tuple[Any, ...]], _native.Handle],
              patterns: str | bytes | Iterable[str | ReadableBuffer]) -> _native.Handle:
    if hasattr(type(patterns), "columns"):
        raise TypeError("a table is no list of patterns; give one of its columns")
    listed = (patterns,) if isinstance(patterns, (str, bytes, bytearray)) else tuple(patterns)
    try:
        return compile(listed)
    except (TypeError, UnicodeEncodeError):
        return compile(tuple(map(_as_bytes, listed, range(len(listed)))))


def _as_bytes(pattern: Any, index: int) -> bytes:
    if isinstance(pattern, str):
        return pattern.encode("utf-8", "surrogatepass")
    # A number of NumPy's, such as the NaN of an empty cell, is a buffer too. So is a row of a
    # table, whose bytes are pointers or wide characters.
    if (pattern is None or isinstance(pattern, Number)
            or memoryview(pattern).format.endswith(("O", "u", "w"))):
        raise TypeError(f"pattern {index} is {pattern!r}, not a string")
    return memoryview(pattern).tobytes()


class Matcher(_native.TextMethods):
    """Patterns, compiled. It is immutable, and threads search with it in parallel.

    A text is a str, whose offsets count characters, or any contiguous buffer, which is not copied.
    A str pattern is found in a buffer as UTF-8. The rule says which occurrences are matches: the
    leftmost and "longest", the leftmost and "first" listed, or "all", overlaps included.

    With `words`, no letter or digit may touch a match. `tokens` is the same for host names and
    addresses, which a dot or a hyphen may not continue either. With `normalize`, an accent matches
    whether or not it is composed with its letter.
    """

    def __init__(self, patterns: str | bytes | Iterable[str | ReadableBuffer],
                 rule: Rule = "longest", ignore_case: bool = False, words: bool = False, *,
                 tokens: bool = False, normalize: bool = False) -> None:
        if rule not in RULES:
            raise ValueError(f"the rule is 'longest', 'first' or 'all', not {rule!r}")
        flags = (_native.IGNORE_CASE * bool(ignore_case) | _native.WHOLE_WORDS * bool(words)
                 | _native.WHOLE_TOKENS * bool(tokens))
        self._take(_compiled(lambda listed: _native.compile(listed, RULES.index(rule), flags),
                             patterns), bool(normalize))

    @classmethod
    def from_hex(cls, signatures: str | Iterable[str]) -> Self:
        """For signatures as YARA writes them, such as "4D 5A ?? [2-6] E8". The rule is "all"."""
        return cls.__new__(cls)._take_wildcards(signatures, 0)

    @classmethod
    def from_motifs(cls, motifs: str | bytes | Iterable[str | bytes],
                    strand: Literal["both", "+", "-"] = "both", iupac: bool = False,
                    protein: bool = False) -> Self:
        """For motifs in sequences, in either case. Each match has a `strand`. The rule is "all".

        With `iupac`, codes such as N and Y match any of their bases. Proteins have only one strand.
        """
        if strand not in STRANDS:
            raise ValueError(f"the strand is 'both', '+' or '-', not {strand!r}")
        if protein and (iupac or strand == "-"):
            raise ValueError("proteins have no minus strand, and no IUPAC codes for bases")
        rules = _native.MOTIF_PLUS | _native.MOTIF_PROTEIN if protein else STRANDS[strand]
        codes = _native.MOTIF_IUPAC | _native.MOTIF_SAME_CODE if iupac else 0
        return cls.__new__(cls)._take_wildcards(motifs, rules | codes)

    def _take_wildcards(self, patterns: str | bytes | Iterable[str | bytes], rules: int) -> Self:
        handle = _compiled(lambda listed: _native.compile_wildcards(listed, rules), patterns)
        return self._take(handle, False, _native.UNIT_SEQUENCES if rules else _native.UNIT_BYTES,
                          rules)

    def _take(self, handle: _native.Handle, normalize: bool, unit: int = _native.UNIT_TEXT,
              motif_rules: int = 0) -> Self:
        queries = {unit: _native.new_query(handle, unit, True, (), ())} if normalize else {}
        self._searcher = _native.new_searcher(queries[unit][0] if normalize else handle, normalize)
        if hasattr(self, "_handle"):  # a subclass may call __init__ again, to change its patterns
            self._forget_cached_properties()
        self._handle, self._normalize, self._queries = handle, normalize, queries
        self._unit, self._motif_rules = unit, motif_rules
        self._count, rule, self._flags = _native.describe(handle)
        self._rule = RULES[rule] if unit == _native.UNIT_TEXT else "all"
        return self

    def _forget_cached_properties(self) -> None:
        for name, member in vars(Matcher).items():
            if isinstance(member, cached_property):
                vars(self).pop(name, None)

    @property
    def rule(self) -> Rule:
        """Which occurrences are matches."""
        return self._rule

    @property
    def ignore_case(self) -> bool:
        """Whether letters match in either case, by Unicode's rules."""
        return bool(self._flags & _native.IGNORE_CASE)

    @property
    def words(self) -> bool:
        """Whether only whole words match."""
        return bool(self._flags & _native.WHOLE_WORDS)

    @property
    def tokens(self) -> bool:
        """Whether only whole host names, addresses and the like match."""
        return bool(self._flags & _native.WHOLE_TOKENS)

    @property
    def normalize(self) -> bool:
        """Whether text and patterns are compared in Unicode's composed form."""
        return self._normalize

    @cached_property
    def patterns(self) -> tuple[bytes, ...]:
        """As bytes, in the order that `Match.pattern` counts them."""
        return _native.patterns(self._handle)

    def __len__(self) -> int:
        return self._count

    def __repr__(self) -> str:
        return f"<hayfork.Matcher of {self._count} patterns, rule={self._rule!r}>"

    # These three were released as Python functions, which is what weakref.WeakMethod and the like
    # need. A call on a matcher skips their bodies: see speed_up_methods.
    _find_in_c = _native.TextMethods.find
    _find_all_in_c = _native.TextMethods.find_all
    _count_in_c = _native.TextMethods.count

    def find(self, text: str | ReadableBuffer, start: int = 0) -> Match | None:
        """The first match from `start` on, or None. For all of them, use finditer."""
        return self._find_in_c(text, start)

    def find_all(self, text: str | ReadableBuffer) -> list[Match]:
        """The matches, in order of start. Of equal patterns, a match names the first."""
        return self._find_all_in_c(text)

    def count(self, text: str | ReadableBuffer) -> int:
        """The number of matches."""
        return self._count_in_c(text)

    def tally(self, text: str | ReadableBuffer) -> list[int]:
        """How often each pattern occurs. Whatever the rule, every occurrence counts."""
        return self._with_overlaps()._tally_matches(text)

    def stream(self) -> Stream:
        """A search of a text that arrives in pieces."""
        return Stream(self)

    def contains_each(self, rows: Iterable[object], threads: int = 0) -> list[bool]:
        """Whether each row has a match.

        The rows are a list, any iterable, a pandas Series or a NumPy array of strings. None and NaN
        have no match. 0 threads mean one for each core.
        """
        return self._each(rows, _native.EACH_CONTAINS, threads)

    def count_each(self, rows: Iterable[object], threads: int = 0) -> list[int]:
        """The number of matches in each row. See contains_each."""
        return self._each(rows, _native.EACH_COUNT, threads)

    def find_each(self, rows: Iterable[object], threads: int = 0) -> list[Match | None]:
        """The first match of each row, or None. See contains_each."""
        return self._each(rows, _native.EACH_FIND, threads)

    def find_all_each(self, rows: Iterable[object], threads: int = 0) -> list[list[Match]]:
        """All the matches of each row. See contains_each."""
        return self._each(rows, _native.EACH_FIND_ALL, threads)

    def replace_each(self, rows: Iterable[object], replacement: _native.Replacement,
                     threads: int = 0) -> list[Any]:
        """Each row as `replace` gives it. None and NaN stay as they are. See contains_each."""
        return self._each(rows, _native.EACH_REPLACE, threads, replacement)

    def _each(self, rows: Iterable[object], goal: int, threads: int,
              replacement: _native.Replacement | None = None) -> list[Any]:
        if threads < 0:
            raise ValueError("threads is negative")
        return _native.search_rows(self._searcher, rows_of(rows), goal, replacement, threads,
                                   is_missing)

    def _with_overlaps(self) -> Matcher:
        return self if self._rule == "all" else self._under_rule_all

    @cached_property
    def _under_rule_all(self) -> Matcher:
        handle = _native.compile(_native.patterns(self._handle), RULES.index("all"), self._flags)
        return Matcher.__new__(Matcher)._take(handle, self._normalize)

    @cached_property
    def _as_motifs(self) -> Matcher:
        if self._unit != _native.UNIT_TEXT or self.words or self.tokens:
            raise ValueError("FASTA takes motifs or plain patterns, without words or tokens")
        return Matcher.from_motifs(self.patterns)

    def _query(self, unit: int, required: tuple[bytes, ...] = (),
               forbidden: tuple[bytes, ...] = ()) -> tuple[_native.Handle, str]:
        """For a search of files, with any warning about the patterns."""
        if required or forbidden:
            return _native.new_query(self._handle, unit, self._normalize, required, forbidden)
        if unit not in self._queries:
            self._queries[unit] = _native.new_query(self._handle, unit, self._normalize, (), ())
        return self._queries[unit]

    def save(self, path: Path) -> None:
        """Writes, in one step, a file that `hayfork --set` reads too."""
        if self._normalize or self._unit != _native.UNIT_TEXT:
            raise ValueError("a saved set cannot hold signatures, motifs or normalize=True; "
                             "pickle the matcher instead")
        with new_file(path) as file:
            _native.save(self._handle, file)

    @classmethod
    def load(cls, path: Path) -> Self:
        """Reads what `save` or `hayfork --save-set` wrote."""
        matcher = cls.__new__(cls)
        with open(path, "rb") as file:
            try:
                matcher.__setstate__(file.read())
            except ValueError as error:
                raise named(path, error) from None
        return matcher

    def __getstate__(self) -> State:
        if self._unit != _native.UNIT_TEXT:
            return self._motif_rules, self.patterns
        saved = _native.saved_bytes(self._handle)
        return ("normalized", saved) if self._normalize else saved

    def __setstate__(self, saved: State) -> None:
        if not isinstance(saved, tuple):
            self._take(_native.load(saved), False)
        elif saved[0] == "normalized":
            self._take(_native.load(saved[1]), True)
        else:
            self._take_wildcards(saved[1], saved[0])


_native.speed_up_methods(Matcher)


class Stream:
    """A search of a text that arrives in pieces, all str or all buffers.

    Offsets count from the first piece. A match may wait for later pieces, or for `finish`.
    """

    def __init__(self, matcher: Matcher) -> None:
        self._matcher = matcher
        self._lock = threading.Lock()
        self.reset()

    def reset(self) -> None:
        """Readies the stream for a new text."""
        with self._lock:
            self._handle = _native.new_stream(self._matcher._searcher)
            self._is_str: bool | None = None

    def feed(self, piece: str | ReadableBuffer) -> list[Match]:
        """Searches the next piece, and returns the matches that are now certain."""
        with self._lock:
            if self._is_str not in (None, isinstance(piece, str)):
                raise TypeError("a stream takes str or buffers, not both")
            self._is_str = isinstance(piece, str)
            return _native.feed(self._handle, piece, False)

    def finish(self) -> list[Match]:
        """Ends the text, and returns the matches that were waiting for what follows."""
        with self._lock:
            return _native.feed(self._handle, "" if self._is_str else b"", True)
