"""Searching without lines: --bytes, and the flags that imply it."""

import gzip
import json
import random
import re

import pytest

from harness import SEED, cases, unsanitized

ZIP = {"s": "# demo\nzip = 50 4B 0? ??\n", "t": b"\nPK\3\4"}
TWO = {"a": "aaa", "b": "\0a", "c": ""}

CASES = {
    "leading NUL": ("hayfork --hex '00 07' t", {"t": b"\7\0\7\0"}, "1:00 07\n"),
    "NUL does not match past the end": ("hayfork --hex 0000 t", {"t": b"zzzzzz\0"}, "", 1),
    "no line end is added": ("hayfork --hex 7a0a t", {"t": "z"}, "", 1),
    "no transcoding": ("hayfork --bytes BOOT t", {"t": b"\xff\xfe\1\2BOOT"}, "4:BOOT\n"),
    "no decompressing unless asked": (
        "hayfork --hex 1f8b08 t; hayfork --decompress --bytes oak t",
        {"t": gzip.compress(b"an oak")}, "0:1f8b08\n3:oak\n", 0, "--decompress"),
    "one UTF-16 occurrence is one": (
        "hayfork --wide fig t; hayfork --wide --tally -i FIG t u; hayfork --wide да u",
        {"t": "a fig b".encode("utf-16le"), "u": "a fig одал".encode("utf-16be")},
        "4:fig:utf-16le\n2\tFIG\n14:да:utf-16be\n"),
    "one at an odd offset is kept if it has no twin": (
        "hayfork --wide fig t u", {"t": b"x" + "fig".encode("utf-16le"),
                                   "u": b"x" + "fig".encode("utf-16be")},
        "t:1:fig:utf-16le\nu:1:fig:utf-16be\n"),
    "equal signatures keep the order of the list": (
        "hayfork --hex-file s t; hayfork -m2 --hex-file s t; hayfork -c --hex-file s t",
        {"s": "a = 61\nb = 6?\nc = 61\nc = 61\nd = 61\n", "t": "a"},
        "0:a\n0:b\n0:c\n0:d\n0:a\n0:b\n4\n"),
    "two gaps": ("hayfork --hex 'C1 [1-3] D2 [1-2] E3' t", {"t": bytes.fromhex("C100D200D200E3")},
                 "0:C1 [1-3] D2 [1-2] E3\n"),
    "one report a start": ("hayfork --hex '61[0-2]61' a", TWO, "0:61[0-2]61\n1:61[0-2]61\n"),
    "named signatures": ("hayfork --hex-file s t", ZIP, "1:zip\n"),
    "signatures from Windows": (
        "hayfork --hex-file s t",
        {**ZIP, "s": "\r\n  a b={504b} # c\r\n\r\nsame\t= 50 4B\r\n".encode("utf-16")},
        "1:a b\n1:same\n"),
    "a repeated signature": ("hayfork --hex 50 --hex 50 -e P -e P t", ZIP, "1:50\n1:P\n"),
    "odd digit": ("hayfork --hex ABC t", ZIP, "", 2, "'ABC', column 3: an odd digit"),
    "alternatives and negation": (
        "hayfork --hex-file s t",
        {"s": "s = 41 ( 42 | 43 44 ) ~45 /* end */\n", "t": "ABE ACDF ABx"}, "4:s\n9:s\n"),
    "comments of every kind": (
        "hayfork --hex-file s --hex $'41 // x\\n42' t",
        {"s": "/* a = 41\n*/ u://#1 = { 41 /* # */ 42 } // c\n// b = 41\n", "t": "AB A"},
        "0:u://#1\n0:41 // x 42\n"),
    "a comment that is not closed": ("hayfork --hex-file s t", {**ZIP, "s": "a = 41 /*\nb = 42"},
                                     "", 2, "s:1:8: a comment is not closed"),
    "line and column": ("hayfork --hex-file s t", {"s": "a = 00\n\né = 00 0G\n"}, "", 2, "s:3:9:"),
    "no name, but = in a comment": ("hayfork --hex-file s t", {"s": "41 42 // next=43\n"}, "", 2,
                                    "s:1:1: the = is"),
    "no name": ("hayfork --hex-file s t", {"s": "a = 00\n 4D 5A\n"}, "", 2, "s:2:2: the = is"),
    "no signature": ("hayfork --hex-file s t", {"s": "a =\n"}, "", 2, "s:1:4: the signature is"),
    "a file as the pattern": ("hayfork --pattern-bytes p t", {"p": "b\nc", "t": "ab\ncd"}, "1:p\n"),
    "its mark is part of it": (
        "hayfork --pattern-bytes p t", {"p": "\ufeffa\r\n", "t": "a\n\ufeffa\r\n"}, "2:p\n"),
    "an empty file is no pattern": ("hayfork --pattern-bytes c a", TWO, "", 2, "c: the file is"),
    "an empty pattern": ("hayfork --bytes $'\\r\\n' a", TWO, "", 2, "--hex"),
    "blank lines in a list": ("hayfork --bytes -f p b", {**TWO, "p": "\na\r\n\r\n"}, "1:a\n"),
    "three encodings in one pass": (
        "hayfork --wide Key t", {"t": b"\1Key\2K\0e\0y\0\3\0K\0e\0y"},
        "1:Key:utf-8\n5:Key:utf-16le\n12:Key:utf-16be\n"),
    "wide beyond the basic plane": (
        "hayfork --wide é€😀 t", {"t": b"." + "é€😀".encode("utf-16be")}, "1:é€😀:utf-16be\n"),
    "wide in any case": (
        "hayfork --wide -i key t", {"t": "kEY".encode("utf-16le")}, "0:key:utf-16le\n"),
    "but only that of ASCII": ("hayfork --wide -i é t", ZIP, "", 2, "--ascii"),
    "wide needs UTF-8": ("hayfork --wide $'\\xe9' t", ZIP, "", 2, "UTF-8"),
    "plain text takes -i and -w": ("hayfork --bytes -iw é t", {"t": "\0É aé"}, "1:é\n"),
    "names, counts and lists": (
        "hayfork --bytes aa a b; hayfork --bytes -c a a b c; hayfork --hex 00 -l a b;"
        "hayfork --hex 00 -L a b", TWO, "a:0:aa\na:1:aa\n" "a:3\nb:1\nc:0\n" "b\n" "a\n"),
    "-m counts occurrences": (
        "hayfork --bytes -m2 a a; hayfork --bytes -cm2 a a", TWO, "0:a\n1:a\n2\n"),
    "a tree": ("hayfork -r --hex 0061", TWO, "b:0:0061\n"),
    "tallies": ("hayfork --tally --wide -e a -e b --hex 00 a b", TWO, "5\ta\n0\tb\n1\t00\n"),
    "a saved set": (
        "hayfork aa --save-set s; hayfork --set s --bytes a; hayfork --set s --wide -c a", TWO,
        "0:aa\n1:aa\n2\n"),
    "signatures cannot be saved": ("hayfork --hex 00 --save-set s", {}, "", 2, "--save-set"),
    "no lines to number": ("hayfork --bytes -n a a", TWO, "", 2, "-n"),
    "a dump at both ends": (
        "hayfork --dump 3 -e ab -e z t", {"t": "ab\0\xe9" + "." * 20 + "z"},
        "0:ab\n  00000000  61 62 00 c3 a9                                    |ab...|\n"
        "25:z\n  00000016  2e 2e 2e 7a                                       |...z|\n"),
    "a dump of two rows": (
        "hayfork --dump 8 i t", {"t": "abcdefghijklmnopqrs"},
        "8:i\n  00000000  61 62 63 64 65 66 67 68  69 6a 6b 6c 6d 6e 6f 70  |abcdefghijklmnop|\n"
        "  00000010  71                                                |q|\n"),
    "endless input": ("(cat /dev/zero || :) | hayfork --hex 0000 -m2", {}, "0:0000\n1:0000\n"),
    "= in a comment after # is no name's end": (
        "hayfork --hex-file s t", {"s": "41 42 # x = 43\n", "t": "ABC"}, "", 2, "= is missing"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


def test_json(folder):
    folder.write({"s": 'a"\\ = FF ?? 41', "t": b"..\xff\0A"})
    begin, match, end, _ = map(json.loads, folder.run(
        ["hayfork", "--json", "--hex", "00FF", "--hex-file", "s", "t"]).stdout.splitlines())
    assert (begin["type"], end["data"]["stats"]["matches"]) == ("begin", 1)
    assert match["data"] == {
        "path": {"text": "t"}, "lines": {"bytes": "/wBB"}, "line_number": None,
        "absolute_offset": 2, "submatches": [{"match": {"bytes": "/wBB"}, "start": 0, "end": 3,
                                              "pattern": 1, "label": {"text": 'a"\\'}}]}


def test_a_live_pipe_is_answered_at_once(folder):
    with folder.start(["hayfork", "--hex", "4D5A"]) as process:
        process.stdin.write(b"..MZ")
        assert process.stdout.readline() == b"2:4D5A\n"


def draw_signature(rng, text):
    at, words = rng.randrange(len(text) - 200), []
    for index in range(rng.randint(2, 9)):
        if index and rng.random() < 0.25:
            least, most = sorted(rng.choices(range(1, 12), k=2))
            words.append(f"[{least}-{most}]")
            at += rng.randint(least, most)
        digits = f"{text[at]:02X}"
        words.append(rng.choices([digits, "??", digits[0] + "?", "?" + digits[1]], [9, 1, 1, 1])[0])
        at += 1
    return " ".join(words)


def draw_alternatives(rng, text, negates, depth=0):
    def draw_word():
        if depth < 2 and rng.random() < 0.3 / (depth + 1):
            return "( %s )" % " | ".join(draw_alternatives(rng, text, negates, depth + 1)
                                         for _ in range(rng.randint(2, 3)))
        digits = f"{rng.choice(text):02X}"
        word = rng.choices([digits, digits[0] + "?"], [9, 1])[0]
        return "~" + word if negates and rng.random() < 0.2 else word
    return " ".join(draw_word() for _ in range(rng.randint(1, 2) if depth else 4))


def as_expression(signature):
    def translate(word):
        if word in "(|)":
            return word
        if word[0] == "[":
            return ".{%s,%s}" % tuple(word[1:-1].split("-"))
        digits = word.lstrip("~").replace("?", ".")
        return "[%s%s]" % ("^" * (word[0] == "~"), "".join(
            f"\\x{byte:02x}" for byte in range(256) if re.fullmatch(digits, f"{byte:02X}")))
    return re.compile(f"(?s)(?={''.join(map(translate, signature.split()))})".encode())


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("kind", ["gaps", "alternatives", "negation"])
def test_agrees_with_regular_expressions_and_yara(folder, kind, seed):
    rng = random.Random(SEED * 1000 + seed)
    text = bytes(rng.choices(b"\0\n\x11\x1a\xa1\xff"[:rng.randint(3, 6)], k=40_000))
    signatures = [draw_signature(rng, text) if kind == "gaps"
                  else draw_alternatives(rng, text, kind == "negation")
                  for _ in range(rng.randint(1, 8))]
    folder.write({
        "t": text, "s": "".join(f"s{i} = {one}\n" for i, one in enumerate(signatures)),
        "y": "".join(f"rule r{i} {{ strings: $s{i} = {{ {one} }} condition: all of them }}\n"
                     for i, one in enumerate(signatures))})
    expected = sorted((found.start(), f"s{i}") for i, one in enumerate(signatures)
                      for found in as_expression(one).finditer(text))
    for files, block in [(["t"], ""), (["t"], "100"), ([], "7")]:
        printed = folder.run(["hayfork", "-j3", "--hex-file", "s", *files], stdin=text,
                             HAYFORK_BLOCK_SIZE=block).stdout.decode()
        hits = [(int(line.split(":")[0]), line.split(":")[1]) for line in printed.split()]
        assert sorted(hits) == expected
        assert [offset for offset, _ in hits] == [offset for offset, _ in expected]
    if kind == "negation":  # which came with YARA 4.3
        return
    by_yara = re.findall(r"^0x(\w+):\$(\w+)", folder.run(["yara", "-sw", "y", "t"]).stdout.decode(),
                         re.M)
    # YARA 4.2 itself misses some of the starts that a gap allows.
    differences = {(int(offset, 16), name) for offset, name in by_yara} ^ set(expected)
    assert all(hit in expected and "[" in signatures[int(hit[1][1:])] for hit in differences)


@pytest.mark.parametrize("block", ["1", "100"])
@pytest.mark.threaded
def test_dumps_do_not_depend_on_the_blocks(folder, block):
    text = random.Random(SEED).randbytes(40_000)
    folder.write({"t": text})
    words = ["hayfork", "-j3", "--dump", "150", "--hex", "0? [1-9] FF", "t"]
    whole = folder.run(words).stdout
    assert whole.count(b":0?") > 20
    assert folder.run(words, HAYFORK_BLOCK_SIZE=block).stdout == whole
    assert folder.run(words[:-1], stdin=text, HAYFORK_BLOCK_SIZE=block).stdout == whole


def test_a_hundred_thousand_signatures(folder):
    rng = random.Random(SEED)
    pieces = [rng.randbytes(12) for _ in range(100_000)]
    folder.expect("hayfork -c --hex-file s t", {
        "s": "".join(f"s{i} = {one[:5].hex()} [1-3] {one[7:].hex()}\n"
                     for i, one in enumerate(pieces)),
        "t": b"".join(pieces[::2])}, "50000\n")


def test_a_pattern_of_twenty_megabytes(folder):
    pattern = random.Random(SEED).randbytes(20_000_000)
    folder.expect("cat p p | tee t | hayfork --pattern-bytes p; hayfork --pattern-bytes p -c t",
                  {"p": pattern}, "0:p\n20000000:p\n2\n")


@unsanitized
def test_past_4_gib_in_constant_memory(folder):
    peak, out = folder.peak_megabytes(
        "truncate -s 4294967295 t; printf MZ.. >>t; MEASURED hayfork -j2 --hex '00 4D [1-2] 2E' t")
    assert out == b"4294967294:00 4D [1-2] 2E\n"
    assert peak < 32
