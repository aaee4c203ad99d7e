"""Asking and updating a suffix index and an FM-index."""

import gzip
import itertools
import os
import random
import signal

import pytest

from harness import SEED, cases, unsanitized
from test_faults import run_with
from test_index import TREE

TEXTS = {"d/a": "one banana two\n", "d/b": "a bandana\n"}
BUILD = "hayfork-index build --kind $KIND -o i d && "
either_kind = pytest.mark.parametrize("kind", ["suffix", "fm"])

CASES = {
    "count": (BUILD + "hayfork-index count i co", TREE, "2\n"),
    "locate": (BUILD + "hayfork-index locate i co", TREE, "d/a:0\nd/a:2\n"),
    "never across files": (BUILD + "hayfork-index count i bc", {"d/a": "ab", "d/b": "cd"}, "0\n",
                           1),
    "many patterns": (
        BUILD + "hayfork-index count i -f p && hayfork-index locate i -f p",
        {**TREE, "p": "\ufeffgem\r\n\r\nzz\r\nco\r\nc\r\nc"},
        "1\tgem\n0\tzz\n2\tco\n2\tc\n2\tc\n"
        "d/a:0:c\nd/a:0:co\nd/a:2:c\nd/a:2:co\nd/b:2501:gem\n"),
    "longest": (BUILD + "hayfork-index longest i coat; hayfork-index longest i z", TREE,
                "3\td/a:2\n0\n", 1),
    "repeats": (BUILD + "hayfork-index repeats i --min-length 2",
                {"d/a": "banana", "d/b": "bandana"},
                "3\t2\td/a:0\td/b:0\n3\t3\td/a:1\td/a:3\td/b:4\n"
                "2\t4\td/a:1\td/a:3\td/b:1\td/b:4\n"),
    "repeats in too little memory": (
        BUILD + "hayfork-index repeats i --min-length 2 --memory 1K", TREE, "", 2, "--memory"),
    "UTF-16 keeps its own offsets": (
        BUILD + "hayfork-index locate i é", {"d/a": "é😀é".encode("utf-16")}, "d/a:2\nd/a:8\n"),
    "a named archive is decompressed, unless raw": (
        "for raw in '' --raw; do hayfork-index build --kind $KIND $raw -o i t;"
        "hayfork-index count i aaa; done", {"t": gzip.compress(b"a" * 99, mtime=0)}, "97\n0\n", 1),
    "changed sources are named": (
        BUILD + "echo co >d/a && hayfork-index count i co", TREE, "2\n", 0, "d/a has changed"),
    "new ones too, until an update": (
        BUILD
        + "echo co >d/c; hayfork-index count i co 2>&1 | grep -o d/c; hayfork-index update i;"
        "hayfork-index count i co", TREE, "d/c\n3\n"),
    "nothing to index": ("mkdir d; " + BUILD + "hayfork-index locate i a", {}, "", 1),

    "overlaps": (BUILD + "hayfork-index count i ana", TEXTS, "3\n"),
    "the text around a hit": (BUILD + "hayfork-index locate --window 2 i band", TEXTS,
                              "d/b:2:a bandan\n"),
    "a window keeps to its line, and to whole characters": (
        BUILD + "hayfork-index locate --window 3 i x", {"d/a": "a\néx\nb\nééxéé"},
        "d/a:4:éx\nd/a:12:éxé\n"),
    "passages of a query that occur": (
        BUILD + "hayfork-index spans --min-length 6 i 'XXbanana twYY'", TEXTS, "2\t11\td/a:4\n"),
    "passages that overlap, of several queries": (
        BUILD + "hayfork-index spans --min-length 4 i -f q", {**TEXTS, "q": "bandanana\nno\n"},
        "0\t7\td/b:2\tbandanana\n4\t9\td/a:5\tbandanana\n"),
    "no passages": (BUILD + "hayfork-index spans --min-length 3 i anx", TEXTS, "", 1),
    "passages need a length": (BUILD + "hayfork-index spans i a", TEXTS, "", 2, "--min-length"),
    "files are left out as from a trigram index": (
        "hayfork-index build --kind $KIND --exclude b -o i d && echo ana >d/b &&"
        "hayfork-index count i ana", TEXTS, "2\n"),
    "an update only appends": (
        BUILD + "cp i old; echo ruby >d/b; hayfork-index update i;"
        "cmp -i 256 -n $(($(stat -c %s old) - 256)) i old && hayfork-index count i -e ruby -e band",
        {**TEXTS, "d/big": "".join(f"{n}\n" for n in range(50_000))}, "1\truby\n0\tband\n"),
    "another link to the index keeps the old one": (
        BUILD + "ln i old; echo ana >d/c; hayfork-index update i;"
        "for i in i old; do hayfork-index count --trust-index $i ana; done", TEXTS, "4\n3\n"),
    "text that is gone does not stay for ever": (
        BUILD + "rm d/big; hayfork-index update i; (($(stat -c %s i) < 9000))",
        {**TEXTS, "d/big": "".join(f"{n}\n" for n in range(50_000))}, ""),
    "an update with more memory leaves the build's shards alone": (
        "hayfork-index build --kind $KIND --memory 40K -o i d; hayfork-index info i >old;"
        "echo x >d/c; hayfork-index update i; hayfork-index info i >new;"
        "(($(sed -n s/shards://p new) == $(sed -n s/shards://p old) + 1))",
        {"d/big": "".join(f"{n}\n" for n in range(50_000))}, ""),
    "a corpus that has been renamed keeps its index": (
        BUILD + "mv d e; hayfork-index update i; hayfork-index count --trust-index i ana", TEXTS,
        "3\n", 0, "d: No such file"),
    "UTF-16 without a mark": (BUILD + "true", {"d/a": "some words\n".encode("utf-16le") * 9}, "", 0,
                              "d/a: looks like UTF-16"),
    "the byte between files is in no file": (
        "mkdir d; seq 5000 | split -l1 -a4 - d/; " + BUILD
        + "ulimit -t 2; hayfork-index spans --min-length 1 i -f q", {"q": b"\xff" * 20_000}, "", 1),
    "updates take turns": (
        BUILD + "for n in {1..6}; do echo ana >d/$n; hayfork-index update i & done; wait;"
        "hayfork-index verify i; hayfork-index count i ana", TEXTS, "9\n"),
}


