"""The section on awkward inputs at two sizes, where time or memory could grow faster than they do.

Each function here makes an input in a folder of its own, n times the smaller size, and returns the
command for it.
"""

import os
import random
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from measure import HAYFORK, SEED, Command, note, peak_megabytes, run_once
from report import figure, table

MB = 1_000_000


def write(path: Path, pieces: Iterable[str], encoding: str = "utf-8") -> Path:
    with open(path, "w", encoding=encoding) as file:
        file.writelines(pieces)
    return path


def long_line(work: Path, megabytes: int) -> Path:
    return write(work / "line", ["x\n", *["a" * MB] * megabytes, "\n\n\nx\n"])


def hole(work: Path, n: int) -> Command:
    path = write(work / "sparse", (f"{line}\n" for line in range(20_000)))
    os.truncate(path, n * 2000 * MB)
    with open(path, "a") as file:
        file.write("x\n")
    return [HAYFORK, "x", path]


def wide_list(work: Path, n: int) -> Command:
    patterns = write(work / "list", (f"10.{i % 251}.{i // 251}.7\n" for i in range(30_000 * n)))
    return [HAYFORK, "--wide", "-ic", "-f", patterns,
            write(work / "text", ["10.20.300.4 ok\n" * 200_000] * n, "utf-16le")]


def repeated_motif(work: Path, n: int) -> Command:
    motifs = write(work / "motifs", (f">{i}\nGATTACA\n" for i in range(10_000 * n)))
    return [HAYFORK, "--fasta", "-c", "-f", motifs,
            write(work / "genome", [">s\n", *["GATTACA" * MB] * n])]


def repeated_wide(work: Path, n: int) -> Command:
    return [HAYFORK, "--wide", "-c", "-f", write(work / "list", ["fig\n" * 10_000] * n),
            write(work / "text", ["a fig " * MB] * n)]


def deep_tree(work: Path, n: int) -> Command:
    fd = os.open(work, os.O_RDONLY)
    for _ in range(2000 * n):
        os.mkdir("d", dir_fd=fd)
        fd, outer = os.open("d", os.O_RDONLY, dir_fd=fd), fd
        os.close(outer)
        os.close(os.open("f", os.O_CREAT, dir_fd=fd))
    os.close(fd)
    return [HAYFORK, "-r", "--gitignore", "x", work]


def many_rules(work: Path, n: int) -> Path:
    for i in range(10_000 * n):
        (work / f"file{i}.txt").touch()
    return write(work / ".gitignore", (f"*.gen{i}.[oa]\n" for i in range(5000 * n)))


def ignore_rules(work: Path, n: int) -> Command:
    many_rules(work, n)
    return [HAYFORK, "-r", "--gitignore", "x", work]


def marks(work: Path, n: int) -> Command:
    return [HAYFORK, "--normalize", "-c", "-f",
            write(work / "list", ["a", "\u0301\u0323" * 50_000 * n]),
            write(work / "text", ["a", "\u0323\u0301" * 50_000 * n])]


def nested(work: Path, n: int) -> Command:
    patterns = write(work / "list", ("a" * size + "\n" for size in range(1, int(1000 * n ** .5))))
    return [HAYFORK, "--unmatched", "-f", patterns, "-e", "b", long_line(work, 20 * n)]


def huge_pattern(work: Path, n: int) -> Command:
    rng = random.Random(SEED)
    return [HAYFORK, "-j64", "-ic", "-f", write(work / "list", [rng.randbytes(MB * n // 2).hex()]),
            long_line(work, 500)]


def index_threads(work: Path, n: int) -> Command:
    rng = random.Random(SEED)
    (work / "tree").mkdir()
    for i in range(500 * n):
        write(work / f"tree/{i}", [rng.randbytes(20_000).hex(" ", 3)])
    return [HAYFORK + "-index", "build", "-j256", "--memory=50M", "-o", work / "index",
            work / "tree"]


def repeats(work: Path, n: int) -> Command:
    subprocess.run([HAYFORK + "-index", "build", "--kind=suffix", "-o", work / "index",
                    write(work / "run", ["a" * 500_000 * n])], check=True)
    return [HAYFORK + "-index", "repeats", "--min-length=20", "-m1", work / "index"]


KINDS: dict[str, Callable[[Path, int], Command]] = {
    "a hole of 2 GB in a text": hole,
    "`-n`, a line of 100 MB that is not printed": lambda work, n: [
        HAYFORK, "-n", "x", long_line(work, 100 * n)],
    "`-o -C1` on that line, from a pipe": lambda work, n: [
        "sh", "-c", 'cat "$1" | "$0" -o -C1 x', HAYFORK, long_line(work, 100 * n)],
    "`-xvc ''` on 100 MB": lambda work, n: [
        HAYFORK, "-xvc", "",
        write(work / "text", [("some words " * 4 + "\n\n") * 21_740] * 100 * n)],
    "`--wide -i`, 30,000 addresses on 6 MB": wide_list,
    "`--wide`, one pattern 10,000 times on 6 MB": repeated_wide,
    "`--fasta`, one motif under 10,000 names on 7 MB": repeated_motif,
    "a tree 2,000 deep": deep_tree,
    "5,000 ignore rules, 10,000 files": ignore_rules,
    "5,000 exclude rules, 10,000 files": lambda work, n: [
        HAYFORK, "-r", "--exclude-from", many_rules(work, n), "x", work],
    "`--normalize`, a letter with 100,000 marks": marks,
    "`--unmatched`, 0.5 MB of nested patterns on 20 MB": nested,
    "`-i -j64`, a pattern of 1 MB on 500 MB": huge_pattern,
    "a trigram index of 23 MB, `-j256 --memory 50M`": index_threads,
    "`repeats` in a run of 500,000 bytes": repeats,
    "`hayfork-explain --file` of 10 MB, all matches": lambda work, n: [
        HAYFORK + "-explain", "--file", long_line(work, 10 * n), "a"],
}


def growth(corpus: Path) -> str:
    rows = []
    for label, make in KINDS.items():
        seconds, peaks = [], []
        for n in (1, 10):
            work = Path(tempfile.mkdtemp(dir=corpus))
            command = make(work, n)
            peaks.append(peak_megabytes(command))
            seconds.append(min(run_once(command, 600)[0].seconds for _ in range(3)))
            subprocess.run(["rm", "-rf", work], check=True)  # Python cannot remove the deep tree
        rows.append([label, *map(figure, seconds + peaks)])
        note(" | ".join(rows[-1]))
    return table(["smaller size", "s", "s, tenfold", "MB", "MB, tenfold"], rows)
