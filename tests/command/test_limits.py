"""Past a stated limit the refusal comes at once, here within 5 s of processor time and 200 MB."""

import struct
import zlib

from harness import cases, unsanitized


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


HUGE_PNG = (b"\x89PNG\r\n\x1a\n"
            + chunk(b"IHDR", struct.pack(">IIBBBBB", 16385, 16384, 8, 2, 0, 0, 0))
            + chunk(b"IDAT", b""))

LIMITED = "prlimit --cpu=5 hayfork"
CASES = {
    "a gap": ("hayfork --hex '00 [0-16777215] 00' t", {}, "16 MiB"),
    "gaps": ("hayfork --hex-file s t", {"s": "s = 00" + " [1-2] 00" * 1001}, "1,000 gaps"),
    "a dump": ("hayfork --dump 1048577 a t", {}, "1048576"),
    "a window": ("hayfork --window 1048577 a t", {}, "1048576"),
    "threads": ("hayfork -j257 a t", {}, "256"),
    "a record's id": ("(printf '>'; tr '\\0' y </dev/zero || :) | hayfork --fasta A", {}, "64 KiB"),
    "a picture": ("hayfork-grid p p", {"p": HUGE_PNG}, "p: too large"),
    "a decompression window": ("hayfork a z", {"z": b"\x28\xb5\x2f\xfd\0\xb0\1\0\0"}, "z: "),
    "a table of transitions": ("hayfork --algorithm dfa -f p t", {"p": "a" * 300_000}, "dfa"),
    "a pattern file": ("truncate -s 5G p; hayfork -f p t", {}, "p: too large"),
    "a file as a pattern": ("truncate -s 5G p; hayfork --pattern-bytes p t", {}, "p: too large"),
    "an endless pattern file": ("hayfork -f /dev/zero t", {}, "memory"),
    "a line to be printed": ("(tr '\\0' y </dev/zero || :) | hayfork y", {}, "too long"),
    "shards": ("truncate -s 2M t; hayfork-index build --kind suffix --memory 1 -o i t", {},
               "memory"),
}


@unsanitized
@cases(CASES)
def test_refusal(folder, case):
    command, files, message = case
    folder.expect(f"ulimit -v 200000; {command.replace('hayfork', LIMITED, 1)}",
                  {"t": "a\n", **files}, "", 2, message)


def test_the_limits_themselves_work(folder):
    folder.expect("hayfork --hex '61 [0-16777214] 62' t; hayfork -c --hex-file s u",
                  {"t": "a" + "." * 16777214 + "b", "s": "s = 00" + " [1-2] 00" * 1000,
                   "u": "\0" * 2002}, "0:61 [0-16777214] 62\n2\n")
