"""The sections on grep's flags, trees and compressed files."""

import gzip
import os
import random
import re
from collections.abc import Iterable
from pathlib import Path

import peers
from many_patterns import WORD_SETS, lines_file
from measure import CORES, HAYFORK, SEED, Command, Timing, derived, grep_peers, program, race
from one_pattern import draw_words
from report import geometric_mean, headline, lead, milliseconds, race_table, summary, table


def flags(corpus: Path) -> str:
    def run(label: str, arguments: Command, locale: str = "C") -> dict[str, Timing]:
        return race(label, {"hayfork": [[HAYFORK, *arguments]], **grep_peers(arguments, locale)})

    def every_other_line(rng: random.Random) -> Iterable[bytes]:
        return rng.sample((corpus / "access.log").read_bytes().splitlines(), 1_000_000)

    code = corpus / "code.txt"
    rare, middling, _ = draw_words(code)
    rows = {f"`{flag} {word.strip()} code.txt`": run(flag, [*flag.split(), word, code])
            for flag, word in [("-ci", rare), ("-ni", middling), ("-nw", middling),
                               ("-cx", "#endif"), ("-n -C2", middling)]}
    ratios = [lead(row) for row in rows.values()]

    russian = (corpus / "russian.txt").read_bytes()
    long_russian = derived(corpus, "russian-500.txt",
                           lambda: [russian] * (500_000_000 // len(russian)))
    word = random.Random(SEED).choice(re.findall(r"\b[а-я]{6,}\b", russian.decode(errors="ignore")))
    rows[f"`-ci {word}`, 500 MB of Russian"] = run(word, ["-ci", word, long_russian], "C.UTF-8")
    rows["`-vxf`, half of the log's two million lines"] = run(
        "-vxf",
        ["-vxf", lines_file(corpus, "lines-1m.pat", every_other_line), corpus / "access.log"])
    return (race_table(rows) + f"\nLead on `code.txt`: {summary(ratios)}.\n"
            + headline("Command: -i, -w, -x and -C2", geometric_mean(ratios)))


def with_sets(corpus: Path) -> str:
    rows = []
    for name in WORD_SETS:
        timings = race(name, {
            f"hayfork {flag}": [[HAYFORK, flag, "-f", corpus / name, corpus / "code.txt"]]
            for flag in ("-c", "-ci", "-cw")}, answer=lambda _name, _output: b"", rounds=9)
        plain = timings["hayfork -c"]
        rows.append([name, milliseconds(plain), *(
            f"{timings[f'hayfork {flag}'].seconds / plain.seconds:.2f}"
            for flag in ("-ci", "-cw"))])
    return table(["", "plain ms", "`-i`, times that", "`-w`, times that"], rows)


def in_any_order(_name: str, output: bytes) -> bytes:
    return b"\n".join(sorted(output.splitlines()))


def tree(corpus: Path) -> str:
    os.chdir(corpus)  # so that no contender resolves a long path for each file
    listing = derived(corpus, "tree.list", lambda: (
        bytes(path) + b"\0" for path in sorted(Path("tree").rglob("*"))
        if path.is_file() and not path.is_symlink()))
    rare, middling, _ = draw_words(corpus / "code.txt")
    rows = {f"`-rI{flag} {word}`": race(word, {
        "hayfork": [[HAYFORK, f"-rI{flag}", word, "tree"]],
        "floor": [[program("floor"), str(CORES), listing, "--each"]],
        "ripgrep": [[rg, "-uu", f"-F{flag}", word, "tree"]
                    for rg in (peers.newest_ripgrep(), "/usr/bin/rg")],
        "ugrep": [["ugrep", f"-rIF{flag}", word, "tree"]],
        "grep": [["env", "LC_ALL=C", "grep", f"-rIF{flag}", word, "tree"]]}, in_any_order)
        for flag, word in [("n", rare), ("n", middling), ("l", middling)]}
    return race_table(rows) + headline("Command: a source tree",
                                       geometric_mean(map(lead, rows.values())))


def compressed(corpus: Path) -> str:
    def pack() -> list[bytes]:
        with open(corpus / "code.txt", "rb") as code:
            return [gzip.compress(code.read(300_000_000), 6)]

    arguments: Command = ["-c", draw_words(corpus / "code.txt")[1],
                          derived(corpus, "code.gz", pack)]
    row = race("gzip", {"hayfork": [[HAYFORK, *arguments]],
                        "ripgrep": [[peers.newest_ripgrep(), "-zF", *arguments]],
                        "ugrep": [["ugrep", "-zF", *arguments]]})
    return race_table({f"`-c {arguments[1]}`": row}) + headline("Command: gzip", lead(row))
