"""The sections on indexes."""

import os
import random
import re
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from grep_flags import in_any_order
from measure import (CORES, HAY, HAYFORK, SEED, Command, Rows, derived, library_tables, output_of,
                     peak_megabytes, program, race, run_once)
from one_pattern import draw_words
from report import figure, headline, milliseconds, summary, table, times

INDEXER = HAYFORK + "-index"


def identifiers_in_some_files(code: Path, index: Path) -> Iterator[str]:
    """Identifiers from random places of the code, each of which is in 50 to 70 files."""
    rng = random.Random(SEED)
    with open(code, "rb") as file:
        while True:
            file.seek(rng.randrange(code.stat().st_size))
            for word in re.findall(rb"\b[a-z]+_[a-z_]{4,}\b", file.read(200))[1:2]:
                if 50 <= files_with(word.decode(), index) <= 70:
                    yield word.decode()


def files_with(word: str, index: Path) -> int:
    return run_once([HAYFORK, "--index", index, "--trust-index", "-l", word], 60)[1].count(b"\n")


def trigram_searches(corpus: Path, index: Path) -> str:
    def relative(name: str, output: bytes) -> bytes:
        return in_any_order(name, output.replace(bytes(corpus) + b"/", b""))

    listed = derived(corpus, "tree-entries", lambda: sorted(
        bytes(path) + b"\0" for path in Path("tree").rglob("*") if not path.is_symlink()))
    floor: Command = [program("floor"), str(CORES), listed, "--stat"]
    rows, trusted, checked = [], [], []
    for word in [draw_words(corpus / "code.txt")[0],
                 *islice(identifiers_in_some_files(corpus / "code.txt", index), 6)]:
        row = race(word, {
            "hayfork -r": [[HAYFORK, "-rn", word, "tree"]],
            "hayfork checked": [[HAYFORK, "--index", index, "-n", word, "tree"]],
            "hayfork trusted": [[HAYFORK, "--index", index, "--trust-index", "-n", word, "tree"]],
            "floor": [floor],
            "csearch": [["csearch", "-n", word]]}, relative, rounds=15, repeats_slow=True)
        checked.append(row["hayfork -r"].seconds / row["hayfork checked"].seconds)
        trusted.append(row["hayfork -r"].seconds / row["hayfork trusted"].seconds)
        rows.append([f"`{word}`", str(files_with(word, index)), *map(milliseconds, row.values()),
                     times(checked[-1]), times(trusted[-1])])
    found = corpus / ".hayfork-index"
    os.link(index, found)
    try:
        row = race("hay", {"hayfork scans": [[HAY, "--no-index", "-n", word, "tree"]],
                           "hayfork finds it": [[HAY, "-n", word, "tree"]]}, repeats_slow=True)
    finally:
        found.unlink()
    return (table(["ms", "files", "`hayfork -r`", "`--index`", "`--trust-index`", "`stat` alone",
                   "csearch", "scan / index", "scan / trusted"], rows)
            + f"\nWithout the first row, the index: {summary(checked[1:])}. Trusted: "
            + f"{summary(trusted[1:])}. For the last word `hay` takes "
            + f"{milliseconds(row['hayfork finds it'])} ms with the index that it finds, and "
            + f"{milliseconds(row['hayfork scans'])} without.\n")


def trigram(corpus: Path) -> str:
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
        searches = trigram_searches(corpus, ours)
    lead = built["cindex"].seconds / built["hayfork-index"].seconds
    return (table(["building", "s", "peak MB", "index MB"], building)
            + f"\nLead: {times(lead)}.\n\n" + searches
            + headline("Command: building a trigram index", "codesearch", lead))


@dataclass
class CorpusIndex:
    label: str
    text_bytes: int
    index_bytes: int
    build: float
    update: float  # after a file of 1% of the text's size has been added
    count_megabytes: float
    measured: Rows


