"""The classic algorithms: classroom examples, the forms of a trace, and --algorithm."""

import json
import re

import pytest

from harness import cases

ALGORITHMS = "naive shift-and dfa kmp bm-badchar bm rk two-way aho-corasick auto".split()
PI = "3141592653589793238"


def explain(folder, algorithm, *words):
    return json.loads(
        folder.run(["hayfork-explain", "--json", "--algorithm", algorithm, *words]).stdout)


def column(trace, name):
    return [step[name] for step in trace["steps"]]


@pytest.mark.parametrize("algorithm, pattern, text, matches, comparisons, tries", [
    ("naive", "abba", "abbbababbab", [6], 15, None),
    ("naive", "ABRA", "ABACADABRAC", [6], None, None),
    ("naive", "AABA", "ACAADAABA", [5], None, None),
    ("naive", "aaaab", "a" * 20, [], 16 * 5, None),
    ("dfa", "ababaca", "aabacaababacaa", [6], 13, None),
    ("kmp", "ABABCABAB", "ABABDABACDABABCABAB", [10], None, None),
    ("bm-badchar", "NEEDLE", "HAYSTACKNEEDLEINA", [8], None, [0, 6, 8]),
    ("bm", "aldo", "whereiswaldo", [8], 6, [0, 4, 8]),
    ("bm", "moore", "boyermoore", [5], 7, [0, 1, 5]),
    ("bm", "xxxxx", "a" * 20, [], 4, None),
    ("bm", "odetofood", "ilikefoodfrommexico", [], None, [0, 7]),
])
def test_classroom_searches(folder, algorithm, pattern, text, matches, comparisons, tries):
    trace = explain(folder, algorithm, "-m1", pattern, text)
    assert trace["matches"] == matches
    assert comparisons in (None, trace["comparisons"])
    assert tries in (None, column(trace, "position"))


@pytest.mark.parametrize("algorithm, pattern, table, expected", [
    ("dfa", "ababaca", "next", {"a": [1, 1, 3, 1, 5, 1, 7, 1], "b": [0, 2, 0, 4, 0, 4, 0, 2],
                                "c": [0, 0, 0, 0, 0, 6, 0, 0]}),
    ("dfa", "ABABAC", "next", {"A": [1, 1, 3, 1, 5, 1, 1], "B": [0, 2, 0, 4, 0, 4, 0],
                               "C": [0, 0, 0, 0, 0, 6, 0]}),
    ("kmp", "ababaca", "prefix", [0, 0, 1, 2, 3, 0, 1]),
    ("bm-badchar", "NEEDLE", "last", {"D": 3, "E": 5, "L": 4, "N": 0}),
    ("bm", "odetofood", "good_suffix", [7, 7, 7, 7, 7, 7, 7, 9, 1]),
])
def test_classroom_tables(folder, algorithm, pattern, table, expected):
    assert explain(folder, algorithm, pattern, "")["tables"][table] == expected


def test_classroom_automata(folder):
    words = ["-m1", "ababaca", "aabacaababacaa"]
    assert column(explain(folder, "dfa", *words), "state") == [
        1, 1, 2, 3, 0, 1, 1, 2, 3, 4, 5, 6, 7]
    one_byte = column(explain(folder, "dfa", "a", "bab"), "lookups")
    assert [used[0]["index"] for used in one_byte] == [0, 0, 1]
    assert column(explain(folder, "shift-and", *words), "live")[10] == [0, 1, 3, 5]


def test_the_trie_of_aho_and_corasicks_paper(folder):
    words = "-e he -e she -e his -e hers ushers".split()
    trace = explain(folder, "aho-corasick", *words)
    assert trace["tables"]["failure"] == [0, 0, 0, 0, 1, 2, 0, 3, 0, 3]
    assert [(step["read"], step["state"]) for step in trace["steps"] if "read" in step] == [
        (0, 0), (1, 3), (2, 4), (3, 5), (4, 8), (5, 9)]
    assert trace["steps"][3]["found"] == [{"start": 1, "pattern": 1}, {"start": 2, "pattern": 0}]


@pytest.mark.parametrize("modulus, pattern, windows, match", [
    ("997", "26535", [508, 201, 715, 971, 442, 929, 613], 6),
    ("97", "59265", [84, 94, 76, 18, 95], 4)])
