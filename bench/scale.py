"""The section on inputs ten times the usual size."""

import random
import shutil
import sys
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

from PIL import Image

from indexes import start_of_code
from many_patterns import lines_file
from measure import HAY, HAYFORK, ROOT, SEED, Command, derived, peak_megabytes, run_once
from report import figure, table
from signatures import PRIMER


COLUMN = """import hayfork, sys
rows = [f"row {number} of the table" for number in range(int(sys.argv[1]))]
hayfork.Matcher(["99 of", "stable"]).contains_each(rows)"""


def scale(corpus: Path) -> str:
    def repeated(name: str, copies: int, gap: bytes = b"\n") -> Path:
        return derived(corpus, f"{copies}x-{name}",
                       lambda: [(corpus / name).read_bytes(), gap] * copies)

    def archive(copies: int) -> Path:
        with zipfile.ZipFile(corpus / "sources.zip") as old, zipfile.ZipFile(
                work / f"{copies}.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
            for copy in range(copies):
                for name in old.namelist():
                    new.writestr(f"{copy}/{name}", old.read(name))
        return work / f"{copies}.zip"

    def table_of(rows: int) -> Command:
        """Two of its words change places, so that a log changes each time that it is rewritten."""
        path = lines_file(corpus, f"table-{rows}.csv", lambda rng: [b"GET,PUT", b"PUT,GET", *(
            b"%s,user%d" % (rng.randbytes(16).hex().encode(), row) for row in range(rows))])
        return ["--table", path, "--key=1", "--value=2"]

    def signatures(count: int) -> Path:
        return lines_file(corpus, f"random-{count}.hex", lambda rng: (
            f"s{i} = {rng.randbytes(5).hex()} ?? [1-4] {rng.randbytes(4).hex()}".encode()
            for i in range(count)))

    def noise(megabytes: int) -> Path:
        rng = random.Random(SEED)
        return derived(corpus, f"noise-{megabytes}",
                       lambda: (rng.randbytes(10 ** 6) for _ in range(megabytes)))

    def picture(screens: int) -> Path:
        Image.new("RGB",
                  (3840, 2160 * screens) if screens else (64, 64)).save(work / f"{screens}.png")
        return work / f"{screens}.png"

    index = [HAYFORK + "-index", "build", "-o"]
    modes: dict[str, Callable[[int], Command]] = {
        "lines: `-n` on 215 MB": lambda n: [HAYFORK, "-n", "item/4711", repeated("access.log", n)],
        "a tree of 78,000 files": lambda n: [HAYFORK, "-rl", "zebra", *[corpus / "tree"] * n],
        "`hay` on that tree": lambda n: [HAY, "-l", "zebra", *[corpus / "tree"] * n],
        "`hay -U` on 215 MB": lambda n: [HAY, "-Uc", "7\n10.", repeated("access.log", n)],
        "gzip of 300 MB": lambda n: [HAYFORK, "-c", "zebra", repeated("part.gz", n, b"")],
        "bzip2 of 100 MB": lambda n: [HAYFORK, "-c", "zebra", repeated("part.bz2", n, b"")],
        "a zip of 4,000 members": lambda n: [HAYFORK, "--archives", "-l", "zebra", archive(n)],
        "`--fallback-encoding --normalize` on 215 MB": lambda n: [
            HAYFORK, "-c", "--fallback-encoding=latin1", "--normalize", "é",
            repeated("access.log", n)],
        "`--encoding` on 215 MB": lambda n: [HAYFORK, "-c", "--encoding=gbk", "é",
                                             repeated("access.log", n)],
        "`--whole-file --not`, printing 215 MB": lambda n: [
            HAYFORK, "--whole-file", "GET", "--not", "zebra!", repeated("access.log", n)],
        "`--report`, a table of 100,000 rows on 215 MB": lambda n: [
            HAYFORK, *table_of(100_000 * n), "--token", "--report", repeated("access.log", n)],
        "`--in-place`, the same": lambda n: [
            HAYFORK, *table_of(100_000 * n), "--replace-values", "--in-place",
            shutil.copy(repeated("access.log", n), work)],
        "`--paired` on `reads.fq.gz`": lambda n: [HAYFORK, "--fasta", "--paired", "--iupac", PRIMER,
                                                  *[repeated("reads.fq.gz", n, b"")] * 2],
        "Python, a column of 500,000 rows": lambda n: [
            "env", f"PYTHONPATH={ROOT}/build/python", sys.executable, "-c", COLUMN,
            str(500_000 * n)],
        "`--hex` on 110 MB": lambda n: [HAYFORK, "--hex", "4D 5A ?? 0? [2-6] E8",
                                        repeated("binary.bin", n)],
        "100,000 signatures": lambda n: [HAYFORK, "-c", "--hex-file", signatures(100_000 * n),
                                         corpus / "binary.bin"],
        "`--pattern-bytes` of 30 MB": lambda n: [HAYFORK, "--pattern-bytes", noise(30 * n),
                                                 noise(600)],
        "`--fasta` on 49 MB": lambda n: [HAYFORK, "--fasta", "--iupac", PRIMER,
                                         repeated("genomes.fa", n)],
        "a picture of 3840x2160": lambda n: [HAYFORK + "-grid", "-c", picture(0), picture(n)],
        "a trigram index of 215 MB": lambda n: [*index, work / "index", repeated("access.log", n)],
        "a suffix index of 30 MB, `--memory 200M`": lambda n: [
            *index, work / "index", "--kind=suffix", "--memory=200M", noise(30 * n)],
        "an FM-index of 30 MB, `--memory 200M`": lambda n: [
            *index, work / "index", "--kind=fm", "--memory=200M",
            start_of_code(corpus, 30 * n)]}
    rows = []
    with tempfile.TemporaryDirectory(dir=corpus) as folder:
        work = Path(folder)
        for label, command in modes.items():
            lines = [command(1), command(10)]
            run_once(lines[0], 600)  # files that come from the disk would get more threads
            peaks = [peak_megabytes(line) for line in lines]
            rows.append([label, *(figure(run_once(line, 600)[0].seconds) for line in lines),
                         *map(figure, peaks)])
    return table(["usual size", "s", "s, tenfold", "MB", "MB, tenfold"], rows)
