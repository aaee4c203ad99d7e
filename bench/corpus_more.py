"""The part of the corpus that looks like everyday work: lists with short entries, Chinese text,
reads, and files that are compressed, archived or in UTF-16."""

import gzip
import random
import shutil
import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path

PACKAGES = ["wamerican", "python3-jieba", "fortunes-zh", "manpages-zh", "publicsuffix"]

PACKING = [
    "head -c 300000000 code.txt >part.txt",
    "pigz -c part.txt >part.gz",
    "bgzip -@2 -c part.txt >part.bgz",
    "zstd -qc part.txt >part.zst",
    "pzstd -qc part.txt >part.pzst",
    "lz4 -qc part.txt >part.lz4",
    "head -c 100000000 part.txt | lbzip2 >part.bz2",
    "head -c 100000000 part.txt | xz -2 -T2 >part.xz",
    "tar cf - -C tree fs net | pigz >sources.tar.gz",
    "rm -f sources.zip && cd tree && zip -qry ../sources.zip fs net",
    "iconv -f utf-8 -t utf-16 access.log >access-utf16.log",
    "pigz -f reads.fq",
]


def write_lines(path: Path, lines: Iterable[bytes]) -> None:
    path.write_bytes(b"".join(line + b"\n" for line in lines))


def gunzip_all(paths: Iterable[Path]) -> bytes:
    return b"".join(gzip.decompress(p.read_bytes()) for p in sorted(paths) if not p.is_symlink())


def build_english_lists(usr: Path, out: Path, rng: random.Random) -> None:
    dictionary = usr / "share/dict/american-english"
    shutil.copy(dictionary, out / "dictionary.pat")
    short = [word for word in dictionary.read_bytes().split() if 3 <= len(word) <= 7]
    write_lines(out / "short-words-1k.pat", rng.sample(short, 1000))


def build_chinese(usr: Path, out: Path, rng: random.Random) -> None:
    fortunes = (usr / "share/games/fortunes/chinese").read_bytes()
    manual = gunzip_all((usr / "share/man/zh_CN").rglob("*.gz"))
    (out / "chinese.txt").write_bytes((fortunes + manual) * 6)
    rows = next(usr.rglob("jieba/dict.txt")).read_bytes().splitlines()
    words = [row.split()[0] for row in rows]
    write_lines(out / "chinese-350k.pat", words)
    write_lines(out / "chinese-2k.pat", rng.sample([w for w in words if len(w) >= 6], 2000))


def build_network_lists(usr: Path, out: Path, rng: random.Random) -> None:
    rules = (usr / "share/publicsuffix/public_suffix_list.dat").read_bytes().splitlines()
    write_lines(out / "domains-9k.pat", (r for r in rules if b"." in r and r[:1].isalnum()))
    write_lines(out / "addresses-200k.pat",
                (b"10.%d.%d.%d" % tuple(rng.randbytes(3)) for _ in range(200_000)))


def made_up_reads(dna: bytes, rng: random.Random) -> Iterator[bytes]:
    """A million FASTQ records, each with 150 bases from the real genomes."""
    size = 150
    qualities = bytes(rng.choices(b"F:,#", [85, 9, 5, 1], k=1_000_000))
    for number in range(1_000_000):
        base, quality = rng.randrange(len(dna) - size), rng.randrange(999_000)
        yield b"@read%d\n%s\n+\n%s" % (
            number, dna[base:base + size], qualities[quality:quality + size])


def build(usr: Path, out: Path) -> None:
    rng = random.Random(2)
    build_english_lists(usr, out, rng)
    build_chinese(usr, out, rng)
    build_network_lists(usr, out, rng)
    write_lines(out / "reads.fq", made_up_reads((out / "dna.txt").read_bytes(), rng))
    for command in PACKING:
        subprocess.run(command, shell=True, cwd=out, check=True)
