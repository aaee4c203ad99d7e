"""The Python binding, against naive searches in Python."""

import array
import inspect
import mmap
import pickle
import random
import subprocess
import threading
import unicodedata

import numpy
import pandas
import pytest

import hayfork
from harness import BUILD, SEED
from hayfork import Matcher
from naive_search import draw, naive, naive_replace


@pytest.mark.parametrize("rule", ["longest", "first", "all"])
@pytest.mark.parametrize("letters", ["ab", "aé€😀\ud800", b"a\0\xff"])
def test_agrees_with_a_naive_search(rule, letters):
    rng = random.Random(SEED)
    for _ in range(40):
        text = draw(rng, letters, rng.choice([0, 9, 9, 300, 300, 3000]))
        patterns = [draw(rng, letters, rng.choice([0, 1, 2, 2, 3, 4, 40]))
                    for _ in range(rng.randint(0, 6))]
        matcher = pickle.loads(pickle.dumps(Matcher(patterns, rule=rule)))
        expected = naive(patterns, text, rule)
        assert matcher.find_all(text) == list(matcher.finditer(text)) == expected
        assert matcher.contains(text) is bool(expected)
        replacements = [draw(rng, letters, rng.randint(0, 3)) for _ in patterns]
        assert matcher.replace(text, replacements) == naive_replace(text, expected, replacements)
        assert matcher.replace(text, lambda match: text[match.start:match.end]) == text
        assert matcher.count(text) == len(expected)
        assert matcher.tally(text) == [len(naive([one], text, "all")) for one in patterns]
        start = rng.randint(0, len(text))
        later = [(a + start, b + start, i) for a, b, i in naive(patterns, text[start:], rule)]
        assert matcher.find(text, start) == next(iter(later), None)
        assert list(matcher.finditer(text=text, start=start)) == later
        assert matcher.find(text, len(text) + 1) is None
        stream, size = matcher.stream(), rng.choice([1, 7, 100])
        assert [match for at in range(0, len(text), size)
                for match in stream.feed(text[at:at + size])] + stream.finish() == expected


def test_case_and_words_keep_the_texts_own_offsets():
    matcher = Matcher("kelvin", ignore_case=True, words=True)
    text = "İ \u212AELVIN kelvins"
    match = matcher.find(text)
    assert (match.start, match.end, match.pattern, matcher.count(text)) == (2, 8, 0, 1)
    assert matcher.find_all(text.encode()) == [(3, 11, 0)]
    assert pickle.loads(pickle.dumps(match)) == match


def test_tokens():
    matcher = Matcher(["evil.test", "10.0.0.1"], tokens=True)
    assert matcher.find_all("www.evil.test not-evil.test 10.0.0.1.5 10.0.0.1:80") == [
        (4, 13, 0), (39, 47, 1)]
    assert (matcher.tokens, pickle.loads(pickle.dumps(matcher)).tokens) == (True, True)


@pytest.mark.parametrize("rule", ["longest", "all"])
def test_normalizing_finds_either_spelling(rule):
    rng = random.Random(SEED)
    for size in (0, 5, 50, 20_000):
        letters = rng.choices("aéö한 ", k=size)
        spelt = [unicodedata.normalize(rng.choice(["NFC", "NFD"]), one) for one in letters]
        text, patterns = "".join(spelt), ["é", "aö", "한한"]
        offsets = numpy.cumsum([0, *map(len, spelt)]).tolist()
        expected = [(offsets[start], offsets[end], pattern)
                    for start, end, pattern in naive(patterns, "".join(letters), rule)]
        matcher = pickle.loads(pickle.dumps(Matcher(
            [unicodedata.normalize("NFD", one) for one in patterns], rule, normalize=True)))
        assert matcher.find_all(text) == list(matcher.finditer(text)) == expected
        assert matcher.find_all_each(["a", text]) == [[], expected]
        assert matcher.find(text) == next(iter(expected), None)
        assert matcher.count(text.encode()) == len(expected)
        assert matcher.tally(text)[0] == letters.count("é")
        stream = matcher.stream()
        assert [match for one in text for match in stream.feed(one)] + stream.finish() == expected


