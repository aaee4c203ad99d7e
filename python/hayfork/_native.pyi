from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, overload

from _typeshed import ReadableBuffer

VERSION: str

# The library's HF_ constants.
IGNORE_CASE: int
WHOLE_WORDS: int
WHOLE_TOKENS: int
MOTIF_PLUS: int
MOTIF_MINUS: int
MOTIF_IUPAC: int
MOTIF_PROTEIN: int
MOTIF_SAME_CODE: int
UNIT_LINES: int
UNIT_BYTES: int
UNIT_SEQUENCES: int
UNIT_TEXT: int
GLOB_INCLUDE: int
GLOB_EXCLUDE: int
GLOB_EXCLUDE_FOLDER: int
BINARY_REMARK: int
BINARY_AS_TEXT: int
BINARY_SKIP: int
FAILURE: int
FATAL: int
ERROR_NO_MEMORY: int
NOTICE_BINARY_MATCH: int
NOTICE_UNMARKED_UTF16: int
NOTICE_TEXT_NOT_UTF8: int
NOTICE_OTHER_SPELLING: int
NOTICE_ARCHIVE_NOT_OPENED: int

class _MatchTuple(NamedTuple):
    start: int
    end: int
    pattern: int

class Match(_MatchTuple):
    @property
    def strand(self) -> str | None: ...

class _LineTuple(NamedTuple):
    path: str
    number: int
    offset: int
    text: str
    matches: list[Match]

class Line(_LineTuple):
    @property
    def is_context(self) -> bool: ...
    @property
    def record(self) -> str | None: ...

class Handle: ...

# ---- Texts and columns ----

Text = str | ReadableBuffer
Replacement = str | bytes | Sequence[str | bytes] | Callable[[Match], str | bytes]

class Searcher: ...

class TextMethods:
    _searcher: Searcher
    def contains(self, text: Text) -> bool: ...
    def find(self, text: Text, start: int = 0) -> Match | None: ...
    def finditer(self, text: Text, start: int = 0) -> Iterator[Match]: ...
    def find_all(self, text: Text) -> list[Match]: ...
    def count(self, text: Text) -> int: ...
    @overload
    def replace(self, text: str,
                replacement: str | Sequence[str] | Callable[[Match], str]) -> str: ...
    @overload
    def replace(self, text: ReadableBuffer, replacement: Replacement) -> bytes: ...
    def _tally_matches(self, text: Text) -> list[int]: ...

def speed_up_methods(subclass: type[TextMethods], /) -> None: ...
def new_searcher(handle: Handle, is_query: bool, /) -> Searcher: ...
def stays_in_lines(searcher: Searcher, /) -> bool: ...  # no pattern is empty or holds a newline
def compile(patterns: tuple[object, ...], rule: int, flags: int, /) -> Handle: ...
def compile_wildcards(patterns: tuple[object, ...], motif_rules: int, /) -> Handle: ...
def load(data: ReadableBuffer, /) -> Handle: ...
def saved_bytes(matcher: Handle, /) -> bytes: ...
def save(matcher: Handle, file: Handle, /) -> None: ...
def describe(matcher: Handle, /) -> tuple[int, int, int]: ...  # patterns, rule and flags
def patterns(matcher: Handle, /) -> tuple[bytes, ...]: ...
def new_stream(searcher: Searcher, /) -> Handle: ...
def feed(stream: Handle, piece: Text, ends: bool, /) -> list[Match]: ...

EACH_CONTAINS: int
EACH_COUNT: int
EACH_FIND: int
EACH_FIND_ALL: int
EACH_REPLACE: int

def search_rows(searcher: Searcher, rows: Iterable[object], goal: int,
                replacement: Replacement | None, threads: int,
                is_missing: Callable[[object], bool], /) -> list[Any]: ...

# ---- Files ----

WANT_LINES: int  # data for unpack_lines
WANT_MATCHES: int  # data for unpack_matches, and the ends of files
WANT_TEXT: int  # the selected lines as data, and the ends of files
WANT_MATCH_COUNTS: int  # these three give only the ends of files
WANT_LINE_COUNTS: int
WANT_NAMES: int
WANT_TALLY: int  # these two give only an outcome
WANT_LAYOUT: int

