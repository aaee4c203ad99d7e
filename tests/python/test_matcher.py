"""The Python binding, against naive searches in Python."""

import array
import mmap
import pickle
import random
import subprocess
import threading

import pytest

import hayfork
from harness import BUILD, SEED
from hayfork import Matcher, Place, Repeat, SuffixIndex


def naive(patterns, text, rule):
    found, resume = [], 0
    for at in range(len(text) + 1):
        here = [(at, at + len(one), patterns.index(one)) for one in dict.fromkeys(patterns)
                if text.startswith(one, at)]
        if rule == "all":
            found += sorted(here)
        elif here and at >= resume:
            found.append(max(here) if rule == "longest" else here[0])
            resume = found[-1][1]
    return found


@pytest.mark.parametrize("rule", ["longest", "first", "all"])
@pytest.mark.parametrize("letters", ["ab", "aé€😀\ud800", b"a\0\xff"])
def test_agrees_with_a_naive_search(rule, letters):
    rng = random.Random(SEED)

    def draw(size):
        return letters[:0].join(letters[i:i + 1] for i in rng.choices(range(len(letters)), k=size))

    for _ in range(60):
        text = draw(rng.choice([0, 9, 300]))
        patterns = [draw(rng.choice([0, 1, 2, 2, 3, 4, 40])) for _ in range(rng.randint(0, 6))]
        matcher = pickle.loads(pickle.dumps(Matcher(patterns, rule=rule)))
        expected = naive(patterns, text, rule)
        assert matcher.find_all(text) == expected
        assert matcher.count(text) == len(expected)
        assert matcher.tally(text) == [len(naive([one], text, "all")) for one in patterns]
        start = rng.randint(0, len(text))
        assert matcher.find(text, start) == next(
            ((a + start, b + start, i) for a, b, i in naive(patterns, text[start:], rule)), None)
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
])
def test_bad_arguments(error, call):
    with pytest.raises(error):
        call()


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


@pytest.mark.parametrize("memory", [0, 40])
def test_suffix_index(tmp_path, memory):
    index = SuffixIndex.build(tmp_path / "i", {"b": b"bandana", "a": "banana"}, memory=memory)
    index.verify()
    assert (index.count("ana"), index.count(b"ab")) == (3, 0)
    assert index.locate("ban") == [Place("a", 0), Place("b", 0)]
    assert (index.longest("dance"), index.longest("x")) == ((3, Place("b", 3)), None)
    assert index.repeats(3) == [Repeat(3, 2, [("a", 0), ("b", 0)]),
                                Repeat(3, 3, [("a", 1), ("a", 3), ("b", 4)])]


def test_suffix_indexes_are_the_commands(tmp_path):
    text, ours, theirs = tmp_path / "t", tmp_path / "ours", tmp_path / "theirs"
    text.write_text("cocoa")
    SuffixIndex.build(ours, [text])
    assert subprocess.check_output([BUILD / "hayfork-index", "count", ours, "co"]) == b"2\n"
    subprocess.check_call([BUILD / "hayfork-index", "build", "--kind=suffix", "-o", theirs, text])
    assert SuffixIndex(theirs).locate("oa") == [(str(text), 3)]
    with pytest.raises(FileNotFoundError):
        SuffixIndex.build(ours, [tmp_path / "gone"])
    assert SuffixIndex(ours).count("co") == 2 and len(list(tmp_path.iterdir())) == 3
    with pytest.raises(ValueError, match="t: not a hayfork file"):
        SuffixIndex(text)


def test_version():
    assert hayfork.__version__.encode() in subprocess.check_output([BUILD / "hayfork", "-V"])
