"""One pattern: output, errors, pipes, threads and memory."""

import select

import pytest

from harness import cases, unsanitized

CASES = {
    "line numbers and offsets": (
        "hayfork -nb he t", {"t": "no\nWhere is he?\n"}, "2:3:Where is he?\n"),
    "every match in a line": ("hayfork -ob he t", {"t": "Where is he?\n"}, "1:he\n9:he\n"),
    "no match": ("hayfork who t", {"t": "Where is he?\n"}, "", 1),
    "overlaps": (
        "hayfork -ob --overlap TATA t", {"t": "TATATATA\n"}, "0:TATA\n2:TATA\n4:TATA\n"),
    "overlaps are highlighted once": (
        "GREP_COLORS=ne hayfork --color=always --overlap aba t", {"t": "ababa.\n"},
        "\33[01;31maba\33[m\33[01;31mba\33[m.\n"),
    "counting matches": (
        "hayfork --count-matches aa t; hayfork --count-matches --overlap aa t;"
        "hayfork --count-matches -m1 aa t; hayfork --count-matches -v aa t",
        {"t": "aaaaa\nb\naa\n"}, "3\n5\n2\n1\n"),
    "last line unterminated": ("hayfork fig t", {"t": "yam\nfig"}, "fig\n"),
    "empty pattern": ("hayfork -c '' t", {"t": "a\n\nb"}, "3\n"),
    "a missing file does not stop the rest": (
        "hayfork a gone t", {"t": "a\n"}, "t:a\n", 2, "gone: No such file"),
    "-s hides the message, not the status": ("hayfork -s a gone t", {"t": "a\n"}, "t:a\n", 2),
    "-q succeeds despite an error": ("hayfork -qs a gone t", {"t": "a\n"}),
    "a directory": ("hayfork a d t", {"d/x": "a\n", "t": "a\n"}, "t:a\n", 2, "d: Is a directory"),
    "messages keep their place": (
        "hayfork a t gone t 2>&1", {"t": "a\n"},
        "t:a\nhayfork: gone: No such file or directory\nt:a\n", 2),
    "a bad flag": ("hayfork --colossal a", {}, "", 2, "'--colossal'"),
    "a bad letter": ("hayfork -nY a", {}, "", 2, "'Y'"),
    "a missing value": ("hayfork a -m", {}, "", 2, "requires an argument"),
    "a bad number": ("hayfork -j many a", {}, "", 2, "many"),
    "a bad instruction set": ("HAYFORK_ISA=mmx hayfork a", {}, "", 2, "mmx"),
    "no pattern": ("hayfork", {}, "", 2, "Usage"),
    "help": ("hayfork --help | grep -c -e --count-matches", {}, "1\n"),
    "version": ("hayfork --version | cut -d' ' -f1", {}, "hayfork\n"),
    "statistics": (
        "HAYFORK_ISA=scalar hayfork --stats -c b t 2>&1 | grep -v -e seconds -e '^GB/s: '",
        {"t": "a\nb\n"},
        "1\nengine: probe\ninstruction set: scalar\nthreads: 1\nfiles: 1\nbytes: 4\n"),
    "match across two reads": (
        "(printf ..wx; sleep .2; printf 'yz\\n') | hayfork -ob wxyz", {}, "2:wxyz\n"),
    "endless input": ("(yes || :) | hayfork -m2 y", {}, "y\ny\n"),
    "full disk": ("hayfork a t >/dev/full", {"t": "a\n"}, "", 2, "No space"),
    "a closed pipe ends quietly": ("(yes | hayfork y || :) | head -1", {}, "y\n"),
    "and also when SIGPIPE is ignored": (
        "trap '' PIPE; (hayfork y t || :) | head -1", {"t": "y\n" * 500_000}, "y\n"),
    "a file that reports size 0": ("hayfork -c Name: /proc/self/status", {}, "1\n"),
    "the output is not searched": (
        "hayfork a t >>t", {"t": "a\n"}, "", 2, "t: input file is also the output"),
    "-m leaves standard input after the line": (
        "(read; hayfork -bm1 b; cat) <t", {"t": "b\na\nb\nc\n"}, "2:b\nc\n"),
    "a missing list of globs is an error even if no input is needed": (
        "hayfork -m0 --exclude-from gone a t", {"t": "a\n"}, "", 2, "gone: No such file"),
    "and so is a missing index": ("hayfork -m0 --index gone a", {}, "", 2, "gone: No such file"),
    "a long pattern in repetitive text": (
        "hayfork -c $(<p) t",
        {"p": "kj" * 10000 + "jk" + "kj" * 10000, "t": "kj" * 30_000_000}, "0\n", 1),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


@unsanitized
def test_offset_past_4_gib_in_a_line_with_no_end(folder):
    folder.expect("truncate -s 4294967301 t; printf MARK >>t; ulimit -d 100000;"
                  "hayfork -j2 -aob MARK t", out="4294967301:MARK\n")


def test_a_live_pipe_is_answered_as_it_arrives(folder):
    with folder.start(["hayfork", "-n", "-m2", "hit"]) as process:
        for text, answer in [(b"miss\nhit\nhi", b"2:hit\n"), (b"t\n", b"3:hit\n")]:
            process.stdin.write(text)
            assert select.select([process.stdout], [], [], 30)[0]
            assert process.stdout.read(100) == answer
        assert process.wait(30) == 0  # with the pipe still open


@unsanitized
@pytest.mark.parametrize("command, out", [
    ("MEASURED hayfork -j2 -c ab long", "1\n"),
    ("cat long | MEASURED hayfork -j2 -cv zz", "1\n"),
    ("MEASURED hayfork -j2 -l zz long", ""),
    ("MEASURED hayfork -j2 -o ab long | wc -l", "20000000\n"),
    ("MEASURED hayfork -j2 -n b short short short | (sleep .3; wc -l)", "30000000\n"),
])
def test_memory_is_bounded(folder, command, out):
    folder.write({"long": "ab." * 20_000_000, "short": "b\n" * 10_000_000})
    megabytes, printed = folder.peak_megabytes(command)
    assert printed == out.encode()
    assert megabytes < 32


@pytest.mark.parametrize("threads", [1, 2, 7])
@pytest.mark.threaded
def test_a_big_file_is_shared_out_and_keeps_its_order(folder, threads):
    lines = [f"{number * 7919 % 100_003}" for number in range(700_000)]
    folder.write({"t": "\n".join(lines)})
    result = folder.run(["hayfork", f"-j{threads}", "--stats", "-n", "77", "t"])
    assert result.stdout.decode() == "".join(
        f"{number}:{line}\n" for number, line in enumerate(lines, 1) if "77" in line)
    assert (b"threads: 1\n" in result.stderr) == (threads == 1)


@pytest.mark.parametrize("block_size", ["1", "7", "64", "1000", ""])
@pytest.mark.threaded
def test_matches_that_cross_cuts_in_a_long_line(folder, block_size):
    folder.write({"t": "." + "a" * 100_001})
    result = folder.run(["hayfork", "-j3", "-aob", "aaa", "t"], HAYFORK_BLOCK_SIZE=block_size)
    assert result.stdout.decode() == "".join(f"{start}:aaa\n" for start in range(1, 100_000, 3))
