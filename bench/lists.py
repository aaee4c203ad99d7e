"""The sections on the lists that people have, on short texts, and on rows."""

import random
import re
from collections.abc import Iterable
from pathlib import Path

import peers
from many_patterns import lines_file, race_list, race_set
from measure import library_tables, program
from report import (figure, geometric_mean, headline, lead, race_cell, race_headline, summary,
                    table, times)

CASES = ("exact", "caseless")
PIECE_SIZES = ["16-32", "64-160", "300-500", "1300-1500"]

# A label, then the list and the text as paths within the corpus.
Search = tuple[str, str, str]


def made(corpus: Path, name: str, lines: Iterable[bytes]) -> str:
    return str(lines_file(corpus, name, lambda _: lines).relative_to(corpus))


def header_paths(corpus: Path) -> Iterable[bytes]:
    """As an #include would name them."""
    for folder in sorted((corpus / "tree").glob("**/include")):
        yield from (bytes(path.relative_to(folder)) for path in sorted(folder.glob("*/**/*.h")))


def user_agent(rng: random.Random) -> bytes:
    system = rng.choice([
        b"Windows NT 10.0; Win64; x64", b"X11; Linux x86_64",
        b"Macintosh; Intel Mac OS X 10_%d_%d" % (rng.randrange(11, 16), rng.randrange(8)),
        b"Linux; Android %d; SM-G%d" % (rng.randrange(8, 15), rng.randrange(900, 999))])
    version = rng.randrange(70, 130)
    return rng.choice([
        b"Mozilla/5.0 (%s) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/%d.0.%d.%d Safari/537.36"
        % (system, version, rng.randrange(3000, 6700), rng.randrange(200)),
        b"Mozilla/5.0 (%s; rv:%d.0) Gecko/20100101 Firefox/%d.0" % (system, version, version),
        b"curl/%d.%d.%d" % (rng.randrange(7, 9), rng.randrange(90), rng.randrange(4))])


def further_kinds(corpus: Path) -> list[Search]:
    def agent_log(rng: random.Random) -> Iterable[bytes]:
        with open(corpus / "access.log", "rb") as log:
            for _, line in zip(range(1_000_000), log):
                yield b'%s "%s"' % (line.rstrip(), user_agent(rng))

    def hashes(rng: random.Random) -> Iterable[bytes]:
        return rng.sample((corpus / "ids-1m.pat").read_bytes().split(), 50_000)

    agents = lines_file(corpus, "agents.pat", lambda rng: (user_agent(rng) for _ in range(500)))
    return [("paths", made(corpus, "paths.pat", header_paths(corpus)), "code.txt"),
            ("hashes-50k", str(lines_file(corpus, "hashes.pat", hashes).relative_to(corpus)),
             "access.log"),
            ("user agents", str(agents.relative_to(corpus)),
             str(lines_file(corpus, "agents.log", agent_log).relative_to(corpus)))]


def five_names(corpus: Path) -> str:
    return made(corpus, "names.pat", [b"Chaucer", b"Dryden", b"Tennyson", b"Newton", b"Darwin"])


def one_word(corpus: Path) -> str:
    """A word with a k or an s, since those have capitals beyond ASCII and so cost the most."""
    def draw(rng: random.Random) -> Iterable[bytes]:
        words = re.findall(rb"\b(?=[a-z]*[ks])[a-z]{6,10}\b", (corpus / "english.txt").read_bytes())
        return [rng.choice(words)]
    return str(lines_file(corpus, "word.pat", draw).relative_to(corpus))


def real_lists(corpus: Path) -> list[Search]:
    given = [("short-words-1k", "english.txt"), ("short-words-1k", "code.txt"),
             ("domains-9k", "code.txt"), ("domains-9k", "access.log"),
             ("addresses-200k", "access.log"), ("chinese-2k", "chinese.txt"),
             ("chinese-350k", "chinese.txt"), ("dictionary", "english.txt")]
    return [("five names", five_names(corpus), "english.txt"),
            *((name, f"{name}.pat", text) for name, text in given), *further_kinds(corpus)]


def label_of(search: Search) -> str:
    return f"{search[0]}, {re.sub(r'.*-', '', search[2])}"


