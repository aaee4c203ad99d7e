"""Inputs on which time or memory could grow faster than the input does."""

import itertools
import mmap
import os
import random

import pytest

from harness import SEED, cases, unsanitized

LONG_LINE = r"head -c 300M /dev/zero | tr '\0' a"
SMALL = "ulimit -d 100000; hayfork -j2"
ADDRESSES = {"p": "".join(f"10.{n % 251}.{n // 251}.7\n" for n in range(30_000)),
             "t": ("10.20.300.4 ok\n" * 200_000).encode("utf-16le")}
NESTED = {"p": "".join("A" * n + "\n" for n in range(1, 1500)) + "C\n",
          "t": ">s\n" + "A" * 4_000_000}

CASES = {
    "a run of NULs is not held": (
        f"seq 20000 >t; truncate -s 2G t; echo x >>t; {SMALL} x t", {}, "", 0,
        "binary file matches"),
    "nor is one in a pipe": (
        f"(seq 20000; head -c 300M /dev/zero; echo; echo x) | ({SMALL} -n x)", {}, "20002:x\n"),
    "nor with --json": (
        f"(head -c 300M /dev/zero; echo x) | ({SMALL} --json x) | grep -o '\"line_number[^,]*'", {},
        f'"line_number":{(300 << 20) + 1}\n'),
    "holes are skipped": (
        "truncate -s 200G t; echo x >>t; ulimit -t 3; hayfork -l x t; hayfork -cv x t;"
        "hayfork -zn -B1 x t; hayfork --hex '00 78' t; hayfork -aob x t;"
        " hayfork --fallback-encoding cp1252 -c x t", {},
        f"t\n{200 << 30}\n{200 << 30}-\0{(200 << 30) + 1}:x\n\0"
        f"{(200 << 30) - 1}:00 78\n{200 << 30}:x\n1\n"),
    "a long line that is never printed": (
        rf"{LONG_LINE} >t; printf '\ny\nx\n' >>t; {SMALL} -n -B1 x t; hayfork -v a t;"
        "hayfork -j2 --encoding gbk x t", {}, "2-y\n3:x\ny\nx\nx\n"),
    "-o with context on a long line": (
        rf"(echo x; {LONG_LINE}; printf '\n\n\nx\n') | ({SMALL} -no -C1 x)", {}, "1:x\n--\n5:x\n"),
    "a line to be printed that does not fit": (
        rf"{LONG_LINE} >t; printf '\na\n' >>t; {SMALL} -n a t", {}, "2:a\n", 2,
        "t: out of memory: a line is too long"),
    "a huge pattern and many threads": (
        f"{LONG_LINE} >t; ulimit -d 150000; hayfork -j64 -cf p t; hayfork -j64 -icf p t",
        {"p": "a" * 1_900_000 + "b"}, "0\n0\n", 1),

    "--wide -i with a list": ("ulimit -t 2; hayfork --wide -i -c -f p t", ADDRESSES, "0\n", 1),
    "a pattern repeated, as wide text": (
        "ulimit -t 2; hayfork --wide -c -f p t", {"p": "fig\n" * 20_000, "t": "fig " * 100_000},
        "100000\n"),
    "or in many spellings of its case": (
        "ulimit -t 2; hayfork --wide -ic -f p t",
        {"p": "\n".join(map("".join, itertools.product(*zip("abcdefghijkl", "ABCDEFGHIJKL")))),
         "t": "abcdefghijkl" * 200_000}, f"{4096 * 200_000}\n"),
    "a motif repeated under many names": (
        "ulimit -t 2; hayfork --fasta -c -f p t; hayfork --fasta --tally -f p t | tail -1",
        {"p": "".join(f">{n}\nAAC\n" for n in range(20_000)), "t": ">s\n" + "AAC" * 100_000},
        "2000000000\n100000\t19999\n"),
    "--unmatched with nested patterns": (
        "ulimit -t 3; hayfork --unmatched -f p t; hayfork --fasta --unmatched -f p t", NESTED,
        "C\nC\n"),
    "many exclude rules, many files": (
        "mkdir d; (cd d; seq -f f%g.txt 20000 | xargs touch; touch gen77.o);"
        "seq -f 'gen%g.o' 20000 >x; seq -f '*[Gg][Ee]%g[Nn]*.txt' 20000 >>x; ulimit -t 2;"
        "hayfork -rL --exclude-from x y d | wc -l; mv x d/.gitignore;"
        "hayfork -rL --gitignore y d | wc -l", {}, "20000\n20001\n", 1),
    "a file as a trace's text": (
        "head -c 30M /dev/zero | tr '\\0' a >t; ulimit -d 25000;"
        "hayfork-explain --algorithm kmp --file t a | tail -2 | cut -d' ' -f102-", {},
        f"and {(30 << 20) - 100} more\n\n"),
    "and its JSON still lists every match": (
        "hayfork-explain --algorithm kmp -m 150000 --json --file t aa | grep -o '149998,[0-9]*]'",
        {"t": "a" * 200_000}, "149998,149999]\n"),
    "repeats in a run of one byte keep to --memory": (
        "hayfork-index build --kind suffix -o i t; ulimit -d 120000;"
        "hayfork-index repeats --memory 100M --min-length 9 i", {"t": "a" * 3_000_000}, "", 2,
        "takes more than 100 MiB"),
    "--memory-limit refuses a set before any search": (
        "hayfork --memory-limit 600K -f p t", {"p": "a\n" + "a" * 50_000 + "b\n", "t": "a\n"},
        "", 2, "memory limit"),
}


@unsanitized
@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)
    (folder.path / "t").unlink(missing_ok=True)


