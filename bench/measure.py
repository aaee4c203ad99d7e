"""Runs the library's benchmark programs, and races commands."""

import hashlib
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import peers

ROOT = Path(__file__).resolve().parents[1]
BENCH_BUILD = ROOT / "build-bench"
HAYFORK = str(ROOT / "build/hayfork")
HAY = str(ROOT / "build/hay")
CORES = len(os.sched_getaffinity(0))
SEED = int(os.environ.get("HAYFORK_BENCH_SEED", 1))

# A peer that takes longer is stopped, and its time is given as a lower bound.
PATIENCE = float(os.environ.get("HAYFORK_BENCH_PATIENCE", 10))

Rows = dict[str, dict[str, float]]
Command = Sequence[str | Path]


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def output_of(command: Command, **environment: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True,
                          env={**os.environ, **environment}).stdout


def prepare() -> Path:
    """Builds the benchmark programs and the corpus, and returns the corpus's folder."""
    output_of(["cmake", "-S", ROOT, "-B", BENCH_BUILD, "-DHAYFORK_BENCH=ON",
               "-DHAYFORK_PROGRAMS=OFF", "-DHAYFORK_INDEX=ON",
               f"-DSTRINGZILLA_INCLUDE={peers.stringzilla_include()}"])
    output_of(["cmake", "--build", BENCH_BUILD, "--parallel", str(CORES)])
    return Path(output_of([sys.executable, ROOT / "bench/corpus.py"]).strip())


def derived(corpus: Path, name: str, make: Callable[[], Iterable[bytes]]) -> Path:
    """A further input, written beside the corpus when it is first needed."""
    path = corpus / "derived" / name
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        with open(path.with_name("unfinished"), "wb") as file:
            file.writelines(make())
        path.with_name("unfinished").rename(path)
    return path


def program(name: str) -> Path:
    return BENCH_BUILD / "bench" / f"bench_{name}"


def library_tables(command: Command, **environment: str) -> dict[str, Rows]:
    tables: dict[str, Rows] = {}
    for line in output_of(command, **environment).splitlines():
        table, row, contender, value = line.split("\t")
        tables.setdefault(table, {}).setdefault(row, {})[contender] = float(value)
    return tables


@dataclass
class Timing:
    seconds: float
    finished: bool = True


def run_once(command: Command, patience: float) -> tuple[Timing, bytes]:
    """Output goes to a file in memory: grep and ugrep stop early when it is /dev/null."""
    with tempfile.TemporaryFile(dir="/dev/shm") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output,
                                   stderr=subprocess.DEVNULL)
        alarm = threading.Timer(patience, process.kill)
        alarm.start()
        status = process.wait()
        seconds = time.perf_counter() - start
        alarm.cancel()
        output.seek(0)
        if status == -signal.SIGKILL and seconds >= patience:
            return Timing(patience, finished=False), b""
        return Timing(seconds if status in (0, 1) else float("inf")), output.read()


def evict(paths: Iterable[Path]) -> None:
    """Drops the files' contents from the cache. Their names and inodes stay."""
    for path in paths:
        with open(path, "rb") as file:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def peak_megabytes(command: Command) -> float:
    with tempfile.NamedTemporaryFile() as report:
        run_once(["/usr/bin/time", "-f", "%M", "-o", report.name, *command], 600)
        return int(report.read().split()[-1]) * 1024 / 1e6


def as_printed(_name: str, output: bytes) -> bytes:
    return b"" if output == b"0\n" else output  # ripgrep leaves a count of 0 out


# While this is set, `race` times nothing. It hands each of our own commands to this instead.
take_our_command: Callable[[Command], None] | None = None


def race(row: str, commands: dict[str, list[Command]],
         answer: Callable[[str, bytes], bytes] = as_printed, rounds: int = 7,
         patience: float = PATIENCE, repeats_slow: bool = False,
         before_each: Callable[[], None] = lambda: None) -> dict[str, Timing]:
    """The best time of each contender over its modes. Contenders take turns.

    The first contender's answer is the one that the others must give. One that fails or answers
    otherwise has no time, and if none agrees the benchmark stops. A floor has no answer.
    """
    if take_our_command:
        for name in commands:
            if name.startswith("hayfork"):
                take_our_command(commands[name][0])
        return {name: Timing(1) for name in commands}
    best: dict[tuple[str, int], Timing] = {}
    expected = None
    run_once(next(iter(commands.values()))[0], patience)  # warms the cache
    for turn in range(rounds):
        for name, modes in commands.items():
            for mode, command in enumerate(modes):
                before = best.get((name, mode))
                # A slow mode is not worth more turns: noise cannot make it the fastest. The first
                # contender's may only have met a cache that was not yet warm.
                slow = 0.7 if turn > 1 else 3 if name != next(iter(commands)) else patience
                if before and before.seconds > (patience if repeats_slow else slow):
                    continue
                before_each()
                timing, output = run_once(command, patience)
                if turn == 0 and timing.finished and name != "floor":
                    digest = hashlib.sha256(answer(name, output)).digest()
                    expected = expected or digest
                    if digest != expected:
                        note(f"{row}: {name} fails, or gives another answer")
                        timing = Timing(float("inf"))
                if not before or timing.seconds < before.seconds:
                    best[name, mode] = timing
    times = {name: min((best[name, mode] for mode in range(len(modes))), key=lambda t: t.seconds)
             for name, modes in commands.items()}
    rivals = [t for name, t in times.items() if not name.startswith(("hayfork", "floor"))]
    ours = [t for name, t in times.items() if name.startswith("hayfork")]
    if any(t.seconds == float("inf") for t in ours) or (
            rivals and all(t.seconds == float("inf") for t in rivals)):
        raise SystemExit(f"{row}: the answers differ")
    note(f"{row}: " + ", ".join(f"{name} {t.seconds:.4f}" for name, t in times.items()))
    return times


def grep_peers(arguments: Command, locale: str = "C") -> dict[str, list[Command]]:
    """Each peer in each of its modes that can be the fastest."""
    ripgrep = [[rg, "--no-config", "-F", *mode, *arguments]
               for rg in (peers.newest_ripgrep(), "/usr/bin/rg")
               for mode in (["--no-mmap"], ["--mmap"])]
    return {
        "ripgrep": list(ripgrep),
        "ugrep": [["ugrep", "-F", *arguments]],
        "grep": [["env", f"LC_ALL={locale}", "grep", "-F", *arguments]],
    }