@either_kind
@cases(CASES)
def test_case(folder, case, kind):
    folder.expect(f"KIND={kind}; {case[0]}", *case[1:])


@pytest.mark.parametrize("memory", ["300", "4K", "1G"])
@either_kind
@pytest.mark.threaded
def test_shards_lose_and_double_nothing(folder, memory, kind):
    rng = random.Random(SEED)
    files = {f"d/{name}": "".join(rng.choices("ab", k=rng.randrange(900))) for name in "xyz"}
    patterns = sorted({"".join(rng.choices("ab", k=rng.randint(1, 12))) for _ in range(40)}
                      | {files["d/y"] + "a", files["d/x"][:200] + "a", files["d/x"][:200] + "b"})
    hits = sorted((name, at, len(pattern), pattern) for name, text in files.items()
                  for pattern in patterns
                  for at in range(len(text)) if text.startswith(pattern, at))
    folder.expect(
        f"hayfork-index build --kind {kind} --memory {memory} -o i d &&"
        "hayfork-index locate i -f p",
        {**files, "p": "\n".join(patterns)},
        "".join(f"{name}:{at}:{pattern}\n" for name, at, _, pattern in hits))


@either_kind
@unsanitized
def test_a_kill_during_an_update_leaves_the_old_answers_or_the_new(folder, kind):
    folder.expect(f"KIND={kind}; {BUILD} cp i old", {"d/a": "elm\n" * 20_000})
    folder.write({"d/b": "oak\nelm\n"})
    for turn in itertools.count(1):
        (folder.path / "i").write_bytes((folder.path / "old").read_bytes())
        if run_with(folder, f"kill {turn}", "hayfork-index update i").returncode != -signal.SIGKILL:
            break
        counted = folder.run("hayfork-index count --trust-index i elm".split())
        assert counted.stdout in (b"20000\n", b"20001\n")
        folder.expect("hayfork-index verify i && hayfork-index update i &&"
                      "hayfork-index verify i && hayfork-index count i elm", out="20001\n")
    assert turn > 5


@either_kind
@pytest.mark.threaded
def test_an_index_that_is_updated_often_answers_as_a_scan_does(folder, kind):
    rng = random.Random(SEED)
    files = {}
    for turn in range(12):
        for name in rng.sample([f"d/{n}" for n in range(6)], 2):
            kept = rng.choice(["", files.get(name, ""), files.get(name, "")[:50]])
            files[name] = kept + "".join(rng.choices("ab\n", k=rng.choice([0, 9, 3000])))
        folder.write(files)
        if len(files) > 3 and rng.random() < 0.3:
            os.unlink(folder.path / files.popitem()[0])
        folder.expect(f"hayfork-index {'update' if turn else f'build --kind {kind} d -o'} i "
                      "--memory 20K")
        folder.expect("hayfork-index locate i abab", out="".join(
            f"{name}:{at}\n" for name in sorted(files) for at in range(len(files[name]))
            if files[name].startswith("abab", at)),
            status=0 if any("abab" in text for text in files.values()) else 1)
