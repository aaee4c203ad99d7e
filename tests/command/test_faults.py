"""Each fault ends in the right output or a clear message, and leaves no half-written file."""

import bz2
import gzip
import itertools
import lzma
import signal

import pytest

from harness import BUILD, cases, unsanitized

PRELOAD = str(BUILD / "tests/libfaults.so")
LOG = "".join(f"{n:07} {'hit' if n % 1000 == 0 else 'not'}\n" for n in range(300_000))
HITS = [line for line in LOG.splitlines(keepends=True) if "hit" in line]


def run_with(folder, fault, command):
    return folder.run(command.split(), FAULT=fault, LD_PRELOAD=PRELOAD)


@unsanitized
@pytest.mark.parametrize("threads", [1, 3])
def test_a_file_that_changes_in_mid_search(folder, threads):
    def search(change):
        folder.write({"t": LOG})
        result = run_with(folder, f"run 600000 {change}", f"hayfork -j{threads} hit t")
        assert (result.stderr, result.returncode) == (b"", 0)
        return result.stdout.decode().splitlines(keepends=True)

    assert search("rm t") == HITS
    # Other threads may read on while the change is being made.
    grown, shrunk = search("echo last hit >>t"), search("truncate -s 2400000 t")
    assert grown == HITS + ["last hit\n"] or (threads > 1 and grown == HITS)
    assert shrunk == HITS[:200 if threads == 1 else max(200, len(shrunk))]


@unsanitized
def test_a_file_that_vanishes_after_it_was_listed(folder):
    folder.write({"d/a": "x\n", "d/b": "x\n", "d/c": "x\n"})
    result = run_with(folder, "run 0 rm d/b", "hayfork -j1 -r x d")
    assert (result.stdout, result.returncode) == (b"d/a:x\nd/c:x\n", 2)
    assert b"d/b: No such file" in result.stderr


SMALL = LOG[:120_000]
FILES = {"d/t": SMALL, "d/u": SMALL.encode("utf-16"), "z": gzip.compress(SMALL.encode()),
         "x": lzma.compress(SMALL.encode()), "p": "\ufeffhit\r\n0000007\r\né\r\n",
         "s": "a = 68 ?? [0-2] 74\n", "f": ">r\n" + "ACGTTGCA\n" * 40, "g": "ab\ncd\n",
         "n": "d/u\nz\n", "d/.gitignore": "u\n",
         "m": gzip.compress(b"hit\n") * 3, "b": bz2.compress(b"hit\n")}
COMMANDS = ["hayfork -n -C1 -f p d/t d/u z x",
            "hayfork -riw --gitignore --normalize --json -qf p d",
            "hayfork --archives -c hit a.zip",
            "hayfork --hex-file s --wide -e not -c d/t",
            "hayfork --fasta --iupac --circular CANC f",
            "hayfork --set set --tally d/t", "hayfork -f p --save-set out d/t",
            "hayfork --table p --key 1 --value 1 --replace-values --passthru d/u",
            "hayfork --report --token -f p --and hit --not x d/u z",
            "hayfork --whole-file hit --not x --files-from n",
            "hayfork --replace é --dry-run hit d/u", "hayfork --fasta --paired C f f",
            "hayfork --index trigrams -n hit", "hayfork --byte-range 9:70000 hit d/t",
            "hayfork-index build -o out f g", "hayfork-index build --kind suffix -o out f g",
            "hayfork-index build --kind fm --exclude x -o out f g",
            "hayfork-index spans fm --min-length 4 -f p", "hayfork-index locate fm --window 3 -f p",
            "hayfork --index trigrams -n hit ./d d/t", "hay -j1 hit found",
            "hayfork-index locate suffixes -f p", "hayfork-index repeats suffixes --min-length 300",
            "hay -j1 -pS -M9 --max-columns-preview -r $0é --hyperlink-format kitty hit d",
            "hay -j1 --no-require-git -g !*.{a,b} -T c --sortr path --vimgrep -z hit d z",
            "hayfork-grid g g", "hayfork-explain --algorithm bm --json ab abab"]


@pytest.fixture
def prepared(folder):
    folder.expect("lz4 -q p l && zip -q0 t m b l && zip -q a t.zip p &&"
                  "hayfork -f p --save-set set && hayfork-index build -o trigrams d &&"
                  "hayfork-index build --kind suffix -o suffixes z f &&"
                  "hayfork-index build --kind fm -o fm z f && cp -r d found &&"
                  "hayfork-index build -o found/.hayfork-index found", FILES)
    return folder


@unsanitized
@pytest.mark.parametrize("command", COMMANDS)
def test_short_and_interrupted_calls_change_nothing(prepared, command):
    expected, got = prepared.run(command.split()), run_with(prepared, "short", command)
    assert (got.stdout, got.stderr, got.returncode) == (expected.stdout, b"", 0)
    if "-o out" in command:
        prepared.expect("hayfork-index verify out")


