"""SuffixIndex and FMIndex."""

import gzip
import io
import os
import subprocess
import tarfile
import zipfile

import numpy
import pytest

from harness import BUILD
from hayfork import FMIndex, Place, Repeat, Span, SuffixIndex


@pytest.mark.parametrize("kind", [SuffixIndex, FMIndex])
@pytest.mark.parametrize("memory", [0, 40])
def test_questions(tmp_path, kind, memory):
    index = kind.build(tmp_path / "i", {"b": b"bandana", "a": "banana"}, memory=memory)
    index.verify()
    assert (index.count("ana"), index.count(b"ab")) == (3, 0)
    assert index.locate("ban") == [Place("a", 0), Place("b", 0)]
    assert (index.longest("dance"), index.longest("x")) == ((3, Place("b", 3)), None)
    assert index.repeats(3) == [Repeat(3, 2, [("a", 0), ("b", 0)]),
                                Repeat(3, 3, [("a", 1), ("a", 3), ("b", 4)])]
    assert index.count_each(["a", b"nd", "é"] * 2000) == [6, 1, 0] * 2000
    assert index.spans("xbanandax", 3) == [Span(1, 6, ("a", 0)), Span(4, 8, ("b", 1))]
    assert (index.read("a"), index.read("b", -5, 3)) == (b"banana", b"ban")
    assert (index.read("b", 4, 99), index.read("b", 9)) == (b"ana", b"")
    with pytest.raises(KeyError):
        index.read("c")
    with pytest.raises(ValueError, match="a pattern is empty"):
        index.count_each(["a", ""])
    for patterns in "ana", ["a", 1]:
        with pytest.raises(TypeError):
            index.count_each(patterns)


def test_an_open_fm_index_follows_updates_by_the_command(tmp_path):
    text, path = tmp_path / "t", tmp_path / "i"
    text.write_text("cocoa " * 99999)
    subprocess.check_call([BUILD / "hayfork-index", "build", "--kind=fm", "-o", path, text])
    index = FMIndex(path)
    assert (index.count("coa"), index.read(str(text), 2, 8)) == (99999, b"coa co")
    with open(text, "a") as file:
        file.write("coal")
    subprocess.check_call([BUILD / "hayfork-index", "update", path])
    assert index.count("coa") == 100000
    FMIndex.build(tmp_path / "ours", [text])
    assert (tmp_path / "ours").stat().st_size < text.stat().st_size / 2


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


def test_files_are_read_as_a_search_reads_them(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    os.mkdir("d")
    (tmp_path / "d/a.gz").write_bytes(gzip.compress(b"oak\r\n\0fig"))
    (tmp_path / "d/b").write_bytes("é fig\n".encode("utf-16"))
    (tmp_path / "d/empty").write_bytes(b"")
    with zipfile.ZipFile("c.zip", "w") as archive:
        archive.writestr("z", "fig")
        archive.writestr("y", "\ufefffig")
    index = SuffixIndex.build("i", ["d", io.StringIO("a fig"), "c.zip", "d/b"])
    assert index.locate("fig") == [("<file 1>", 2), ("c.zip{y}", 3), ("c.zip{z}", 0),
                                   ("d/a.gz", 6), ("d/b", 3)]
    assert (index.count("fig\n"), index.count("\r\n\0")) == (1, 1)
    assert SuffixIndex.build("i", "d/a.gz", raw=True).locate(b"\x1f\x8b") == [("d/a.gz", 0)]


def test_no_text_is_lost_or_added(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with tarfile.open("t.tar", "w") as archive:
        for text in "oak", "fig":
            (tmp_path / "x").write_text(text)
            archive.add("x")
    for _ in range(2):
        index = SuffixIndex.build("i", ".")
        assert index.locate("oak") == [("./t.tar{x}", 0)]
        assert index.locate("fig") == [("./t.tar{x} (2)", 0), ("./x", 0)]


def test_it_takes_the_strings_that_a_matcher_does(tmp_path):
    index = SuffixIndex.build(tmp_path / "i", {"a": "x\ud800y"})
    assert (index.count("\ud800"), index.longest("\ud800z")) == (1, (3, ("a", 1)))
    with pytest.raises(TypeError):
        index.count(numpy.array(["x"], dtype=object))


def test_a_text_is_not_replaced_by_its_index(tmp_path):
    (tmp_path / "t").write_text("precious")
    with pytest.raises(FileExistsError, match="not an index"):
        FMIndex.build(tmp_path / "t", tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["precious"]


def test_closing(tmp_path):
    path = tmp_path / "i"
    with SuffixIndex.build(path, {"a": "banana"}) as index:
        os.utime(path, (1, 1))
        assert index.count("an") == 2
    index.close()
    with open("/proc/self/maps") as maps:
        assert str(path) not in maps.read()
    with pytest.raises(ValueError, match="i: the index is closed"):
        index.count("an")


@pytest.mark.parametrize("left", [0, 5000, -1])
def test_an_index_that_is_cut_short_raises(tmp_path, left):
    path = tmp_path / "i"
    index = SuffixIndex.build(path, {"a": "banana" * 9999})
    assert index.count("nan") == 9999
    os.truncate(path, left % path.stat().st_size)
    with pytest.raises(ValueError, match=f"{path}: "):
        index.count("nan")
