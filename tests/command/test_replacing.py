"""--replace, --passthru, --in-place and --dry-run."""

import collections
import csv
import io
import json
import os
import random
import re
import signal
import subprocess

import pytest

import naive
from harness import BUILD, SEED, cases, unsanitized

FIGS = {"t": "oak\nfig, fig\nelm"}
SWAP = "--table m --key 1 --value 2 --replace-values"
REWRITE = "hayfork --replace nut --in-place fig"

CASES = {
    "the text is literal": ("hayfork --replace '$1' fig t", FIGS, "$1, $1\n"),
    "with -o and offsets": ("hayfork --replace '' -ob fig t", FIGS, "4:\n9:\n"),
    "in colour": ("GREP_COLORS=ms=1:ne hayfork --color=always --replace x oak t", FIGS,
                  "\33[1mx\33[m\n"),
    "a swap is one pass": (f"hayfork {SWAP} --passthru t", {"m": "a,b\nb,a\n", "t": "ab\nc"},
                           "ba\nc"),
    "a key with two values": (f"hayfork {SWAP} t", {"m": "a,1\na,2\n", "t": "a\n"}, "1\n", 0,
                              "different values"),
    "a row without a value": (
        f"hayfork {SWAP} t", {"m": "a,1\nb\n", "t": "ab\n"}, "1\n", 0, "m:2: the row ends before"),
    "a row with too many": (
        "hayfork --table m --key k --value v --replace-values t",
        {"m": "k,v\na,1,5\n", "t": "a\n"}, "1\n", 0, "m:2: the row has more cells"),
    "every line of a binary file": ("hayfork --passthru x t", {"t": "a\0\nb\n"}, "a\0\nb\n", 1),
    "no file may drop out of every line": (
        "hayfork --passthru --replace x --whole-file --not oak fig t", FIGS, "", 2, "--whole-file"),
    "a diff of paths that patch would refuse": (
        f'mkdir d; cp t u; {REWRITE} --dry-run "$PWD/t" d/../u | patch -sp0; cat t u',
        {"t": "fig\n"}, "nut\nnut\n"),
    "a pattern without a value": ("hayfork --replace-values fig t", FIGS, "", 2, "--value"),
    "every line": ("hayfork --passthru -n fig t", FIGS, "1-oak\n2:fig, fig\n3-elm\n"),
    "every line, replaced and numbered": (
        "hayfork --passthru -n --replace x fig t", FIGS, "1-oak\n2:x, x\n3-elm\n"),
    "a file without a match passes too": (
        "hayfork --passthru --replace x ash t; hayfork --passthru -m0 fig t", FIGS,
        "oak\nfig, fig\nelm" * 2 + "\n", 1),
    "binary data passes byte for byte": (
        "hayfork --passthru --replace x fig t", {"t": b"\xef\xbb\xbf\0fig\r\n\xff"},
        b"\xef\xbb\xbf\0x\r\n\xff"),
    "so do bytes that the encoding does not allow": (
        "cat t | hayfork --passthru --replace x fig", {"t": b"\xff\xfe\0\xd8f\0i\0g\0!"},
        b"\xff\xfe\0\xd8x\0!", 0, "not valid"),
    "and characters that have two codes": (
        "hayfork --encoding sjis --passthru --replace 木 fig t", {"t": b"\xed\x40\xfa\x5cfig"},
        b"\xed\x40\xfa\x5c" + "木".encode("sjis")),
    "compressed input": ("gzip <t | hayfork --passthru --replace x fig", FIGS, "oak\nx, x\nelm"),
    "a live pipe is answered": (
        "mkfifo f; (echo fig; cat f) | hayfork --passthru --replace x fig | (head -1; : >f)",
        {}, "x\n"),

    "in place keeps encoding, line ends and mode": (
        "chmod 2440 t; hayfork --replace żółw --in-place fig t; stat -c %a t; cat t",
        {"t": "a fig\r\nb".encode("utf-16")}, b"2440\n" + "a żółw\r\nb".encode("utf-16")),
    "a symbolic link stays one": (
        f"ln -s t l; {REWRITE} l; readlink l; cat t", FIGS, "t\noak\nnut, nut\nelm"),
    "a file that is met twice is rewritten once": (
        "ln -s t l; hayfork --replace aa --in-place a t l t $(yes ./t | head -99); cat t",
        {"t": "a"}, "aa"),
    "a file that would not change is not touched": (
        "ls -i t u >i; hayfork --replace fig --in-place fig t u; ls -i t u | cmp - i",
        {**FIGS, "u": "elm\n"}),
    "-l and -c tell what was changed": (
        f"{REWRITE} -rl; hayfork --replace fig --in-place --count-matches nut t",
        {**FIGS, "u": "elm\n"}, "t\n2\n"),
    "a name of the greatest length": (f"{REWRITE} -r; cat n*", {"n" * 255: "fig"}, "nut"),
    "with an index, from another folder": (
        f"hayfork-index build -o i t; mkdir d; cd d; {REWRITE} --index ../i; cat ../t", FIGS,
        "oak\nnut, nut\nelm"),
    "standard input cannot be rewritten": (f"{REWRITE} - <t", FIGS, "", 2, "not a regular file"),
    "-I passes over binary files in silence": (f"{REWRITE} -I t", {"t": "fig\0"}, "", 1),
    "-a rewrites them": (f"{REWRITE} -a t; cat t", {"t": "fig\0"}, "nut\0"),
    "a dry run": (
        f"{REWRITE} --dry-run t; cat t", FIGS,
        "--- t\n+++ t\n@@ -1,3 +1,3 @@\n oak\n-fig, fig\n+nut, nut\n elm\n"
        "\\ No newline at end of file\noak\nfig, fig\nelm"),
    "a diff of odd names and links": (
        f"ln -s u l; {REWRITE} --dry-run a* l | patch -sp0; cat a* l",
        {'a "b"\n\\': "fig\n", "u": "fig\n"}, "nut\nnut\n"),
    "--raw rewrites no archive": (
        f"tar cf a t; cp a b; {REWRITE} --raw -a a; cmp a b", FIGS, "", 0, "is an archive"),
}

