"""The sections on other encodings, and on --normalize."""

import unicodedata
from collections.abc import Callable
from pathlib import Path

import peers
from measure import HAYFORK, Command, Timing, derived, race
from report import lead, milliseconds, race_table, table

SIZE = 300_000_000


def enlarged(corpus: Path, name: str, label: str, convert: Callable[[str], bytes]) -> Path:
    def copies() -> list[bytes]:
        with open(corpus / name, encoding="utf-8", errors="ignore") as file:
            text = convert(file.read(40_000_000).rpartition("\n")[0] + "\n")
        return [text] * (SIZE // len(text))

    return derived(corpus, f"{label}-{name}", copies)


def encodings(corpus: Path) -> str:
    def french(text: str) -> str:
        return text.replace("ee", "ée").replace("ea", "èa").replace("te", "té")

    def run(name: str, codec: str, word: str, change: Callable[[str], str] = str,
            flag: str = "-c") -> None:
        label = codec + ("-accented" if change is french else "")
        path = enlarged(corpus, name, label, lambda text: change(text).encode(codec, "ignore"))
        arguments: Command = [flag, "--encoding", codec, word, path]
        row = f"`{flag}`, {name}{' with accents' * (change is french)} in {codec}"
        rows[row] = race(row, {
            "hayfork": [[HAYFORK, *arguments]],
            "ripgrep": [[rg, "--no-config", "-F", mode, *arguments]
                        for rg in (peers.newest_ripgrep(), "/usr/bin/rg")
                        for mode in ("--mmap", "--no-mmap")]})

    rows: dict[str, dict[str, Timing]] = {}
    run("access.log", "latin1", "item/4711")
    run("english.txt", "latin1", "téeth", french)
    run("russian.txt", "cp1251", "человек")
    run("access.log", "utf-16le", "item/4711")
    run("access.log", "utf-16be", "item/4711", flag="-n")
    run("russian.txt", "utf-16le", "человек")
    run("chinese.txt", "utf-16le", "世界")
    least = min(map(lead, rows.values()))
    run("chinese.txt", "gbk", "世界")
    return race_table(rows) + f"\nLeast lead with single bytes and UTF-16: {least:.2f}x.\n"


def normalizing(corpus: Path) -> str:
    def decomposed(text: str) -> bytes:
        return unicodedata.normalize("NFD", text).encode()

    rows = []
    for label, path, word in [
            ("access.log", enlarged(corpus, "access.log", "utf-8", str.encode), "item/4711"),
            ("russian.txt", enlarged(corpus, "russian.txt", "utf-8", str.encode), "человек"),
            ("russian.txt, decomposed", enlarged(corpus, "russian.txt", "nfd", decomposed),
             "человек"),
            ("chinese.txt", enlarged(corpus, "chinese.txt", "utf-8", str.encode), "世界")]:
        timings = race(label, {
            f"hayfork {flag}": [[HAYFORK, "-c", flag, word, path]]
            for flag in ("-F", "--normalize", "--fallback-encoding=latin1")})
        rows.append([label, *map(milliseconds, timings.values())])
    return table(["`-c`, ms", "plain", "`--normalize`", "`--fallback-encoding`"], rows)
