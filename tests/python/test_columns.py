"""The methods that end in _each, against a naive search of each row."""

import gc
import random
import sys
import threading

import numpy
import pandas
import pytest

from harness import SEED
from hayfork import Matcher
from naive_search import draw, naive, naive_replace


@pytest.mark.parametrize("rule", ["longest", "first", "all"])
@pytest.mark.parametrize("letters", ["ab", "aé😀\ud800", b"a\0\xff"])
def test_agrees_with_a_naive_search(rule, letters):
    rng = random.Random(SEED)
    for size, count in [(0, 3), (1, 3), *[(20, 3), (20, 1)] * 6, (40_000, 3)]:
        patterns = [draw(rng, letters, rng.choice([0, 1, 2, 3, 3, 5])) for _ in range(count)]
        matcher, threads = Matcher(patterns, rule), rng.choice([1, 3])
        texts = [draw(rng, letters, rng.choice([0, 2, 5, 12, 12, 300])) for _ in range(50)]
        found = {None: [], **{text: naive(patterns, text, rule) for text in texts}}
        replacements = [draw(rng, letters, 2) for _ in patterns]
        replaced = {text: naive_replace(text, found[text], replacements) for text in texts}
        rows = rng.choices(list(found), k=size)
        assert matcher.contains_each(rows, threads) == [bool(found[row]) for row in rows]
        assert matcher.count_each(iter(rows), threads) == [len(found[row]) for row in rows]
        assert matcher.find_each(rows, threads) == [next(iter(found[row]), None) for row in rows]
        assert matcher.find_all_each(rows, threads) == [found[row] for row in rows]
        assert matcher.replace_each(rows, replacements, threads) == list(map(replaced.get, rows))


ROWS = ["a fig", None, "oak"]


@pytest.mark.parametrize("column", [
    tuple(ROWS), numpy.array(ROWS, dtype=object), numpy.array(["a fig", "", "oak"]),
    numpy.array([b"a fig", b"", b"oak"]), pandas.Series(ROWS, index=[7, "columns", 5]),
    pandas.Index(ROWS),
    pandas.Series(ROWS, dtype="string"), pandas.Series(ROWS, dtype="category"),
    [numpy.str_("a fig"), numpy.float32("nan"), bytearray(b"oak")], ["fig", pandas.NaT, ""],
    numpy.ma.array(["fig", "fig", "oak"], mask=[0, 1, 0])],
    ids=lambda column: type(column).__name__)
def test_kinds_of_column(column):
    assert Matcher("fig").contains_each(column) == [True, False, False]


def test_words_end_with_their_row():
    assert Matcher("ab", words=True).count_each(["a", "b", "ab", "ab", "c"]) == [0, 0, 1, 1, 0]


def test_replacing_keeps_what_is_missing():
    nan = float("nan")
    assert Matcher("é").replace_each([nan, "éaé", None], lambda match: str(match.start)) == [
        nan, "0a2", None]


@pytest.mark.parametrize("column, message", [
    ("fig", "one text"), (b"fig", "one text"), ({"fig": 1}, "mapping"),
    (pandas.DataFrame({"fig": ROWS}), "one of its columns"), (numpy.array([ROWS]), "no column"),
    (["a"] * 20_000 + [7], "row 20000 is 7"), ([numpy.float64(1)], "row 0"), ([["fig"]], "row 0"),
    ([numpy.array([1, 2])], "row 0"), (7, "not iterable")], ids=lambda value: type(value).__name__)
def test_what_is_no_column_of_strings(column, message):
    with pytest.raises(TypeError, match=message):
        Matcher("fig").count_each(column)


def test_a_failure_half_way_leaves_nothing_behind():
    row = "a fig" + str(SEED)

    def rows():
        yield from [row] * 30_000
        raise KeyError

    references = sys.getrefcount(row)
    with pytest.raises(KeyError):
        Matcher("fig").replace_each(rows(), "nut", threads=3)
    with pytest.raises(ZeroDivisionError):
        Matcher("fig").replace_each([row] * 30_000, lambda match: 1 / 0, threads=3)
    gc.collect()
    assert sys.getrefcount(row) == references


def test_other_threads_run_meanwhile():
    """Without a turn of this thread in between, the search would see every row."""
    rows, matcher = ["ab" * 50_000] * 3000, Matcher(["aba", "bab"], "all")
    started, counts = threading.Event(), []

    def search():
        started.set()
        counts.extend(matcher.count_each(rows, threads=1))

    thread = threading.Thread(target=search)
    thread.start()
    started.wait()
    rows.clear()
    thread.join()
    assert len(counts) < 3000