# Each is how the file `t` is made ready, the flags, and a part of the message.
REFUSALS = {
    "a full disk": ("yes fig | head -900 >t; ulimit -f 4", "--replace figfig", "too large"),
    "a binary file": ("(echo fig; seq 99999; printf '\\0') >t", "--replace x", "is binary"),
    "a compressed file": ("echo fig | gzip >t", "--replace x", "is compressed"),
    "a member": ("echo fig >m; tar cf t m; rm m", "--replace x --archives", "in an archive"),
    "an archive that looks like text": (
        "echo fig >m; ar rc t m; rm m", "--replace x", "is an archive"),
    "an archive, even with -a": (
        "echo fig >m; tar cf t m; rm m", "--replace x -a", "is an archive"),
    "the list of patterns": ("echo fig >t", "--replace x -f t -e", "patterns came from it"),
    "a letter that is not ASCII": ("echo fig >t", "--replace é --encoding ascii", "cannot hold"),
    "a replacement that is not UTF-8": (
        "echo fig | iconv -t utf-16 >t", "--replace $'\\xe9'", "is not UTF-8"),
    "a hard link": ("echo fig >t; ln t ../$$", "--replace x", "hard links"),
    "a letter that the encoding lacks": ("echo fig >t", "--replace ż --encoding latin1",
                                         "cannot hold"),
    "a character that it lacks": ("echo fig >t", "--replace ż --encoding sjis", "cannot hold"),
    "an encoding that was not named": ("printf 'fig \\xe9' >t", "--replace é", "not UTF-8"),
    "an encoding with escapes": ("echo fig >t", "--replace x --encoding iso-2022-jp", "UTF-8"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


@pytest.mark.parametrize("preparing, flags, message", REFUSALS.values(), ids=list(REFUSALS))
def test_a_refused_file_stays_whole(folder, preparing, flags, message):
    folder.expect(f"{preparing}; cp t was; hayfork --in-place {flags} fig t; status=$?;"
                  "cmp t was; ls; exit $status", {}, "t\nwas\n", 2, message)


def test_json_has_the_replacement(folder):
    folder.write(FIGS)
    out = folder.run("hayfork --json --replace x oak t".split()).stdout
    assert json.loads(out.splitlines()[1])["data"]["submatches"][0]["replacement"] == {"text": "x"}


def replaced_naively(text, mapping, required, flags):
    keys, left = list(mapping), 2 if "-m2" in flags else len(text)
    main, lines = naive.expression(keys, flags), []
    for line in naive.lines_of(text):
        is_selected = left > 0 and main.search(line) and naive.passes(line, required, [], flags)
        left -= bool(is_selected)
        lines.append((is_selected, main.sub(lambda found: mapping[keys[int(found.lastgroup[1:])]],
                                            line) if is_selected else line))
    return ("".join(line for _, line in lines),
            "".join(new + "\n" * (not old.endswith("\n"))
                    for old, (is_selected, new) in zip(naive.lines_of(text), lines) if is_selected))


@pytest.mark.threaded
@pytest.mark.parametrize("seed", range(6))
def test_against_a_naive_replacement(folder, seed):
    rng = random.Random(f"{SEED} {seed}")
    for _ in range(20):
        text = naive.random_text(rng)
        mapping = {(naive.random_word(rng).strip() or "a").lower():
                   rng.choice(["", "\n", naive.random_word(rng, 5)])
                   for _ in range(rng.randint(1, 4))}
        table = io.StringIO()
        csv.writer(table).writerows([("k", "v"), *mapping.items()])
        required = [naive.random_word(rng, 1)] * (rng.random() < 0.2)
        flags = [flag for flag in ("-i", "-w", "--token", "-m2") if rng.random() < 0.2]
        encoding = rng.choice(["utf-8", "utf-8", "utf-16", "utf-32", "cp1252", "gb18030"])
        threads, environment = naive.random_setting(rng, text)
        words = ["hayfork", "-s", "--table=m", "--key=k", "--value=v", "--replace-values", *flags,
                 *threads, *naive.with_flag("--and", required),
                 *[f"--encoding={encoding}"] * (not encoding.startswith("utf"))]
        whole, selected = replaced_naively(text, mapping, required, flags)
        old, new = text.encode(encoding), whole.encode(encoding)
        folder.write({"t": old, "m": table.getvalue()})

        def run(*more, stdin=b""):
            result = folder.run([*words, *more], stdin, **environment)
            assert result.returncode < 2, (words, more, environment, result.stderr)
            return result.stdout

        assert run("t") == selected.encode(), (words, environment)
        assert run("--passthru", "t") == run("--passthru", stdin=old) == new, (words, environment)
        diff = run("--dry-run", "t")
        subprocess.run(["patch", "--binary", "--fuzz=0", "-so", "patched", "t"], input=diff,
                       cwd=folder.path, check=True)
        assert ((folder.path / "patched").read_bytes() if diff else old) == new
        assert run("--in-place", "t") == b"" and (folder.path / "t").read_bytes() == new


@unsanitized
def test_any_line_passes_in_little_memory(folder):
    folder.write({"t": "fig." * 15_000_000})
    for command in ("cat t | MEASURED hayfork -j2 --passthru --replace plum fig | wc -c",
                    "MEASURED hayfork -j2 --in-place --replace plum fig t; wc -c <t"):
        peak, out = folder.peak_megabytes(command)
        assert out == b"75000000\n" and peak < 48, command


def attributes_of(path):
    status = path.stat()
    return (status.st_mode, status.st_uid, status.st_gid,
            {name: os.getxattr(path, name) for name in os.listxattr(path)})


@pytest.fixture
def precious(folder):
    """A file with every kind of attribute that this user and file system allow."""
    def make():
        path = folder.path / "t"
        path.unlink(missing_ok=True)
        path.write_text("a fig\n" * 60_000)
        folder.run(["sh", "-c", "chown 7:8 t; chmod 4640 t; setfattr -n user.kind -v fruit t;"
                                "setfacl -m u:9:r t"])
        return path
    return make


def test_owner_and_attributes_are_kept(folder, precious):
    path = precious()
    folder.write({"u": "fig"})
    folder.run("setfacl -dm u:10:rw .".split())
    before = attributes_of(path), attributes_of(folder.path / "u")
    folder.expect(f"{REWRITE} t u; uniq t", {}, "a nut\n")
    assert (attributes_of(path), attributes_of(folder.path / "u")) == before


@unsanitized
@pytest.mark.parametrize("change", ["echo more >>t", "printf X | dd of=t conv=notrunc status=none",
                                    "echo new >n; mv n t", "truncate -s 9 t"])
def test_a_file_that_changes_meanwhile_is_left(folder, change):
    folder.write({"t": "a fig\n" * 200_000})
    result = folder.run(f"{REWRITE} -j1 t".split(), FAULT=f"run 600000 {change}; cp t was",
                        LD_PRELOAD=str(BUILD / "tests/libfaults.so"))
    assert result.returncode == 2 and b"changed while" in result.stderr
    folder.expect("cmp t was; ls", {}, "t\nwas\n")


@unsanitized
@pytest.mark.parametrize("injected", ["error=EIO", "signal=KILL"])
def test_each_system_call_fails_in_turn(folder, precious, injected):
    command = ["strace", "-o", "trace", *f"{REWRITE} -j1 t".split()]
    path = precious()
    old, attributes = path.read_bytes(), attributes_of(path)
    if folder.run(command).returncode != 0:
        pytest.skip("tracing is not allowed here")
    new, seen, calls = path.read_bytes(), collections.Counter(), []
    for name, arguments in re.findall(r"^(\w+)\((.*)", (folder.path / "trace").read_text(), re.M):
        seen[name] += 1
        if (calls or 'CWD, "t"' in arguments) and name not in ("exit_group", "brk"):
            calls.append((name, seen[name]))
    assert len(calls) > 20 and new == old.replace(b"fig", b"nut")
    for name, turn in calls:
        precious()
        result = folder.run(["strace", f"--inject={name}:{injected}:when={turn}", *command[1:]])
        is_killed = result.returncode == -signal.SIGKILL
        assert attributes_of(path) == attributes, (name, turn)
        assert path.read_bytes() in ([old, new] if is_killed else [new] if result.returncode == 0
                                     else [old]), (name, turn)
        ending = result.returncode, bool(result.stderr)
        assert is_killed or ending in [(0, False), (2, True)], name
        for left in folder.path.glob("*.tmp"):
            assert is_killed and name == "rename" and left.read_bytes() == new
            left.unlink()
