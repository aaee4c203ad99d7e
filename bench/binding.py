"""The sections on Python and Dask."""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from measure import ROOT
from report import figure, headline, table, times

Answer = TypeVar("Answer")
sys.path.insert(0, str(ROOT / "build/python"))


def best_times(runs: dict[str, Callable[[], Answer]]) -> dict[str, tuple[float, Answer]]:
    best: dict[str, tuple[float, Answer]] = {}
    for _ in range(5):
        for name, run in runs.items():
            start = time.perf_counter()
            answer = run()
            seconds = time.perf_counter() - start
            if name not in best or seconds < best[name][0]:
                best[name] = seconds, answer
    return best


def python(corpus: Path) -> str:
    import ahocorasick
    import hayfork

    def build_automaton() -> ahocorasick.Automaton:
        automaton = ahocorasick.Automaton(ahocorasick.STORE_INTS)
        for index, word in enumerate(words):
            automaton.add_word(word, index)
        automaton.make_automaton()
        return automaton

    words, text = (corpus / "words-100k.pat").read_text().split(), (
        corpus / "english.txt").read_text()
    built = best_times(
        {"ours": lambda: hayfork.Matcher(words, rule="all"), "theirs": build_automaton})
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
        + headline("Python: 100,000 words", both[1] / both[0]))


def dask(corpus: Path) -> str:
    import hayfork.dask
    from distributed import Client, LocalCluster

    def cluster(workers: int) -> LocalCluster:
        return LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1",
                            dashboard_address=None,
                            scheduler_kwargs={"dashboard_address": "127.0.0.1:0",
                                              "dashboard": False})

    matcher = hayfork.Matcher((corpus / "words-100k.pat").read_bytes().split())
    paths = [corpus / name for name in ("code.txt", "access.log", "english.txt")]
    size = sum(path.stat().st_size for path in paths)
    with cluster(1) as small, cluster(2) as large, Client(small) as one, Client(large) as two:
        best = best_times({"1": lambda: hayfork.dask.count(one, matcher, paths, 64 << 20),
                           "2": lambda: hayfork.dask.count(two, matcher, paths, 64 << 20)})
    expected = {str(path): matcher.count(path.read_bytes()) for path in paths}
    if any(answer != expected for _, answer in best.values()):
        raise SystemExit("dask: the answers differ")
    return table(["workers", "s", "GB/s", "speed-up"], (
        [name, figure(seconds), figure(size / seconds / 1e9), times(best["1"][0] / seconds)]
        for name, (seconds, _) in best.items()))
