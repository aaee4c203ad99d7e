"""Makes compressed files of several parts, and names the tool that each format comes with."""

import bz2
import gzip
import lzma
import struct
import subprocess
import zlib
from functools import partial


def through(command, data):
    return subprocess.run(command, shell=True, input=data, stdout=subprocess.PIPE,
                          check=True).stdout


def bgzf(data):
    members = []
    for start in range(0, len(data) + 1, 60_000):
        text = data[start:start + 60_000]
        body = zlib.compress(text, 1, wbits=-15)
        members += [b"\x1f\x8b\x08\4\0\0\0\0\0\xff\6\0BC\2\0", struct.pack("<H", len(body) + 25),
                    body, struct.pack("<II", zlib.crc32(text), len(text))]
    return b"".join(members)


def tool(command):
    return partial(through, command)


# Each is a way to make one stream, and the command that reads any number of them.
PACKERS = {
    "gzip": (partial(gzip.compress, compresslevel=1), "gzip -dc"),
    "gzip, stored": (partial(gzip.compress, compresslevel=0), "gzip -dc"),
    "BGZF": (bgzf, "gzip -dc"),
    "zstd": (tool("zstd -1"), "zstd -dc"),
    "zstd without checksums": (tool("zstd -1 --no-check --zstd=wlog=15"), "zstd -dc"),
    "pzstd": (tool("pzstd -q1c -"), "zstd -dc"),
    "xz": (partial(lzma.compress, preset=0), "xz -dc"),
    "xz in blocks": (tool("xz -0 -T2 --block-size=70000"), "xz -dc"),
    "xz in blocks without sizes": (tool("xz -0 -T1 --block-size=50000 -C sha256"), "xz -dc"),
    "bzip2": (partial(bz2.compress, compresslevel=1), "bzip2 -dc"),
    "lz4": (tool("lz4 -qB4"), "lz4 -dc"),
    "lz4 with checksums of blocks": (tool("lz4 -qB5 -BX"), "lz4 -dc"),
    "lz4 in linked blocks": (tool("lz4 -qB4 -BD"), "lz4 -dc"),
    "lzip": (tool("lzip -0"), "lzip -dc"),
    "legacy lz4": (tool("lz4 -l"), "lz4 -dc"),
}

# These allow only one stream, or have no parts.
SINGLE_PACKERS = {
    "lzma": partial(lzma.compress, format=lzma.FORMAT_ALONE, preset=0),
    "lzma with other settings": partial(lzma.compress, format=lzma.FORMAT_ALONE,
                                        filters=[{"id": lzma.FILTER_LZMA1, "lc": 0, "pb": 0}]),
    "compress": tool("compress -cf"),
    "compress with short codes": tool("compress -cf -b 12"),
}
