"""Files as people save them: marks, line ends, encodings and compression."""

import bz2
import gzip
import lzma
import select
import subprocess
import zlib

import pytest

from harness import cases

TEXT = {"t": "oak\nash\nelm\n"}
LATIN = {"t": b"oak\ncaf\xe9\n"}

CASES = {
    "pattern list from Windows": (
        "hayfork -f p t", {"p": "\ufeffoak\r\nelm\r\n", **TEXT}, "oak\nelm\n"),
    "pattern list with returns alone": ("hayfork -f p t", {"p": "oak\relm", **TEXT}, "oak\nelm\n"),
    "pattern list in UTF-16": ("hayfork -f p t", {"p": "oak\r\n".encode("utf-16"), **TEXT},
                               "oak\n"),
    "pattern list compressed": ("hayfork -f p t", {"p": gzip.compress(b"oak\n"), **TEXT}, "oak\n"),
    "pattern list in a code page": (
        "hayfork --encoding cp1252 -f p t", {"p": b"caf\xe9\n", **LATIN}, "café\n"),
    "which the text is not in": ("hayfork -f p t", {"p": b"caf\xe9\n", "t": "café\n"}, "", 1,
                                 "--fallback-encoding"),
    "a raw pattern list": ("hayfork --raw -f p t", {"p": "oak\r\n", **TEXT}, "", 1),
    "a blank pattern is named": (
        "hayfork -f p t", {"p": "fig\n\n", "t": "fig\nyam\n"}, "fig\nyam\n", 0,
        "p:2: a blank pattern matches everything; --skip-blank"),
    "and can be skipped": ("hayfork --skip-blank -f p t", {"p": "\r\noak\r\n\r\n", **TEXT},
                           "oak\n"),

    "whole line in CRLF text": ("hayfork -x oak t", {"t": "oak\r\noaks\r\n"}, "oak\r\n"),
    "whole line after a mark": (
        "hayfork -x oak t; hayfork -xob oak t", {"t": "\ufeffoak\r\n"}, "\ufeffoak\r\n3:oak\n"),
    "--raw is byte for byte": ("hayfork --raw -x oak t", {"t": "oak\r\n"}, "", 1),
    "offsets count the byte-order mark": ("hayfork -ob owl t", {"t": "\ufeffan owl\n"}, "6:owl\n"),
    "UTF-16 text": ("hayfork -nob café t", {"t": "x\nle café\n".encode("utf-16")}, "2:12:café\n"),
    "UTF-16 text, raw": ("hayfork --raw -c le t", {"t": "le\n".encode("utf-16")}, "0\n", 1),
    "UTF-16 cut short": (
        "hayfork a t", {"t": "ab".encode("utf-16")[:-1]}, "a\ufffd\n", 0, "UTF-16LE at byte 4"),
    "UTF-16 without a mark": ("hayfork oak t", {"t": "oak\n".encode("utf-16le")}, "", 1,
                              "UTF-16LE"),
    "a code page, named": ("hayfork --encoding cp1252 café t", LATIN, "café\n"),
    "a code page, not named": ("hayfork café t", LATIN, "", 1, "--encoding"),
    "even if another pattern is found": ("hayfork -e café -e oak t", LATIN, "oak\n", 0,
                                         "--encoding"),
    "a mark wins over the name": ("hayfork -c --encoding cp1252 é t", {"t": "\ufeffé\n"}, "1\n"),
    "an unknown encoding": ("hayfork --encoding klingon a", {}, "", 2, "klingon"),

    "gzip of two members": (
        "hayfork -n elm t.gz", {"t.gz": gzip.compress(b"oak\n") + gzip.compress(b"elm\n")},
        "2:elm\n"),
    "gzip with a name, a byte at a time": (
        "gzip t; dd if=t.gz bs=1 status=none | hayfork elm", TEXT, "elm\n"),
    "gzip padded with zeros": ("hayfork a t", {"t": gzip.compress(b"a\n") + bytes(99)}, "a\n"),
    "gzip with a wrong checksum": (
        "hayfork a t", {"t": gzip.compress(b"a\n")[:-8] + bytes(8)}, "a\n", 2,
        "t: gzip data is damaged"),
    "gzip followed by something else": (
        "hayfork a t", {"t": gzip.compress(b"a\n") + b"and more"}, "a\n", 0,
        "t: warning: the bytes from offset 22 on are not gzip data"),
    "gzip, raw": ("hayfork --raw -c oak t", {"t": gzip.compress(b"oak\n" * 99)}, "0\n", 1),
    "gzip in a walk": (
        "hayfork -rl oak d; hayfork -rc --decompress oak d", {"d/t": gzip.compress(b"oak\n" * 99)},
        "d/t:99\n"),
    "text that begins like bzip2": ("hayfork h t", {"t": "BZh9 is a name\n"}, "BZh9 is a name\n"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


def zstd(data):
    return subprocess.run(["zstd", "-c"], input=data, stdout=subprocess.PIPE, check=True).stdout


COMPRESSORS = [gzip.compress, zstd, lzma.compress, lambda data: bz2.compress(data, 1)]
NUMBERS = b"".join(b"%d\n" % (n * 7919 % 1_000_003) for n in range(120_000))


@pytest.mark.parametrize("compress", COMPRESSORS)
@pytest.mark.threaded
def test_compressed_text_gives_the_plain_result(folder, compress):
    packed = compress(NUMBERS[:500_001]) + compress(b"") + compress(NUMBERS[500_001:])
    folder.write({"plain": NUMBERS, "packed": packed})
    expected = folder.run(["grep", "-nb", "-C1", "777", "plain"]).stdout
    for source, block_size in [("packed", ""), ("packed", "37"), ("-", "9000")]:
        result = folder.run(["hayfork", "-j3", "-nb", "-C1", "777", source], packed,
                            HAYFORK_BLOCK_SIZE=block_size)
        assert (result.stdout, result.returncode) == (expected, 0)


@pytest.mark.parametrize("compress", COMPRESSORS)
def test_damage_gives_the_matches_so_far_and_a_message(folder, compress):
    packed = compress(NUMBERS)
    for broken in (packed[:-1], packed[:len(packed) // 2], packed[:-40] + bytes(30) + packed[-10:]):
        folder.write({"t": broken})
        result = folder.run(["hayfork", "-a", "", "t"])
        assert result.stdout[:100_000] == NUMBERS[:100_000]
        assert result.returncode == 2
        assert result.stderr.startswith(b"hayfork: t: ")


def test_a_live_compressed_pipe_is_answered(folder):
    compressor = zlib.compressobj(wbits=31)
    with folder.start(["hayfork", "hit"]) as process:
        process.stdin.write(compressor.compress(b"hit\n") + compressor.flush(zlib.Z_SYNC_FLUSH))
        assert select.select([process.stdout], [], [], 30)[0]
        assert process.stdout.read(100) == b"hit\n"
        process.stdin.write(compressor.flush())
    assert process.returncode == 0


@pytest.mark.parametrize("encoding", ["utf-16le", "utf-16be", "utf-32le", "utf-32be"])
def test_offsets_in_a_large_file_count_its_mark(folder, encoding):
    text = "\ufeff" + "é𐐨\n" * 60_000
    folder.expect("hayfork -nb fig t", {"t": (text + "fig").encode(encoding)},
                  f"60001:{len(text.encode(encoding))}:fig\n")
