"""Directory walks, and --gitignore against git itself."""

import random

import pytest

from harness import SEED, cases, unsanitized

CASES = {
    "tree, in name order": (
        "hayfork -r --include='*.c' x d", {"d/b.c": "x\n", "d/a/z.c": "x\n", "d/c.h": "x\n"},
        "d/a/z.c:x\nd/b.c:x\n"),
    "a loop is reported and passed": (
        "ln -s .. d/a/up; hayfork -R x d", {"d/a/z": "x\n"}, "d/a/z:x\n", 0,
        "d/a/up: warning: recursive directory loop"),
    "a broken link is reported and passed": (
        "ln -s gone d/a; hayfork -R x d", {"d/z": "x\n"}, "d/z:x\n", 2, "d/a: No such file"),
    "a FIFO in a tree is passed": ("mkfifo d/a; hayfork -r x d", {"d/z": "x\n"}, "d/z:x\n"),
    "a named FIFO is read in its turn": (
        "mkfifo f; echo x2 >f & hayfork -h x t f t", {"t": "x1\n"}, "x1\nx2\nx1\n"),
    "unreadable entries are reported and passed": (
        "chmod 0 d/a d/b; if [ $(id -u) = 0 ]; then as='setpriv --bounding-set=-all'; fi;"
        "$as hayfork -r x d 2>&1; echo $?; chmod 700 d/a",
        {"d/a/y": "x\n", "d/b": "x\n", "d/z": "x\n"},
        "hayfork: d/a: Permission denied\nhayfork: d/b: Permission denied\nd/z:x\n2\n"),
    "ignore rules": (
        "git init -q d; hayfork -rl --gitignore -e x -e core d",
        {"d/.gitignore": "*.o\n!keep.o\n", "d/a.o": "x\n", "d/keep.o": "x\n"}, "d/keep.o\n"),
    "the user's own ignore rules": (
        "git init -q d; HOME=$PWD hayfork -rl --gitignore x d",
        {".gitconfig": "[core]\n\texcludesFile = ~/rules\n", "rules": "a\n", "d/a": "x",
         "d/b": "x"},
        "d/b\n"),
    "a repository inside another has its own rules": (
        "git init -q .; git init -q d; hayfork -rl --gitignore x",
        {".gitignore": "a\n", "a": "x", "d/a": "x"}, "d/a\n"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


@unsanitized
def test_output_is_ordered_and_memory_bounded_behind_a_slow_reader(folder):
    sizes = [300_000 if number % 97 == 0 else number % 50 * 20 for number in range(1500)]
    folder.write({f"d/{n // 40:02}/{n:04}": "x\n" * size for n, size in enumerate(sizes)})
    megabytes, printed = folder.peak_megabytes("MEASURED hayfork -j2 -r x d | (sleep .3; uniq -c)")
    assert [line.split() for line in printed.decode().splitlines()] == [
        [str(size), f"d/{n // 40:02}/{n:04}:x"] for n, size in enumerate(sizes) if size]
    assert megabytes < 32


NAMES = ["a", "b", "ab", "a.o", "b.o", "#c", "!d", "e ", "[f]", "A"]
SEGMENTS = ["a", "b", "*", "**", "*.o", "a*", "?", "[ab]", "[!a]*", "\\#c", "#c", "\\!d", "e\\ ",
            "e ",
            "\\[f]", "[f", "a**b", "[[:upper:]]"]


def random_rules(rng):
    return "".join(
        rng.choice(["", "", "", "!"]) + rng.choice(["", "", "/"])
        + "/".join(rng.choices(SEGMENTS, k=rng.choice([1, 1, 2, 3]))) + rng.choice(["", "", "/"])
        + rng.choice(["\n", "\n", "\r\n"]) for _ in range(rng.randint(0, 4)))


def random_files(rng, prefix, depth):
    files = {prefix + ".gitignore": random_rules(rng)} if rng.random() < 0.6 else {}
    for name in rng.sample(NAMES, rng.randint(2, 6)):
        is_folder = depth < 3 and rng.random() < 0.4
        files |= random_files(rng, f"{prefix}{name}/",
                              depth + 1) if is_folder else {prefix + name: ""}
    return files


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.threaded
def test_gitignore_agrees_with_git(folder, seed):
    rng = random.Random(SEED * 1000 + seed)
    files = random_files(rng, "", 0)
    folder.run(["git", "init", "-q", "--object-format", rng.choice(["sha1", "sha256"])])
    folder.write({**files, ".git/info/exclude": random_rules(rng)})
    tracked = rng.sample(sorted(files), min(len(files), 4))
    folder.run(["git", "update-index", "--add", f"--index-version={rng.choice('234')}", *tracked])
    check = ["git", "check-ignore", "-z", "--stdin"]
    # Given "[f]", git takes it for a glob when it looks for tracked files, so those are added here.
    ignored = folder.run([*check, "--no-index"],
                         "\0".join(files).encode()).stdout.decode().split("\0")
    kept = set(files) - set(ignored) | set(tracked)

    tops = sorted({path.split("/")[0] for path in kept - set(tracked) if "/" in path})
    for start in [[]] + [[top] for top in tops[:1]]:
        listed = folder.run(["hayfork", "-rLZ", "--gitignore", "absent", *start]).stdout.decode()
        assert set(listed.split("\0")[:-1]) == {
            path for path in kept if not start or path.startswith(start[0] + "/")}
