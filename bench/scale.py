"""The section on inputs ten times the usual size."""

import random
import tempfile
from collections.abc import Callable
from pathlib import Path

from PIL import Image

from many_patterns import lines_file
from measure import HAYFORK, SEED, Command, derived, peak_megabytes, run_once
from report import figure, table
from signatures import PRIMER


def scale(corpus: Path) -> str:
    def repeated(name: str, copies: int) -> Path:
        return derived(corpus, f"{copies}x-{name}",
                       lambda: [(corpus / name).read_bytes(), b"\n"] * copies)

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
            *index, work / "index", "--kind=suffix", "--memory=200M", noise(30 * n)]}
    rows = []
    with tempfile.TemporaryDirectory(dir=corpus) as folder:
        work = Path(folder)
        for label, command in modes.items():
            lines = [command(1), command(10)]
            peaks = [peak_megabytes(line) for line in lines]
            rows.append([label, *(figure(run_once(line, 600)[0].seconds) for line in lines),
                         *map(figure, peaks)])
    return table(["usual size", "s", "s, tenfold", "MB", "MB, tenfold"], rows)
