"""Turns what the library says about a file into exceptions and warnings."""

import errno
import os
import sys
import warnings
from typing import Literal, NamedTuple

from . import _native

OnError = Literal["raise", "warn", "ignore"]

ADVICE = {
    _native.NOTICE_BINARY_MATCH: '; binary="text" gives its lines',
    _native.NOTICE_UNMARKED_UTF16: '; try encoding="utf-16-le"',
    _native.NOTICE_TEXT_NOT_UTF8: "; name its encoding or a fallback_encoding",
    _native.NOTICE_OTHER_SPELLING: "; try a Matcher with normalize=True",
}


class FileWarning(UserWarning):
    """Something about a file may have kept matches from being found or shown."""


def warn(message: str) -> None:
    """The warning names the caller's own line, however deep in the package it arises."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, FileWarning, level)


class Notice(NamedTuple):
    """An hf_notice."""

    path: str
    message: bytes
    kind: int
    severity: int
    status: int
    error_number: int

    def report(self, on_error: OnError = "raise") -> None:
        message = os.fsdecode(self.message)
        if self.error_number == errno.ENOENT and "*" in self.path:
            message += "; for a glob, search its folder with include="
        named = f"{self.path}: {message}" if self.path else message
        if self.status == _native.ERROR_NO_MEMORY:
            raise MemoryError(named)
        is_failure = self.severity == _native.FAILURE
        if self.severity == _native.FATAL or (is_failure and on_error == "raise"):
            raise (OSError(self.error_number, message, self.path or None) if self.error_number
                   else ValueError(named))
        # An archive stays closed only if the caller has asked for that.
        if on_error == "warn" if is_failure else self.kind != _native.NOTICE_ARCHIVE_NOT_OPENED:
            warn(named + ADVICE.get(self.kind, ""))
