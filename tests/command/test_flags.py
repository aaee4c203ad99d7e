"""grep's flags where hayfork must take care, and the output formats that grep lacks."""

import json
import os
import pty
import random
import re
import select
import subprocess
import sys
from pathlib import Path

import pytest

from harness import BUILD, ENVIRONMENT, ROOT, SEED, cases

CASES = {
    "lines not in the list": (
        "hayfork -Fxv -f p t", {"p": "c\ncss\ncsv\n", "t": "c\ncs\ncsv\n"}, "cs\n"),
    "word that starts with punctuation": ("hayfork -wob +5 t", {"t": "x +5 +55 y+5\n"}, "2:+5\n"),
    "a rejected long word keeps the short one": (
        "hayfork -wo -e red -e 'red fox' t", {"t": "red foxes\n"}, "red\n"),
    "an accented letter is part of a word": ("hayfork -wob ber t", {"t": "über ber\n"}, "6:ber\n"),
    "but not with --ascii": ("hayfork --ascii -wob ber t", {"t": "über\n"}, "2:ber\n"),
    "case beyond ASCII": ("LC_ALL=C hayfork -i żółw t", {"t": "ŻÓŁW\n"}, "ŻÓŁW\n"),
    "case within ASCII": ("hayfork --ascii -oi żw t", {"t": "ŻW żW\n"}, "żW\n"),
    "offsets are the original's": ("hayfork -iob cat t", {"t": "İİ\u212a CAT\n"}, "8:CAT\n"),
    "context": (
        "hayfork -n -C1 x t", {"t": "a\nx\nb\nc\nd\nx\n"}, "1-a\n2:x\n3-b\n--\n5-d\n6:x\n"),
    "regular expressions are refused": ("hayfork -E 'a|b' t", {}, "", 2, "regular expression"),
    "an ambiguous abbreviation": ("hayfork --no a", {}, "", 2, "ambiguous"),
    "a bad action": ("hayfork -d re a", {}, "", 2, "read, skip or recurse"),

    "binary file": ("hayfork hit t", {"t": "hit\n\0\nhit\n"}, "", 0, "binary file matches"),
    "a late NUL on a line that is not printed": (
        "hayfork hit t", {"t": "-\n" * 20000 + "\0\nhit\n"}, "hit\n"),
    "a late NUL on one that is": (
        "hayfork hit t; hayfork -o hit t", {"t": "-\n" * 20000 + "hit 1\nhit\0\nhit 3\n"},
        "hit 1\nhit\n", 0, "t: binary file matches"),
    "bytes that are not UTF-8 are text": ("hayfork hit t", {"t": b"hit \xff\n"}, b"hit \xff\n"),

    "a saved set keeps its flags": (
        "hayfork -iw oak --save-set s && hayfork --set s t", {"t": "OAK\noaks\n"}, "OAK\n"),
    "and honours others": (
        "hayfork -i oak --save-set s && hayfork --set s --no-ignore-case t && hayfork --set s -x t",
        {"t": "OAK\noaks\n"}, "oaks\nOAK\n"),
    "tally of patterns that fold alike": (
        "hayfork --tally -i -e Oak -e oak t", {"t": "OAK oak\n"}, "2\tOak\n2\toak\n"),

    "column": ("hayfork --column -A1 x t", {"t": "é x x\nb\n"}, "1:4:é x x\n2-b\n"),
    "vimgrep": ("hayfork --vimgrep x t", {"t": "a\nx x\n"}, "t:2:1:x x\nt:2:3:x x\n"),
    "window in a long line": (
        "hayfork -b --window 3 KEY t", {"t": "abcdefKEYghijkl\n"}, "6:defKEYghi\n"),
    "window at the ends of a line": (
        "hayfork --window 9 KEY t", {"t": "no\naKEYb\nno"}, "aKEYb\n"),
    "window between characters": ("hayfork --window 4 x t", {"t": "€€x€€\n"}, "€x€\n"),
    "JSON cannot count": ("hayfork --json -c a", {}, "", 2, "--json"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


@pytest.mark.parametrize("seed", range(10))
def test_windows_and_columns_do_not_depend_on_cuts(folder, seed):
    rng = random.Random(SEED * 1000 + seed)
    text = "".join(rng.choices(["a", "é", "€", "KEY", "\n"], [900, 200, 200, 3, seed % 3], k=40000))
    data, width = text.encode(), rng.choice([1, 5, 70, 300])
    expected = ""
    for found in re.finditer(b"KEY", data):
        start, line = found.start(), data.rfind(b"\n", 0, found.start()) + 1
        shown = data[max(line, start - width):start + 3 + width].split(b"\n")[0]
        number = data.count(b"\n", 0, start) + 1
        expected += f"{number}:{start - line + 1}:{shown.decode(errors='ignore')}\n"
    folder.write({"t": data})
    for source, stdin in [("t", b""), ("-", data)]:
        result = folder.run(["hayfork", "-aj3", "--column", f"--window={width}", "KEY", source],
                            stdin,
                            HAYFORK_BLOCK_SIZE=rng.choice(["9", "200", "5000"]))
        assert result.stdout.decode() == expected


def messages(output):
    """Without what differs from run to run, and without the patterns' indexes."""
    def drop(pairs):
        return {key: value for key, value in pairs
                if key not in ("elapsed", "elapsed_total", "bytes_printed", "pattern")}
    return [json.loads(line, object_pairs_hook=drop) for line in output.splitlines()]


@pytest.mark.parametrize("flags", [[], ["-C1"], ["-v"], ["-i"]])
def test_json_is_ripgreps(folder, flags):
    name = 'a "b"\\\n.txt'
    folder.write({name: b'x "q" \\ \x01\t\x7f x\nb\xff x\r\nc\nd\ne\n\xc3\xa9 X x', "u": "x\n"})
    words = ["--json", *flags, "x", name, "u"]
    got, expected = (messages(folder.run(command + words).stdout)
                     for command in (["hayfork"], ["/usr/bin/rg", "-j1", "-F"]))
    assert got[:-1] == expected[:-1]
    assert got[-1]["data"]["stats"]["matches"] == expected[-1]["data"]["stats"]["matches"]


def test_json_names_patterns_and_binary_files(folder):
    folder.write({"t": "e\u0301 b\n", "u": "b\0"})
    output = folder.run(["hayfork", "--json", "--normalize", "-e", "é", "-e", "b", "t", "u"]).stdout
    lines = [json.loads(line)["data"] for line in output.splitlines()]
    assert [found["pattern"] for found in lines[1]["submatches"]] == [0, 1]
    assert lines[-2]["binary_offset"] == 1


def test_every_simple_folding_is_known(folder):
    rows = [line.split("; ") for line in Path("/usr/share/unicode/CaseFolding.txt").open()]
    pairs = [(chr(int(row[0], 16)), chr(int(row[2], 16)))
             for row in rows if len(row) == 4 and row[1] in "CS" and row[0][0] != "#"]
    folder.write({"p": "".join(f"{n}{low}\n" for n, (_, low) in enumerate(pairs)),
                  "t": "".join(f"{n}{high}\n" for n, (high, _) in enumerate(pairs))})
    assert len(pairs) > 1400
    folder.expect("hayfork -ixcf p t; hayfork -ixcf t p", out=f"{len(pairs)}\n" * 2)


def test_the_unicode_tables_are_the_scripts():
    made = subprocess.check_output([sys.executable, ROOT / "scripts/unicode_tables.py"])
    kept = (ROOT / "src/base/unicode_tables.c").read_bytes()
    if made.splitlines()[0] != kept.splitlines()[0]:
        pytest.skip("another version of Unicode is installed")
    assert made == kept


def test_help_manual_and_completions_know_the_same_flags(folder):
    names = set(re.findall(r"(?<= --)[a-z-]+", folder.run(["hayfork", "--help"]).stdout.decode()))
    assert {"gitignore", "max-count"} < names
    for file in ("hayfork.1", "hayfork.bash", "_hayfork", "hayfork.fish"):
        assert names <= set(
            re.findall(r"(?:--|-l (?=[a-z]))([a-z-]+)", (BUILD / "manual" / file).read_text()))
    folder.expect(f"""source '{BUILD}/manual/hayfork.bash'
        _hayfork hayfork --git x; echo $COMPREPLY; _hayfork hayfork rec -d; echo $COMPREPLY""",
                  out="--gitignore\nrecurse\n")


def test_a_terminal_gets_colour_and_a_progress_bar_that_results_never_meet():
    terminal, device = pty.openpty()
    with subprocess.Popen(["hayfork", "--color", "hit"], stdin=subprocess.PIPE, stdout=device,
                          stderr=device, env={**ENVIRONMENT, "TERM": "xterm"},
                          bufsize=0) as process:
        os.close(device)
        shown = b""
        for text, awaited in [(b"miss\n", b"MB/s\33[K"), (b"hit\n", b"\r\n")]:
            process.stdin.write(text)
            while awaited not in shown:
                assert select.select([terminal], [], [], 30)[0]
                shown += os.read(terminal, 1000)
    os.close(terminal)
    assert b"MB/s\33[K\r\33[K\33[01;31m\33[Khit" in shown


@pytest.mark.parametrize("no_color, expected", [("", b"\33[01;31m"), ("1", b"hit\r\n")])
def test_no_color(no_color, expected):
    terminal, device = pty.openpty()
    subprocess.run(["hayfork", "--color=auto", "hit"], input=b"hit\n", stdout=device, check=True,
                   env={**ENVIRONMENT, "TERM": "xterm", "NO_COLOR": no_color})
    assert os.read(terminal, 100).startswith(expected)
    os.close(terminal)
    os.close(device)


def test_the_commands_of_hayfork_index_are_completed(folder):
    shown = folder.run(["hayfork-index", "--help"]).stdout.decode()
    commands = " ".join(re.findall(r"^  ([a-z]+) .*INDEX", shown, re.M))
    for file in ("_hayfork-index", "hayfork-index.fish"):
        assert commands in (BUILD / "manual" / file).read_text()
    folder.expect(f"""source '{BUILD}/manual/hayfork-index.bash'
        try() {{ COMP_WORDS=(x "$@") COMP_CWORD=$#; _hayfork-index x "${{@: -1}}" "${{@: -2:1}}"
                 echo "${{COMPREPLY[*]}}"; }}
        try ''; try -j2 lo; try count lo; try -o ''; try build --kind f""",
                  out=f"{commands}\nlocate longest\n\n\nfm\n")
