"""The sections on sets."""

import random
from collections.abc import Callable, Iterable
from pathlib import Path

import peers
from measure import (HAYFORK, SEED, Command, Rows, Timing, derived, grep_peers, library_tables,
                     peak_megabytes, program, race)
from report import (figure, geometric_mean, headline, lead, race_headline, race_table, summary,
                    table, times)

WORD_SETS = [f"words-{size}.pat" for size in ("10", "100", "1k", "10k", "100k")]
SEARCHES = [(name, ["english.txt", "code.txt"]) for name in WORD_SETS] + [
    ("kmers-100k.pat", ["dna.txt"])]


def lines_file(corpus: Path, name: str, make: Callable[[random.Random], Iterable[bytes]]) -> Path:
    return derived(corpus, f"{SEED}-{name}",
                   lambda: (line + b"\n" for line in make(random.Random(f"{SEED} {name}"))))


def ten_million_ids(corpus: Path) -> Path:
    def make(rng: random.Random) -> Iterable[bytes]:
        yield from (corpus / "ids-1m.pat").read_bytes().split()
        yield from (b"%032x" % rng.getrandbits(128) for _ in range(9_000_000))
    return lines_file(corpus, "ids-10m.pat", make)


def race_list(corpus: Path, patterns: str, case: str, texts: Iterable[tuple[str, str]],
              **environment: str) -> dict[str, Rows]:
    """Each text comes with "whole", or a range of sizes to cut it into."""
    return library_tables([program("lists"), corpus, peers.rust_library(), patterns, case,
                           *(word for text in texts for word in text)], **environment)


def scan(corpus: Path) -> str:
    def measured(**environment: str) -> Rows:
        return {f"{name} {label.split()[0]}": row for name, texts in SEARCHES
                for label, row in race_list(corpus, name, "exact", [(t, "whole") for t in texts],
                                            **environment)["scan"].items()}

    def over_hyperscan(row: dict[str, float]) -> float:
        return row["hayfork all"] / row["Hyperscan"]

    def over_rust(row: dict[str, float]) -> float:
        return row["hayfork longest"] / row["aho-corasick"]

    rows, on_avx2 = measured(), measured(HAYFORK_ISA="avx2")
    words = [label for label in rows if label.startswith("words")]
    return (table(["GB/s", "hayfork, all", "Hyperscan", "lead", "lead with AVX2",
                   "hayfork, longest", "Rust", "lead"],
                  ([label, figure(row["hayfork all"]), figure(row["Hyperscan"]),
                    times(over_hyperscan(row)), times(over_hyperscan(on_avx2[label])),
                    figure(row["hayfork longest"]), figure(row["aho-corasick"]),
                    times(over_rust(row))] for label, row in rows.items()))
            + f"\nWords, over Hyperscan: {summary([over_hyperscan(rows[w]) for w in words])}.\n"
            + f"With AVX2: {summary([over_hyperscan(on_avx2[w]) for w in words])}.\n"
            + f"Over Rust: {summary([over_rust(rows[w]) for w in words])}.\n"
            + headline("Library: 10 to 100,000 words", "Hyperscan, aho-corasick",
                       geometric_mean(peers.least_lead(rows[w]) for w in words)))


def compiling(corpus: Path) -> str:
    def measured(name: str, *peer: str) -> dict[str, float]:
        return library_tables([program("compile"), corpus, name, *peer])["compile"][name]

    rows = {"100,000 words": measured("words-100k.pat", "hyperscan"),
            "1,000,000 ids": measured("ids-1m.pat", "hyperscan"),
            "10,000,000 ids": measured(str(ten_million_ids(corpus).relative_to(corpus)))}
    million = rows["1,000,000 ids"]
    return (table(["", "hayfork ms", "MB", "load ms", "Hyperscan ms", "lead"], (
        [label, figure(row["hayfork"] * 1000), figure(row["megabytes"]), figure(row["load"] * 1000),
         *([figure(row["Hyperscan"] * 1000), times(row["Hyperscan"] / row["hayfork"])]
           if "Hyperscan" in row else ["", ""])] for label, row in rows.items()))
        + headline("Library: compiling a million ids", "Hyperscan",
                   million["Hyperscan"] / million["hayfork"]))


