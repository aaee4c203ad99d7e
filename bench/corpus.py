#!/usr/bin/env python3
"""Build the benchmark corpus from Debian packages: corpus.py [DIR].

DIR defaults to $HAYFORK_CORPUS, else ~/.cache/hayfork-corpus. It takes a few
minutes and 4 GB once; later runs return at once. Prints DIR. Nothing is
installed: the packages are downloaded and unpacked in a temporary folder.
"""

import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import corpus_more
from corpus_more import gunzip_all, write_lines

PACKAGES = ["dict-gcide", "wamerican-insane", "linux-source-6.1", "ragout-examples",
            "manpages-ru", "libllvm14"]
SET_SIZES = {"10": 10, "100": 100, "1k": 1_000, "10k": 10_000, "100k": 100_000}


def unpack(packages: list[str], into: Path) -> None:
    subprocess.run(["apt-get", "update", "-qq"], stdout=sys.stderr, check=False)
    subprocess.run(["apt-get", "download", "-qq", *packages], cwd=into, check=True,
                   stdout=sys.stderr)
    for deb in into.glob("*.deb"):
        subprocess.run(["dpkg-deb", "-x", deb, into], check=True)


def build_texts(usr: Path, out: Path) -> None:
    dictionary = gunzip_all([usr / "share/dictd/gcide.dict.dz"])
    (out / "english.txt").write_bytes(dictionary.decode("latin-1").encode())
    (out / "russian.txt").write_bytes(gunzip_all((usr / "share/man/ru").rglob("*.gz")))
    (out / "binary.bin").write_bytes(next(usr.rglob("libLLVM-14.so.1")).read_bytes())

    fasta = gunzip_all((usr / "share/doc/ragout").glob("**/references/*.fasta.gz"))
    (out / "genomes.fa").write_bytes(fasta)
    (out / "dna.txt").write_bytes(b"".join(s for s in fasta.split(b"\n") if s[:1] != b">"))

    (out / "tree").mkdir(exist_ok=True)
    subprocess.run(["tar", "xf", usr / "src/linux-source-6.1.tar.xz", "-C", out / "tree",
                    "--strip-components=1", "--exclude=.gitignore"], check=True)
    with open(out / "code.txt", "wb") as code:
        for path in sorted((out / "tree").rglob("*.[ch]")):
            if not path.is_symlink():
                code.write(path.read_bytes())


def build_sets(usr: Path, out: Path) -> None:
    rng = random.Random(1)
    words = (usr / "share/dict/american-english-insane").read_bytes().split()
    words = [w for w in words if len(w) >= 6 and w.isalpha()]
    for name, size in SET_SIZES.items():
        write_lines(out / f"words-{name}.pat", rng.sample(words, size))

    dna = (out / "dna.txt").read_bytes()
    starts = (rng.randrange(len(dna) - 31) for _ in range(100_000))
    write_lines(out / "kmers-100k.pat", (dna[i:i + 31] for i in starts))

    # A synthetic access log, and a list of ids of which 1 in 100 occurs in it.
    ids = [b"%032x" % rng.getrandbits(128) for _ in range(2_000_000)]
    write_lines(out / "access.log", (
        b'10.%d.%d.%d - [01/Mar/2026:%02d:%02d:%02d] "GET /item/%d" 200 %d request=%s'
        % (*rng.randbytes(3), n // 3600 % 24, n // 60 % 60, n % 60,
           rng.randrange(10**6), rng.randrange(10**4), request)
        for n, request in enumerate(ids)))
    wanted = rng.sample(ids, 10_000) + [b"%032x" % rng.getrandbits(128) for _ in range(990_000)]
    rng.shuffle(wanted)
    write_lines(out / "ids-1m.pat", wanted)


def build(usr: Path, out: Path) -> None:
    build_texts(usr, out)
    build_sets(usr, out)


def build_once(done: Path, packages: list[str], make: Callable[[Path, Path], None]) -> None:
    if done.exists():
        return
    with tempfile.TemporaryDirectory() as scratch:
        os.chmod(scratch, 0o777)  # apt downloads as its own user
        unpack(packages, Path(scratch))
        make(Path(scratch) / "usr", done.parent)
    done.touch()


def main() -> None:
    default = os.environ.get("HAYFORK_CORPUS") or Path.home() / ".cache/hayfork-corpus"
    out = Path(sys.argv[1] if len(sys.argv) > 1 else default).resolve()
    out.mkdir(parents=True, exist_ok=True)
    build_once(out / "complete", PACKAGES, build)
    build_once(out / "complete-more", corpus_more.PACKAGES, corpus_more.build)
    print(out)


if __name__ == "__main__":
    main()