@unsanitized
def test_a_trace_gives_back_the_pages_of_its_file(folder):
    command = f"{LONG_LINE} >t; MEASURED hayfork-explain --file t b; rm t"
    assert folder.peak_megabytes(command)[0] < 150


@pytest.mark.parametrize("flags", ["-r", "-R --gitignore"])
@unsanitized
def test_a_deep_tree(folder, flags):
    fd = os.open(folder.path, os.O_RDONLY)
    for depth in range(6000):
        os.mkdir("d", dir_fd=fd)
        fd, outer = os.open("d", os.O_RDONLY, dir_fd=fd), fd
        os.close(outer)
        with open(os.open("cf"[depth % 2], os.O_CREAT | os.O_WRONLY, dir_fd=fd), "w") as file:
            file.write(f"x {depth}\n")
    os.close(fd)
    folder.expect(f"(ulimit -t 3; hayfork {flags} -h x d); rm -r d", out="".join(
        f"x {depth}\n" for depth in [*range(0, 6000, 2), *range(5999, 0, -2)]))


def test_a_deep_tree_with_links_on_the_way_back(folder):
    for depth in range(200):
        folder.write({f"all/{depth}/z": f"x {depth}\n"})
        if depth % 7 == 0:
            (folder.path / f"all/{depth}/{'d/' * 6}").mkdir(parents=True)
            folder.write({f"all/{depth}/{'d/' * 6}z": f"x {depth} inner\n"})
            (folder.path / f"all/{depth}/{'d/' * 6}a").symlink_to(folder.path / f"all/{depth + 7}")
    (folder.path / "all/203").mkdir()
    folder.expect("hayfork -Rh x all/0", out="".join(
        f"x {depth} inner\nx {depth}\n" for depth in range(196, -1, -7)))


def test_an_index_sees_a_write_through_a_mapping(folder):
    folder.write({"d/f": "aaaaaa\n"})
    if b"tmpfs" in folder.run(["stat", "-fc%T", "."]).stdout:
        pytest.skip("there such a write never changes a file's times")
    with open(folder.path / "d/f", "r+b") as file, mmap.mmap(file.fileno(), 0) as mapping:
        mapping[:1] = b"b"
        folder.expect("hayfork-index build -o i d")
        mapping[:3] = b"fig"
    folder.expect("hayfork --index i fig; hayfork-index update i;"
                  "hayfork --index i --trust-index fig", out="d/f:figaaa\n" * 2)


@unsanitized
def test_an_index_is_built_within_its_memory_on_many_threads(folder):
    rng = random.Random(SEED)
    folder.write({f"d/{n}": rng.randbytes(40_000) for n in range(300)})
    assert folder.peak_megabytes("MEASURED hayfork-index build -j64 --memory 40M -o i d")[0] < 48


# ---- Long lines and holes give what reading everything does ----

LINE_FLAGS = [["-nb"], ["-n", "-B2"], ["-b", "-A1"], ["-v", "-n"], ["-v", "-C1", "-n"], ["-v"],
              ["-no", "-C1"], ["-vno", "-C1"], ["-m3", "-C2"], ["-w", "--color=always"], ["-x"]]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.threaded
def test_long_lines_are_printed_as_grep_prints_them(folder, seed):
    rng = random.Random(SEED * 1000 + seed)
    lines = ["".join(rng.choices(["a", " ", "fig"], [200, 20, rng.choice([0, 0, 0, 1])],
                                 k=rng.choice([0, 3, 40, 3000, 9000]))) for _ in range(60)]
    folder.write({"t": "\n".join(lines + ["a" * 40_000, "fig"][:seed % 3])})
    for flags in LINE_FLAGS:
        expected = folder.run(["grep", "-F", *flags, "fig", "t"]).stdout
        for more, block_size in [([], "7"), ([], "2000"), (["--encoding=cp1252"], "999")]:
            assert folder.run(["hayfork", "-j3", *flags, *more, "fig", "t"],
                              HAYFORK_BLOCK_SIZE=block_size).stdout == expected, (flags, block_size)


HOLE_FLAGS = ["-n fig", "-c fig", "-cv fig", "-c ''", "-xc ''", "-ac fig", "-aob fig", "-zn fig",
              "-zcv fig", "-znb -B2 -A1 fig", "-zb -C5000 fig",
              "--json -B1 fig | grep -v elapsed", "-nv fig", "-n -C1 fig", "-m2 -cv fig",
              "-a --tally -f p", "-a --unmatched -f p", "-a --count-matches -f p", "--hex 006669",
              "-c --hex 000000", "--hex 0000 -m9", "--encoding utf-16le -cv fig",
              "--encoding gbk -aob fig", "--byte-range 50000:700000 -cv fig"]


@pytest.mark.parametrize("start", [b"", b"fig\n" + b"text\n" * 9000 + b"fig\n"],
                         ids=["at the start", "after text"])
@pytest.mark.threaded
def test_holes_give_what_zeros_do(folder, start):
    with open(folder.path / "sparse", "wb") as file:
        file.write(start)
        for offset, text in [(400_000, b"fig\nfig\n"), (1_200_001, b"\nfig\n"), (2_000_000, b"")]:
            file.seek(offset)
            file.write(text)
        file.truncate()
    folder.write({"p": b"\0\0\0\nelm\n"})
    for flags in HOLE_FLAGS:
        source = "<dense" if "range" in flags else "< <(cat sparse)"
        expected, got = (folder.run(["bash", "-c", f"cat sparse | cat >dense; {command}"],
                                    HAYFORK_BLOCK_SIZE=size)
                         for command, size in [(f"{source} hayfork {flags}", ""),
                                               (f"<sparse hayfork -j3 {flags}", "4099")])
        assert (got.stdout, got.stderr) == (expected.stdout, expected.stderr), flags
