"""The sections on indexes."""

import os
import tempfile
from pathlib import Path

from grep_flags import in_any_order
from measure import (HAYFORK, Command, derived, library_tables, peak_megabytes, program, race,
                     run_once)
from one_pattern import draw_words
from report import figure, headline, milliseconds, table, times

INDEXER = HAYFORK + "-index"


def trigram(corpus: Path) -> str:
    def relative(name: str, output: bytes) -> bytes:
        return in_any_order(name, output.replace(bytes(corpus) + b"/", b""))

    os.chdir(corpus)
    with tempfile.TemporaryDirectory(dir=corpus) as folder:
        ours, theirs = Path(folder, "tree.idx"), Path(folder, "csearch.idx")
        os.environ["CSEARCHINDEX"] = str(theirs)
        builds: dict[str, Command] = {"hayfork-index": [INDEXER, "build", "-o", ours, "tree"],
                                      "cindex": ["cindex", "-reset", "tree"]}
        built = race("build", {name: [line] for name, line in builds.items()}, patience=600)
        building = [[name, figure(built[name].seconds), figure(peak_megabytes(line)),
                     figure(path.stat().st_size / 1e6)]
                    for (name, line), path in zip(builds.items(), (ours, theirs))]
        word = draw_words(corpus / "code.txt")[0]
        asked = race(word, {
            "hayfork -r": [[HAYFORK, "-rn", word, "tree"]],
            "hayfork --index": [[HAYFORK, "--index", ours, "-n", word]],
            "hayfork --index --trust-index": [
                [HAYFORK, "--index", ours, "--trust-index", "-n", word]],
            "csearch": [["csearch", "-n", word]]}, relative, rounds=15)
    scan = asked["hayfork -r"].seconds
    lead = built["cindex"].seconds / built["hayfork-index"].seconds
    return (table(["building", "s", "peak MB", "index MB"], building)
            + f"\nLead: {times(lead)}.\n\n"
            + table([f"`-n {word}`", "ms", "faster than the scan"], (
                [f"`{name}`", milliseconds(timing), times(scan / timing.seconds)]
                for name, timing in asked.items()))
            + headline("Index: building trigrams", lead))


def suffix(corpus: Path) -> str:
    def head(megabytes: int) -> Path:
        with open(corpus / "code.txt", "rb") as code:
            return derived(corpus, f"code-{megabytes}.txt",
                           lambda: [code.read(megabytes * 10 ** 6)])

    rows = []
    for text in (corpus / "english.txt", head(40), head(200), corpus / "code.txt"):
        with tempfile.TemporaryDirectory(dir=corpus) as folder:
            index = Path(folder, "suffix.idx")
            build = run_once([INDEXER, "build", "--kind=suffix", "-o", index, text],
                             3600)[0].seconds
            measured = library_tables([program("suffix"), text.parent, text.name, index])["suffix"]
            sort, count = measured["sort"]["divsufsort"], measured["count"]
            size = text.stat().st_size
            label = f"{text.stem.split('-')[0]}, {size / 1e6:,.0f} MB"
            rows.append([label, f"{count['shards']:.0f}", f"{index.stat().st_size / size:.2f}",
                         figure(build), figure(sort), times(sort / build),
                         figure(count["hayfork"]), figure(count["sa_search"]),
                         times(count["sa_search"] / count["hayfork"])])
    return table(["", "shards", "bytes a byte", "build s", "divsufsort s", "lead", "count µs",
                  "`sa_search` µs", "lead"], rows)