def test_signatures():
    matcher = pickle.loads(pickle.dumps(Matcher.from_hex(["4D 5A ?? [1-2] E8", "5A"])))
    assert matcher.find_all(b"-MZ\0\0\xe8") == [(1, 6, 0), (2, 3, 1)]
    assert (matcher.rule, matcher.tally(b"ZZ"), matcher.count_each([b"ZZ", None])) == (
        "all", [0, 2], [2, 0])
    with pytest.raises(ValueError, match="pattern 1, '4G'"):
        Matcher.from_hex(["00", "4G"])


def test_motifs():
    matcher = pickle.loads(pickle.dumps(Matcher.from_motifs(["TTT", "AACG"])))
    assert [(*match, match.strand) for match in matcher.finditer("ccgttaacg")] == [
        (1, 5, 1, "-"), (5, 9, 1, "+")]
    assert matcher.replace("CGTT", ["x", "y"]) == "y" and matcher.tally("AAA") == [1, 0]
    assert Matcher.from_motifs("ARC", "+", iupac=True).find_all("AGCATC") == [(0, 3, 0)]
    assert Matcher.from_motifs("MKU", protein=True).count("MKT MKU") == 1
    assert Matcher("A").find("A").strand is None


def test_replacements():
    matcher = Matcher(["é", "b"])
    assert matcher.replace("aébé", r"\1") == r"a\1\1\1"
    assert matcher.replace("aébé", pandas.Series(["b", "é"], index=[1, 0])) == "abéb"
    assert matcher.replace(bytearray("aéb".encode()), replacement=("u", b"\xff")) == b"au\xff"
    assert matcher.replace("ééb", lambda match: str(match.start)) == "012"


def test_an_iterator_is_lazy_and_lets_go_of_its_buffer():
    text = bytearray(b"a" + bytes(100_000))
    matches = Matcher("a").finditer(text)
    assert next(matches) == (0, 1, 0)
    text[-1] = ord("a")
    assert list(matches) == [(100_000, 100_001, 0)]
    text.clear()


def test_any_buffer():
    with mmap.mmap(-1, 3) as mapped:
        mapped.write(b"aab")
        for text in (bytearray(b"aab"), memoryview(b"xaab")[1:], array.array("B", b"aab"), mapped):
            assert Matcher([bytearray(b"b"), "x"]).find_all(text) == [(2, 3, 0)]


def test_other_threads_run_during_a_search_of_the_buffer_itself():
    text, matcher, refusals = bytearray(b"ab" * 10_000_000), Matcher(["aba", "bab"], rule="all"), 0
    search = threading.Thread(target=matcher.count, args=[text])
    search.start()
    while search.is_alive() and not refusals:
        try:
            text.append(0)
        except BufferError:
            refusals += 1
    search.join()
    assert refusals


@pytest.mark.parametrize("error, call", [
    (ValueError, lambda: Matcher("a", rule="last")),
    (TypeError, lambda: Matcher([1])),
    (TypeError, lambda: Matcher("a").count(None)),
    (TypeError, lambda: Matcher(b"\xa9").count("é")),
    (BufferError, lambda: Matcher("a").count(memoryview(b"abcd")[::2])),
    (ValueError, lambda: Matcher("a").find("a", -1)),
    (TypeError, lambda: Matcher(["a", numpy.float64("nan")])),
    (TypeError, lambda: Matcher(pandas.DataFrame({"word": ["a"]}).values)),
    (TypeError, lambda: Matcher(pandas.DataFrame({"word": ["a"]}))),
    (TypeError, lambda: Matcher(numpy.array([["a"]]))),
    (TypeError, lambda: Matcher("a").find("a", begin=1)),
    (TypeError, lambda: Matcher("a").count("a", text="a")),
    (TypeError, lambda: Matcher("a").replace("a")),
    (TypeError, lambda: Matcher("a").replace("a", b"b")),
    (TypeError, lambda: Matcher("a").replace("a", {"a": "b"})),
    (TypeError, lambda: Matcher("a").replace("a", lambda match: None)),
    (ValueError, lambda: Matcher("a").replace("", ["b", "c"])),
    (AttributeError, lambda: Matcher.__new__(Matcher).contains("a")),
    (TypeError, lambda: Matcher.from_hex("A9").count("é")),
    (ValueError, lambda: Matcher.from_motifs("A", "minus")),
    (ValueError, lambda: Matcher("a", normalize=True).save("never")),
])
def test_bad_arguments(error, call):
    with pytest.raises(error):
        call()


