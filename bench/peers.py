"""Fetches the peers that Debian lacks. As a program, prints StringZilla's include folder."""

import os
import subprocess
import sys
from pathlib import Path

FOLDER = Path(os.environ.get("HAYFORK_PEERS") or Path.home() / ".cache/hayfork-peers")

# StringZilla is pinned: 4.2 reads past the end for a needle of NULs.
NPM_PACKAGES = {"stringzilla": "5.1.2", "@vscode/ripgrep": "1.18.0"}


def npm_package(name: str) -> Path:
    path = FOLDER / "node_modules" / name
    if not path.exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        subprocess.run(["npm", "install", "--ignore-scripts", "--no-audit", "--no-fund",
                        "--loglevel=error", "--prefix", FOLDER, f"{name}@{NPM_PACKAGES[name]}"],
                       check=True, stdout=sys.stderr)
    return path


def stringzilla_include() -> Path:
    return npm_package("stringzilla") / "include"


def newest_ripgrep() -> str:
    return str(next(npm_package("@vscode/ripgrep").parent.glob("ripgrep-*/bin/rg")))


def rust_library() -> Path:
    """Builds the wrapper against Debian's copies of aho-corasick and memchr."""
    subprocess.run(["cargo", "build", "--quiet", "--release", "--offline",
                    "--config", 'source.crates-io.replace-with="debian"',
                    "--config", 'source.debian.directory="/usr/share/cargo/registry"',
                    "--manifest-path", Path(__file__).with_name("rust") / "Cargo.toml",
                    "--target-dir", FOLDER / "rust"], check=True)
    return FOLDER / "rust/release/librust_peer.so"


def least_lead(speeds: dict[str, float]) -> float:
    """Each peer meets hayfork under that peer's rule. This is the lead over the closest one."""
    return min(speeds["hayfork all" if name == "Hyperscan" else "hayfork longest"] / speed
               for name, speed in speeds.items() if not name.startswith("hayfork"))


if __name__ == "__main__":
    print(stringzilla_include())