def test_classroom_hashes(folder, modulus, pattern, windows, match):
    trace = explain(folder, "rk", "-m1", "--radix=10", "--modulus", modulus, pattern, PI)
    assert (trace["tables"]["hash"], column(trace, "hash")) == (windows[-1], windows)
    assert trace["matches"] == [match]


@pytest.mark.parametrize("algorithm", [*ALGORITHMS, "backward"])
def test_every_algorithm_in_every_form(folder, algorithm):
    folder.expect(f"hayfork --algorithm {algorithm} -ob --overlap aba t", {"t": "ababa abba\n"},
                  "0:aba\n2:aba\n")
    text = b'..."\xff\\' * 40 + b'\n"\xff\\'
    folder.write({"t": text})
    words = [b'"\xff\\', "--file", "t"]
    trace = explain(folder, algorithm, *words)
    assert trace["matches"] == [found.start() for found in re.finditer(b'"', text)]
    assert sorted(step["match"] for step in trace["steps"] if "match" in step) == trace["matches"]
    shown = folder.run(["hayfork-explain", "--algorithm", algorithm, *words]).stdout.decode()
    assert shown.count("MATCH") == 41
    assert shown.endswith(f"Comparisons: {trace['comparisons']}\n")


CASES = {
    "a trace": ("hayfork-explain --algorithm bm -m1 aldo whereiswaldo | grep -A3 whereis", {},
                "      0 whereiswaldo\n      0 aldo\n        ...x  1 compared; last[r] = -1; "
                "good_suffix[3] = 1; shift 4 (bad character)\n      4     aldo\n"),
    "the plan": ("hayfork-explain needle hay | grep -c -e Probes -e Fallback", {}, "2\n"),
    "a cut trace says so": (
        "hayfork-explain --algorithm naive --max-steps 2 a aaaa | tail -4", {},
        "The trace is cut after 2 steps. The counts are of the whole search.\n\n"
        "Matches: 0 1 2 3\nComparisons: 4\n"),
    "a set by hash": ("hayfork --algorithm rk -o -e ab -e abc -e c t", {"t": "abcc\n"}, "abc\nc\n"),
    "a set refused": ("hayfork --algorithm kmp -e a -e b", {}, "", 2, "kmp takes one pattern only"),
    "a DFA too large": ("hayfork --algorithm dfa -f p", {"p": "a" * 300_000}, "", 2,
                        "memory limit"),
    "a memory limit": ("seq 99999 | hayfork --memory-limit 100K -f - t", {}, "", 2, "memory limit"),
    "an unknown algorithm": ("hayfork --algorithm magic a", {}, "", 2, "bm-badchar"),
    "a radix without rk": ("hayfork-explain --radix 10 a b", {}, "", 2, "--radix"),
    "an unknown second algorithm": ("hayfork-explain --beside magic a b", {}, "", 2, "bm-badchar"),
    "a second algorithm without a page": ("hayfork-explain --beside bm a b", {}, "", 2, "--html"),
    "the fallback says which way it reads": (
        "hayfork-explain --algorithm backward a b | grep -c 'right to left'", {}, "1\n"),
    "a spurious hit": ("hayfork-explain --algorithm rk --radix 10 --modulus 11 26 1526 |"
                       "grep -o -e spurious -e MATCH", {}, "spurious\nMATCH\n"),
    "deeply nested patterns are read backwards, and it says so": (
        "hayfork-explain --algorithm aho-corasick $(sed s/^/-e/ p) aa | sed -n 1p",
        {"p": "".join("a" * size + "\n" for size in range(1, 67))}, "Algorithm: backward\n"),
    "a trie that a memory limit has no room for": (
        "seq -f a/long/common/path/%g 9999 | hayfork --algorithm aho-corasick --memory-limit 6M "
        "-of - t", {"t": "a/long/common/path/777\n"}, "a/long/common/path/777\n"),
    "a missing text": ("hayfork-explain a --file gone", {}, "", 2, "gone"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


def test_compare(folder):
    rows = {row["algorithm"]: row
            for row in explain(folder, "auto", "--compare", "xxxx", "a" * 400)}
    assert sorted(rows) == sorted(ALGORITHMS)
    assert (rows["bm"]["comparisons_per_byte"], rows["bm"]["share_read"]) == (0.25, 0.25)
    assert (rows["rk"]["comparisons_per_byte"], rows["rk"]["share_read"]) == (0, 1)
    assert rows["naive"]["table_bytes"] == 0 and rows["dfa"]["table_bytes"] >= 5 * 1024
