"""Lists and reads files at URLs, through fsspec, over connections that may drop.

fsspec's own `find` and `glob` take a folder that cannot be listed for an empty one, so they are not
used here.
"""

from __future__ import annotations

import errno
import re
import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from fnmatch import fnmatchcase
from itertools import count
from typing import Any, TypeVar
from urllib.parse import unquote, urlsplit

Result = TypeVar("Result")

TRIES = 9  # in a row, which take about six seconds
FIRST_BLOCK, LARGEST_BLOCK, LEAST_BLOCK = 128 << 10, 16 << 20, 1 << 10


def _lasting(error: BaseException, url: str) -> Exception | None:
    """The error to raise, if trying again would not help."""
    status = getattr(error, "status", None)
    if isinstance(status, int) and 400 <= status < 500 and status not in (408, 429):
        number = errno.ENOENT if status in (404, 410) else errno.EACCES
        return OSError(number, f"HTTP status {status}", url)
    if isinstance(error, FileNotFoundError):
        return FileNotFoundError(errno.ENOENT, "No such file or directory", url)
    is_lasting = isinstance(error, (PermissionError, IsADirectoryError, ValueError, TypeError,
                                    NotImplementedError, MemoryError))
    return error if is_lasting and isinstance(error, Exception) else None


def retrying(url: str, action: Callable[[], Result]) -> Result:
    for attempt in count(1):
        try:
            return action()
        except Exception as error:
            # Over HTTP, fsspec says that a file is missing whatever has gone wrong.
            cause = isinstance(error, FileNotFoundError) and error.__cause__ or error
            if lasting := _lasting(cause, url):
                raise lasting from None
            if attempt == TRIES:
                raise OSError(f"{url}: {type(cause).__name__}: {cause}, in the last of {TRIES} "
                              "tries") from None
        time.sleep(min(0.025 * (2 ** (attempt - 1) - 1), 2))
    raise AssertionError


class Storage:
    """The file system of one URL. Its paths are fsspec's."""

    def __init__(self, url: str, options: Mapping[str, Any]) -> None:
        from fsspec.core import url_to_fs

        self.url, self.is_http = url, url.startswith(("http://", "https://"))
        if self.is_http:  # a range of a body that is compressed on its way would be useless
            options = {**options,
                       "headers": {"Accept-Encoding": "identity", **options.get("headers", {})}}
        self.system, self.root = url_to_fs(url, **options)
        self.system.invalidate_cache()  # a worker would remember listings from earlier searches

    def url_of(self, path: str) -> str:
        """A path may lack the host, so what comes before it is taken from the URL as it was given.
        """
        if path == self.root or self.is_http:
            return self.url if path == self.root else path
        given, chained, outer = self.url.partition("::")
        stem = self.root.rstrip("/")
        if not stem:
            given = given.removesuffix("/") if path.startswith("/") else given
        elif stem in given:
            given = given[:given.rindex(stem)]
        else:
            given, path = "", self.system.unstrip_protocol(path)
        return given + path + chained + outer

    def _info(self, path: str) -> Mapping[str, Any]:
        return retrying(self.url_of(path), lambda: dict(self.system.info(path)))

    def _info_if_present(self, path: str) -> Mapping[str, Any] | None:
        try:
            return self._info(path)
        except FileNotFoundError:
            return None

    def size(self, path: str) -> int | None:
        size: int | None = self._info(path)["size"]
        return size

    def _is_page_of_links(self) -> bool:
        """HTTP has no folders, only such pages. They are HTML, and can end with a slash."""
        def start_of_page() -> bytes:
            with self.system.open(self.root.rstrip("/") + "/", "rb", block_size=0) as page:
                return bytes(page.read(1024))

        try:
            start = retrying(self.url, start_of_page)
        except (FileNotFoundError, PermissionError):
            return False
        return bool(re.match(rb"(\xef\xbb\xbf)?\s*<(!doctype html|html|head|pre|a )", start, re.I))

    def _files_over_http(self, size: int | None) -> dict[str, int | None]:
        """A server may take a file's address with a slash too, so a folder must also have links."""
        parts = urlsplit(self.root)
        is_folder = not parts.query and self._is_page_of_links()
        found = dict(self._walk(self.root, [])) if is_folder else {}
        is_wildcard = parts.query and "=" not in parts.query
        if not found and parts.path.endswith("/") and (is_folder or is_wildcard):
            raise FileNotFoundError(errno.ENOENT, "Over HTTP, ? starts a query and is no wildcard"
                                    if parts.query else "The page links to no files", self.url)
        return found or {self.root: size}

    def _entries(self, folder: str) -> Iterator[tuple[str, bool, int | None]]:
        """Each has its path, whether it is a folder, and its size."""
        folder = folder.rstrip("/") + "/" * (self.is_http or folder == "/")
        listed = retrying(self.url_of(folder), lambda: list(self.system.ls(folder, detail=True)))
        for entry in sorted(listed, key=lambda entry: str(entry["name"])):
            path, name = entry["name"], entry["name"][len(folder):].strip("/")
            is_other_link = self.is_http and (not path.startswith(folder)
                                              or re.search(r"[?#]|(^|/)\.\.?(/|$)", name))
            is_special = entry.get("islink") or entry["type"] not in ("file", "directory")
            if path.rstrip("/") != folder.rstrip("/") and not is_other_link and not is_special:
                yield path, entry["type"] == "directory", entry["size"]

    def _walk(self, folder: str, globs: list[str]) -> Iterator[tuple[str, int | None]]:
        """The files in the folder that match a glob at each level. With none left, all do."""
        if globs[:1] == ["**"]:
            yield from self._walk(folder, globs[1:])
        for path, is_folder, size in self._entries(folder):
            name = path.rstrip("/").rpartition("/")[2]
            if globs[:1] == ["**"]:
                yield from self._walk(path, globs) if is_folder and globs[1:] else ()
            elif globs and not fnmatchcase(unquote(name) if self.is_http else name, globs[0]):
                continue
            elif is_folder:
                yield from self._walk(path, globs[1:])
            elif not globs[1:]:
                yield path, size

    def files(self) -> dict[str, int | None]:
        """What the URL names, as a file, a folder or a glob: each path with its size, if known."""
        if info := self._info_if_present(self.root):
            if self.is_http:
                return self._files_over_http(info["size"])
            return dict(self._walk(self.root, []) if info["type"] == "directory"
                        else [(self.root, info["size"])])
        wildcard = re.search(r"(?<!//)[*[]" if self.is_http else r"[*?[]", self.root)
        cut = self.root.rfind("/", 0, wildcard.start() if wildcard else 0) + 1
        found = wildcard and dict(self._walk(self.root[:cut], self.root[cut:].split("/")))
        if not found:
            raise FileNotFoundError(errno.ENOENT, "No such file or directory", self.url)
        return found

    def has_ranges(self, path: str, size: int) -> bool:
        """Asks for two bytes from the last on. If the server ignores that, fsspec gives the first
        two, or in later releases raises ValueError. Either way it fetches no more."""
        def last_bytes() -> bytes:
            with self.system.open(path, "rb", cache_type="none", size=size + 1) as file:
                file.seek(size - 1)
                return bytes(file.read(2))

        try:
            return not self.is_http or size < 2 or len(retrying(self.url_of(path), last_bytes)) == 1
        except ValueError:
            return False