@unsanitized
@pytest.mark.parametrize("command", COMMANDS)
def test_each_allocation_fails_in_turn(prepared, command):
    expected = prepared.run(command.split()).stdout
    for turn in itertools.count(1):
        got = run_with(prepared, f"memory {turn}",
                       command + " -j1" * command.startswith("hayfork "))
        assert ((got.stdout, got.returncode) == (expected, 0)
                or (got.returncode == 2 and got.stderr)), (turn, got.returncode, got.stderr)
        if (prepared.path / "spared").exists():
            break
    assert turn > 5 and not list(prepared.path.glob("*.tmp"))


@unsanitized
@pytest.mark.parametrize("flags", ["-j1", "-j3", "-j3 --bytes"])
def test_a_read_error_partway(folder, flags):
    folder.write({"t": LOG, "u": "hit\n"})
    result = run_with(folder, "error 1200000", f"hayfork {flags} -c hit t u")
    assert (result.stdout, result.returncode) == (b"t:100\nu:1\n", 2)
    assert result.stderr == b"hayfork: t: Input/output error\n"


@unsanitized
@pytest.mark.parametrize("save, ask", [
    ("hayfork -f t --save-set out", "hayfork --set out -c new"),
    ("hayfork-index build -j1 -o out t", "hayfork --index out --trust-index -q oak"),
    ("hayfork-index build --kind suffix -o out t", "hayfork-index count --trust-index out oak")])
def test_a_kill_while_saving_leaves_the_old_file(folder, save, ask):
    folder.expect(save, {"t": "elm\n", "new": "oak\n"})
    old = (folder.path / "out").read_bytes()
    folder.write({"t": "oak\nash\n"})
    for turn in itertools.count(1):
        if run_with(folder, f"kill {turn}", save).returncode != -signal.SIGKILL:
            break
        assert (folder.path / "out").read_bytes() == old
    assert turn > 3 and folder.run(ask.split()).returncode == 0
    # A kill between naming the whole new file and renaming it leaves that behind, and only that.
    assert [path.stat().st_size for path in folder.path.glob("*.tmp")] == [
        (folder.path / "out").stat().st_size]


def test_a_reader_is_not_disturbed_by_an_update(folder):
    folder.expect("hayfork-index build --kind suffix -o i t", {"t": "a" * 200_000})
    with folder.start(["hayfork-index", "locate", "i", "a"]) as reader:
        assert reader.stdout.readline() == b"t:0\n"
        folder.expect("hayfork-index update i", {"t": "b"})
        out, err = reader.communicate()
    assert (out.count(b"\n"), err, reader.returncode) == (199_999, b"", 0)


DEEP = ("(for n in {1..20}; do p=$(printf 'dir/%.0s' {1..100}); mkdir -p $p; cd $p; done;"
        "echo hit >f) && ")
CASES = {
    "a tree 2,000 deep, with 32 open files": (
        DEEP + "ulimit -n 32 && hayfork -rh --gitignore hit dir && hayfork-index build -o i dir &&"
        "hayfork --index i -h hit; rm -rf dir", {}, "hit\nhit\n"),
    "more threads than open files": (
        "mkdir d; for n in {1..200}; do ln t d/$n; done; ulimit -n 32;"
        "hayfork -j64 -rch hit d | uniq;"
        "hayfork-index build -j64 -o i d; hayfork -j64 --index i -l hit | wc -l",
        {"t": LOG[:600_000]}, "50\n200\n"),
    "a FIFO in an indexed tree": (
        "mkfifo d/a; hayfork-index build -o i d; hayfork --index i hit", {"d/z": "hit"},
        "d/z:hit\n"),
    "a FIFO as a root": ("mkfifo a; hayfork-index build -o i a", {}, "", 2, "a: only files"),
    "output into a file of the tree": (
        "hayfork -r hit d >d/m; cat d/m", {"d/a": "hit\n", "d/z": "hit\n"}, "d/a:hit\nd/z:hit\n", 0,
        "d/m: input file is also the output"),
    "output appended to the input": (
        "hayfork --bytes hit t >>t; cat t", {"t": "hit\n"}, "hit\n", 0, "also the output"),
    "an index that is cut short while in use": (
        "hayfork-index build --kind suffix -o i t; hayfork-index locate i a |"
        "(read; truncate -s0 i; cat >/dev/null)", {"t": "a" * 200_000}, "", 2, "i: cut short"),
    "a slow reader of occurrences": (
        "hayfork -j3 --bytes 0 t | (sleep .3; wc -l)", {"t": LOG}, f"{LOG.count('0')}\n"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)
