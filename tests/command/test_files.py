"""Files as people save them: marks, line ends and encodings."""

import gzip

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
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


@pytest.mark.parametrize("encoding", ["utf-16le", "utf-16be", "utf-32le", "utf-32be"])
def test_offsets_in_a_large_file_count_its_mark(folder, encoding):
    text = "\ufeff" + "é𐐨\n" * 60_000
    folder.expect("hayfork -nb fig t", {"t": (text + "fig").encode(encoding)},
                  f"60001:{len(text.encode(encoding))}:fig\n")
