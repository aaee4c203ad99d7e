"""Fails if an include points the wrong way. docs/design.md has a picture of the layers.

Usage: layers.py [ROOT]
"""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A folder may include itself and the folders of earlier rows, but not the others of its own row.
LAYERS = [
    ["src/base"],
    ["src/engines"],
    ["src/engines/single", "src/engines/multi", "src/engines/signature", "src/engines/classic"],
    ["src/kernels"],
    ["src/matcher"],
    ["src/grid"],
    ["src/index/file", "src/index/sorting"],
    ["src/index/trigram", "src/index/suffix", "src/index/fm"],
    ["src/index/corpus"],
    ["src/index"],
    ["src/io"],
    ["src/walk"],
    ["src/scan"],
    ["cli/common"],
    ["cli/print"],
    ["cli/front"],
    ["cli/search", "cli/hay", "cli/index", "cli/explain", "cli/grid", "cli/manual"],
]
RANKS = {folder: rank for rank, row in enumerate(LAYERS) for folder in row}

# A public header ranks with the first folder that may include it.
PUBLIC_HEADERS = {
    "include/hayfork.h": "src/base",
    "include/hayfork/trace.h": "src/engines",
    "include/hayfork/signature.h": "src/engines",
    "include/hayfork/grid.h": "src/grid",
    "include/hayfork/index.h": "src/index/file",
    "include/hayfork/scan.h": "src/io",
    "include/hayfork/share.h": "src/io",
    "include/hayfork/new_file.h": "src/io",
}

# These may include their own headers and the public ones, and nothing else.
OUTSIDERS = ("include/", "python/", "examples/")

# Of the libraries' private headers, the commands may include only those of these folders.
OPEN_TO_COMMANDS = ("src/base/", "src/io/", "src/walk/")

INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*["<]([^">]+)[">]', re.M)


def layer_of(path: str) -> str | None:
    """The innermost listed folder that holds the file."""
    if path in PUBLIC_HEADERS:
        return PUBLIC_HEADERS[path]
    holders = [folder for folder in RANKS if path.startswith(folder + "/")]
    return sorted(holders, key=len)[-1] if holders else None


def resolve(root: Path, source: str, name: str) -> str | None:
    """The project's file that the name stands for, or None for a system header."""
    for folder in (os.path.dirname(source), "cli", "src", "include"):
        path = os.path.normpath(os.path.join(folder, name))
        if (root / path).is_file():
            return path
    return None


def may_include(source: str, header: str) -> bool:
    if source.startswith(OUTSIDERS) and header not in PUBLIC_HEADERS:
        return os.path.dirname(header) == os.path.dirname(source)
    if source.startswith("cli/") and header.startswith("src/"):
        return header.startswith(OPEN_TO_COMMANDS)
    user, used = layer_of(source), layer_of(header)
    if user is None or used is None:
        return source.startswith(OUTSIDERS)
    return user == used or RANKS[used] < RANKS[user]


def faults(root: Path) -> Iterator[str]:
    for top in ("src/", "cli/", *OUTSIDERS):
        for path in sorted((root / top).rglob("*.[ch]")):
            source, text = str(path.relative_to(root)), path.read_text()
            if layer_of(source) is None and not source.startswith(("python/", "examples/")):
                yield f"{source}: it is in no layer; add it to scripts/layers.py"
                continue
            for found in INCLUDE.finditer(text):
                header = resolve(root, source, found[1])
                if header and not may_include(source, header):
                    line = text.count("\n", 0, found.start()) + 1
                    yield f"{source}:{line}: it may not include {header}"


def main() -> int:
    root = Path(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parents[1])
    if not (root / "src").is_dir():
        raise SystemExit(f"{root} has no folder src\n{__doc__}")
    found = list(faults(root))
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
