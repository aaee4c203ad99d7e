"""The sections on compressed files and archives."""

import os
from pathlib import Path

import peers
from measure import CORES, HAYFORK, Command, Timing, race
from one_pattern import draw_words
from report import (best_peer, geometric_mean, headline, lead, milliseconds, race_headline, summary,
                    table, times)

# The decompressors of each file. All of them take -dc to decompress and -t to test.
TOOLS = {
    "part.gz": ["igzip", "libdeflate-gzip", "pigz"],
    "part.bgz": [f"bgzip -@{CORES}", "igzip", "libdeflate-gzip"],
    "part.zst": ["zstd -q", "zstd -q --no-asyncio"],
    "part.pzst": [f"pzstd -qp{CORES}", "zstd -q"],
    "part.xz": [f"xz -T{CORES}"],
    "part.bz2": [f"lbzip2 -n{CORES}"],
    "part.lz4": ["lz4 -q"],
}


def under_usual_suffix(corpus: Path, name: str) -> Path:
    """Some decompressors refuse a name that does not end as they expect."""
    link = corpus / "derived" / (name + {"part.bgz": ".gz", "part.pzst": ".zst"}.get(name, ""))
    link.parent.mkdir(exist_ok=True)
    if not link.exists():
        os.link(corpus / name, link)
    return link.relative_to(corpus)


def against_one_thread(row: dict[str, Timing]) -> str:
    return times(row["hayfork -j1"].seconds / row["hayfork"].seconds)


def compressed(corpus: Path) -> str:
    os.chdir(corpus)
    word = draw_words(corpus / "code.txt")[1]
    rows = {}
    for file, tools in TOOLS.items():
        name = under_usual_suffix(corpus, file)
        pipelines: list[Command] = [["sh", "-c", f'{tool} -dc {name} | "$0" -Fc {word}',
                                     peers.newest_ripgrep()] for tool in tools]
        rows[file] = race(file, {
            "hayfork": [[HAYFORK, "-c", word, name]],
            "hayfork -j1": [[HAYFORK, "-j1", "-c", word, name]],
            "floor": [[*tool.split(), "-t", name] for tool in tools],
            "pipeline": pipelines}, rounds=9, repeats_slow=True)
    leads = [lead(row) for row in rows.values()]
    return (table(["ms", "hayfork", "`-j1`", "gain", "test", "times that", "pipeline", "lead"], (
        [name, milliseconds(row["hayfork"]), milliseconds(row["hayfork -j1"]),
         against_one_thread(row), milliseconds(row["floor"]),
         f"{row['hayfork'].seconds / row['floor'].seconds:.2f}", milliseconds(best_peer(row)),
         times(lead(row))] for name, row in rows.items()))
        + f"\nLead: {summary(leads)}. Without lz4: {times(geometric_mean(leads[:-1]))}.\n"
        + headline("Command: compressed files", "a decompressor into ripgrep",
                   geometric_mean(leads))
        + headline("Command: a bzip2 file", "lbzip2 into ripgrep", lead(rows["part.bz2"])))


def archives(corpus: Path) -> str:
    os.chdir(corpus)
    word = draw_words(corpus / "code.txt")[1]
    rows = {name: race(name, {
        "hayfork": [[HAYFORK, "--archives", "-n", word, name]],
        "hayfork -j1": [[HAYFORK, "--archives", "-j1", "-n", word, name]],
        "ugrep": [["ugrep", "-zFnH", word, name]]}, rounds=15)
        for name in ("sources.zip", "sources.tar.gz")}
    return table(["ms", "hayfork", "`-j1`", "gain", "ugrep", "lead"], (
        [name, milliseconds(row["hayfork"]), milliseconds(row["hayfork -j1"]),
         against_one_thread(row), milliseconds(row["ugrep"]), times(lead(row))]
        for name, row in rows.items())) + race_headline("Command: archives", rows.values())
