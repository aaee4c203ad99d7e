"""--normalize, against Python's unicodedata and the test file of the Unicode standard."""

import bz2
import random
import unicodedata
from functools import partial

import pytest

from harness import SEED, cases, unsanitized

nfc, nfd = partial(unicodedata.normalize, "NFC"), partial(unicodedata.normalize, "NFD")

CASES = {
    "decomposed accents": (
        "hayfork -c --normalize caf\u00e9 t; hayfork --tally --normalize cafe\u0301 t",
        {"t": "cafe\u0301\ncaf\u00e9\ncafe\n"}, "2\n2\tcafe\u0301\n"),
    "a saved set": (
        "hayfork \u00e9 --save-set s; hayfork --set s --normalize -c t", {"t": "e\u0301\n"}, "1\n"),
    "a composition exclusion": ("hayfork --normalize -c \u09af\u09bc t", {"t": "\u09df\n"}, "1\n"),
    "one occurrence counts once": (
        "hayfork --tally -i --normalize \u2126 t | cut -f1", {"t": "\u03a9\n"}, "1\n"),
    "a mixed spelling, with the original's offsets": (
        "hayfork -ob --normalize \u00e9t\u00e9 t", {"t": "e\u0301 e\u0301t\u00e9\n"},
        "4:e\u0301t\u00e9\n"),
    "a bare letter is not its accented form": (
        "hayfork --normalize cafe t", {"t": "cafe\u0301\n"}, "", 1),
    "a capital that has no composed form": (
        "hayfork -ic --normalize \u01f0 t", {"t": "J\u030c\n"}, "1\n"),
    "a pattern of ASCII": ("hayfork -ob --normalize 5K t", {"t": "5\u212a\n"}, "0:5\u212a\n"),
    "marks at the start of a line": (
        "hayfork -nob --normalize \u0323\u0301 t", {"t": "a\n\u0301\u0323\n"},
        "2:2:\u0301\u0323\n"),
    "in bytes": ("hayfork --bytes -i --normalize \u00c9 t", {"t": "\0e\u0301"}, "1:\u00c9\n"),
    "as wide text": (
        "hayfork --wide --normalize \u00e9t t", {"t": "e\u0301t".encode("utf-16le")},
        "0:\u00e9t:utf-16le\n"),
    "after decoding": (
        "hayfork --encoding cp1258 --normalize -ob Vi\u1ec7t t", {"t": b" Vi\xea\xf2t\n"},
        "1:Vi\u00ea\u0323t\n"),
    "with an index": (
        "hayfork-index build -o i d; hayfork --index i --normalize -l '5K r\u00e9sum\u00e9 page'",
        {"d/a": "5\u212a re\u0301sum\u00e9 page\n", "d/b": "other\n"}, "d/a\n"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


@unsanitized
def test_a_long_run_of_marks_is_sorted_quickly(folder):
    folder.expect("ulimit -t 4; hayfork --normalize -cf p t",
                  {"p": "a" + "\u0301\u0323" * 150_000, "t": "a" + "\u0323\u0301" * 150_000}, "1\n")


def test_the_standards_own_cases(folder):
    with bz2.open("/usr/share/unicode/NormalizationTest.txt.bz2", "rt") as file:
        rows = [["".join(chr(int(code, 16)) for code in column.split())
                 for column in line.split(";")[:3]] for line in file if line[0] not in "#@"]
    for column in range(3):
        folder.write({f"{column}": "".join(f"{n} {row[column]}.\n" for n, row in enumerate(rows))})
    for patterns in "012":
        folder.expect(f"hayfork --normalize -xcf {patterns} 0 1 2",
                      out="".join(f"{name}:{len(rows)}\n" for name in "012"))


def folded(text):
    """Python has no simple case folding, but for these letters it is lower()."""
    return nfc(nfd(text).lower().replace("\u0345", "\u03b9"))


LETTERS = ["a", "K", "\u212a", " ", "é", "É", "ệ", "\u01f0", "J\u030c", "\u0130", "\u1f82", "й",
           "한", "하", "が", "\u09df", "\u2126", "q\u0323\u0307", "\u0bca", "\U0002f800"]


def respelt(rng, letter):
    parts = nfd(letter)
    shuffled = parts[0] + "".join(rng.sample(parts[1:], len(parts) - 1))
    spellings = [letter, nfc(letter), parts, nfc(parts[:2]) + parts[2:], shuffled]
    return rng.choice([spelling for spelling in spellings if nfd(spelling) == parts])


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.threaded
def test_every_spelling_is_found_where_it_is(folder, seed):
    rng = random.Random(SEED * 1000 + seed)
    letters = rng.sample(LETTERS, 6)
    pieces = [respelt(rng, letter) for letter in
              rng.choices(letters + ["\n"], [100] * 6 + [rng.choice([0, 1, 50])], k=30_000)]
    folder.write({"t": "".join(pieces)})
    offsets = [0]
    for piece in pieces:
        offsets.append(offsets[-1] + len(piece.encode()))
    for flags, form in [([], nfc), (["-i"], folded)]:
        pattern = [respelt(rng, letter) for letter in rng.choices(letters, k=3)]
        text, wanted = list(map(form, pieces)), list(map(form, pattern))
        if any(a != b and b.startswith(a) for a in wanted[-1:] for b in set(text)):
            continue  # it would also match the start of a letter that has no composed form
        starts = [at for at in range(len(text)) if text[at:at + 3] == wanted]
        lines = sum(form("".join(pattern)) in line for line in "".join(text).split("\n"))
        for block_size in ("", "50", "9000"):
            def run(*words):
                return folder.run(["hayfork", "--normalize", *flags, *words, "".join(pattern), "t"],
                                  HAYFORK_BLOCK_SIZE=block_size).stdout.decode()
            assert run("-ob", "--overlap") == "".join(
                f"{offsets[at]}:{''.join(pieces[at:at + 3])}\n" for at in starts)
            assert (int(run("-c")), run("-n").count("\n")) == (lines, lines)
