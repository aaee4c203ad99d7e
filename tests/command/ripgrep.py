"""ripgrep 15 as an oracle for hay: running both, and random trees and command lines."""

import fcntl
import functools
import os
import re
import sys

from harness import ROOT

sys.path.append(str(ROOT / "bench"))
import peers  # noqa: E402


@functools.cache
def program():
    with open(__file__) as lock:  # Several processes of tests must not fetch it at once.
        fcntl.flock(lock, fcntl.LOCK_EX)
        return peers.newest_ripgrep()


def comparable(output, words):
    """Without times, and without the bytes searched where a search stops early."""
    output = re.sub(rb'"(secs|nanos)":\d+|\d+\.\d{6}(s| seconds)', b"", output)
    if {"-m", "binary"} & set(words):
        output = re.sub(rb'"bytes_searched":\d+|\d+ bytes searched', b"", output)
    return output


def run_both(folder, words, stdin=None, inside=".", has_binary=False, **environment):
    """Returns what each printed, with its status. Without `stdin`, that is /dev/null."""
    home = str(folder.path / "home")
    results = []
    for command in (["hay"], [program(), "--no-config", "-F", "--sort", "path"]):
        result = folder.run(command + words, stdin, inside=inside, HOME=home, XDG_CONFIG_HOME="",
                            **environment)
        results.append((comparable(result.stdout, words + ["binary"] * has_binary),
                        result.returncode))
    return results


# ---- Texts, and the flags that say what to find and how to print it ----

PIECES = ["a", "b", "ab", "abc", "A", "Ab", " ", " ", "  ", "\t", "-", "_", "é", "É", "c",
          "e\u0301"]


def random_text(random, lines):
    line_end = random.choice(["\n"] * 4 + ["\r\n"])
    text = "".join("".join(random.choices(PIECES, k=random.choice([0, 1, 2, 3, 5, 9]))) + line_end
                   for _ in range(random.randrange(lines)))
    return text.rstrip("\r\n") if random.random() < .2 else text


def random_patterns(random, spans_lines):
    patterns = ["".join(random.choices(PIECES, k=random.choice([1, 1, 1, 2, 2, 3])))
                for _ in range(random.choice([1, 1, 1, 2, 3]))]
    if spans_lines:
        patterns[0] = "\n".join(random.choices(["", "", "", "a", "b", " ", "ab"],
                                               k=random.choice([2, 2, 3])))
    return patterns


MATCHING = ["-i", "-s", "-S", "-w", "-x", "-v", "-m 1", "-m 2", "-m 0", "--crlf", "--no-unicode"]
MODES = ["-c", "--count-matches", "-l", "--files-without-match", "-q", "--json", "--stats",
         "--include-zero", "--no-json"]
LOOKS = ["-n", "-N", "-b", "-o", "-H", "-I", "-0", "-A 1", "-B 1", "-C 2", "-A=0", "-B 3",
         "--column", "--no-column", "--vimgrep", "--heading", "--no-heading", "-p",
         "--color always", "--color=never", "-M 4", "-M 9", "--max-columns-preview",
         "-M 5 --max-columns-preview", "--trim", "-r X", "-r <$0$$>", "--replace=", "--passthru",
         "--context-separator=\\t*", "--no-context-separator", "--field-match-separator=::",
         "--field-context-separator=", "--path-separator=\\x5C", "--no-byte-offset"]
COLORS = ["--colors=match:none", "--colors=path:style:bold", "--colors=line:bg:0x10,2,3",
          "--colors=highlight:bg:blue", "--colors=match:style:intense", "--colors=column:fg:208",
          "--colors=match:style:nobold", "--colors=path:none", "--colors=line:style:underline",
          "--hyperlink-format=default", "--hyperlink-format=vscode",
          "--hyperlink-format=x:{{{path}}}#{line}"]


def choose_flags(random, flags, most):
    return [word for flag in random.sample(flags, random.randint(0, most)) for word in flag.split()]


def random_output_flags(random):
    flags = choose_flags(random, MATCHING, 2) + choose_flags(random, LOOKS, 5)
    if random.random() < .4:
        flags += choose_flags(random, MODES, 2)
    if random.random() < .25:
        flags += ["--color=always", *choose_flags(random, COLORS, 3)]
    return flags


# ---- Trees, and the flags that choose files ----

FOLDERS = ["a", "b", "src", ".h", "A"]
FILES = ["x.c", "y.h", "z.py", ".w.py", "n.txt", "X.C", "a.c", "b", "a+", "k.rs", ".e", "s p.md"]
GLOBS = ["*.c", "*.py", "x.*", "a", "a/", "/a", "b/", "src/*", "src/**", "**/a", "a/**/x.c", "*",
         "*/", "a/*.h", "*.{c,h}", "{a,src}/z.py", "?.c", "[xy].*", "[!x].c", ".*", ".h", "/x.c",
         "**/b/**", "a*", "**", "X.C", "*.{py,{txt,rs}}", "s p.md", "a/b", "n.txt ", "a**/x.c",
         "*.h\t", "{x,y}.{c,h}"]
CHOOSING = ["--hidden", "-.", "--no-hidden", "-u", "-uu", "--no-ignore", "--ignore", "-L",
            "--no-ignore-dot", "--no-ignore-vcs", "--no-ignore-exclude", "--no-ignore-global",
            "--no-ignore-parent", "--no-require-git", "--ignore-vcs", "--ignore-parent",
            "--no-ignore-files", "--ignore-file-case-insensitive", "--glob-case-insensitive",
            "-d 0", "-d 1", "-d 2", "--max-filesize 12", "--one-file-system", "--sortr path",
            "-t c", "-t py", "-T c", "-T py", "-trust", "--type-add n:*.{txt,md} -t n",
            "--type-add n:include:c,py -T n", "--type-clear c --type-add c:b -tc"]


def random_rules(random):
    return "".join(random.choice(["", "", "!"]) + random.choice(GLOBS) + "\n"
                   for _ in range(random.randint(1, 4)))


def write_random_tree(folder, random):
    """Returns its folders, of which "top" is the first."""
    folders = ["top"]
    for _ in range(random.randint(2, 7)):
        folders.append(f"{random.choice(folders)}/{random.choice(FOLDERS)}")
    files = {"home/.config/git/ignore": random_rules(random), "rules": random_rules(random)}
    for name in folders:
        (folder.path / name).mkdir(parents=True, exist_ok=True)
        for file in random.sample(FILES, random.randint(0, 5)):
            files[f"{name}/{file}"] = "ab\n" * random.randrange(7)
        for file, chance in [(".gitignore", .4), (".ignore", .15), (".rgignore", .1),
                             (".git/info/exclude", .6 if name == "top" else .1)]:
            if random.random() < chance:
                files[f"{name}/{file}"] = random_rules(random)
    folder.write({name: text for name, text in files.items() if name not in folders})
    for number in range(random.choice([0, 0, 1, 2])):
        os.symlink(random.choice(["x.c", "a", "../b", "."]),
                   folder.path / random.choice(folders) / f"link{number}.c")
    return folders


def random_choosing_flags(random, rules_path):
    flags = choose_flags(random, CHOOSING, 3)
    for _ in range(random.choice([0, 0, 1, 2])):
        flags += [random.choice(["-g", "-g", "--iglob"]),
                  random.choice(["", "!"]) + random.choice(GLOBS)]
    return flags + ["--ignore-file", rules_path] * (random.random() < .15)