class RemoteFile:
    """It is read either by position or in order."""

    def __init__(self, storage: Storage, path: str, size: int | None, end: int = 1 << 63) -> None:
        self.storage, self.path, self.url, self.size = storage, path, storage.url_of(path), size
        self.end = end  # little is expected to be read past this
        self.file: Any = None
        self.blocks: deque[tuple[int, bytes]] = deque(maxlen=3)
        self.largest_block = LARGEST_BLOCK
        self.failures = self.position = 0

    def __enter__(self) -> RemoteFile:
        return self

    def __exit__(self, *exception: object) -> None:
        file, self.file = self.file, None
        if file is not None:
            file.close()

    def _fetch(self, offset: int, wanted: int) -> bytes:
        """A connection that drops may manage less at a time, so blocks shrink if it fails
        twice in a row."""
        assert self.size is not None
        wanted = min(wanted, self.largest_block, self.size - offset)
        if self.failures >= 2:
            wanted = self.largest_block = max(wanted // 4, min(wanted, LEAST_BLOCK))
        self.failures += 1
        if self.storage.is_http:  # this way a range that was ignored shows in the length
            block: bytes = self.storage.system.cat_file(self.path, offset, offset + wanted)
        else:
            self.file = self.file or self.storage.system.open(self.path, "rb", cache_type="none")
            self.file.seek(offset)
            block = self.file.read(wanted)
        if len(block) != wanted:
            raise OSError(f"{len(block)} bytes came where {wanted} were asked for")
        self.failures = 0
        self.largest_block = min(self.largest_block * 3 // 2 + 1, LARGEST_BLOCK)
        return block

    def read_at(self, size: int, offset: int) -> bytes:
        """Blocks grow while they are read in order, so that few requests are needed."""
        wanted = max(size, FIRST_BLOCK)
        for start, block in self.blocks:
            if start <= offset < start + len(block):
                return block[offset - start:offset - start + size]
            if offset == start + len(block):
                wanted = max(wanted, min(2 * len(block), abs(self.end - offset) + FIRST_BLOCK))
        self.blocks.append((offset, retrying(self.url, lambda: self._fetch(offset, wanted))))
        return self.blocks[-1][1][:size]

    def _read_on(self, size: int) -> bytes:
        """Without ranges, a new connection has to start from the beginning."""
        file, self.file = self.file, None
        if file is None:
            file = self.storage.system.open(self.path, "rb", block_size=0)
            left = self.position
            while left > 0 and (skipped := len(file.read(min(left, LARGEST_BLOCK)))):
                left -= skipped
            if left > 0:
                raise OSError("it is shorter than it was")
        piece: bytes = file.read(size)
        if not piece and self.position < (self.size or 0):
            raise OSError(f"it has ended after {self.position} of {self.size} bytes")
        self.file = file
        self.position += len(piece)
        return piece

    def read(self, size: int, offset: int) -> bytes:
        return retrying(self.url, lambda: self._read_on(size))
