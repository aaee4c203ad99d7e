"""Seeded random command lines must print what GNU grep prints, however the input is cut up."""

import random
import re
import shlex

import pytest

from harness import SEED

WORDS = ["a", "b", "ab", "aa", "aba", "fig", " ", " ", "-", "_", "\t", "é", "ż", "€", "A", "B", "É",
         "Ż", "7"]
SWITCHES = ["-n", "-b", "-c", "-o", "-v", "-l", "-L", "-q", "-s", "-H", "-h", "-a", "-T", "-Z",
            "--line-buffered", "--color=always", "--label=in", "--no-group-separator",
            "--group-separator=@@", "--count", "--only", "--byte", "--inv", "-nb", "-on",
            "-i", "-w", "-x", "-iw", "-y", "--word", "--no-ignore-case", "-I", "-U", "--col=yes",
            "--binary-files=text"]
RARE_SWITCHES = {"-l", "-L", "-q", "-c", "--count"}
COLORS = ["", "", "sl=1:cx=2:rv", "ms=4:mc=5:fn=:ne", "mt=:sl=7", "ln=1:bn=2:se=3:x=y:ms=9"]


def random_line(rng, most):
    return "".join(rng.choices(WORDS, k=rng.randint(0, most)))


def random_text(rng, terminator):
    lines = [random_line(rng, rng.choice([2, 5, 5, 40])) for _ in range(rng.randint(0, 25))]
    if rng.random() < 0.1:
        lines.insert(rng.randint(0, len(lines)), random_line(rng, 2000))
    if rng.random() < 0.1 and terminator == "\n":
        lines.insert(rng.randint(0, len(lines)), "\0".join(random_line(rng, 3) for _ in "abc"))
    text = terminator.join(lines) + rng.choice([terminator, terminator, ""])
    if rng.random() < 0.15 and terminator == "\n" and "\0" not in text:
        text = (text + "\n") * (40_000 // (len(text) + 1) + 1)  # long enough to be read by position
    return text.encode()


def random_patterns(folder, rng, flags):
    count = rng.choice([1, 1, 1, 0, 2, 3, 8, 60])
    patterns = [rng.choice(WORDS) * (rng.random() < 0.95) + random_line(rng, 2 + count // 8)
                for _ in range(count)]
    if flags & {"-w", "-iw", "--word"}:
        # grep 3.8 finds an empty word inside a character, and among several patterns forgets the
        # letter that its last match ended with.
        patterns = [pattern if pattern[:1].isalnum() or (pattern and count == 1) else "a" + pattern
                    for pattern in patterns]
        if count > 1 and flags & {"-i", "-iw", "-y"}:  # it also misses words then, beyond ASCII
            patterns = [pattern.encode("ascii", "replace").decode().replace("?", "b")
                        for pattern in patterns]
    if count == 0 or (rng.random() < 0.3 and "" not in patterns):
        folder.write({"p": "".join(pattern + "\n" for pattern in patterns)})
        return ["-f", "p"]
    if rng.random() < 0.3:
        return ["-e", "\n".join(patterns)]
    return [word for pattern in patterns for word in ("-e", pattern)]


def random_flags(rng):
    flags = [flag for flag in rng.sample(SWITCHES, rng.randint(0, 5))
             if flag not in RARE_SWITCHES or rng.random() < 0.5]
    if rng.random() < 0.25:
        inverted = "-v" in flags or "--inv" in flags  # there grep 3.8 takes -1 for 0, not for all
        flags.append(f"-m{rng.choice([0, 1, 1, 2, 3, 7, 500] + [-1] * (not inverted))}")
    if rng.random() < 0.35:
        flags += [rng.choice(["-A", "-B", "-C", "-", "--context="]) + str(rng.choice([0, 1, 2, 9]))
                  for _ in range(rng.randint(1, 2))]
    return flags


def check_one(folder, rng):
    terminator = "\0" if rng.random() < 0.1 else "\n"
    folder.write({name: random_text(rng, terminator) for name in "tuv"})
    names = rng.choices([*"tuvtuv-.", "gone"], k=rng.choice([0, 1, 1, 3]))
    words = [[flag] for flag in random_flags(rng)] + [[name] for name in names]
    words += [random_patterns(folder, rng, {word for word, in words})]
    words += [["-z"]] * (terminator == "\0")
    rng.shuffle(words)
    words = [word for group in words for word in group]
    if words.count("-") <= 1:
        compare(folder, rng, words, random_text(rng, terminator))


HINTS = re.compile(rb"hayfork: -r searches the files in a directory\n|"
                   rb"hayfork: p.*(has no patterns|--trim-patterns|--table).*\n")


def compare(folder, rng, words, stdin, ordered=True):
    stdin = stdin[:30_000].decode(errors="ignore").encode()
    # grep turns an empty list into -v '', and so applies "rv" the wrong way round.
    colors = "" if "-f" in words and not (folder.path / "p").read_bytes() else rng.choice(COLORS)
    tuning = {"HAYFORK_BLOCK_SIZE": rng.choice(["", "5", "16", "100", "3000"])}
    threads = f"-j{rng.choice([1, 2, 5])}"

    expected = folder.run(["grep", "-F", *words], stdin, GREP_COLORS=colors)
    got = folder.run(["hayfork", threads, *words], stdin, GREP_COLORS=colors, **tuning)
    results = [(run.stdout, HINTS.sub(b"", run.stderr).replace(b"hayfork:", b"grep:"))
               for run in (got, expected)]
    if not ordered:  # grep takes a folder's entries as they come
        results = [[sorted(text.splitlines()) for text in result] for result in results]
    assert (results[0], got.returncode) == (results[1], expected.returncode), (
        f"GREP_COLORS={colors} {tuning} hayfork {threads} {shlex.join(words)}")


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.threaded
def test_random_command_lines(folder, seed):
    rng = random.Random(SEED * 1000 + seed)
    for _ in range(150):
        check_one(folder, rng)


NAMES = ["a.c", "b.c", "a.h", "é.c", ".hid", "sub", "src", "x y", "[z]"]
GLOBS = ["*.c", "?.c", "a*", "sub", "s*/", "[ab].*", "*", "sub/a.c", "d", "\\[z]", ".*"]


def random_tree(rng, path, depth):
    path.mkdir()
    for name in rng.sample(NAMES, rng.randint(0, 6)):
        kind = rng.random()
        if kind < 0.3 and depth < 3:
            random_tree(rng, path / name, depth + 1)
        elif kind < 0.45:
            (path / name).symlink_to(rng.choice(NAMES + ["."] + [".."] * (depth > 0)))
        else:
            (path / name).write_bytes(random_text(rng, "\n")[:300].decode(errors="ignore").encode())


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.threaded
def test_random_trees(folder, seed):
    rng = random.Random(SEED * 1000 + seed)
    random_tree(rng, folder.path / "d", 0)
    folder.write({"globs": "*.h \n\nb*\n"})
    paths = [str(path.relative_to(folder.path)) for path in sorted(folder.path.glob("d/*"))]
    for _ in range(40):
        words = [rng.choice(["-r", "-r", "-R", "-dskip", "-drec", "-Dskip"]), "-e",
                 rng.choice(WORDS)]
        words += rng.sample(["-c", "-l", "-L", "-n", "-h", "-s", "-v", "-I",
                             "--exclude-from=globs"], rng.randint(0, 2))
        words += [rng.choice(["--include=", "--exclude=", "--exclude-dir="]) + rng.choice(GLOBS)
                  for _ in range(rng.randint(0, 3))]
        words += rng.choices(["d", "d/", "./d//", "."] + paths, k=rng.randint(0, 2))
        compare(folder, rng, words, b"", ordered=False)
