"""The sections on byte signatures and on motifs."""

import random
import re
from collections.abc import Iterable
from pathlib import Path

from grep_flags import in_any_order
from many_patterns import lines_file
from measure import CORES, HAYFORK, SEED, Command, Timing, derived, race
from report import race_headline, race_table

# 16S rRNA primer 515F, with its two degenerate bases.
PRIMER = "GTGYCAGCMGCCGCGGTAA"


def draw_signatures(image: bytes, count: int) -> list[str]:
    """Pieces of the file with wildcards and a gap. Padding is left out, as an analyst would."""
    rng = random.Random(f"{SEED} {count}")
    drawn: list[str] = []
    while len(drawn) < count:
        at = rng.randrange(len(image) - 32)
        piece = image[at:at + rng.randint(20, 32)]
        if len(set(piece)) < 16:
            continue
        words = piece.hex(" ").upper().split()
        words[rng.randrange(1, 8)] = "??"
        words[8] = words[8][0] + "?"
        words[12:15] = ["[2-6]"]
        drawn.append(" ".join(words))
    return drawn


def hits(name: str, output: bytes) -> bytes:
    if name == "YARA":
        output = b"\n".join(b"%d:%s" % (int(offset, 16), label)
                            for offset, label in re.findall(rb"^0x(\w+):\$(\w+)", output, re.M))
    return in_any_order(name, output)


def signatures(corpus: Path) -> str:
    image = corpus / "binary.bin"

    def run(count: int) -> dict[str, Timing]:
        drawn = list(enumerate(draw_signatures(image.read_bytes(), count)))
        ours = lines_file(corpus, f"{count}.hex", lambda _: (
            f"s{i} = {one}".encode() for i, one in drawn))
        rules = lines_file(corpus, f"{count}.yar", lambda _: (
            f"rule r{i} {{ strings: $s{i} = {{ {one} }} condition: $s{i} }}".encode()
            for i, one in drawn))
        return race(f"{count} signatures", {"hayfork": [[HAYFORK, "--hex-file", ours, image]],
                                            "YARA": [["yara", "-sw", rules, image]]},
                    hits, patience=300)

    rows = {"one signature": run(1), "10,000 signatures": run(10_000)}
    return race_table(rows) + race_headline("Command: 10,000 byte signatures",
                                            [rows["10,000 signatures"]])


def motifs(corpus: Path) -> str:
    def run(label: str, ours: Command, theirs: Command,
            modes: list[list[str]]) -> dict[str, Timing]:
        seqkit: Command = ["seqkit", "locate", f"-j{CORES}", "--bed", *theirs]
        return race(label, {"hayfork": [[HAYFORK, "--fasta", *ours]],
                            "seqkit": [[*seqkit, *mode] for mode in modes]},
                    in_any_order, patience=600)

    def named(rng: random.Random) -> Iterable[bytes]:
        chosen = rng.sample(sorted(set((corpus / "kmers-100k.pat").read_bytes().split())), 1000)
        return (b">k%d\n%s" % pair for pair in enumerate(chosen))

    genomes, kmers = corpus / "genomes.fa", lines_file(corpus, "kmers-1k.fa", named)
    text = genomes.read_bytes()
    part = derived(corpus, "genomes-part.fa",
                   lambda: [text[:text.index(b"\n>", len(text) // 8) + 1]])
    motif = kmers.read_text().split()[1][:12]
    indexed: list[list[str]] = [[], ["--use-fmi"]]
    rows = {
        f"`{motif}`": run("motif", [motif, genomes], ["-p", motif, genomes], indexed),
        f"`{PRIMER}`": run("primer", ["--iupac", PRIMER, genomes], ["-dp", PRIMER, genomes], [[]]),
        f"1,000 31-mers, the first {part.stat().st_size / 1e6:.0f} MB": run(
            "k-mers", ["-f", kmers, part], ["-f", kmers, part], indexed),
        "1,000 31-mers": run("k-mers", ["-f", kmers, genomes], ["-f", kmers, genomes], indexed[1:])}
    return race_table(rows) + race_headline("Command: a degenerate primer in genomes",
                                            [rows[f"`{PRIMER}`"]])
