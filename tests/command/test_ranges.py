"""--byte-range."""

import gzip
import random

import pytest

from harness import SEED, cases

LINES = {"t": "ab\ncab\nab"}

CASES = {
    "lines that start in it": ("hayfork -b --byte-range 1:4 ab t", LINES, "3:cab\n"),
    "hay counts from the file's start too": ("hay -b --byte-range 2: yew t", {"t": "a\nyew\n"},
                                             "2:yew\n"),
    "open ends": ("hayfork -c --byte-range :3 ab t; hayfork -b --byte-range 7: ab t", LINES,
                  "1\n7:ab\n"),
    "no line starts in it": ("hayfork -c --byte-range 4:7 ab t", LINES, "0\n", 1),
    "past the end": ("hayfork -v --byte-range 9:99 x t", LINES, "", 1),
    "matches that start in it": ("hayfork --bytes --byte-range 1:5 ab t", LINES, "4:ab\n"),
    "standard input, if it is a file": ("hayfork --byte-range 3:4 ab <t", LINES, "cab\n"),
    "a pipe": ("echo a | hayfork --byte-range 0:1 a", {}, "", 2, "needs a file"),
    "a compressed file": (
        "hayfork --byte-range 0:9 a t", {"t": gzip.compress(b"a")}, "", 2, "t: --byte-range"),
    "UTF-16": ("hayfork --byte-range 4:9 a t", {"t": "a\na".encode("utf-16")}, "", 2, "UTF-16"),
    "backwards": ("hayfork --byte-range 5:1 a t", LINES, "", 2, "ends before"),
    "no colon": ("hayfork --byte-range 5 a t", LINES, "", 2, "START:END"),
    **{flag: (f"hayfork --byte-range 0:1 {flag} a t", LINES, "", 2, "--byte-range")
       for flag in ("-n", "-A1", "-m1", "-l", "-L", "--json", "--fasta", "--unmatched")},
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


@pytest.mark.parametrize("seed", range(40))
def test_ranges_that_tile_a_file_give_its_output_once(folder, seed):
    rng = random.Random(SEED * 1000 + seed)
    flags = rng.choice(["-b", "-ob", "-vb", "-xb", "-c", "-cv", "--count-matches", "-azb",
                        "--bytes", "--dump=20", "-b --window=5", "-wob"]).split()
    counts = flags[0].startswith(("-c", "--count"))
    text = "".join(rng.choices("ab \n\0", [40, 40, 9, rng.choice([0, 0.02, 9]),
                                           0.1 * (counts or "z" in flags[0])],
                               k=rng.choice([30, 3000, 50_000])))
    folder.write({"t": text})
    cuts = [0, *sorted(rng.choices(range(len(text) + 2), k=4)), len(text) + rng.randrange(2, 4)]

    def run(*words):
        result = folder.run(["hayfork", "-j3", *flags, *words, "-eaab", "-eb", "t"],
                            HAYFORK_BLOCK_SIZE=rng.choice(["", "7", "1500"]))
        assert result.stderr == b""
        return result.stdout

    parts = [run(f"--byte-range={start}:{end}") for start, end in zip(cuts, cuts[1:])]
    assert (b"%d\n" % sum(map(int, parts)) if counts else b"".join(parts)) == run()
