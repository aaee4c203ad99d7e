"""hayfork-grid on text grids and PNGs."""

import random
import struct
import zlib

import pytest
from PIL import Image

from harness import cases

GRID = "abc\ndxx\nexx\n"


def png(width, height, depth, kind, rows):
    def chunk(name, data):
        checksum = zlib.crc32(name + data)
        return struct.pack(">I", len(data)) + name + data + struct.pack(">I", checksum)
    return (b"\x89PNG\r\n\x1a\n"
            + chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, depth, kind, 0, 0, 0))
            + chunk(b"IDAT", zlib.compress(b"".join(b"\0" + row for row in rows)))
            + chunk(b"IEND", b""))


DOT = png(1, 1, 8, 0, [b"\x12"])

CASES = {
    "tile in a grid": ("hayfork-grid p t", {"p": "xx\nxx\n", "t": GRID}, "1:1\n"),
    "flat tile that is absent": ("hayfork-grid p t", {"p": "qq\nqq\n", "t": GRID}, "", 1),
    "a tile larger than the grid": ("hayfork-grid -c t p", {"p": "x\n", "t": GRID}, "0\n", 1),
    "the first two": ("hayfork-grid -m2 p t", {"p": "x", "t": GRID}, "1:1\n1:2\n"),
    "grids from Windows": (
        "hayfork-grid p t", {"p": "\ufeffxx\r\nxx\r\n\r\n", "t": GRID.encode("utf-16")}, "1:1\n"),
    "columns are characters": ("hayfork-grid p t", {"p": "x\né\n", "t": "█€x\nabé\n"}, "0:2\n"),
    "two encodings": ("hayfork-grid p t", {"p": "é\n", "t": b"\xe9\n"}, "", 2, "t: not UTF-8"),
    "ragged rows": ("hayfork-grid p t", {"p": "x\n", "t": "abc\nab\n"}, "", 2, "t:2: ragged"),
    "an empty tile": ("hayfork-grid p t", {"p": "", "t": GRID}, "", 2, "p: the tile is empty"),
    "text and a picture": ("hayfork-grid p t", {"p": "x", "t": DOT}, "", 2,
                           "t is a PNG and p is not"),
    "another kind of picture": ("hayfork-grid p t", {"p": DOT, "t": b"\xff\xd8\0"}, "", 2,
                                "t: neither"),
    "a picture cut short": ("hayfork-grid p t", {"p": DOT, "t": DOT[:-15]}, "", 2,
                            "t: damaged PNG"),
    "an oversized picture": (
        "hayfork-grid p t", {"p": DOT, "t": png(10**6, 10**6, 8, 0, [])}, "", 2, "t: too large"),
    "sixteen bits are all compared": (
        "hayfork-grid p t", {"p": DOT, "t": png(2, 1, 16, 0, [b"\x12\x13\x12\x12"])}, "0:1\n"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


@pytest.fixture
def picture():
    return Image.frombytes("L", (40, 30), random.Random(1).randbytes(1200))


@pytest.mark.parametrize("tile_mode", ["L", "P", "RGB", "RGBA"])
@pytest.mark.parametrize("image_mode", ["L", "LA", "P", "RGB", "RGBA"])
def test_pictures_compare_by_colour(folder, picture, tile_mode, image_mode):
    picture.convert(image_mode).save(folder.path / "t.png")
    picture.crop((7, 5, 12, 9)).convert(tile_mode).save(folder.path / "p.png")
    folder.expect("hayfork-grid p.png t.png", out="5:7\n")


@pytest.mark.parametrize("alpha, out, status", [(0, "5:7\n", 0), (1, "", 1)])
def test_only_fully_transparent_pixels_match_anything(folder, picture, alpha, out, status):
    picture.save(folder.path / "t.png")
    tile = picture.crop((7, 5, 12, 9)).convert("RGBA")
    tile.putpixel((2, 1), (1, 2, 3, alpha))
    tile.save(folder.path / "p.png")
    folder.expect("hayfork-grid p.png t.png", out=out, status=status)


def test_marking_outlines_the_hits(folder, picture):
    picture.save(folder.path / "t.png")
    picture.crop((35, 26, 40, 30)).save(folder.path / "p.png")
    folder.expect("hayfork-grid --mark out.png p.png t.png", out="26:35\n")
    expected = picture.convert("RGBA")
    inside = expected.crop((36, 27, 39, 29))
    expected.paste("magenta", (35, 26, 40, 30))
    expected.paste(inside, (36, 27))
    assert Image.open(folder.path / "out.png").tobytes() == expected.tobytes()