def test_init_can_be_called_again():
    matcher = Matcher("a")
    assert (matcher.patterns, matcher.tally("abb")) == ((b"a",), [1])
    matches, stream = matcher.finditer("abb"), matcher.stream()
    matcher.__init__(["b", "c"])
    assert (matcher.patterns, matcher.tally("abb")) == ((b"b", b"c"), [2, 0])
    assert (matcher.count("abb"), matcher.count_each(["abb"]), len(matcher)) == (2, [2], 2)
    assert list(matches) == stream.feed("abb") + stream.finish() == [(0, 1, 0)]


def test_a_search_keeps_the_patterns_that_it_began_with():
    def change(_match):
        matcher.__init__("b")
        return "-"

    def rows():
        yield "ab"
        matcher.__init__("a")
        yield "abb"

    matcher = Matcher("a")
    assert matcher.replace("aba", change) == "-b-"
    assert matcher.count_each(rows()) == [1, 2]


@pytest.mark.parametrize("column", [
    ["a"], numpy.array(["a"], dtype=object), numpy.array(["a", "b", "a"])[::2],
    numpy.array([("a", 1)], dtype=[("name", "O"), ("age", "i4")]), pandas.Series(["a"]),
    array.array("u", "a")], ids=lambda column: type(column).__name__)
def test_a_column_is_not_taken_for_a_text(column):
    for method, advice in [("count", "count"), ("contains", "contains"), ("find", "find"),
                           ("find_all", "find_all"), ("finditer", "find_all"), ("tally", "count")]:
        with pytest.raises(TypeError, match=f"{advice}_each"):
            getattr(Matcher("a"), method)(column)
    with pytest.raises(TypeError, match="replace_each"):
        Matcher("a").replace(column, "b")


def test_a_stream_ends_and_can_begin_again():
    stream = Matcher("ab").stream()
    assert stream.feed(b"a") + stream.feed(b"b") + stream.finish() == [(0, 2, 0)]
    with pytest.raises(ValueError, match="ended"):
        stream.feed(b"a")
    with pytest.raises(TypeError):
        stream.feed("a")
    stream.reset()
    assert stream.feed("éab") == [(1, 3, 0)]


def test_saved_sets_are_the_commands(tmp_path):
    path = tmp_path / "s"
    Matcher(["Oak", "elm"], rule="first", ignore_case=True).save(path)
    assert subprocess.check_output([BUILD / "hayfork", "--set", path],
                                   input=b"ash\nOAK") == b"OAK\n"
    loaded = Matcher.load(path)
    assert (loaded.patterns, loaded.rule, loaded.ignore_case, loaded.words, len(loaded)) == (
        (b"Oak", b"elm"), "first", True, False, 2)
    path.write_bytes(path.read_bytes()[:-1])
    with pytest.raises(ValueError, match=f"{path}: damaged"):
        Matcher.load(path)
    assert list(tmp_path.iterdir()) == [path]


def test_a_failed_save_names_the_file(tmp_path):
    with pytest.raises(FileNotFoundError, match="none/s"):
        Matcher("a").save(tmp_path / "none/s")


def test_every_public_name_has_a_docstring():
    import hayfork.dask

    for module in hayfork, hayfork.dask:
        for public in [getattr(module, name) for name in module.__all__ if name != "Rule"]:
            own = vars(public) if inspect.isclass(public) and not issubclass(public, tuple) else {}
            members = [getattr(public, name) for name in own if not name.startswith("_")]
            assert all(one.__doc__ for one in [public, *members]), public


def test_version():
    assert hayfork.__version__.encode() in subprocess.check_output([BUILD / "hayfork", "-V"])
