"""The sections on grep's flags, dense output and trees."""

import os
import random
import re
from collections.abc import Iterable
from pathlib import Path

import peers
from many_patterns import WORD_SETS, lines_file
from measure import (CORES, HAYFORK, SEED, Command, Timing, derived, evict, grep_peers, program,
                     race)
from one_pattern import draw_words
from report import lead, milliseconds, race_headline, race_table, summary, table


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
    on_code = list(rows.values())

    russian = (corpus / "russian.txt").read_bytes()
    long_russian = derived(corpus, "russian-500.txt",
                           lambda: [russian] * (500_000_000 // len(russian)))
    word = random.Random(SEED).choice(re.findall(r"\b[а-я]{6,}\b", russian.decode(errors="ignore")))
    rows[f"`-ci {word}`, 500 MB of Russian"] = run(word, ["-ci", word, long_russian], "C.UTF-8")
    rows["`-vxf`, half of the log's two million lines"] = run(
        "-vxf",
        ["-vxf", lines_file(corpus, "lines-1m.pat", every_other_line), corpus / "access.log"])
    return (race_table(rows) + f"\nLead on `code.txt`: {summary(list(map(lead, on_code)))}.\n"
            + race_headline("Command: -i, -w, -x and -C2", on_code))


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
        "grep": [["env", "LC_ALL=C", "grep", f"-rIF{flag}", word, "tree"]]}, in_any_order,
        rounds=21)
        for flag, word in [("n", rare), ("n", middling), ("l", middling)]}
    warm = race_headline("Command: a source tree", rows.values())
    files = [Path(os.fsdecode(name)) for name in listing.read_bytes().split(b"\0")[:-1]]
    os.sync()
    rows[f"`-rIn {rare}`, cold"] = race("cold", {
        "hayfork": [[HAYFORK, "-rIn", rare, "tree"]],
        "ripgrep": [[peers.newest_ripgrep(), "-uu", "-Fn", rare, "tree"]]}, in_any_order, rounds=3,
        patience=120, repeats_slow=True, before_each=lambda: evict(files))
    return race_table(rows) + warm


def without_extras(_name: str, output: bytes) -> bytes:
    """The matches in JSON, without the times and hayfork's index of the pattern."""
    return output[:output.rindex(b'{"type":"end"')].replace(b',"pattern":0}', b"}")


def dense(corpus: Path) -> str:
    code, words = corpus / "code.txt", corpus / "short-words-1k.pat"
    common = draw_words(code)[2]
    searches: dict[str, Command] = {
        **{f"{flag} {common}": [flag, common, code] for flag in ("-n", "-ob", "-C3", "-v")},
        f"-ow -f {words.name}": ["-ow", "-f", words, code]}
    rows = {f"`{label}`": race(label, {"hayfork": [[HAYFORK, *arguments]], **grep_peers(arguments)})
            for label, arguments in searches.items()}
    arguments: Command = ["--json", common, code]
    rows[f"`--json {common}`"] = race("--json", {
        "hayfork": [[HAYFORK, *arguments]], "ripgrep": grep_peers(arguments)["ripgrep"]},
        without_extras, patience=30)
    ratios = [lead(row) for row in rows.values()]
    return (race_table(rows) + f"\nLead: {summary(ratios)}.\n"
            + race_headline("Command: dense output", rows.values()))
