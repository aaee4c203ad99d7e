"""The sections on how near a search comes to the cost of reading: from the cache, and a pipe."""

import subprocess
import tempfile
from pathlib import Path

import peers
from measure import CORES, HAYFORK, Timing, evict, program, race
from one_pattern import draw_words
from report import milliseconds, table

FLAGS = ("-c", "-n", "-ci")


def beside(ours: Timing, floor: Timing) -> str:
    return f"{milliseconds(ours)} ({ours.seconds / floor.seconds:.2f})"


def race_with_floor(state: str, path: Path, word: str) -> list[list[str]]:
    cells = []
    for flag in FLAGS:
        row = race(f"{flag}, {state}", {
            "hayfork": [[HAYFORK, flag, word, path]],
            "floor": [[program("floor"), str(CORES), path]],
            "ripgrep": [[peers.newest_ripgrep(), "--no-config", "-F", mode, flag, word, path]
                        for mode in ("--mmap", "--no-mmap")]}, rounds=31)
        cells.append([f"`{flag}`, {state}", beside(row["hayfork"], row["floor"]),
                      milliseconds(row["floor"]), milliseconds(row["ripgrep"])])
    return cells


def cache_states(corpus: Path) -> str:
    rare = draw_words(corpus / "code.txt")[0]
    with tempfile.TemporaryDirectory(dir=corpus) as folder:
        copy = Path(folder) / "code.txt"
        subprocess.run(["dd", f"if={corpus / 'code.txt'}", f"of={copy}", "bs=8K", "conv=fsync",
                        "status=none"], check=True)
        rows = race_with_floor("just written", copy, rare)
        evict([copy])
        subprocess.run(["cat", copy], stdout=subprocess.DEVNULL, check=True)
        rows += race_with_floor("read back", copy, rare)
    return table(["ms", "hayfork (times the floor)", "floor", "ripgrep"], rows)


def pipe(corpus: Path) -> str:
    code = corpus / "code.txt"
    row = race("pipe", {
        name: [["sh", "-c", f'cat "$0" | {command}', code, HAYFORK, peers.newest_ripgrep()]]
        for name, command in [("hayfork", f'"$1" -c {draw_words(code)[1]}'), ("floor", "wc -c"),
                              ("ripgrep", f'"$2" -Fc {draw_words(code)[1]}')]}, repeats_slow=True)
    return table(["ms", "hayfork (times `wc -c`)", "`wc -c`", "ripgrep"], [[
        "`cat code.txt`", beside(row["hayfork"], row["floor"]), milliseconds(row["floor"]),
        milliseconds(row["ripgrep"])]])
