"""The sections on Python."""

import random
import re
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from measure import HAYFORK, ROOT, SEED, output_of
from one_pattern import draw_words
from report import figure, geometric_mean, headline, table, times

Answer = TypeVar("Answer")
sys.path.insert(0, str(ROOT / "build/python"))


def best_times(runs: dict[str, Callable[[], Answer]],
               rounds: int = 5) -> dict[str, tuple[float, Answer]]:
    best: dict[str, tuple[float, Answer]] = {}
    for _ in range(rounds):
        for name, run in runs.items():
            start = time.perf_counter()
            answer = run()
            seconds = time.perf_counter() - start
            if name not in best or seconds < best[name][0]:
                best[name] = seconds, answer
    return best


def agreeing_times(label: str, runs: dict[str, Callable[[], Any]],
                   rounds: int = 5) -> dict[str, float]:
    best = best_times(runs, rounds)
    first, *others = (answer for _, answer in best.values())
    if any(answer != first for answer in others):
        raise SystemExit(f"{label}: the answers differ")
    return {name: seconds for name, (seconds, _) in best.items()}


def build_automaton(words: list[str]) -> Any:
    import ahocorasick

    automaton = ahocorasick.Automaton(ahocorasick.STORE_INTS)
    for index, word in enumerate(words):
        automaton.add_word(word, index)
    automaton.make_automaton()
    return automaton


def python(corpus: Path) -> str:
    import hayfork

    words, text = (corpus / "words-100k.pat").read_text().split(), (
        corpus / "english.txt").read_text()
    built = best_times({"ours": lambda: hayfork.Matcher(words, rule="all"),
                        "theirs": lambda: build_automaton(words)})
    matcher, automaton = built["ours"][1], built["theirs"][1]
    scanned = best_times({"ours": lambda: matcher.find_all(text),
                          "theirs": lambda: list(automaton.iter(text))})
    if sorted((end - 1, index) for _, end,
              index in scanned["ours"][1]) != sorted(scanned["theirs"][1]):
        raise SystemExit("python: the answers differ")
    rows = {"build": (built["ours"][0], built["theirs"][0]),
            f"list {len(scanned['ours'][1]):,} matches": (scanned["ours"][0], scanned["theirs"][0])}
    both = rows["both"] = sum(row[0] for row in rows.values()), sum(row[1] for row in rows.values())
    return (table(["ms", "hayfork", "ahocorasick", "lead"], (
        [label, figure(ours * 1000), figure(theirs * 1000), times(theirs / ours)]
        for label, (ours, theirs) in rows.items()))
        + headline("Python: 100,000 words", "pyahocorasick", both[1] / both[0]))


def draw_rows(path: Path, count: int = 500_000) -> list[str]:
    """Stretches of 20 to 40 characters."""
    rng, text = random.Random(SEED), " ".join(path.read_text()[:30_000_000].split())
    return [text[start:start + rng.randint(20, 40)]
            for start in rng.choices(range(len(text) - 40), k=count)]


def draw_russian_words(rows: list[str], count: int) -> list[str]:
    """The text has English passages too."""
    words = {word for row in rows for word in row.split()[1:-1]
             if len(word) >= 6 and word.isalpha() and not word.isascii()}
    return random.Random(SEED).sample(sorted(words), count)


def rows_with_words(rows: list[str], words: list[str]) -> dict[str, dict[str, float]]:
    """Of the ways to use ahocorasick that were tried, these are the fastest."""
    import hayfork

    matcher, matches = hayfork.Matcher(words, rule="all"), build_automaton(words).iter
    contains, count = matcher.contains, matcher.count
    return {
        "contains": agreeing_times("contains", {
            "peer": lambda: [any(matches(row)) for row in rows],
            "calls": lambda: [contains(row) for row in rows],
            "one thread": lambda: matcher.contains_each(rows, threads=1),
            "column": lambda: matcher.contains_each(rows)}, 9),
        "count": agreeing_times("count", {
            "peer": lambda: [len([*matches(row)]) for row in rows],
            "calls": lambda: [count(row) for row in rows],
            "one thread": lambda: matcher.count_each(rows, threads=1),
            "column": lambda: matcher.count_each(rows)}, 9)}


