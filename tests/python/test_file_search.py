"""hayfork.search, count and tally, against a naive search of each file's lines."""

import gzip
import io
import itertools
import os
import pickle
import random
import subprocess
import tarfile
import threading
import zipfile
from pathlib import Path

import pandas
import pytest

import hayfork
from harness import SEED, Folder
from hayfork import FileWarning, Matcher
from naive_search import draw, naive
from packers import PACKERS, SINGLE_PACKERS

FIG = Matcher("fig")


@pytest.fixture(autouse=True)
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Folder(tmp_path).write


def brief(matcher, paths, **options):
    return [(line.path, line.number, line.text)
            for line in hayfork.search(matcher, paths, **options)]


def naive_lines(patterns, text, rule, encoding="utf-8", offset=0):
    for number, line in enumerate(text.split("\n"), 1):
        if matches := naive(patterns, line.removesuffix("\r"), rule):
            yield "t", number, offset, line.removesuffix("\r"), matches
        offset += len((line + "\n").encode(encoding))


@pytest.mark.parametrize("rule", ["longest", "all"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-32-be"])
def test_agrees_with_a_naive_search(write, rule, encoding):
    rng, mark = random.Random(SEED), "\ufeff".encode(encoding)
    for size in (0, 30, 3000):
        text = draw(rng, "aaé😀 \r\n", size)
        patterns = [draw(rng, "aé😀", rng.randint(1, 3)) for _ in range(3)]
        write({"t": mark + text.encode(encoding)})
        matcher = Matcher(patterns, rule)
        expected = list(naive_lines(patterns, text, rule, encoding, len(mark)))
        assert list(hayfork.search(matcher, "t")) == expected
        assert hayfork.count(matcher, "t", lines=True) == {"t": len(expected)}
        assert hayfork.count(matcher, "t") == {"t": len(naive(patterns, text, rule))}
        assert hayfork.tally(matcher, "t") == [len(naive([one], text, "all")) for one in patterns]


def test_a_large_file_on_several_threads(write):
    write({"t": "".join(f"{i} {'fig' * (i % 3 == 0)}\n" for i in range(1, 200_000))})
    assert brief(FIG, Path("t"), threads=3) == [("t", i, f"{i} fig") for i in range(3, 200_000, 3)]


def test_every_compression_in_a_folder(write):
    packers = {**{name: pack for name, (pack, _) in PACKERS.items()}, **SINGLE_PACKERS}
    write({f"d/{name}": pack(b'{"a": "oak"}\n{"a": "fig"}\n') for name, pack in packers.items()})
    assert brief(FIG, "d") == [(f"d/{name}", 2, '{"a": "fig"}') for name in sorted(packers)]
    assert hayfork.count(Matcher(b"\x1f\x8b"), "d/gzip", raw=True) == {"d/gzip": 1}


def test_archives():
    with zipfile.ZipFile("in.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a", "oak\nfig fig fig fig fig\n")
    with tarfile.open("t.tgz", "w:gz") as archive:
        archive.add("in.zip")
        archive.add("in.zip")
    assert hayfork.count(FIG, ["t.tgz", "t.tgz"]) == {"t.tgz{in.zip}{a}": 10}
    assert list(hayfork.count(FIG, "in.zip", archives=False)) == ["in.zip"]
    with open("in.zip", "rb") as file:
        assert brief(FIG, file)[0][:2] == ("in.zip{a}", 2)


def test_choosing_files(write):
    write({name: "fig" for name in ("a.c", "a.o", ".h", "out/b.c")} | {".gitignore": "*.o"})
    subprocess.check_call(["git", "init", "-q"])
    os.symlink("out", "link")

    def names(**options):
        return [line.path[2:] for line in hayfork.search(FIG, ".", **options)]

    assert names(gitignore=True) == [".h", "a.c", "out/b.c"]
    assert names(hidden=False, exclude_dir="out") == ["a.c", "a.o"]
    assert names(include=["*.c"], exclude="a*", follow_links=True) == ["link/b.c", "out/b.c"]


def test_choosing_lines(write):
    write({"t": "oak\nfig\nold fig\nripe fig\nelm"})

    def numbers(**options):
        return [-line.number if line.is_context else line.number
                for line in hayfork.search(FIG, "t", **options)]

    assert numbers(invert=True) == [1, 5] and hayfork.count(FIG, "t", invert=True) == {"t": 2}
    assert numbers(max_count=1, before=1, after=1) == [-1, 2, -3]
    assert numbers(required=" ", forbidden=["old"]) == [4]
    assert hayfork.tally(FIG, "t", forbidden="old") == [2]


def test_patterns_that_are_empty_or_span_lines(write):
    write({"t": "a\nb\nc"})
    assert brief(Matcher("a\nb"), "t") == [("t", 1, "a\nb")]
    for matcher in Matcher(["", "b"]), Matcher(["\nb\n", "a"]):
        assert hayfork.count(matcher, "t") == {"t": matcher.count("a\nb\nc")}
        assert hayfork.tally(matcher, "t") == matcher.tally("a\nb\nc")


def test_encodings(write):
    write({"old": b"K\xf6ln \xe2\x82 fig\n", "nfd": "Ko\u0308ln",
           "bare": "a fig\n".encode("utf-16-le") * 9})
    line, = hayfork.search(FIG, "old")
    assert (line.text, line.matches) == ("K\udcf6ln \udce2\udc82 fig", [(8, 11, 0)])
    assert hayfork.count(Matcher("Köln"), "old", fallback_encoding="latin-1") == {"old": 1}
    assert next(hayfork.search(Matcher("Köln", normalize=True), "nfd")).matches == [(0, 5, 0)]
    with pytest.warns(FileWarning, match="bare: looks like UTF-16.*encoding=") as caught:
        assert brief(FIG, "bare") == []
    assert caught[0].filename == __file__
    assert len(brief(FIG, "bare", encoding="utf-16-le")) == 9


def test_binary_files(write):
    write({"t": b"\0fig\0\n"})
    with pytest.warns(FileWarning, match="t: binary file matches"):
        assert brief(FIG, "t") == []
    assert brief(FIG, "t", binary="text") == [("t", 1, "\0fig\0")]
    assert [hayfork.count(FIG, "t", binary=policy)["t"] for policy in ("warn", "skip")] == [1, 0]
    assert list(hayfork.search(Matcher.from_hex("66 ?? 67"), "t")) == [
        ("t", 0, 1, "fig", [(0, 3, 0)])]


def test_sequences(write):
    write({"t.gz": gzip.compress(b">s one\nCCGT\nTAAA\n>u\nAAAA\n")})
    for matcher, options in (Matcher.from_motifs("AACG"), {}), (Matcher("AACG"), {"fasta": True}):
        line, = pickle.loads(pickle.dumps(list(hayfork.search(matcher, "t.gz", **options))))
        assert (line.record, line.offset, line.text, line.matches[0].strand) == (
            "s", 1, "CGTT", "-")
        assert hayfork.tally(matcher, "t.gz", **options) == [1]
    assert brief(Matcher("AACG"), "t.gz", records=True, invert=True) == [("t.gz", 4, ">u\nAAAA")]


def test_file_objects(write):
    write({"t": "skipped fig\nfig\n"})
    with open("t") as text:
        text.readline()
        files = [io.BytesIO(gzip.compress(b"a fig")), io.StringIO("é" * 400_000 + "\nfig"), text]
        assert brief(FIG, files) == [("<file 0>", 1, "a fig"), ("<file 1>", 2, "fig"),
                                     ("t", 1, "fig")]

    class Failing:
        def read(self, size):
            raise KeyError("its own")

    with pytest.raises(KeyError, match="its own"):
        hayfork.count(FIG, Failing())


def test_file_objects_of_one_name_stay_apart(write):
    write({"t": "fig"})
    with open("t") as first, open("t", "rb") as second:
        assert hayfork.count(FIG, [first, second]) == {"t": 1, "t <file 1>": 1}
        first.seek(0)
        with pytest.raises(ValueError, match="t: it has been decoded already"):
            hayfork.count(FIG, first, encoding="latin-1")


@pytest.mark.parametrize("mode", ["rb", "r"])
def test_a_pipe_is_answered_before_it_is_waited_for(mode):
    reading, writing = os.pipe()
    with open(reading, mode) as pipe, open(writing, "wb", buffering=0) as feed:
        lines = hayfork.search(FIG, pipe)
        for text in "a fig", "another fig":
            feed.write(text.encode() + b"\n")
            assert next(lines).text == text
        lines.close()


def test_leaving_the_loop_stops_the_search():
    class Endless:
        def read(self, size):
            return b"fig\n" * (size // 4)

    def threads():
        return set(os.listdir("/proc/self/task"))

    before = threads()
    assert len(list(itertools.islice(hayfork.search(FIG, Endless()), 100_000))) == 100_000
    os.mkfifo("silent")
    for _ in hayfork.search(FIG, [io.StringIO("fig"), "silent"]):
        break
    for _ in range(500):  # the kernel lists a thread for a moment after it has been joined
        if threads() <= before:
            break
        threading.Event().wait(0.01)
    assert threads() <= before


def test_errors_name_the_file(write):
    write({"a": "fig", "cut.gz": gzip.compress(b"oak" * 99)[:-9]})
    lines = hayfork.search(FIG, ["a", "gone"])
    assert next(lines).path == "a"
    with pytest.raises(FileNotFoundError, match="gone"):
        next(lines)
    with pytest.raises(ValueError, match="cut.gz: gzip data is cut short"):
        hayfork.tally(FIG, "cut.gz")
    with pytest.warns(FileWarning, match="gone: No such file"):
        assert hayfork.count(FIG, ["gone", "a"], on_error="warn") == {"a": 1}
    assert brief(FIG, ["gone", "cut.gz", "a"], on_error="ignore") == [("a", 1, "fig")]
    with gzip.open("cut.gz") as failing, pytest.warns(FileWarning, match="cut.gz: "):
        assert hayfork.tally(FIG, [failing, "a"], on_error="warn") == [1]


@pytest.mark.parametrize("error, options", [
    (TypeError, {"ignore_case": True}), (ValueError, {"binary": True}), (ValueError, {"after": -1}),
    (ValueError, {"encoding": "no such"}), (ValueError, {"raw": True, "encoding": "latin-1"})])
def test_bad_options(error, options):
    with pytest.raises(error):
        brief(FIG, io.StringIO("fig"), **options)


def test_lines_make_a_dataframe():
    frame = pandas.DataFrame(hayfork.search(FIG, io.StringIO("oak\na fig")))
    assert frame.to_dict("records") == [
        {"path": "<file 0>", "number": 2, "offset": 4, "text": "a fig", "matches": [(2, 5, 0)]}]