def race_set(label: str, arguments: Command) -> dict[str, Timing]:
    return race(label, {"hayfork": [[HAYFORK, *arguments]], **grep_peers(arguments)}, rounds=5)


def command(corpus: Path) -> str:
    rows = {f"{name} {text}": race_set(name, ["-c", "-f", corpus / name, corpus / text])
            for name, texts in SEARCHES for text in texts}
    ratios = [lead(row) for row in rows.values()]
    return (race_table(rows) + f"\nLead: {summary(ratios)}.\n"
            + race_headline("Command: word lists and k-mers", rows.values()))


def ids(corpus: Path) -> str:
    log, saved = corpus / "access.log", corpus / "derived/ids-1m.set"
    ours: dict[str, Command] = {
        "hayfork": [HAYFORK, "-f", corpus / "ids-1m.pat", log],
        "hayfork, ten million": [HAYFORK, "-f", ten_million_ids(corpus), log],
        "hayfork --set": [HAYFORK, "--set", saved, log]}
    peak_megabytes([HAYFORK, "-f", corpus / "ids-1m.pat", "--save-set", saved])
    ripgrep: Command = [peers.newest_ripgrep(), "--no-mmap", "-Ff", corpus / "ids-1m.pat", log]
    row = race("ids", {**{name: [line] for name, line in ours.items()}, "ripgrep": [ripgrep]},
               patience=900)
    return (table(["", "ms", "peak MB"], (
        [name, figure(timing.seconds * 1000),
         figure(peak_megabytes(ours[name])) if name in ours else ""]
        for name, timing in row.items()))
        + f"\nLead with a million: {times(lead(row))}.\n"
        + race_headline("Command: a million ids in a log", [row]))


def awkward(corpus: Path) -> str:
    def url(rng: random.Random) -> bytes:
        return b"https://static.example.org/assets/images/%d/%x/thumbnail-large.png" % (
            rng.randrange(1000), rng.getrandbits(rng.choice([16, 24])))

    def requests(rng: random.Random) -> Iterable[bytes]:
        listed = urls.read_bytes().split()
        return (b"GET %s 200" % (rng.choice(listed) if n % 100 == 0 else url(rng))
                for n in range(2_000_000))

    def prefixes(rng: random.Random) -> Iterable[bytes]:
        lines = [line.strip() for line in english.read_bytes().split(b"\n") if len(line) > 60]
        return (line[:size] for line in rng.sample(lines, 2000) for size in range(12, len(line)))

    english, log = corpus / "english.txt", corpus / "access.log"
    urls = lines_file(corpus, "urls.pat", lambda rng: (url(rng) for _ in range(100_000)))
    short = lines_file(corpus, "short.pat", lambda _: [
        b"~", *(corpus / "ids-1m.pat").read_bytes().split()[:200_000]])
    numbers = lines_file(corpus, "numbers.pat", lambda _: (b"%d" % n for n in range(1_000_001)))
    nested = lines_file(corpus, "prefixes.pat", prefixes)
    quads = lines_file(corpus, "quads.pat", lambda rng: rng.sample(
        [bytes(b"ACGT"[n >> shift & 3] for shift in (0, 2, 4, 6)) for n in range(256)], 250))
    searches: dict[str, Command] = {
        "100,000 URLs that share both ends": [
            "-cf", urls, lines_file(corpus, "urls.log", requests)],
        "one byte among 200,000 ids": ["-cf", short, log],
        "all numbers up to a million": ["-cf", numbers, log],
        "prefixes of one another": ["-cf", nested, english],
        "nearly every position matches": ["-cf", quads, corpus / "genomes.fa"],
        "nearly every position matches, `-o`": ["-of", quads, corpus / "genomes.fa"]}
    return race_table({label: race_set(label, line) for label, line in searches.items()})
