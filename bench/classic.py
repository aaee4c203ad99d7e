"""The sections on the classic algorithms and on pictures."""

import json
import random
import re
import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw

from measure import ROOT, SEED, output_of
from report import figure, table, times


def algorithms(corpus: Path) -> str:
    rng, size = random.Random(SEED), 4_000_000
    english, dna = ((corpus / name).read_bytes()[:size] for name in ("english.txt", "dna.txt"))
    start = rng.randrange(size - 16)
    inputs = {"English": (rng.choice(re.findall(rb"[a-z][a-z ]{15}", english)), english),
              "DNA": (dna[start:start + 16], dna),
              "`a…ab`": (b"a" * 15 + b"b", b"a" * size),
              "`ba…a`": (b"b" + b"a" * 15, b"a" * size),
              "`a…a`": (b"a" * 16, b"a" * size)}
    cells: dict[str, list[str]] = {}
    for pattern, text in inputs.values():
        with tempfile.NamedTemporaryFile() as file:
            file.write(text)
            file.flush()
            rows = json.loads(output_of([ROOT / "build/hayfork-explain", "--compare", "--json",
                                         "--file", file.name, pattern.decode()]))
        if len({row["matches"] for row in rows if row["bytes"] == size}) != 1:
            raise SystemExit("algorithms: the answers differ")
        for row in rows:
            counted = f"{row['comparisons_per_byte']:.2f}" if "share_read" in row else "–"
            cells.setdefault(f"`{row['algorithm']}`", []).append(
                f"{counted} ({figure(row['gb_per_second'])})")
    return table(["", *inputs], ([name, *row] for name, row in cells.items()))


def grid(_corpus: Path) -> str:
    rng, size = random.Random(SEED), (3840, 2160)
    flat, windows = Image.new("RGB", size, "white"), Image.new("RGB", size, "white")
    for _ in range(3000):
        x, y = rng.randrange(size[0]), rng.randrange(size[1])
        ImageDraw.Draw(windows).text((x, y), f"{rng.getrandbits(64):x}", fill="black")
    windows.paste("blue", (1000, 1000, 1020, 1020))
    dotted = flat.crop((0, 0, 64, 64))
    dotted.putpixel((40, 40), (0, 0, 0))
    striped = flat.copy()
    for y in range(0, size[1], 50):
        striped.paste("grey", (0, y, size[0], y + 1))
    noise = Image.frombytes("RGB", size, rng.randbytes(3 * size[0] * size[1]))
    cases = {"an icon among text": (windows.crop((990, 990, 1054, 1054)), windows),
             "noise": (noise.crop((990, 990, 1054, 1054)), noise),
             "flat but for a dot, on a flat picture": (dotted, flat),
             "flat, between lines too close for it": (flat.crop((0, 0, 64, 64)), striped),
             "flat, on a flat picture": (flat.crop((0, 0, 64, 64)), flat)}
    rows = []
    for label, pictures in cases.items():
        with tempfile.TemporaryDirectory() as folder:
            paths = [f"{folder}/{name}.png" for name in ("tile", "image")]
            for picture, path in zip(pictures, paths):
                picture.save(path)
            runs = [subprocess.run([str(ROOT / "build/hayfork-grid"), "-c", "--stats", *paths],
                                   capture_output=True, text=True) for _ in range(7)]
        decode, search = (min(float(run.stderr.split()[at]) for run in runs) for at in (2, 5))
        rows.append([label, f"{int(runs[0].stdout):,}", figure(decode * 1000),
                     figure(search * 1000), times(decode / search)])
    return table(["tile", "hits", "decode ms", "search ms", "decode / search"], rows)
