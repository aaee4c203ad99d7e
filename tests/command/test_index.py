"""Building and opening indexes, and hayfork --index."""

import gzip
import os
import random
import re

import pytest

from harness import SEED, cases

TREE = {"d/a": "cocoa\n", "d/b": b"\xff" + b"-" * 2500 + b"gem\n", "d/empty": ""}
TRIGRAM = "hayfork-index build -o i d && "
SUFFIX = "hayfork-index build --kind suffix -o i d && "
FLIP = "printf '\\125\\252' | dd of=i bs=1 seek=%d conv=notrunc status=none && "

CASES = {
    "nothing is left out": (TRIGRAM + "hayfork --index i -ob gem", TREE, "d/b:2501:gem\n"),
    "a pattern shorter than a trigram": (TRIGRAM + "hayfork --index i -l co", TREE, "d/a\n"),
    "a last piece without a line end": (
        "HAYFORK_BLOCK_SIZE=4 " + TRIGRAM + "hayfork --index i -n yew", {"d/a": "oak\nelm\nyew"},
        "d/a:3:yew\n"),
    "changed and new files are found": (
        TRIGRAM + "echo ruby >>d/a && mkdir -p d/e/f && echo ruby | tee d/c >d/e/f/g &&"
        "hayfork --index i -l ruby", TREE, "d/a\nd/c\nd/e/f/g\n"),
    "also with the same size and time": (
        TRIGRAM + "touch -r d/a t; echo rubys >d/a; touch -r t d/a; hayfork --index i ruby", TREE,
        "d/a:rubys\n"),
    "but not when the index is trusted": (
        TRIGRAM + "echo ruby | tee d/c >>d/a && hayfork --index i --trust-index ruby", TREE, "", 1),
    "deleted files": (TRIGRAM + "rm d/a && hayfork --index i -c coc", TREE, "d/b:0\nd/empty:0\n",
                      1),
    "a deleted root": (TRIGRAM + "rm -r d && hayfork --index i coc", TREE, "", 2, "d: No such"),
    "update reads only what changed": (
        TRIGRAM + "rm d/b && echo ruby >d/c && hayfork-index update --stats i 2>&1 &&"
        "hayfork --index i --trust-index -e ruby -e cocoa -e gem", TREE,
        "files read: 1\nd/a:cocoa\nd/c:ruby\n"),
    "from another directory": (
        TRIGRAM + "mkdir e; cd e; echo cocoa >p; hayfork --index ../i -f p;"
        "hayfork-index update ../i", TREE, "d/a:cocoa\n"),
    "moved with its tree": (
        TRIGRAM + "mkdir e; cp -r d i e; cd e; echo ruby >d/a; hayfork --index i ruby", TREE,
        "d/a:ruby\n"),
    "inside its own tree": (
        "cd d; for n in 1 2; do hayfork-index build --kind suffix -o i . &&"
        "hayfork-index count i co; done", TREE, "2\n2\n"),
    "one file has no prefix": (
        "hayfork-index build -o i d/a && hayfork --index i -n coa", TREE, "1:cocoa\n"),
    "info": (TRIGRAM
             + "hayfork-index verify i && hayfork-index info i | grep -E 'kind|files|^text|path'",
             TREE, "kind: trigram\nfiles: 3\ntext bytes: 2511\npath: d\n"),
    "a missing path": ("hayfork-index build -o i gone; ls", TREE, "d\n", 0, "gone: No such"),
    "other data is not replaced": ("hayfork-index build -o d/a d", TREE, "", 2, "not an index"),
    "a flag of another command": ("hayfork-index info -m1 i", {}, "", 2, "--max-count"),
    "no such command": ("hayfork-index find i", {}, "", 2, "'find'"),
    "the wrong kind": (TRIGRAM + "hayfork-index count i a", TREE, "", 2, "i: a trigram index"),
    "the other wrong kind": (SUFFIX + "hayfork --index i a", TREE, "", 2,
                             "i: a suffix index or an FM-index"),
    "no index": ("hayfork --index d/a x", TREE, "", 2, "d/a: not a hayfork file"),
    "cut short": (TRIGRAM + "truncate -s-1 i && hayfork --index i x", TREE, "", 2,
                  "i: damaged: cut"),
    "damaged": (SUFFIX + FLIP % 2000 + "hayfork-index count i gem", TREE, "", 2, "i: damaged"),
    "verify": (TRIGRAM + FLIP % 9000 + "hayfork-index verify i", TREE, "", 2, "i: damaged"),
    "a full disk keeps the old index": (
        SUFFIX + "seq 99999 >d/c; (ulimit -f 300; hayfork-index update i);"
        "hayfork-index count --trust-index i co; ls", TREE, "2\nd\ni\n", 0, "i: File too large"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


def test_only_the_blocks_that_can_match_are_read(folder):
    folder.write({"d/log": "".join(f"line {n}\n" for n in range(900_000)) + "the needle\nend\n",
                  "d/other": "hay\n" * 9999})
    folder.expect(TRIGRAM + "hayfork --index i -n -B1 NEEDLE -i",
                  out="d/log-900000-line 899999\nd/log:900001:the needle\n")
    stats = folder.run(["hayfork", "--index", "i", "--stats", "needle"]).stderr.decode()
    assert "files: 1\n" in stats and int(re.findall(r"bytes: (\d+)", stats)[0]) < 300_000


WORDS = ["oak", "Elm", "ashes", "żółw", "ŻÓŁW", "\u212Aelp", "kelp", "fig tree", "yew", "a", "é"]
FLAGS = ["-i", "-w", "-x", "-n", "-b", "-o", "-c", "-l", "-L", "-v", "-m2", "-A2", "-B3", "-C1",
         "-a",
         "-I", "-z", "-h", "-R", "--raw", "--decompress", "--tally", "--bytes", "--count-matches",
         "--include=*1", "--exclude-dir=s0", "--window=3", "--vimgrep", "--normalize", "--wide"]


def random_file(rng):
    rare = rng.sample(WORDS, 2)
    text = "".join(rng.choices(["lorem ", "ipsum\n", "\n", "\r\n", *rare, "\0"],
                               [40, 40, 20, 5, 1, 1, rng.choice([0, 0, 0, 1])],
                               k=rng.choice([0, 10, 300, 2000])))
    return rng.choice([str.encode] * 5 + [
        lambda t: t.encode("utf-16"), lambda t: t.encode("utf-16le"),
        lambda t: t.encode("latin-1", "ignore"), lambda t: gzip.compress(t.encode())])(text)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.threaded
def test_an_indexed_search_prints_what_a_scan_does(folder, seed):
    rng = random.Random(SEED * 1000 + seed)

    def scatter(count):
        folder.write({f"d/{rng.choice(['', 's0/', 's0/t/', 's0.x/'])}f{rng.randrange(9)}":
                      random_file(rng) for _ in range(count)})

    scatter(12)
    folder.write({"named": random_file(rng), "elsewhere": "oak\n"})
    os.symlink("../elsewhere", folder.path / "d/link")
    pieces = {"HAYFORK_BLOCK_SIZE": rng.choice(["1", "40", "500"])}
    memory = f"--memory={rng.choice(['3K', '1M'])}"
    assert folder.run(["hayfork-index", "build", memory, "-o", "i", "named", "d/"],
                      **pieces).returncode == 0
    for stage in ("fresh", "stale", "updated"):
        if stage == "stale":
            rng.choice(sorted((folder.path / "d").rglob("f?"))).unlink()
            scatter(3)
        if stage == "updated":
            assert folder.run(["hayfork-index", "update", memory, "i"], **pieces).returncode == 0
        for _ in range(25):
            words = [*rng.sample(FLAGS, rng.randint(0, 3)),
                     *(f"-e{word}" for word in rng.sample(WORDS, rng.choice([1, 1, 3])))]
            trust = ["--trust-index"] * (stage != "stale" and rng.random() < 0.5)
            block = {"HAYFORK_BLOCK_SIZE": rng.choice(["", "", "13", "200"])}
            scan = folder.run(["hayfork", "-r", *words, "named", "d/"], **block)
            got = folder.run(["hayfork", "-j3", "--index", "i", *trust, *words], **block)
            assert (got.stdout, got.stderr, got.returncode) == (
                scan.stdout, scan.stderr, scan.returncode), (stage, words, trust, block)


def test_json_is_that_of_a_scan_too(folder):
    folder.write({**TREE, "d/c": "x\n" * 300 + "gem\n" + "y\n" * 300})
    folder.run(["hayfork-index", "build", "-o", "i", "d"], HAYFORK_BLOCK_SIZE="50")
    scan, indexed = (re.sub(rb'"elapsed\w*":{.*?}', b"", folder.run(
        ["hayfork", "--json", "gem", *words]).stdout) for words in (["-r", "d"], ["--index", "i"]))
    assert b'"searches":4' in scan and indexed == scan
