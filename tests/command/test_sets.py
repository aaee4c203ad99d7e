"""Many patterns: rules, tallies and saved sets."""

import random

import pytest

from harness import SEED, cases

TREES = {"p": "oak\nelm\n", "t": "ash\nelm\n"}
SUNS = {"p": "sun\nmoon\nsunset\n", "t": "sunset sun\n"}

CASES = {
    "longest wins in any order": ("hayfork -o -e sun -e sunset t", SUNS, "sunset\nsun\n"),
    "first listed wins on request": (
        "hayfork -o --first -e sun -e sunset t", SUNS, "sun\nsun\n"),
    "short match inside a failed long one": (
        "hayfork -ob -e an -e planet t", {"t": "plank\nplan"}, "2:an\n8:an\n"),
    "overlaps by start, then length": (
        "hayfork -ob --overlap -e set -e upset -e up -e up t", {"t": "upset\n"},
        "0:up\n0:upset\n2:set\n"),
    "two rules": ("hayfork --first --overlap a", {}, "", 2, "--overlap"),
    "repeated patterns": (
        "hayfork -f p t", {"p": "a.b/7\n" * 64, "t": "a.b/7\naxb/7\n"}, "a.b/7\n"),
    "empty list, inverted": ("hayfork -v -f p t", {"p": "", "t": "kiwi\n"}, "kiwi\n"),
    "patterns on standard input": ("printf 'oak\\nelm' | hayfork -f - t", TREES, "elm\n"),
    "a missing pattern file": ("hayfork -f gone t", TREES, "", 2, "gone: No such file"),
    "pattern file that is not UTF-8": (
        "hayfork -ob -f p t", {"p": b"na\xefve\n", "t": b"so na\xefve\n"}, b"3:na\xefve\n"),
    "a NUL in a pattern": ("hayfork -acf p t", {"p": "a\0b\n", "t": "a\0b\n"}, "1\n"),
    "which needs -a": ("hayfork -cf p t", {"p": "a\0b\n", "t": "a\0b\n"}, "0\n", 1, "-a"),
    "a long near miss after every match": (
        "hayfork --count-matches -f p t",
        {"p": "a\n" + "a" * 20000 + "b\n", "t": "a" * 20_000_000}, "20000000\n"),

    "tally": ("hayfork --tally -f p t", SUNS, "2\tsun\n0\tmoon\n1\tsunset\n"),
    "tally of repeats, overlaps and a binary file": (
        "hayfork --tally -e aa -e b -e aa t u", {"t": "aaa\n", "u": "\0aa"},
        "3\taa\n0\tb\n3\taa\n"),
    "tally of nothing": ("hayfork --tally star t", SUNS, "0\tstar\n", 1),
    "tally after a missing file": ("hayfork --tally sun gone t", SUNS, "2\tsun\n", 2, "gone"),
    "tally cannot be inverted": ("hayfork --tally -v sun t", SUNS, "", 2, "-v"),
    "patterns never found": ("hayfork --unmatched -f p t", SUNS, "moon\n"),
    "all patterns found": ("hayfork --unmatched sun t", SUNS, "", 1),

    "saved set": ("hayfork -f p --save-set s && hayfork --set s t", TREES, "elm\n"),
    "saving reads no input": ("echo elm | (hayfork -f p --save-set s; cat)", TREES, "elm\n"),
    "saving and searching": ("hayfork -f p --save-set s t && ls", TREES, "elm\np\ns\nt\n"),
    "a saved set through a pipe": (
        "hayfork -f p --save-set /dev/stdout | hayfork --set - t", TREES, "elm\n"),
    "a saved rule holds unless another is given": (
        "hayfork -f p --first --save-set s && hayfork --set s -o t &&"
        "hayfork --set s -o --overlap t && hayfork --set s --unmatched t",
        SUNS, "sun\nsun\n" "sun\nsunset\nsun\n" "moon\n"),
    "a saved set takes no more patterns": ("hayfork --set s -e a t", {}, "", 2, "--set"),
    "saved set cut short": (
        "hayfork -f p --save-set cut.set && truncate -s-1 cut.set && hayfork --set cut.set t",
        TREES, "", 2, "cut.set: damaged: cut short"),
    "a list is no saved set": ("hayfork --set p t", TREES, "", 2, "p: not a hayfork file"),
    "a failed save keeps the old set": (
        "hayfork elm --save-set s; seq 99999 >p; (ulimit -f 8; hayfork -f p --save-set s);"
        "hayfork --set s t; ls", TREES, "elm\np\ns\nt\n", 0, "s: File too large"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


def occurrences(patterns, text):
    return sorted({(start, len(pattern)) for pattern in patterns for start in range(len(text))
                   if text.startswith(pattern, start)})


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.threaded
def test_rules_that_grep_lacks_agree_with_a_naive_search(folder, seed):
    rng = random.Random(SEED * 1000 + seed)
    text = "".join(rng.choices("ab\n", [50, 30, rng.choice([0, 1, 9])], k=3000))
    patterns = ["".join(rng.choices("ab", k=rng.randint(1, 9))) for _ in range(rng.randint(2, 30))]
    folder.write({"p": "\n".join(patterns), "t": text})

    def run(*flags):
        return folder.run(["hayfork", "-j3", *flags, "-f", "p", "t"],
                          HAYFORK_BLOCK_SIZE=rng.choice(["3", "50", "700"])).stdout.decode()

    assert run("-aob", "--overlap") == "".join(
        f"{start}:{text[start:start + size]}\n" for start, size in occurrences(patterns, text))
    assert run("--tally") == "".join(
        f"{len(occurrences([pattern], text))}\t{pattern}\n" for pattern in patterns)
    first, at = [], 0
    while at < len(text):
        found = next((pattern for pattern in patterns if text.startswith(pattern, at)), "")
        first += [f"{at}:{found}\n"] * bool(found)
        at += len(found) or 1
    assert run("-aob", "--first") == "".join(first)
    assert run("--count-matches", "--first") == f"{len(first)}\n"


@pytest.mark.threaded
@pytest.mark.parametrize("flags", ["", "--bytes"])
def test_a_tally_takes_the_end_of_a_file_once(folder, flags):
    """Each file ends just after a block, so two threads see its last bytes."""
    folder.expect(f"HAYFORK_BLOCK_SIZE=1000 hayfork -j4 {flags} --tally a $(yes t | head -200)",
                  {"t": "a\n" * 20_200}, f"{200 * 20_200}\ta\n")