# An event is its kind, a path, some bytes, and these numbers:
EVENT_DATA: int  # the index of the input
EVENT_END_OF_FILE: int  # that, the selected lines, and the matches
EVENT_NOTICE: int  # the kind, the severity, the status and errno; the bytes are the message
EVENT_READ: int  # the index of the input, a size and an offset; answer_search must follow
Event = tuple[int, str, bytes, int, int, int, int]

# Its name, whether that is a path, whether it is live, and its size or -1 to read it in order.
Input = tuple[bytes, bool, bool, int]
# Globs with their kinds, gitignore, hidden files, and following links.
Walk = tuple[tuple[tuple[int, bytes], ...], bool, bool, bool]
# Raw, archives, dropping a UTF-8 byte-order mark, the binary policy, the encoding and the fallback.
Read = tuple[bool, bool, bool, int, str | None, str | None]
# Inverting, whole records, max_count or -1, and the lines before and after.
Select = tuple[bool, bool, int, int, int]

# These are the structs of hayfork/share.h.
Edge = tuple[int, int]
Share = tuple[int, int, Edge | None]

# Also gives a warning about NULs in the patterns, or "".
def new_query(matcher: Handle, unit: int, normalizes: bool, required: tuple[bytes, ...],
              forbidden: tuple[bytes, ...], /) -> tuple[Handle, str]: ...
def start_search(query: Handle, wanted: int, inputs: tuple[Input, ...], walk: Walk, read: Read,
                 select: Select, threads: int, share: Share | None, /) -> Handle: ...

# None at the end. With a dict for each input, the ends of files add their counts to those instead.
# In a tree of small files, a tuple for each would take a fifth of the time.
def take_from_search(search: Handle,
                     counts: list[dict[str, int]] | None, /) -> list[Event] | None: ...
def answer_search(search: Handle, data: ReadableBuffer, error_number: int, /) -> None: ...
def stop_search(search: Handle, /) -> None: ...
def search_outcome(search: Handle,
                   /) -> tuple[dict[int, int], Edge, Edge, int, int, bool, bool]: ...
def unpack_matches(packed: bytes, offset: int, is_motif: bool, /) -> list[Match]: ...

# Takes some lines from `start` on, and also gives where the next begins.
def unpack_lines(packed: bytes, start: int, path: str, offset: int, lines_before: int,
                 strips_cr: bool, /) -> tuple[list[Line], int]: ...
def begin_file(path: bytes, /) -> Handle: ...
def end_file(file: Handle, keeps: bool, /) -> None: ...

# ---- Indexes ----

def open_index(fd: int, size: int, /) -> Handle: ...
def has_lost_pages(index: Handle, /) -> bool: ...
def index_size(index: Handle, /) -> int: ...
def find_source(index: Handle, name: bytes, /) -> tuple[int, int] | None: ...
def read_source(index: Handle, number: int, offset: int, size: int, /) -> bytes: ...
def source_name(index: Handle, number: int, /) -> str: ...
def verify(index: Handle, /) -> None: ...
def index_count(index: Handle, pattern: Text, /) -> int: ...
def index_count_each(index: Handle, patterns: tuple[Text, ...], /) -> list[int]: ...
def passages(index: Handle, least: int, query: Text, /) -> list[tuple[int, int, int]]: ...
def locate(index: Handle, pattern: Text, /) -> list[tuple[int, int, int]]: ...
def longest(index: Handle, query: Text, /) -> tuple[int, int, int]: ...
def repeats(index: Handle, least: int, memory: int, /) -> list[tuple[int, int, int]]: ...
def is_index(head: bytes, /) -> bool: ...
def new_builder(file: Handle, is_fm: bool, threads: int, memory: int, /) -> Handle: ...
def add_source(builder: Handle, name: bytes, text: Text, /) -> None: ...
def finish_index(builder: Handle, /) -> None: ...
