"""A trigram index in a tree that is worked in: searching parts of it, leaving files out of it, and
the index that hay finds."""

import os
import random
import re

import pytest

from harness import SEED, cases
from test_index import FLAGS, FLIP, WORDS, random_file

TREE = {"d/a": "one banana two\n", "d/b": "a bandana\n", "d/e/c": "an ananas\n", "d/e/n": "no\n"}
BUILD = "hayfork-index build -o i d && "
FOUND = "cd d; hayfork-index build -o .hayfork-index . && "
# An index that is used and trusted cannot know of this.
CHANGE = "echo plum >>e/n && "
GIT = "git init -q d; echo e >d/.gitignore; "

CASES = {
    "part of an indexed tree": (BUILD + "cd d && hayfork --index ../i -l ana b", TREE, "b\n"),
    "by any path": (
        BUILD + "ln -s d/e l; cd d; " + CHANGE + "for path in e ./e/ e/../e ../l ../d e/n ..; do "
        "hayfork --index ../i --trust-index -I -e plum -e ananas $path; done", TREE,
        "e/c:an ananas\n./e/c:an ananas\ne/../e/c:an ananas\n../l/c:an ananas\n"
        "../d/e/c:an ananas\n../d/e/c:an ananas\n"),
    "what is outside the index is scanned": (
        "hayfork-index build -o i d/e && hayfork --index i --trust-index -l ana d - gone <d/a",
        TREE, "d/a\nd/b\nd/e/c\n(standard input)\n", 2, "gone: No such"),
    "a tree that was moved with its index": (
        BUILD + "mkdir m; mv d i m; cd m/d; " + CHANGE
        + "hayfork --index ../i --trust-index -e plum -e ananas e; hayfork --index ../i plum .",
        TREE, "e/c:an ananas\n./e/n:plum\n"),
    "the working directory is not taken for a tree that has moved": (
        FOUND + "cd ..; mv d m; mkdir o; echo ana >o/x; for place in o ../m/e; do cd $place;"
        "hayfork --index $OLDPWD/${up-}m/.hayfork-index -l bandana; up=../; done;"
        "hayfork-index update ../.hay*; hayfork-index info ../.hay* | grep ^files",
        TREE, "./b\n./b\nfiles: 4\n"),
    "nor if the index has moved alone": (
        FOUND + "mv .hayfork-index ../i; cd e; hayfork --index ../../i -l bandana", TREE, "./b\n"),
    "directories can still be skipped": (BUILD + "hayfork --index i -d skip ana d", TREE, "", 1),
    "a file that is gone from a trusted index": (
        BUILD + "rm d/b; hayfork --index i --trust-index bandana", TREE, "", 1),
    "an index remembers what it leaves out": (
        "hayfork-index build --exclude-dir out -o i d && mkdir d/out && echo ana >d/out/x &&"
        "hayfork --index i -l ana; hayfork-index update i; hayfork-index info i | grep -e ^files"
        " -e ^exclude", TREE, "d/a\nd/b\nd/e/c\nfiles: 4\nexclude-dir: out\n"),
    "but a path has it scanned": (
        "hayfork-index build --include '[ac]' --exclude c -o i d && hayfork --index i -l ana;"
        "hayfork --index i --trust-index -l ana d", TREE, "d/a\nd/a\nd/b\nd/e/c\n"),
    "git's rules are followed as they change": (
        GIT + "hayfork-index build --gitignore -o i d && hayfork --index i -l ananas;"
        "echo a >d/.gitignore; hayfork --index i -l ana", TREE, "d/b\nd/e/c\n"),

    "hay finds an index above": (
        FOUND + CHANGE + "cd e; hay --trust-index plum .; hay --trust-index plum $PWD/..;"
        "hay plum .; hay --no-index --trust-index plum", TREE, "./n:plum\n", 2, "goes with"),
    "each directory has its own": (
        FOUND + CHANGE + "cd ..; mkdir o; echo plum >o/p; hay --trust-index plum d o d/e", TREE,
        "o/p:plum\n"),
    "what git ignores is there when it is asked for": (
        GIT + "cd d; hayfork-index build --gitignore -o .hayfork-index . && hay -l ananas .;"
        "hay -lu ananas .", TREE, "./e/c\n"),
    "a damaged one is done without": (
        FOUND + "ln .hayfork-index i; " + FLIP % 100 + "hay -l bandana .", TREE, "./b\n", 0,
        ".hayfork-index: warning: damaged"),
    "so is one of another kind": (
        "cd d; hayfork-index build --kind fm -o .hayfork-index . && hay -l bandana .", TREE,
        "./b\n", 0, "not a trigram index; searched without this index"),
    "and a pipe of that name": ("mkfifo .hayfork-index; hay -l bandana d", TREE, "d/b\n"),
    "ruling out every file is not searching none": (FOUND + "hay plum </dev/null", TREE, "", 1),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_a_strangers_index_is_not_used(folder):
    folder.expect(FOUND + CHANGE + "chown 12345 .hayfork-index; hay --trust-index plum .", TREE,
                  "./e/n:plum\n")


def test_damage_on_any_page_of_a_found_index_changes_no_result(folder):
    folder.write({f"d/{n % 7}/{n}": f"number {n}.\n" for n in range(300)})
    folder.expect(FOUND + "true")
    sound = (folder.path / "d/.hayfork-index").read_bytes()
    warnings = 0
    for at in range(1000, len(sound), 4096):
        folder.write({"d/.hayfork-index": sound[:at] + bytes([sound[at] ^ 1]) + sound[at + 1:]})
        result = folder.run(["hay", "-l", "-e", "r 17.", "-e", "r 293."], None, "d")
        assert (result.stdout, result.returncode) == (b"3/17\n6/293\n", 0)
        warnings += b"damaged" in result.stderr
    assert warnings > 3


HAY_FLAGS = ["-i", "-w", "-n", "-b", "-o", "-c", "-l", "--files-without-match", "-v", "-m2", "-C1",
             "-a", "--binary", "-z", "-u", "-uu", "-L", "--json", "--stats", "--include-zero",
             "-g*1", "-d2", "--sortr=path", "--column", "-rX", "--crlf", "-Enone", "-q"]
RECIPES = [[], ["--gitignore"], ["--exclude-dir=t"], ["--include=f[0-4]"], ["--exclude=f1"]]


def without_times(result):
    output = re.sub(rb'"elapsed\w*":{.*?}|[0-9.]+ seconds', b"", result.stdout)
    return output, result.stderr, result.returncode


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.threaded
def test_any_paths_give_what_they_do_without_the_index(folder, seed):
    rng = random.Random(SEED * 1000 + seed)

    def scatter(count):
        folder.write({f"d/{rng.choice(['', 's0/', 's0/t/', 's0.x/', '.h/'])}f{rng.randrange(9)}":
                      rng.choice([b"", b"", b"\xef\xbb\xbf"]) + random_file(rng)
                      for _ in range(count)})
        folder.write({"d/.gitignore": rng.choice(["f2", "t/", "s0*"]), "d/s0/t/f0": "oak"})

    scatter(20)
    folder.write({"named": random_file(rng)})
    os.symlink("d/s0", folder.path / "link")
    roots = rng.choice([["."], ["named", "d"], ["d/s0/", "d/s0/t/f0"], [str(folder.path / "d")]])
    folder.expect(f"git init -q d && HAYFORK_BLOCK_SIZE={rng.choice([1, 40, 500])} hayfork-index "
                  f"build -o .hayfork-index {' '.join(RECIPES[seed % len(RECIPES)] + roots)}")
    for is_stale in (False, True):
        if is_stale:
            scatter(4)
        for _ in range(12):
            inside, *paths = rng.choice([[".", "named", "d"], ["d", "."], ["d/s0", "..", "t/f0"],
                                         ["link", "t/"], [".", "link", "d//s0.x"]])
            words = [*(f"-e{word}" for word in rng.sample(WORDS, rng.choice([1, 1, 3]))), *paths]
            trust = ["--trust-index"] * (not is_stale and rng.random() < 0.5)
            flags, index = rng.sample(FLAGS, rng.randint(0, 3)), folder.path / ".hayfork-index"
            hay = ["hay", *rng.sample(HAY_FLAGS, rng.randint(0, 3)), *words]
            for scan, indexed in (
                    (["hayfork", "-r", *flags, *words],
                     ["hayfork", "--index", index, *trust, *flags, *words]),
                    ([*hay, "--no-index"], hay + trust)):
                assert (without_times(folder.run(indexed, None, inside))
                        == without_times(folder.run(scan, None, inside))), (inside, indexed)