def whole(corpus: Path) -> str:
    rows = {label_of(search): [
        next(iter(race_list(corpus, search[1], case, [(search[2], "whole")])["scan"].values()))
        for case in CASES] for search in real_lists(corpus)}
    ratios = [peers.least_lead(row) for pair in rows.values() for row in pair]
    return (table(["GB/s", "hayfork, all", "Hyperscan", "hayfork, longest", "aho-corasick", "lead",
                   "lead, ignoring case"],
                  ([label, *(figure(exact[who]) for who in (
                      "hayfork all", "Hyperscan", "hayfork longest", "aho-corasick")),
                    times(peers.least_lead(exact)), times(peers.least_lead(caseless))]
                   for label, (exact, caseless) in rows.items()))
            + f"\nLead: {summary(ratios)}.\n"
            + headline("Library: everyday lists", "Hyperscan, aho-corasick",
                       geometric_mean(ratios)))


def short_text_lists(corpus: Path) -> list[Search]:
    return [("one word", one_word(corpus), "english.txt"),
            ("five names", five_names(corpus), "english.txt"),
            ("words-1k", "words-1k.pat", "english.txt"),
            ("short-words-1k", "short-words-1k.pat", "english.txt"),
            ("domains-9k", "domains-9k.pat", "code.txt")]


def pieces(corpus: Path) -> str:
    rows, calls, streams = [], [], []
    for search in short_text_lists(corpus):
        for case in CASES:
            tables = race_list(corpus, search[1], case, [(search[2], size) for size in PIECE_SIZES])
            cells = []
            for row in tables["stream"]:
                leads = [peers.least_lead(tables[call][row]) for call in ("find", "count", "scan")]
                calls += leads
                streams.append(peers.least_lead(tables["stream"][row]))
                cells.append(f"{times(min(leads))} ({times(streams[-1])})")
            rows.append([label_of(search) + (", ignoring case" if case == "caseless" else ""),
                         *cells])
    return (table(["bytes a piece", *(size.replace("-", " to ") for size in PIECE_SIZES)], rows)
            + f"\nLead of the three calls: {summary(calls)}.\n"
            + f"Lead of streams: {summary(streams)}.\n"
            + headline("Library: a call for each short text",
                       "Hyperscan, StringZilla, Rust crates", geometric_mean(calls)))


def columns(corpus: Path) -> str:
    ways, rows = ("matched", "counts", "matches"), []
    for search in [*short_text_lists(corpus), ("dictionary", "dictionary.pat", "english.txt")]:
        timed = library_tables([program("rows"), corpus, search[1], search[2], *PIECE_SIZES[:2]])
        rows.append([label_of(search), *(figure(row["one text"] / row[way])
                                         for row in timed["rows"].values() for way in ways)])
    return table(["", *(f"{size.replace('-', ' to ')} bytes: {way}" if way == ways[0] else way
                        for size in PIECE_SIZES[:2] for way in ways)], rows)


def ignoring_case(corpus: Path) -> str:
    word = one_word(corpus)
    phrase = made(corpus, "phrase.pat", [b"such as the kind that is spoken of in the works of Sir "
                                         b"Isaac Newton, and in several other books of that time"])
    searches = [*short_text_lists(corpus), ("one word", word, "code.txt"),
                ("one word", word, "russian.txt"), ("one word", word, "chinese.txt"),
                ("a phrase of 110 bytes", phrase, "english.txt"),
                ("words-10", "words-10.pat", "code.txt"),
                ("words-100", "words-100.pat", "code.txt"),
                ("words-100k", "words-100k.pat", "code.txt")]
    rows = {label_of(search): library_tables([program("case"), corpus, *search[1:]])["case"]
            for search in searches}
    return table(["", "500 kB", "40 MB", "times the matches"], (
        [label, *(figure(row["exact"] / row["caseless"]) for row in sizes.values()),
         figure(sizes["large"]["more matches"])] for label, sizes in rows.items()))


def longest_first(corpus: Path, patterns: str) -> Path:
    """ripgrep takes the first listed match and grep the longest. In this order they agree."""
    return lines_file(corpus, f"sorted-{Path(patterns).name}", lambda _: sorted(
        (corpus / patterns).read_bytes().splitlines(), key=len, reverse=True))


def command(corpus: Path) -> str:
    flags = ("-c", "-cw", "-o")
    races, rows = [], []
    for name, patterns, text in real_lists(corpus):
        text = "part.txt" if text == "code.txt" else text
        for flag in flags:
            listed = longest_first(corpus, patterns) if flag == "-o" else corpus / patterns
            races.append(race_set(name, [flag, "-f", listed, corpus / text]))
        rows.append([label_of((name, patterns, text)), *map(race_cell, races[-len(flags):])])
    return (table(["ms", *(f"`{flag}`" for flag in flags)], rows)
            + f"\nLead: {summary([lead(race) for race in races])}.\n"
            + race_headline("Command: everyday lists", races))
