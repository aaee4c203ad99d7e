"""Runs the built programs in a scratch folder. HAYFORK_BUILD names the build to test."""

import fcntl
import os
import subprocess
from functools import partial
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("HAYFORK_BUILD", ROOT / "build")).resolve()
SEED = int(os.environ.get("HAYFORK_TEST_SEED", 0))
ENVIRONMENT = {
    **{name: value for name, value in os.environ.items()
       if name not in ("GREP_COLOR", "GREP_COLORS", "NO_COLOR", "POSIXLY_CORRECT",
                       "HAY_CONFIG_PATH")},
    "PATH": f"{BUILD}:{os.environ['PATH']}",
    "LC_ALL": "C.UTF-8",
}

unsanitized = pytest.mark.skipif(
    "HAYFORK_SANITIZE:STRING=\n" not in (BUILD / "CMakeCache.txt").read_text(),
    reason="sanitizers need memory of their own")


def as_bytes(text):
    return text.encode() if isinstance(text, str) else text


class Folder:
    def __init__(self, path):
        self.path = path

    def write(self, files):
        for name, content in files.items():
            path = self.path / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(as_bytes(content))

    def run(self, words, stdin=b"", inside=".", **environment):
        """A pipe is judged binary by what has arrived, so input that fits is written beforehand.
        With None for that, standard input is /dev/null."""
        run = partial(subprocess.run, words, cwd=self.path / inside,
                      env={**ENVIRONMENT, **environment}, capture_output=True, timeout=120)
        if stdin is None:
            return run(stdin=subprocess.DEVNULL)
        reading, writing = os.pipe()
        with open(reading, "rb") as pipe:
            with open(writing, "wb") as feed:
                fits = len(stdin) <= fcntl.fcntl(feed, fcntl.F_GETPIPE_SZ)
                feed.write(stdin if fits else b"")
            return run(stdin=pipe) if fits else run(input=stdin)

    def start(self, words, streams=subprocess.PIPE, **environment):
        return subprocess.Popen(words, cwd=self.path, env={**ENVIRONMENT, **environment},
                                stdin=streams, stdout=streams, stderr=streams, bufsize=0)

    def expect(self, command, files=None, out="", status=0, err=None):
        """Runs a shell command. Standard error must hold `err`, or be empty if that is None."""
        self.write(files or {})
        result = self.run(["bash", "-o", "pipefail", "-c", command])
        said = result.stderr.decode(errors="replace")
        assert (result.stdout, result.returncode) == (as_bytes(out), status), said
        assert said == "" if err is None else err in said

    def peak_megabytes(self, command):
        """Of the one program in a shell command that is marked with MEASURED."""
        timed = command.replace("MEASURED", "/usr/bin/time -f %M -o peak")
        result = self.run(["bash", "-c", timed])
        assert result.stderr == b""
        return int((self.path / "peak").read_text().split()[-1]) / 1024, result.stdout


def cases(table):
    """Parametrizes a test by a table of name -> arguments of Folder.expect."""
    return pytest.mark.parametrize("case", table.values(), ids=list(table))
