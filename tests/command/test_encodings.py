"""Decoding, against Python's codecs for characters and ripgrep's decoder for damage."""

import codecs
import encodings.aliases
import gzip
import random
import select
import subprocess

import pytest

from harness import SEED, cases, unsanitized

MIXED = {"d/new": "Köln\n", "d/old": b"K\xf6ln\n"}
FALLBACK = "hayfork --fallback-encoding cp1252"

CASES = {
    "a bad unit does not misalign UTF-16": (
        "hayfork --encoding utf-16 -n fig t", {"t": b"a\0\0\xd8\n\0f\0i\0g\0\n\0"}, "2:fig\n", 0,
        "t: warning: not valid UTF-16LE at byte 2"),
    "a converter that holds a letter back": (
        "for name in cp1255 cp1258 tcvn; do hayfork --encoding $name -ob fig t; done",
        {"t": "ab fig\n"}, "3:fig\n" * 3),
    "a backslash in Shift_JIS": (
        r"hayfork --encoding shift_jis -c 'D:\tmp~' t", {"t": "D:\\tmp~\n"}, "1\n"),
    "Python's name for an encoding": (
        "hayfork --encoding latin-1 é t", {"t": b"caf\xe9\n"}, "café\n"),
    "latin1 is Windows-1252": ("hayfork --encoding latin1 € t", {"t": b"5 \x80\n"}, "5 €\n"),
    "EUC-KR is Windows-949": (
        "hayfork --encoding euc-kr 똠 t", {"t": "똠\n".encode("cp949")}, "똠\n"),
    "GB2312 is GBK": ("hayfork --encoding gb2312 镕 t", {"t": "镕\n".encode("gbk")}, "镕\n"),
    "a suffix of iconv's": ("hayfork --encoding KOI8-R//TRANSLIT я t", {"t": b"\xd1\n"}, "я\n"),
    "an encoding that only iconv has": (
        "hayfork --encoding johab -ob 한 t", {"t": b"\xff" + "a한\n".encode("johab")}, "2:한\n", 0,
        "at byte 0"),
    "a name with and without its punctuation": (
        r"hayfork --encoding iso2022_kr -c 'C:\dir' t", {"t": "C:\\dir\n"}, "1\n"),
    "EBCDIC": ("hayfork --encoding cp037 -nb b t", {"t": "a\nb\n".encode("cp037")}, "2:2:b\n"),

    "a list that is also valid UTF-8": (
        "hayfork --encoding gbk -f t t", {"t": "目录\n".encode("gbk")}, "目录\n"),
    "whose two readings are one pattern": (
        "hayfork --encoding cp1252 --tally -f p t u",
        {"p": "a\né\nb\n", "t": b"\xe9 a\n", "u": b"\xc3\xa9\n"}, "1\ta\n2\té\n0\tb\n"),
    "and are both saved": (
        "hayfork --encoding gbk -f t --save-set s; hayfork --encoding gbk --set s t",
        {"t": "目录\n".encode("gbk")}, "目录\n"),
    "a list in ASCII for text in UTF-16": (
        "hayfork --encoding utf-16le --tally -f p t",
        {"p": "oak\nelm\n", "t": "elm\n".encode("utf-16le")}, "0\toak\n1\telm\n"),
    "a Russian list in UTF-16 without a mark": (
        "hayfork --encoding utf-16le -f t t", {"t": "да\nнет\n".encode("utf-16le")}, "да\nнет\n"),

    "a tree that mixes encodings": (f"{FALLBACK} -r Köln d", MIXED, "d/new:Köln\nd/old:Köln\n"),
    "is named in the hint": ("hayfork -r Köln d", MIXED, "d/new:Köln\n", 0, "--fallback-encoding"),
    "and can have an index": (
        f"hayfork-index build -o i d; {FALLBACK} --index i Köln", MIXED,
        "d/new:Köln\nd/old:Köln\n"),
    "a file is judged whole, compressed or not": (
        f"gzip -k t; {FALLBACK} -c -e Ã© -e Köln t t.gz",
        {"t": "é\n".encode() + b"a\n" * 400_000 + b"K\xf6ln\n"}, "t:2\nt.gz:2\n"),
    "a file that ends inside a character is not UTF-8": (
        f"{FALLBACK} é t", {"t": b"caf\xe9"}, "café\n"),
    "a character across two reads is no fault": (
        f"{FALLBACK} -c é t; cat t | {FALLBACK} -c é", {"t": "aé\n" * 300_000 + "é\n"},
        "300001\n" * 2),
    "a pipe is judged from its first byte beyond ASCII": (
        f"cat t | {FALLBACK} -b Köln; cat u | {FALLBACK} -b Köln",
        {"t": b"a\n" * 400_000 + b"K\xf6ln\n", "u": "a\n" * 400_000 + "Köln\n"},
        "800000:Köln\n" * 2),
    "a list in the fallback encoding": (
        f"{FALLBACK} -hrf d/old d; {FALLBACK} -hrf d/new d", MIXED, "Köln\n" * 4),
    "UTF-16 as the fallback": (
        "hayfork --fallback-encoding utf-16le -h мир t u",
        {"t": "мой мир\n".encode("utf-16le"), "u": "твой мир\n"}, "мой мир\nтвой мир\n"),
    "other fallbacks whose text is valid UTF-8": (
        "hayfork --fallback-encoding utf-32le -h 日 t u;"
        "hayfork --fallback-encoding iso-2022-jp 日 v",
        {"t": "日\n".encode("utf-32le"), "u": "日\n", "v": "日\n".encode("iso2022_jp")}, "日\n" * 3),
    "both flags": (f"{FALLBACK} --encoding gbk a", {}, "", 2, "--encoding cannot be used with"),
    "an unknown fallback": ("hayfork --fallback-encoding klingon a", {}, "", 2, "klingon"),
    "older flags keep their abbreviations": (
        "hayfork --fa AC t; hayfork --tr a 2>&1", {"t": ">s\nAC\n"},
        "s\t0\t2\tAC\t0\t+\nhayfork: --trust-index goes with --index\n", 2),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


def test_a_live_pipe_is_answered_before_and_after_it_is_judged(folder):
    with folder.start(FALLBACK.split() + ["K"]) as process:
        for sent, printed in [(b"Kiel\n", "Kiel\n"), (b"K\xf6ln\n", "Köln\n")]:
            process.stdin.write(sent)
            assert select.select([process.stdout], [], [], 30)[0]
            assert process.stdout.read(100) == printed.encode()


# ---- Names ----

def is_text_codec(name):
    try:
        return codecs.lookup(name)._is_text_encoding
    except LookupError:
        return False


@unsanitized
def test_pythons_names_mean_what_they_do_there(folder):
    names = {*encodings.aliases.aliases, *encodings.aliases.aliases.values(), "utf-8-sig",
             "koi8_u", "cp874"}
    wrong = []
    for name in sorted(filter(is_text_codec, names - {"mac_iceland", "maciceland"})):
        # Python has the Greek and Cyrillic of an older Big5 than browsers have.
        letters = "日" if codecs.lookup(name).name in ("big5", "cp950") else "éяλאก日한ñ"
        text = ("fig " + letters.encode(name, "ignore").decode(name) + "\n")
        result = folder.run(["hayfork", "--encoding", name, "fig"], text.encode(name))
        if result.stdout.decode("utf-8-sig") != text:
            wrong.append(name)
    assert " ".join(wrong) == ""


@unsanitized
def test_every_name_of_iconvs_is_known(folder):
    names = subprocess.check_output(["iconv", "--list"], text=True).split()
    folder.expect("while read -r name; do hayfork -s --encoding $name -m0 a; done <names",
                  {"names": "\n".join(names) + "\n"}, "", 1)


# ---- Random text with damage ----

# For each name: Python's codec, letters, and bytes that are read as one U+FFFD before a space.
ENCODINGS = {
    "utf-16le": ("utf-16le", "éя日𐐨", [b"\0\xd8", b"\0\xdc"]),
    "utf-16be": ("utf-16be", "éя日𐐨", [b"\xd8\0", b"\xdc\0"]),
    "utf-32le": ("utf-32le", "é日𐐨", [b"\0\xd8\0\0", b"\0\0\x11\0"]),
    "latin1": ("cp1252", "é€œ", []),
    "koi8-r": ("koi8-r", "яЖ─", []),
    "cp866": ("cp866", "яЖ\x1a\x7f", []),
    "cp1253": ("cp1253", "λΩ€", [b"\xd2", b"\xff"]),
    "cp1255": ("cp1255", "אש\u05bc\u05c1", [b"\xff"]),
    "cp1258": ("cp1258", "ơê\u0323\u0301", []),
    "shift_jis": ("cp932", "表ｱ①\\\x1a", [b"\x81", b"\xfd", b"\x85\x85"]),
    "euc-jp": ("euc_jp", "表ｱ丂あ", [b"\xa4", b"\x8f\xb0", b"\x80", b"\xff"]),
    "euc-kr": ("cp949", "한똠漢", [b"\xb0", b"\xff", b"\x80"]),
    "gbk": ("gb18030", "目镕é𐐨Ä", [b"\xc4", b"\xff", b"\x84\x31\xa5\x30"]),
    "big5": ("big5", "功蓋中", [b"\xa4", b"\xff"]),
    "iso-2022-jp": ("iso2022_jp", "表あ日", [b"\x80", b"\xff"]),
    "iso-2022-jp-2": ("iso2022_jp_2", "表あ日", [b"\x80", b"\xff"]),
    "euc-jisx0213": ("euc_jisx0213", "表あ㐂", [b"\xa4", b"\xff"]),
}


def damaged_text(rng, name, size):
    """Returns the bytes, the text, and for each of its characters the offset."""
    codec, letters, faults = ENCODINGS[name]
    encoder = codecs.getincrementalencoder(codec)()
    data, text, offsets = bytearray(), [], []
    while len(data) < size:
        # Long runs without ASCII make it hard to tell where a character starts.
        piece = rng.choices(letters, k=rng.choice([1, 2, 3, 9] * 30 + [1500]))
        for character in rng.choice([piece, piece, "fig", "a1 ", "\n", "ascii " * 9]):
            encoded = encoder.encode(character)
            offsets.append(len(data) + 3 * encoded.startswith(b"\x1b"))
            data += encoded
            text.append(character)
        if faults and text[-1].isascii() and rng.random() < 0.05:
            fault = rng.choice(faults)
            offsets += [len(data), len(data) + len(fault)]
            data += fault + encoder.encode(" ")
            text += "\ufffd "
    return bytes(data), "".join(text), offsets


def lines_with_context(text, offsets, pattern):
    lines, start, printed = text.removesuffix("\n").split("\n"), 0, []
    for number, (line, following) in enumerate(zip(lines, lines[1:] + [""]), 1):
        mark = ":" if pattern in line else "-"
        if pattern in line or pattern in following:
            printed.append(f"{number}{mark}{offsets[start]}{mark}{line}\n")
        start += len(line) + 1
    return "".join(printed)


def matches_with_offsets(text, offsets, pattern):
    printed, start = [], text.find(pattern)
    while start >= 0:
        printed.append(f"{offsets[start]}:{pattern}\n")
        start = text.find(pattern, start + len(pattern))
    return "".join(printed)


ONE_FOR_EACH_DECODER = {"utf-16le", "latin1", "shift_jis", "iso-2022-jp"}


@pytest.mark.parametrize("name", [
    pytest.param(name, marks=[pytest.mark.threaded] * (name in ONE_FOR_EACH_DECODER))
    for name in ENCODINGS])
def test_damaged_text_gives_the_matches_and_offsets_that_it_was_made_with(folder, name):
    rng = random.Random(f"{SEED} {name}")
    data, text, offsets = damaged_text(rng, name, 70_000)
    folder.write({"t": data, "z": gzip.compress(data)})
    fault = f"at byte {offsets[text.index(chr(0xFFFD))]};" if ENCODINGS[name][2] else ""
    for source, block_size in [("t", ""), ("t", "30"), ("t", "301"), ("t", "20000"), ("z", "77"),
                               ("-", "")]:
        pattern = rng.choice(["fig", " ", "".join(rng.choices(ENCODINGS[name][1], k=2))])
        for flags, expected in [("-nbB1", lines_with_context), ("-ob", matches_with_offsets)]:
            result = folder.run(["hayfork", "-j3", "--no-group-separator", "--encoding", name,
                                 flags, pattern, source], data, HAYFORK_BLOCK_SIZE=block_size)
            assert result.stdout.decode() == expected(text, offsets, pattern), (source, block_size)
            assert fault in result.stderr.decode() and bool(fault) == bool(result.stderr)


@pytest.mark.parametrize("name", ["utf-16le", "utf-16be", "latin1", "koi8-r", "cp866", "cp1253",
                                  "cp1258", "shift_jis", "euc-jp", "euc-kr", "gbk"])
def test_random_damage_loses_what_it_does_in_ripgrep(folder, name):
    rng = random.Random(f"{SEED} {name}")
    data = bytearray(damaged_text(rng, name, 100_000)[0])
    for _ in range(600):
        at = rng.randrange(4, len(data))
        data[at:at + rng.randint(0, 2)] = rng.randbytes(rng.randint(0, 2))
    folder.write({"t": bytes(data) + b"\n\n"})
    # The two differ on a few rare characters, which damage can make, but not on their neighbours.
    patterns = [word for letter in ["f", "i", "g", "1", " ", *ENCODINGS[name][1]]
                for word in ("-e", letter)]
    expected = folder.run(["rg", "-Fano", "--encoding", name, *patterns, "t"]).stdout
    for block_size in ("", "500"):
        assert folder.run(["hayfork", "-ano", "--encoding", name, *patterns, "t"],
                          HAYFORK_BLOCK_SIZE=block_size).stdout == expected