def rows(corpus: Path) -> str:
    english, russian = draw_rows(corpus / "english.txt"), draw_rows(corpus / "russian.txt")
    cases = {"English": (english, (corpus / "words-1k.pat").read_text().split()),
             "Russian": (russian, draw_russian_words(russian, 1000))}
    measured = {f"{language}, `{method}`": row for language, case in cases.items()
                for method, row in rows_with_words(*case).items()}
    return table(["ns a row", "ahocorasick", "a call each", "`_each`, one thread", "`_each`"], (
        [label, figure(row["peer"] * 1e9 / len(english)),
         *(f"{figure(row[way] * 1e9 / len(english))} ({times(row['peer'] / row[way])})"
           for way in ("calls", "one thread", "column"))] for label, row in measured.items()))


def one_pattern_in_rows(corpus: Path) -> str:
    import hayfork

    leads = []

    def measure(word: str, texts: list[str]) -> list[str]:
        matcher = hayfork.Matcher(word)
        row = agreeing_times(word, {"in": lambda: [word in text for text in texts],
                                    "calls": lambda: [matcher.contains(text) for text in texts],
                                    "column": lambda: matcher.contains_each(texts)}, 9)
        leads.append(row["in"] / row["calls"])
        return [figure(row["in"] * 1e9 / len(texts)),
                *(f"{figure(row[way] * 1e9 / len(texts))} ({times(row['in'] / row[way])})"
                  for way in ("calls", "column"))]

    english, russian = draw_rows(corpus / "english.txt"), draw_rows(corpus / "russian.txt")
    cases = {"English": (draw_words(corpus / "english.txt")[1], english),
             "Russian": (draw_russian_words(russian, 1)[0], russian)}
    return (table(["ns a row", "`in`", "`contains`", "`contains_each`"],
                  ([language, *measure(*case)] for language, case in cases.items()))
            + headline("Python: one word, a call for each row", "the operator in",
                       geometric_mean(leads)))


def keywords_in_pandas(corpus: Path) -> str:
    """A regular expression is so slow here that it gets only some of the rows."""
    import hayfork
    import pandas

    words = (corpus / "words-100k.pat").read_text().split()
    column = pandas.Series(draw_rows(corpus / "english.txt"))
    built = best_times({"ours": lambda: hayfork.Matcher(words)})["ours"]
    start = time.perf_counter()
    expression = re.compile("|".join(map(re.escape, words)))
    compiling = time.perf_counter() - start
    some, matches = column[:500], build_automaton(words).iter
    slow = agreeing_times("pandas", {"ours": lambda: built[1].contains_each(some),
                                     "pandas": lambda: some.str.contains(expression).tolist()}, 2)
    fast = agreeing_times("pandas", {"ours": lambda: built[1].contains_each(column),
                                     "peer": lambda: [any(matches(row)) for row in column.array]})
    automaton = best_times({"peer": lambda: build_automaton(words)})["peer"][0]
    ours = fast["ours"] / len(column)
    return table(["", "compiling, ms", "ns a row", "hayfork's lead"], (
        [label, figure(preparing * 1000), figure(each * 1e9), times(each / ours) * (each != ours)]
        for label, preparing, each in [("`contains_each`", built[0], ours),
                                       ("ahocorasick", automaton, fast["peer"] / len(column)),
                                       ("`str.contains`", compiling, slow["pandas"] / len(some))]))


def files(corpus: Path) -> str:
    """Both sides compile the patterns. Python's own start is left out."""
    import hayfork

    def measure(label: str, patterns: list[str], name: str, lines: bool = False) -> list[str]:
        def in_python() -> int:
            matcher = hayfork.Matcher(patterns)
            return sum(hayfork.count(matcher, corpus / name, lines=lines).values())

        def as_command() -> int:
            printed = output_of([HAYFORK, "-c" if lines else "--count-matches", "-rah",
                                 "--archives", "-f", listed, corpus / name])
            return sum(map(int, printed.split()))

        with tempfile.NamedTemporaryFile("w") as file:
            print(*patterns, sep="\n", file=file, flush=True)
            listed = file.name
            row = agreeing_times(label, {"python": in_python, "command": as_command}, 9)
        return [label, figure(row["python"] * 1000), figure(row["command"] * 1000),
                f"{row['python'] / row['command']:.2f}"]

    word = [draw_words(corpus / "code.txt")[1]]
    words = (corpus / "words-1k.pat").read_text().split()
    return table(["ms", "`hayfork.count`", "the command", "ratio"], [
        measure("a word in `code.txt`", word, "code.txt"),
        measure("the same, `lines=True`", word, "code.txt", lines=True),
        measure("1,000 words in `code.txt`", words, "code.txt"),
        measure("a word in `tree/`", word, "tree"),
        measure("a word in `part.gz`", word, "part.gz"),
        measure("a word in `sources.zip`", word, "sources.zip")])
