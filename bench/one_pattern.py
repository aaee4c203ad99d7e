"""The sections on one pattern."""

import random
import re
import statistics
import subprocess
import time
from collections import Counter
from pathlib import Path

from measure import (CORES, HAYFORK, ROOT, SEED, Command, Rows, Timing, grep_peers,
                     library_tables, output_of, program, race)
from report import (figure, geometric_mean, headline, lead, race_headline, race_table, summary,
                    table, times)

PEERS = ("glibc", "StringZilla", "Hyperscan")


def measured(corpus: Path, name: str, **environment: str) -> Rows:
    return library_tables([program("single"), corpus, str(SEED), name], **environment)[name]


def leads(rows: Rows, ours: str = "hayfork", peers: tuple[str, ...] = PEERS) -> list[float]:
    return [row[ours] / max(row[peer] for peer in peers) for row in rows.values()]


def grid(rows: Rows) -> str:
    """Lengths down, texts across: our GB/s, then the lead."""
    texts = list(dict.fromkeys(label.split()[0] for label in rows))
    lengths = list(dict.fromkeys(label.split()[1] for label in rows))
    cells = {label: f"{figure(row['hayfork'])} ({times(ratio)})"
             for (label, row), ratio in zip(rows.items(), leads(rows))}
    means = ", ".join(f"{name} {figure(geometric_mean(row[name] for row in rows.values()))}"
                      for name in ("hayfork", *PEERS))
    return (table(["length", *texts], ([m, *(cells[f"{t} {m}"] for t in texts)] for m in lengths))
            + f"\nGB/s over all cells: {means}.\n"
            + f"Lead of `hf_count`: {summary(leads(rows))}.\n"
            + f"Lead of `hf_scan`, with a callback: {summary(leads(rows, 'hf_scan'))}.\n")


def cached(corpus: Path) -> str:
    rows = measured(corpus, "cached")
    on_avx2 = measured(corpus, "cached", HAYFORK_ISA="avx2")
    words = leads(measured(corpus, "words"), "hf_scan", ("Hyperscan",))
    return (grid(rows) + "AVX2 path against StringZilla's AVX2 path: "
            + f"{summary(leads(on_avx2, peers=('StringZilla',)))}.\n"
            + f"Patterns of 5 to 40 bytes, against Hyperscan: {summary(words)}.\n"
            + headline("Library: one pattern, in cache", ", ".join(PEERS),
                       geometric_mean(leads(rows))))


def large(corpus: Path) -> str:
    rows = measured(corpus, "large")
    return grid(rows) + headline("Library: a long pattern, 32 MB", ", ".join(PEERS),
                                 geometric_mean(leads(rows)))


def short(corpus: Path) -> str:
    by_size: dict[str, list[dict[str, float]]] = {}
    for label, row in measured(corpus, "short").items():
        by_size.setdefault(label.split()[1], []).append(row)
    return table(["text bytes", "hayfork ns", "glibc ns", "least lead"], (
        [size, *(figure(geometric_mean(row[who] for row in rows)) for who in ("hayfork", "glibc")),
         times(min(row["glibc"] / row["hayfork"] for row in rows))]
        for size, rows in by_size.items()))


def hostile(corpus: Path) -> str:
    rows = measured(corpus, "hostile")
    return table(["GB/s", *next(iter(rows.values()))],
                 ([label, *map(figure, row.values())] for label, row in rows.items()))


def draw_words(path: Path) -> tuple[str, str, str]:
    """A rare, a middling and a common word, drawn from samples of the file."""
    rng = random.Random(SEED)
    counts: Counter[bytes] = Counter()
    with open(path, "rb") as file:
        for _ in range(2000):
            file.seek(rng.randrange(path.stat().st_size))
            counts.update(re.findall(rb"\b[a-z][a-z_]{2,15}\b", file.read(4000))[1:-1])
    ranked = [word.decode() for word, _ in counts.most_common()]
    rare = [word.decode() for word, count in counts.items() if count == 1 and len(word) >= 8]
    return rng.choice(rare), rng.choice(ranked[100:200]), rng.choice(ranked[:5])


def command(corpus: Path) -> str:
    rare, middling, common = draw_words(corpus / "code.txt")
    dna = (corpus / "dna.txt").read_bytes()
    start = random.Random(SEED).randrange(len(dna) - 12)
    motif = dna[start:start + 12].decode()
    searches = [("-c", rare, "code.txt"), ("-c", common, "code.txt"), ("-n", rare, "code.txt"),
                ("-n", middling, "code.txt"), ("-n", common, "code.txt"),
                ("-cv", common, "code.txt"), ("-c", motif, "genomes.fa"),
                ("-n", motif[:6], "genomes.fa")]
    rows: dict[str, dict[str, Timing]] = {}
    for flags, word, name in searches:
        label = f"`{flags} {word} {name}`"
        arguments: Command = [flags, word, corpus / name]
        rows[label] = race(label, {
            "hayfork": [[HAYFORK, *arguments]], "hayfork -j1": [[HAYFORK, "-j1", *arguments]],
            "floor": [[program("floor"), str(CORES), corpus / name]], **grep_peers(arguments)})
    ratios = [lead(row) for row in rows.values()]
    return (race_table(rows) + f"\nLead: {summary(ratios)}.\n"
            + f"With `-j1`: {summary([lead(row, 'hayfork -j1') for row in rows.values()])}.\n"
            + race_headline("Command: one pattern in a big file", rows.values()))


def startup(_corpus: Path) -> str:
    grep = output_of(["which", "grep"]).strip()
    samples: dict[str, list[float]] = {HAYFORK: [], grep: []}
    for _ in range(1000):
        for path, taken in samples.items():
            start = time.perf_counter()
            subprocess.run([path, "-F", "-c", "MIT", ROOT / "LICENSE"], env={"LC_ALL": "C"},
                           stdout=subprocess.PIPE, check=True)
            taken.append(time.perf_counter() - start)
    ours, theirs = (statistics.median(taken) * 1e6 for taken in samples.values())
    return f"hayfork takes {ours:,.0f} µs and grep {theirs:,.0f} µs: {ours / theirs:.2f} times.\n"
