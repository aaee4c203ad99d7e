"""Compressed files, whole and damaged, against the tools that their formats come with."""

import bz2
import gzip
import lzma
import os
import random
import select
import struct
import zlib

import pytest

from harness import SEED, cases, unsanitized
from packers import PACKERS, SINGLE_PACKERS, bgzf, through

ROWS = {"r": "ripe figs and more\n" * 100}
FIG = gzip.compress(b"fig\n", mtime=0)
PACKED = gzip.compress(b"fig fig fig fig\n" * 9)
SKIPPABLE = r"printf '\x5e\x2a\x4d\x18\3\0\0\0fig'"

CASES = {
    "two members": ("hayfork -n elm t", {"t": FIG + gzip.compress(b"elm\n")}, "2:elm\n"),
    "a name in the header, and a byte at a time": (
        "gzip t; dd if=t.gz bs=1 status=none | hayfork elm", {"t": "oak\nelm\n"}, "elm\n"),
    "padding of zeros": ("hayfork fig t", {"t": FIG + bytes(99) + FIG + bytes(9)}, "fig\nfig\n"),
    "a wrong checksum": ("hayfork fig t", {"t": FIG[:-8] + bytes(8)}, "fig\n", 2,
                         "t: gzip data is damaged"),
    "bytes after the last gzip member": (
        "hayfork fig t.gz", {"t.gz": FIG + b"footer\n"}, "fig\n", 0,
        "t.gz: warning: the bytes from offset 24 on are not gzip data"),
    "bytes after a bzip2 stream": (
        "hayfork nut t", {"t": bz2.compress(b"fig\n") + b"BZhere"}, "", 1, "not bzip2 data"),
    "bytes after a list": ("hayfork -cf p r", {"p": FIG + b"x", **ROWS}, "100\n", 0, "warning: p:"),
    "bytes after xz": ("hayfork fig t", {"t": lzma.compress(b"fig\n") + b"a long footer\n"},
                       "fig\n", 2, "xz data is damaged"),
    "a damaged later member of lzip": (
        "(lzip <r; printf X; lzip <r | tail -c +2) | hayfork -c fig", ROWS, "100\n", 2, "damaged"),
    "lzip without its last bytes": ("lzip <r | head -c -3 | hayfork -c fig", ROWS, "100\n", 2,
                                    "lzip data is cut short"),
    "the start of a further member": ("hayfork fig t", {"t": FIG + FIG[:2]}, "fig\n", 2,
                                      "cut short"),
    "any skippable zstd frame": (f"({SKIPPABLE}; zstd -qc r) >t; hayfork -c fig t", ROWS, "100\n"),
    "all sixteen skippable frames": (
        "zstd -qc r >>t; hayfork -c fig t",
        {"t": b"".join(struct.pack("<II", 0x184D2A50 + i, i) + bytes(i) for i in range(16)),
         **ROWS}, "100\n"),
    "skippable frames around lz4": (
        f"({SKIPPABLE}; lz4 -c r; {SKIPPABLE}; lz4 -c r) | hayfork -c fig", ROWS, "200\n"),
    "lz4": ("lz4 -q r t.lz4; hayfork -c fig t.lz4", ROWS, "100\n"),
    "lz4 with a stated size": ("lz4 -q --content-size r t; hayfork -c fig t", ROWS, "100\n"),
    "raw": ("hayfork --raw -c fig t", {"t": gzip.compress(b"fig\n" * 99)[:10]}, "0\n", 1),
    "in a walk": ("hayfork -rc --decompress fig d", {"d/t": PACKED}, "d/t:9\n"),
    "text that begins like bzip2": ("hayfork h t", {"t": "BZh9 is a name\n"}, "BZh9 is a name\n"),
    "text that begins like lzma": ("hayfork -c ] t", {"t": "]\n" * 20}, "20\n"),
    "numbers that begin like lzma": (
        "hayfork -c fig t", {"t": b"\0" + struct.pack("<IQ", 1 << 16, 5) + b"\0fig"}, "1\n"),

    "what a walk did not open is named": (
        "hayfork -r fig d", {"d/a": "fig\n", "d/b.gz": PACKED}, "d/a:fig\n", 0,
        "hayfork: 1 compressed file was not opened (d/b.gz); use --decompress\n"),
    "they are counted in one line": (
        "zip -q d/z r; tar cf d/t r; hayfork -r nut d 2>&1", {"d/b": PACKED, "d/c": PACKED, **ROWS},
        "hayfork: 2 compressed files and 2 archives were not opened (such as d/b); "
        "use --decompress and --archives\n", 1),
    "a search of bytes names them too": ("hayfork --hex '00 01 02 03' t", {"t": PACKED}, "", 1,
                                         "--decompress"),
    "so does a quiet one": ("hayfork -rq nut d", {"d/b": PACKED}, "", 1, "--decompress"),
    "three flags silence that": (
        "for flag in -I -s --raw; do hayfork -r $flag nut d; done", {"d/b": PACKED}, "", 1),
    "compressed twice": (
        "hayfork -c figs t; hayfork --archives -c fig t", {"t": gzip.compress(PACKED)}, "0\n9\n", 0,
        "--archives"),
    "a suffix index names what it did not open": (
        "hayfork-index build --kind suffix -o i d", {"d/b": PACKED}, "", 0, "--decompress"),
    "an index covers lz4": (
        "lz4 -q r d/t; hayfork-index build -o i d; hayfork --index i --decompress -c 'figs and'",
        {"d/a": "", **ROWS}, "d/a:0\nd/t:100\n"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


NUMBERS = b"".join(b"%d\n" % (n * 7919 % 1_000_003) for n in range(120_000))
EVERY_PACKER = {**{name: pack for name, (pack, _) in PACKERS.items()}, **SINGLE_PACKERS}


@pytest.mark.parametrize("name", EVERY_PACKER)
def test_compressed_text_gives_the_plain_result(folder, name):
    pieces = [NUMBERS[:500_001], b"", NUMBERS[500_001:]] if name in PACKERS else [NUMBERS]
    packed = b"".join(map(EVERY_PACKER[name], pieces))
    folder.write({"plain": NUMBERS, "packed": packed, "empty": EVERY_PACKER[name](b"")})
    expected = folder.run(["grep", "-nb", "-C1", "777", "plain"]).stdout
    for source, block_size in [("packed", ""), ("packed", "370"), ("-", "9000")]:
        result = folder.run(["hayfork", "-j3", "-nb", "-C1", "777", source], packed,
                            HAYFORK_BLOCK_SIZE=block_size)
        assert (result.stdout, result.stderr, result.returncode) == (expected, b"", 0)
    folder.expect("hayfork -c '' empty", out="0\n", status=1)


@pytest.mark.parametrize("name", [name for name in EVERY_PACKER if "compress" not in name])
def test_a_file_cut_short_gives_the_matches_so_far_and_a_message(folder, name):
    packed = EVERY_PACKER[name](NUMBERS) if name != "legacy lz4" else b"".join(
        map(EVERY_PACKER[name], [NUMBERS[:200_000], NUMBERS[200_000:]]))
    for size in (len(packed) - 1, len(packed) // 2):
        folder.write({"t": packed[:size]})
        result = folder.run(["hayfork", "", "t"])
        assert len(result.stdout) > 100_000 and NUMBERS.startswith(result.stdout[:-1])
        assert result.returncode == 2
        assert result.stderr.startswith(b"hayfork: t: ") and b"cut short" in result.stderr


WITH_PARTS = ("BGZF", "pzstd", "xz in blocks", "bzip2", "lz4")


def random_streams(rng, pack):
    """Some hold compressed data, which is stored as it is and so looks like the start of a part."""
    def text():
        start = rng.randrange(len(NUMBERS) // 2)
        numbers = NUMBERS[start:start + rng.choice([0, 30, 3000, 70_000, 330_000])]
        return rng.choice([numbers] * 3 + [pack(numbers) + pack(numbers), numbers[:9] * 30_000])

    return b"".join(pack(b"first\n" + text()) for _ in range(rng.randint(1, 7)))


def damage(rng, packed):
    at = rng.randrange(12, len(packed))
    return rng.choice([
        packed[:at], packed[:at] + bytes([packed[at] ^ 1 << rng.randrange(8)]) + packed[at + 1:],
        packed[:at] + rng.randbytes(40) + packed[at + 40:], packed[:at] + packed[at + 300:]])


@pytest.mark.parametrize("name", [
    pytest.param(name, marks=[pytest.mark.threaded] * (name in WITH_PARTS)) for name in PACKERS])
@pytest.mark.parametrize("seed", [0, 3])
def test_random_files_give_what_their_own_tool_does(folder, name, seed):
    rng = random.Random(f"{SEED} {name} {seed}")
    pack, unpack = PACKERS[name]
    whole = random_streams(rng, pack)
    sound = through(unpack, whole)
    for packed in (whole, *(damage(rng, whole) for _ in range(3))):
        folder.write({"t": packed})
        theirs = folder.run(["bash", "-o", "pipefail", "-c", f"{unpack} <t | LC_ALL=C grep -a ''"])
        ours = [folder.run(["hayfork", threads, "-a", "", "--label=t", source], packed)
                for threads, source in [("-j1", "t"), ("-j2", "t"), ("-j7", "t"), ("-j3", "-")]]
        results = {(result.stdout, result.stderr, result.returncode) for result in ours}
        assert len(results) == 1
        out, said, status = results.pop()
        if theirs.returncode == 0 and not theirs.stderr:
            assert (out, said, status) == (theirs.stdout, b"", 0) or b"cut short" in said
        else:
            # Damaged data decodes to nonsense, and each decompressor notices at another point.
            assert said.startswith(b"hayfork: t: ")
            # ISA-L cannot vouch for its last match before that.
            shared = os.path.commonprefix([theirs.stdout[:-1], sound])
            assert out.startswith(shared[:-258] if "gzip" in unpack else shared)


def test_a_size_that_lies_does_not_mislead(folder):
    packed = bytearray(bgzf(NUMBERS))
    second = packed.index(b"BC\2\0", 20)
    for size in (0, 30, 0xFFFF):
        packed[second + 4:second + 6] = struct.pack("<H", size)
        folder.expect("hayfork -j3 '' t", {"t": bytes(packed)}, NUMBERS)


def test_blocks_with_more_text_than_is_held_ahead(folder):
    packed = bz2.compress(b"fig\n" + b"\n" * 50_000_000 + b"fig\n", 5)
    folder.expect("hayfork -j2 -n fig t", {"t": packed}, "1:fig\n50000002:fig\n")


@unsanitized
def test_large_members_take_little_memory(folder):
    folder.write({"t": through("head -c 100000000 /dev/zero | zstd -1", b"") * 3})
    peak, out = folder.peak_megabytes("MEASURED hayfork -j4 -c fig t")
    assert out == b"0\n" and peak < 20


@pytest.mark.parametrize("flags", [[], ["--archives"]])
def test_a_live_compressed_pipe_is_answered(folder, flags):
    compressor = zlib.compressobj(wbits=31)
    pieces = [compressor.compress(b"hit\n") + compressor.flush(zlib.Z_SYNC_FLUSH),
              compressor.flush() + gzip.compress(b"hit\n"), bgzf(b"hit\n")]
    with folder.start(["hayfork", "hit", *flags]) as process:
        for piece in pieces:
            process.stdin.write(piece)
            assert select.select([process.stdout], [], [], 30)[0]
            assert process.stdout.read(100) == b"hit\n"
    assert process.returncode == 0
