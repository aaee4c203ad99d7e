"""Matchers and streams."""

from __future__ import annotations

import sys
import threading
from array import array
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, get_args

from . import _native
from ._files import Path, naming, replacing
from ._native import Match

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

Rule = Literal["longest", "first", "all"]
RULES: tuple[Rule, ...] = get_args(Rule)  # in the order of hf_rule
IGNORE_CASE, WHOLE_WORDS = 0x2, 0x4


def encode(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


class Matcher:
    """Patterns, compiled. It is immutable, and threads search with it in parallel.

    A text is a str, whose offsets count characters, or any contiguous buffer, which is not copied.
    A str pattern is found in a buffer as UTF-8. The rule says which occurrences are matches: the
    leftmost and "longest", the leftmost and "first" listed, or "all", overlaps included.
    """

    def __init__(self, patterns: str | bytes | Iterable[str | ReadableBuffer],
                 rule: Rule = "longest", ignore_case: bool = False, words: bool = False) -> None:
        if rule not in RULES:
            raise ValueError(f"the rule is 'longest', 'first' or 'all', not {rule!r}")
        listed: tuple[Any, ...] = ((patterns,) if isinstance(patterns, (str, bytes, bytearray))
                                   else tuple(patterns))
        settings = RULES.index(rule), IGNORE_CASE * bool(ignore_case) | WHOLE_WORDS * bool(words)
        try:
            self._adopt(_native.compile(listed, *settings), *settings)
        except (TypeError, UnicodeEncodeError):
            listed = tuple(encode(one) if isinstance(one, str) else memoryview(one).tobytes()
                           for one in listed)
            self._adopt(_native.compile(listed, *settings), *settings)

    def _adopt(self, handle: _native.Handle, rule: int, flags: int) -> None:
        self._handle, self._rule, self._flags = handle, RULES[rule], flags
        self._count, self._reach = _native.measure(handle)

    @property
    def rule(self) -> Rule:
        return self._rule

    @property
    def ignore_case(self) -> bool:
        return bool(self._flags & IGNORE_CASE)

    @property
    def words(self) -> bool:
        return bool(self._flags & WHOLE_WORDS)

    @cached_property
    def patterns(self) -> tuple[bytes, ...]:
        """As bytes, in the order that `Match.pattern` counts them."""
        return _native.patterns(self._handle)

    def __len__(self) -> int:
        return self._count

    def __repr__(self) -> str:
        return f"<hayfork.Matcher of {self._count} patterns, rule={self._rule!r}>"

    @cached_property
    def _is_text(self) -> bool:
        try:
            b"\n".join(_native.patterns(self._handle)).decode("utf-8", "surrogatepass")
        except UnicodeDecodeError:
            return False
        return True

    def _as_utf8(self, text: str) -> bytes:
        if not self._is_text:
            raise TypeError("a pattern is not UTF-8, so it can be searched for in bytes only")
        return encode(text)

    def _where(self, text: str | ReadableBuffer, start: int = 0) -> _native.Where:
        if start < 0:
            raise ValueError("start is negative")
        if not isinstance(text, str) or text.isascii():
            return text, start, sys.maxsize, False
        past_end = max(start - len(text), 0)
        return self._as_utf8(text), len(encode(text[:start])) + past_end, sys.maxsize, True

    def find(self, text: str | ReadableBuffer, start: int = 0) -> Match | None:
        """The first match from `start` on. For all of them, find_all is much faster."""
        found = _native.find_all(self._handle, self._where(text, start), True, 0)
        return found[0] if found else None

    def find_all(self, text: str | ReadableBuffer) -> list[Match]:
        """In order of start. Of equal patterns, a match names the first."""
        return _native.find_all(self._handle, self._where(text), False, 0)

    def count(self, text: str | ReadableBuffer) -> int:
        return _native.count(self._handle, self._where(text))[0]

    @cached_property
    def _every_occurrence(self) -> _native.Handle:
        if self._rule == "all":
            return self._handle
        return _native.compile(_native.patterns(self._handle), RULES.index("all"), self._flags)

    def tally(self, text: str | ReadableBuffer) -> list[int]:
        """How often each pattern occurs. Whatever the rule, every occurrence counts."""
        totals = array("Q", bytes(8 * self._count))
        _native.tally(self._every_occurrence, self._where(text), totals)
        return totals.tolist()

    def stream(self) -> Stream:
        return Stream(self)

    def save(self, path: Path) -> None:
        """Writes, in one step, a file that `hayfork --set` reads too."""
        with replacing(path) as file:
            _native.save(self._handle, file.write)

    @classmethod
    def load(cls, path: Path) -> Matcher:
        matcher = cls.__new__(cls)
        with open(path, "rb") as file, naming(path):
            matcher.__setstate__(file.read())
        return matcher

    def __getstate__(self) -> bytes:
        parts: list[bytes] = []
        _native.save(self._handle, parts.append)
        return b"".join(parts)

    def __setstate__(self, saved: bytes) -> None:
        self._adopt(*_native.load(saved))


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
            self._handle = _native.new_stream(self._matcher._handle)
            self._is_str: bool | None = None
            # The end of a str text, in which waiting matches lie, and how much came before it.
            self._recent = b""
            self._bytes_before = self._characters_before = 0

    def feed(self, piece: str | ReadableBuffer) -> list[Match]:
        with self._lock:
            if self._is_str not in (None, isinstance(piece, str)):
                raise TypeError("a stream takes str or buffers, not both")
            self._is_str = isinstance(piece, str)
            if not isinstance(piece, str):
                return self._feed(piece, False)
            data = encode(piece) if piece.isascii() else self._matcher._as_utf8(piece)
            self._recent += data
            found = self._feed(data, False)
            self._forget_decided()
            return found

    def finish(self) -> list[Match]:
        with self._lock:
            return self._feed(b"", True)

    def _feed(self, data: ReadableBuffer, ends: bool) -> list[Match]:
        return _native.feed(self._handle, data, ends, self._recent if self._is_str else None,
                            self._bytes_before, self._characters_before)

    def _forget_decided(self) -> None:
        cut = len(self._recent) - 2 * self._matcher._reach - 4
        while cut > 0 and self._recent[cut] & 0xC0 == 0x80:
            cut -= 1
        if cut > 0:
            self._bytes_before += cut
            self._characters_before += len(self._recent[:cut].decode("utf-8", "surrogatepass"))
            self._recent = self._recent[cut:]
