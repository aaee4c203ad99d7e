"""hay's own behaviour. test_hay_against_ripgrep.py compares it with ripgrep."""

import gzip
import json
import os
import re

import pytest

import ripgrep
from harness import cases, unsanitized

GIT = "git init -q .; exec </dev/null; "
PROJECT = {".gitignore": "*.o\n", "m.c": "a Fig\n", "m.o": "fig\n", ".x": "fig\n", "s/n.h": "fig\n",
           "z.py": "fig\n", "blob": "fig\0"}
FIGS = {"t": "a fig\nnut\nfig, fig\n"}
LATE_NUL = {"d/t": "fig\n" + "oak\n" * 100_000 + "\0\nfig\n"}
WORK_TREE = {"w/.git": "gitdir: ../r/.git/worktrees/w\n", "r/.git/worktrees/w/commondir": "../..\n",
             "r/.git/info/exclude": "a\n", "w/a": "", "w/b": ""}
TIMES = "touch -d 2001-01-01 d/b; touch -d 2002-01-01 d/c; touch -d 2003-01-01 d/a; "
THREE = {"d/a": "x\n", "d/b": "x\n", "d/c": "x\n"}

CASES = {
    "the tree here, without what is ignored or hidden": (
        GIT + "hay fig", PROJECT, "s/n.h:fig\nz.py:fig\n"),
    "types and smart case": (GIT + "hay -Sn -t c fig", PROJECT, "m.c:1:a Fig\ns/n.h:1:fig\n"),
    "globs with braces": (GIT + "hay -il -g '*.{c,py}' -g '!z*' fig", PROJECT, "m.c\n"),
    "listing files": (GIT + "hay --files", PROJECT, "blob\nm.c\ns/n.h\nz.py\n"),
    "-r replaces": ("echo a fig | hay -r nut fig", {}, "a nut\n"),
    "a pattern of two lines": ("hay -Un $'b\\nc' t", {"t": "a\nb\nc\nd\n"}, "2:b\n3:c\n"),
    "which needs -U": ("hay $'b\\nc' t", {"t": ""}, "", 2, "-U allows"),
    "the last line gains no newline": ("hay -U $'d\\n' t", {"t": "d"}, "", 1),
    "a word is whole at a block's end": (
        "HAYFORK_BLOCK_SIZE=9 hay -Ucw $'\\n' t", {"t": "a\n\nb\n" * 50}, "", 1),
    "a file on standard input": ("hay -c fig <t", FIGS, "2\n"),
    "patterns on standard input": ("echo nut | hay -f -", FIGS, "t:nut\n"),
    "only a byte-order mark": ("hay -v x t", {"t": "\ufeff"}, "", 1),
    "a small letter that folds is no capital": ("hay -S ος t", {"t": "ΟΣ\n"}, "ΟΣ\n"),
    "a capital in a condition": ("hay -S fig --and Oak t", {"t": "fig oak\n"}, "", 1),

    "a late NUL ends a file that was found": (
        "hay fig d", LATE_NUL, "d/t:fig\nd/t: WARNING: stopped searching binary file after match "
        '(found "\\0" byte around offset 400004)\n'),
    "which then has no count": ("hay -c fig d", LATE_NUL, "", 1),
    "but not one that is named": ("hay fig d/t", LATE_NUL, "fig\nfig\n"),
    "context hides no binary match": (
        "hay -B1 fig t", {"t": "\0\nfig\n"},
        'binary file matches (found "\\0" byte around offset 0)\n'),
    "a pattern with a NUL": ("hay -f p t", {"p": "a\0", "t": ""}, "", 1, "only with -a"),
    "lines that end with NUL": ("hay --null-data -n b t", {"t": "a\0b\n\0"}, "2:b\n\0"),
    "the output is not searched": ("hay fig >o </dev/null; hay --files >>o; cat o", {"t": "fig\n"},
                                   "t:fig\nt\n"),

    "a work tree has its repository's exclusions": ("hay --files w", WORK_TREE, "w/b\n"),
    "the user's own ignore file": (
        "HOME=$PWD/h hay --files r", {"h/.gitconfig": '[core]\n\texcludesFile = "~/my rules"\n',
                                      "h/my rules": "a\n", "r/.git/x": "", "r/a": "", "r/b": ""},
        "r/b\n"),
    "an ignore file from a pipe": ("hay --files --ignore-file <(echo a) d", THREE, "d/b\nd/c\n"),
    "one that is missing": ("hay -c --ignore-file no fig t", FIGS, "2\n", 0, "no: No such file"),
    "by time": (TIMES + "hay -l --sort modified x d", THREE, "d/b\nd/c\nd/a\n"),
    "newest first": (TIMES + "hay --files --sortr accessed d", THREE, "d/a\nd/c\nd/b\n"),
    "a loop at the greatest depth": ("ln -s . d/l; hay -L -d1 -l x d", THREE, "d/a\nd/b\nd/c\n", 2,
                                     "d/l"),
    "one file system": ("ln -s /proc/sys d/p; hay -L --files --one-file-system d", THREE,
                        "d/a\nd/b\nd/c\n"),
    "a malformed glob": ("hay -g '{a' x", {}, "", 2, "a { is not closed"),
    "too many alternatives": ("hay -g '" + "{a,b}" * 40 + "' x", {}, "", 2, "more than 1 MiB"),
    "no files at all": ("hay x </dev/null", {".t": "x"}, "", 2, "no files were searched"),
    "a list of types": ("hay --type-add 'zz:*.b' --type-add 'zz:*.a' --type-list | tail -1", {},
                        "zz: *.a, *.b\n"),

    "default flags": ("HAY_CONFIG_PATH=c hay FIG t -N", {
        **FIGS, "c": "\ufeff# mine\r\n-i\r\n\r\n  --max-count\r\n1\r\n-n"}, "a fig\n"),
    "and none": ("HAY_CONFIG_PATH=c hay --no-config FIG t", {**FIGS, "c": "-i\n"}, "", 1),
    "a missing file of them": ("HAY_CONFIG_PATH=c hay nut t", FIGS, "nut\n", 0, "HAY_CONFIG_PATH"),
    "flags for ripgrep's workings": (
        "hay -P --engine auto --no-mmap --dfa-size-limit 1G --regex-size-limit=1G --debug nut t",
        FIGS, "nut\n"),
    "a preprocessor": ("hay --pre cat x t", FIGS, "", 2, "not supported"),

    "a tally": ("hay --tally -e fig -e elm </dev/null", FIGS, "3\tfig\n0\telm\n"),
    "conditions": ("hay -n --column fig --not a t", FIGS, "3:1:fig, fig\n"),
    "values from a table": ("hay --table m --key 1 --value 2 --replace-values -o t",
                            {**FIGS, "m": "nut,$0\n"}, "$0\n"),
    "a saved set": ("hay --save-set s -e fig </dev/null; hay -c --set s t", FIGS, "2\n"),
    "bytes": ("hay --hex '00 67' d", {"d/b": "\0g"}, "d/b:0:00 67\n"),
    "a window": ("hay --window 2 -m1 fig t", FIGS, "a fig\n"),
    "an index": ("hayfork-index build -o i d && hay --index i -g '!b' x", THREE, "d/a:x\nd/c:x\n"),
    "rewriting a tree": (GIT + "hay -r '$$' --in-place fig; cat z.py m.o blob", PROJECT,
                         "$\nfig\nfig\0"),
    "rewriting several lines": ("hay -U -r 'x' $'nut\\nfig' --in-place t; cat t", FIGS,
                                "a fig\nx, fig\n"),
    "a diff of them": ("hay -U -r x $'nut\\nfig' --dry-run t | patch -sp0; cat t", FIGS,
                       "a fig\nx, fig\n"),
    "no group is written to files": ("hay -r '$HOME' --in-place fig t", FIGS, "", 2, "write $$"),
    "a compressed file gets a hint": ("hay fig d", {"d/t.gz": gzip.compress(b"fig" * 99)}, "", 1,
                                      "--decompress"),
    "but not beside results": ("hay -l fig d", {"d/t.gz": gzip.compress(b"x"), "d/u": "fig"},
                               "d/u\n"),

    "a regular expression by habit": ("hay 'f.*g' t", FIGS, "", 1, "regular expression"),
    "but not after -F": ("hay -F 'f.*g' t", FIGS, "", 1),
    "nor when it is found": ("hay 'f.*g' t", {"t": "f.*g\n"}, "f.*g\n"),
    "nor in a script of hayfork's": ("hayfork 'f.*g' t", FIGS, "", 1),
    "asking for one": ("hay --no-fixed-strings 'f.*g' t", FIGS, "", 2, "always literal"),
    "a mistyped flag": ("hayfork --inlcude=x a t", {"t": ""}, "", 2, "did you mean '--include'"),
    "one that is cut short": ("hay --smart a", {}, "", 2, "did you mean '--smart-case'"),
    "a mistyped opposite": ("hay --no-haeding a", {}, "", 2, "did you mean '--no-heading'"),
    "a type by its extension": ("hay -t rs a", {}, "", 2, "did you mean 'rust'"),
    "hayfork on a directory": ("hayfork x d", THREE, "", 2, "-r searches"),
    "patterns and text from one pipe": ("echo a | hay -f - -", {}, "", 2, "gives the patterns"),
    "a named binary file is not rewritten in silence": (
        "hay -r x --in-place fig blob", PROJECT, "", 2, "is binary"),
    "a bad default flag names its file": (
        "HAY_CONFIG_PATH=c hay x", {"c": "--hiden\n"}, "", 2, "hay: c: unrecognized option"),
    "the first pattern wins": ("hay -o -e fi -e fig -m1 t", FIGS, "fi\n"),
    "unless the longest is asked for": ("hay -o --longest -e fi -e fig -m1 t", FIGS, "fig\n"),
    "as it is by a table": ("hay --table m --key 1 --value 2 --replace-values -m1 t",
                            {**FIGS, "m": "fi,1\nfig,2\n"}, "a 2\n"),
    "a whole first line after a byte-order mark is rewritten": (
        "hay -x fig -r x --in-place t; cat t", {"t": "\ufefffig\nfig\n"}, "\ufeffx\nx\n"),
    "a late NUL is not passed over in silence": (
        "hay fig -r x --in-place d", LATE_NUL, "", 2, "is binary"),
    "an index lists no binary file": (
        "hayfork-index build -o i d && hay --index i --files-without-match y",
        {"d/a": "x\n", "d/b": "x\0"}, "d/a\n"),
    "a reader that leaves": ("seq 300000 >t; hay 1 t | head -1", {}, "1\n"),
    "an ignore file that is a directory": ("hay -c --ignore-file . fig t", FIGS, "2\n", 0, "direc"),
    "default context is not in the way": ("hay -C2 --hex 6e t", FIGS, "6:6e\n"),
    "only empty files": ("hay --files --max-filesize 00", {**FIGS, "e": ""}, "e\n"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


@pytest.mark.parametrize("pattern, gets_hint", [
    *((pattern, True) for pattern in ["^a", "a$", "a|b", r"\d", r"a\(", "[a-z]", "(?i)a", "a.+",
                                      "a{2}", "[Ff]oo", "(ab)*", r"a\nb"]),
    *((pattern, False) for pattern in ["a.b", "f(x)", "a[0]", "a || b", "a|=1", "*p", "$x", "i++",
                                       "{}", "a\\e", "x = {0}", "a[i]", "|", "^", "$"])])
def test_what_looks_like_a_regular_expression(folder, pattern, gets_hint):
    assert bool(folder.run(["hay", "-e", pattern]).stderr) == gets_hint


@unsanitized
@pytest.mark.parametrize("flags, lines, last", [("-Uc", "a\\nb", b"10000000"),
                                                ("-Un", "a\\nb\\nx", b"29999999:b")])
def test_patterns_of_several_lines_need_little_memory(folder, flags, lines, last):
    count = 10_000_000 * len(lines.split("\\"))
    megabytes, printed = folder.peak_megabytes(
        f"yes $'{lines}' | head -{count} | MEASURED hay {flags} -j2 $'a\\nb' | tail -1")
    assert printed == last + b"\n" and megabytes < 32


def test_globs_and_types_apply_to_members(folder):
    folder.expect("mkdir d; tar cf d/a.tar s t", {"s/x.c": "fig", "s/y.py": "fig", "t/z.c": "fig"})
    folder.expect("hay --archives -t c -g '!t' fig d; hay --archives --files -g '*.py' d", {},
                  "d/a.tar{s/x.c}:fig\nd/a.tar{s/y.py}\n")


def test_every_flag_of_ripgreps_is_known(folder):
    listed = folder.run([ripgrep.program(), "--generate", "complete-fish"]).stdout.decode()
    names = set(re.findall(r"^complete -c rg .*?-l (\S+)", listed, re.M))
    unknown = {name for name in names if b"unrecognized" in folder.run(["hay", f"--{name}"]).stderr}
    assert len(names) > 140 and unknown == {"generate", "pcre2-version"}


def test_types_choose_no_file_that_ripgreps_would_not(folder):
    """And those of the commonest languages choose just the same."""
    def types_of(program):
        rows = folder.run([program, "--type-list"]).stdout.decode().splitlines()
        return {name: set(globs.split(", ")) for name, globs in (row.split(": ") for row in rows)}

    def files(program, name):
        return set(folder.run([program, "--files", "-t", name]).stdout.splitlines())

    ours, theirs = types_of("hay"), types_of(ripgrep.program())
    folder.write({re.sub(r"\[(.)[^]]*\]", r"\1", glob).replace("*", "x"): ""
                  for globs in [*ours.values(), *theirs.values()] for glob in globs})
    for name in ours.keys() & theirs.keys():
        chosen, expected = files("hay", name), files(ripgrep.program(), name)
        assert chosen and chosen <= expected, name
        assert chosen == expected or name not in "cpp go h java js py rust ts yaml".split(), name


@pytest.mark.threaded
@pytest.mark.parametrize("flags", ["-p -C1", "--json", "-c", "-U -n", "--vimgrep -r X", "-uuu -c"])
def test_large_files_on_several_threads(folder, flags):
    text = "".join(f"{number} fig\n" if number % 1000 < 2 else f"{number}\n"
                   for number in range(300_000))
    folder.write({"d/a": text, "d/b": text.encode("utf-16"),
                  "d/c": "fig " * 50_000 * ("-c" in flags)})
    pattern = "0 fig\n" if "-U" in flags else "fig"
    ours, theirs = ripgrep.run_both(folder, [*flags.split(), "-j4", pattern, "d"])
    assert ours == theirs and ours[0]


def test_json_from_an_editors_command_line(folder):
    """These are the flags that VS Code passes."""
    folder.write({"s/a.js": "let Fig\r\n", "node_modules/b.js": "fig\n", ".git/c": "fig\n"})
    words = ["--hidden", "--no-require-git", "--ignore-case", "-g", "!**/.git", "-g",
             "!**/{node_modules,bower_components}", "--max-filesize", "17179869184",
             "--no-ignore-parent", "--follow", "--crlf", "--fixed-strings", "--no-config",
             "--no-ignore-global", "--json", "--", "fig", "."]
    ours, theirs = ripgrep.run_both(folder, words)
    assert ours == theirs
    found = json.loads(folder.run(["hay", *words]).stdout.splitlines()[1])["data"]
    assert found["path"] == {"text": "./s/a.js"} and found["submatches"][0]["start"] == 4


# ---- On a terminal ----

def on_terminal(folder, words, typed=b""):
    """All that the terminal shows, with all three streams on it."""
    ours, theirs = os.openpty()
    os.write(ours, typed)
    process = folder.start(words, streams=theirs, TERM="xterm")
    os.close(theirs)
    shown = b""
    try:
        while piece := os.read(ours, 4096):
            shown += piece
    except OSError:
        pass  # That is how a terminal says that the program has gone.
    os.close(ours)
    process.wait()
    return shown


@pytest.mark.parametrize("flags", ["", "t", "-C1", "--vimgrep", "-c", "-N --no-heading",
                                   "--json -q"])
def test_a_terminal_shows_what_ripgrep_shows(folder, flags):
    folder.write({**FIGS, "d/u": "fig\n"})
    ours, theirs = (
        ripgrep.comparable(on_terminal(folder, [*command, "fig", *flags.split()]), [])
        for command in (["hay"], [ripgrep.program(), "--no-config", "--sort", "path"]))
    assert ours == theirs and ours


def test_hayfork_helps_on_a_terminal(folder):
    folder.write(FIGS)
    assert b"reading standard input" in on_terminal(folder, ["hayfork", "fig"], b"\4")
    assert b"patterns are literal" in on_terminal(folder, ["hayfork", "f.*g", "t"])
    assert on_terminal(folder, ["hayfork", "-s", "f.*g", "t"]) == b""


# ---- The recipes in docs/hay.md ----

def recipe(language):
    page = (ripgrep.ROOT / "docs/hay.md").read_text()
    return re.search(rf"```{language}\n(.*?)```", page, re.S)[1]


def test_the_recipe_for_vim(folder):
    folder.write({"d/a b": "oak\na Fig, fig\n", "vimrc": recipe("vim")})
    folder.run(["vim", "-Nes", "-u", "vimrc", "-i", "NONE", "-c", "silent grep fig d", "-c",
                "call writefile(map(getqflist(), {_, m -> join([bufname(m.bufnr), m.lnum, m.col])})"
                ", 'found')", "-c", "qa!"], None)
    assert (folder.path / "found").read_text() == "d/a b 2 3\nd/a b 2 8\n"


def test_the_recipes_for_fzf(folder):
    """The picker is driven through tmux, which is a real terminal."""
    folder.write({"p/a.txt": "oak\na fig\n", "p/b.txt": "elm\n", "recipe": recipe("sh")})
    folder.expect(". ./recipe; cd p; $FZF_DEFAULT_COMMAND | fzf --filter b.t", {}, "b.txt\n")
    tmux = f"tmux -S {folder.path}/socket -f /dev/null"
    folder.expect(f"""
        {tmux} new -d "bash -c '. ./recipe; cd p; pick > ../picked; touch ../ended'"
        await() {{ for _ in $(seq 600); do eval "$1" && return; sleep .05; done; exit 1; }}
        await '{tmux} capture-pane -p | grep -q " 3/3"'; {tmux} send f i g
        await '{tmux} capture-pane -p | grep -q " 1/1"'; {tmux} send Enter
        await 'test -e ended'; cat picked""", {}, "a.txt:2:3:a fig\n")
