"""The sections on replacing, conditions and whole reads."""

import os
import random
from pathlib import Path

import peers
from many_patterns import lines_file
from measure import CORES, HAYFORK, SEED, Command, Timing, race
from one_pattern import draw_words
from report import figure, milliseconds, race_headline, race_table, table, times


def ratio(row: dict[str, Timing]) -> str:
    return f"{row['hayfork'].seconds / row['floor'].seconds:.2f}"


def replacing(corpus: Path) -> str:
    os.chdir(corpus)

    def run(word: str) -> dict[str, Timing]:
        return race(word, {
            "hayfork": [[HAYFORK, "--passthru", "--replace", "XYZ", word, "code.txt"]],
            "floor": [["cat", "code.txt"]],
            "sd": [["sh", "-c", f"sd -s {word} XYZ < code.txt"]],
            "sed": [["env", "LC_ALL=C", "sed", f"s/{word}/XYZ/g", "code.txt"]],
            "ripgrep": [[peers.newest_ripgrep(), "--no-config", mode, "-aF", "--passthru", "-r",
                         "XYZ", word, "code.txt"] for mode in ("--mmap", "--no-mmap")]},
            patience=60)

    rows = {f"`{word}`": run(word) for word in draw_words(corpus / "code.txt")}
    return race_table(rows) + race_headline("Command: replacing a word", rows.values())


def mapping(corpus: Path) -> str:
    os.chdir(corpus)
    pairs = lines_file(corpus, "mapping.csv", lambda _: (
        b"%s,user%d" % (key, number)
        for number, key in enumerate((corpus / "ids-1m.pat").read_bytes().split())))
    replace: Command = [HAYFORK, "--table", pairs, "--key", "1", "--value", "2", "--replace-values"]
    cases: dict[str, list[str]] = {"the lines that match": [], "`--passthru`": ["--passthru"]}
    rows = {label: race(label, {"hayfork": [[*replace, *flags, "access.log"]],
                                "floor": [[HAYFORK, "-f", "ids-1m.pat", "access.log"]]}, rounds=15)
            for label, flags in cases.items()}
    return table(["ms", "replacing", "searching", "times that"], (
        [label, milliseconds(row["hayfork"]), milliseconds(row["floor"]), ratio(row)]
        for label, row in rows.items()))


def conditions(corpus: Path) -> str:
    os.chdir(corpus)
    rare, middling, common = draw_words(corpus / "code.txt")

    def run(rarest: str, flags: str, others: list[str]) -> dict[str, Timing]:
        def pipeline(program: str) -> list[Command]:
            stages = [f"{rarest} code.txt", *others]
            return [["sh", "-c", " | ".join(f"{program} -aF {stage}" for stage in stages)]]

        return race(flags, {"hayfork": [[HAYFORK, "-a", *flags.split(), "code.txt"]],
                            "floor": [[HAYFORK, "-a", rarest, "code.txt"]],
                            "grep": pipeline("LC_ALL=C grep"),
                            "ripgrep": pipeline(f"{peers.newest_ripgrep()} --no-config")},
                    rounds=15)

    cases = {f"{common} --and {rare}": (rare, [common]),
             f"{common} --and {middling}": (middling, [common]),
             f"{middling} --not {common}": (middling, [f"-v {common}"])}
    rows = {flags: run(rarest, flags, others) for flags, (rarest, others) in cases.items()}
    header = ["ms", "hayfork", "rarest term", "times that", "grep", "lead", "ripgrep", "lead"]
    return table(header, (
        [f"`{flags}`", milliseconds(row["hayfork"]), milliseconds(row["floor"]), ratio(row),
         *(cell for peer in ("grep", "ripgrep") for cell in (
             milliseconds(row[peer]), times(row[peer].seconds / row["hayfork"].seconds)))]
        for flags, row in rows.items()))


def records(corpus: Path) -> str:
    os.chdir(corpus)
    reads = "reads.fq.gz"
    motif = random.Random(SEED).choice((corpus / "kmers-100k.pat").read_text().split())[:16]
    one = race("one motif", {
        "hayfork": [[HAYFORK, "--fasta", "--records", motif, reads]],
        "seqkit": [["seqkit", "grep", f"-j{CORES}", "-s", "-p", motif, reads]]}, patience=60)
    cases = {"`--records`": ["--records"], "`--records -c`": ["--records", "-c"]}
    kmers: Command = [HAYFORK, "--fasta", "-f", "kmers-100k.pat", reads]
    rows = {label: race(label, {"hayfork": [[*kmers, *flags]],
                                "floor": [["igzip", floor, reads]]}, rounds=15, repeats_slow=True)
            for (label, flags), floor in zip(cases.items(), ["-dc", "-t"])}
    tested = rows["`--records -c`"]["floor"].seconds
    return (table(["ms, 100,000 k-mers", "hayfork", "igzip", "times that"], (
        [label, milliseconds(row["hayfork"]), milliseconds(row["floor"]), ratio(row)]
        for label, row in rows.items()))
        + f"\nPrinting takes {figure(rows['`--records`']['hayfork'].seconds / tested)} times as "
        "long as `igzip -t`.\n\n" + race_table({f"`--records {motif}`": one})
        + race_headline("Command: reads with a motif", [one]))
