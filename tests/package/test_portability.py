"""libhayfork calls nothing that macOS lacks. No test runs there, so its calls are checked."""

import subprocess

from harness import BUILD

ISO_C = set("""abort calloc clock free getenv malloc memchr memcmp memcpy memmove memset realloc
               strchr strcmp strlen time vsnprintf""".split())
MUTEXES = {f"pthread_mutex_{name}" for name in ("destroy", "init", "lock", "trylock", "unlock")}
# The code has another way for each of these, which the builds for Windows and musl take.
ONLY_WHERE_OFFERED = {"getrandom", "madvise", "memrchr", "mmap64", "munmap"}


def test_the_library_calls_only_what_every_system_has():
    listing = subprocess.check_output(["nm", "-D", "--undefined-only", "--format=just-symbols",
                                       BUILD / "libhayfork.so"], text=True)
    called = {name.split("@")[0] for name in listing.split() if not name.startswith("_")}
    assert "memcpy" in called
    assert called <= ISO_C | MUTEXES | ONLY_WHERE_OFFERED