def measure_corpus_index(corpus: Path, text: Path, kind: str, *flags: str) -> CorpusIndex:
    size = text.stat().st_size
    with tempfile.TemporaryDirectory(dir=corpus) as folder:
        index, texts = Path(folder, "index"), Path(folder, "texts")
        texts.mkdir()
        os.link(text, texts / "old")
        builds = []
        for _ in range(3 if size < 100e6 else 2):
            index.unlink(missing_ok=True)
            os.sync()
            output_of(["cksum", text])  # so that it is in the cache, as the peer's is in memory
            command: Command = [INDEXER, "build", "--kind", kind, *flags, "-o", index, texts]
            builds.append(run_once(command, 3600)[0].seconds)
        index_bytes = index.stat().st_size
        measured = library_tables([program("corpus_index"), text.parent, text.name, index])["index"]
        megabytes = peak_megabytes([INDEXER, "count", index, "the same"])
        with open(corpus / "access.log", "rb") as other:
            (texts / "new").write_bytes(other.read(size // 100))
        os.sync()
        update = run_once([INDEXER, "update", index], 3600)[0].seconds
    label = ", ".join([text.stem.split("-")[0], f"{size / 1e6:,.0f} MB",
                       *(f"`{flag}`" for flag in flags)])
    return CorpusIndex(label, size, index_bytes, min(builds), update, megabytes, measured)


PATTERN_SIZES = [16, 128, 1024]
QUERY_SIZES = [10_000, 100_000, 1_000_000]
GROWTH_HEADER = ["ns for each byte asked", *(f"`count`, {size:,}" for size in PATTERN_SIZES),
                 *(f"`spans`, {size:,}" for size in QUERY_SIZES)]


def growth_row(ours: CorpusIndex) -> list[str]:
    return [ours.label, *(figure(ours.measured["pattern"][str(size)]) for size in PATTERN_SIZES),
            *(figure(ours.measured["query"][str(size)]) for size in QUERY_SIZES)]


def start_of_code(corpus: Path, megabytes: int) -> Path:
    with open(corpus / "code.txt", "rb") as code:
        return derived(corpus, f"code-{megabytes}.txt", lambda: [code.read(megabytes * 10 ** 6)])


def suffix(corpus: Path) -> str:
    building, asking, growing = [], [], []
    runs: list[tuple[Path, list[str]]] = [
        (corpus / "english.txt", []), (start_of_code(corpus, 40), []), (corpus / "code.txt", []),
        (corpus / "code.txt", ["--memory=6G"])]
    for text, flags in runs:
        ours = measure_corpus_index(corpus, text, "suffix", *flags)
        sort, count = ours.measured["build"]["divsufsort"], ours.measured["count"]
        batch = ours.measured["batch"]["hayfork"]
        building.append([ours.label, f"{ours.index_bytes / ours.text_bytes:.2f}",
                         figure(ours.build), figure(sort), times(sort / ours.build),
                         figure(ours.update), f"{ours.update / ours.build:.1%}"])
        growing.append(growth_row(ours))
        asking.append([ours.label, f"{ours.measured['shards']['hayfork']:.0f}",
                       figure(count["sa_search"]), figure(count["hayfork"]),
                       times(count["sa_search"] / count["hayfork"]), figure(batch),
                       times(count["sa_search"] / batch)])
    return (table(["building", "bytes a byte", "s", "divsufsort s", "lead", "adding 1%, s",
                   "of a build"], building) + "\n"
            + table(["counting, µs", "shards", "`sa_search`", "one pattern", "lead", "in a batch",
                     "lead"], asking) + "\n" + table(GROWTH_HEADER, growing[::2]))


def fm_table(ours: CorpusIndex) -> str:
    rows = ours.measured
    nearest = min(rows["bytes"], key=lambda name: abs(rows["bytes"][name] - ours.index_bytes))
    sizes = {"hayfork": float(ours.index_bytes), **rows["bytes"]}
    rows["build"]["hayfork"] = ours.build
    columns = ("build", "count", "locate", "read")
    leads = [rows[column][nearest] / rows[column]["hayfork"] for column in columns]
    return (table([ours.label, "size", "build s", "count µs", "a place µs", "1,000 bytes µs"], [
        *([name if name == "hayfork" else f"SDSL `{name}`", f"{size / ours.text_bytes:.1%}",
           *(figure(rows[column][name]) for column in columns)] for name, size in sizes.items()),
        [f"lead over `{nearest}`", "", *map(times, leads)]])
        + f"\nIt has {rows['shards']['hayfork']:.0f} shards. In a batch a count takes "
        + f"{figure(rows['batch']['hayfork'])} µs. The command peaks at "
        + f"{figure(ours.count_megabytes)} MB for one count. Adding 1% takes "
        + f"{figure(ours.update)} s, {ours.update / ours.build:.1%} of a build.\n")


def fm(corpus: Path) -> str:
    indexes = [measure_corpus_index(corpus, corpus / name, "fm")
               for name in ("english.txt", "code.txt")]
    return "\n".join([*map(fm_table, indexes), table(GROWTH_HEADER, map(growth_row, indexes))])
