"""Shows how far a long search has come."""

import sys
import time
from collections.abc import Callable

# It is told how many stored bytes have been searched, and how many there are.
Progress = Callable[[int, int], object]

WIDTH = 30


class ProgressBar:
    """One line on standard error, which is redrawn ten times a second at most."""

    def __init__(self) -> None:
        self.started = time.monotonic()
        self.drawn_at: float | None = None

    def __call__(self, done: int, total: int) -> None:
        now = time.monotonic()
        if done < total and self.drawn_at is not None and now - self.drawn_at < 0.1:
            return
        self.drawn_at = now
        filled, percent = (WIDTH * done // total, 100 * done // total) if total else (WIDTH, 100)
        print(f"\r[{'#' * filled:{WIDTH}}] {percent:3}%  {done / 1e6:,.1f} of {total / 1e6:,.1f} MB"
              f"  {now - self.started:.0f} s", end="", file=sys.stderr, flush=True)

    def end(self) -> None:
        if self.drawn_at is not None:
            print(file=sys.stderr)


def is_watched() -> bool:
    """Whether someone sits at a terminal or a notebook."""
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
