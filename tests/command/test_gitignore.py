"""--gitignore, against git itself."""

import random
import shutil

import pytest

from harness import SEED, cases

LIST = "hayfork -rl --gitignore x"
INIT = "git init -q r; cd r; "

CASES = {
    "ignore rules": (
        "git init -q d; hayfork -rl --gitignore -e x -e core d",
        {"d/.gitignore": "*.o\n!keep.o\n", "d/a.o": "x\n", "d/keep.o": "x\n"}, "d/keep.o\n"),
    "outside a repository": (
        f"{LIST} d", {"d/.gitignore": "a\n", ".config/git/ignore": "b\n", "d/a": "x", "d/b": "x",
                      "d/c": "x"}, "d/c\n"),
    "a repository inside another has its own rules": (
        f"git init -q .; git init -q d; {LIST}", {".gitignore": "a\n", "a": "x", "d/a": "x"},
        "d/a\n"),
    "a .git that is no repository": (
        f"{INIT} mkdir d/.git; {LIST}; cd d; {LIST}",
        {"r/.gitignore": "a\n", "r/d/a": "x", "r/d/b": "x", "r/e/.git": "x", "r/e/a": "x"},
        "d/b\nb\n"),
    "a split index": (
        f"{INIT} git add -f a.o; git update-index --split-index; {LIST}",
        {"r/.gitignore": "*.o\n", "r/a.o": "x\n"}, "a.o\n"),
    "included configuration": (
        INIT + LIST, {".gitconfig": "[include]\npath=~/more\n", "rules": "*.sql\n", "r/a": "x\n",
                      "more": "[core]\nexcludesFile=~/rules\n", "r/a.sql": "x\n"}, "a\n"),
    "a linked ignore file is not followed": (
        f"{INIT} ln -s rules .gitignore; {LIST}", {"r/rules": "*.log\n", "r/a.log": "x\n"},
        "a.log\n"),
    "a second work tree": (
        f"{INIT} git add -f a.o; git -c user.name=a -c user.email=a@b commit -qm a;"
        f"echo '*.o' >.git/info/exclude; git worktree add -q ../w; cd ../w; echo x >b.o; {LIST}",
        {"r/a.o": "x\n"}, "a.o\n"),
    "GIT_DIR": (
        f"{INIT} git add -f d/a.o; echo '*.o' >.git/info/exclude; mv .git ../g; cd e;"
        f"GIT_DIR=../../g GIT_WORK_TREE=.. {LIST} ../d ../../other",
        {"r/d/a.o": "x", "r/d/b.o": "x", "r/e/f": "", "other/c.o": "x"},
        "../d/a.o\n../../other/c.o\n"),
    "GIT_INDEX_FILE is about one repository": (
        f"git init -q o; git -C o add -f a.o; {INIT} GIT_INDEX_FILE=$PWD/.git/index {LIST} . ../o",
        {"o/.gitignore": "*.o\n", "o/a.o": "x"}, "../o/a.o\n"),
    "folders of several repositories, named in turn": (
        f"git init -q r/c; {INIT} git add -f b/a.o; {LIST} a b c a ../o ../p b",
        {"r/.gitignore": "*.o\n",
         **{f"{name}/a.o": "x" for name in ("r/a", "r/b", "r/c", "o", "p")}},
        "b/a.o\nc/a.o\n../o/a.o\n../p/a.o\nb/a.o\n"),
    "a configuration that git refuses": (
        f"{INIT} echo '[' >>.git/config; {LIST}", {"r/.gitignore": "a\n", "r/a": "x", "r/b": "x"},
        "b\n", 0, "warning: git's settings and tracked files are not known"),

    "a search runs no monitor that a repository names": (
        f"{INIT} git add -f a; git config core.fsmonitor 'touch ../ran'; {LIST}; test ! -e ../ran",
        {"r/a": "x\n", "r/.gitignore": "a\n"}, "a\n"),
    "nor a git that it holds": (
        f"{INIT} chmod +x git; PATH=.::$PATH {LIST}; test ! -e ../ran",
        {"r/a": "x\n", "r/git": "#!/bin/sh\ntouch ../ran\n"}, "a\n"),
    "nor a command to fetch what a partial clone lacks": (
        f"{INIT} git add .; git -c user.name=a -c user.email=a@b commit -qm a;"
        "git sparse-checkout set --sparse-index none; tree=$(git rev-parse HEAD:d);"
        "rm -f .git/objects/${tree:0:2}/${tree:2}; git config remote.o.promisor true;"
        "git config remote.o.url ../none; git config remote.o.uploadpack 'touch ../ran;:';"
        f"{LIST} -s; test ! -e ../ran",
        {"r/a": "x\n", "r/d/b": "", "r/.gitignore": "*.o\n", "r/c.o": "x"}, "a\n"),
}


def at_home(folder):
    return f"export HOME={folder.path} GIT_CONFIG_NOSYSTEM=1; unset XDG_CONFIG_HOME; "


@cases(CASES)
def test_case(folder, case):
    folder.expect(at_home(folder) + case[0], *case[1:])


NAMES = ["a", "b", "ab", "a.o", "B.o", "#c", "!d", "e ", "[f]", "A2", "]", "-", "é", "a\\", "^"]
ITEMS = ["a", "b", "A", "B", "*", "*", "*", "**", "?", ".o", "2", "[ab]", "[!a]", "[^b]", "[A-Z]",
         "[a-c]", "[aA]", "[A]",
         "[]]", "[]-a]", "[a-]", "[\\]]", "[[:upper:]]", "[[:alpha:]-]", "[é]",
         "[[:punct:]]", "[[:bogus:]]", "[[:a]", "[[.a.]]", "[a/]", "\\#c", "#c", "\\!d", "e\\ ",
         " ", "\\[f]", "[f", "\\A", "\\a", "\\", "\\\\", "\\/", "é"]


def random_rules(rng):
    def name():
        return "".join(rng.choices(ITEMS, k=rng.choice([1, 1, 2, 2, 3])))
    return "".join(
        rng.choice(["", "", "", "!"]) + rng.choice(["", "", "", "/", "**/"])
        + "/".join(name() for _ in range(rng.choice([1, 1, 1, 2, 3])))
        + rng.choice(["", "", "", "/", "/**"]) + rng.choice(["\n", "\n", "\r\n"])
        for _ in range(rng.choice([0, 1, 3, 5, 14])))


def random_files(rng, prefix, depth):
    files = {prefix + ".gitignore": random_rules(rng)} if rng.random() < 0.5 else {}
    for name in rng.sample(NAMES, rng.randint(3, 8)):
        is_folder = depth < 3 and rng.random() < 0.3
        files |= (random_files(rng, f"{prefix}{name}/", depth + 1) if is_folder
                  else {prefix + name: ""})
    return files


def configure(rng, folder, environment):
    """Writes some settings, in one of git's ways and in one of its places."""
    settings = rng.choice(["[core]\n\t", "[Core] ", "[core \"x\"]\n"]) + rng.choice([
        "excludesFile = ~/rules", 'excludesfile = "~/ru"les ; remark', "excludesFile = ../rules",
        "excludesFile =", "ignoreCase", "ignorecase = yes", "ignoreCase = 1", "ignoreCase = off"])
    folder.write({"more": settings + "\n"})
    text = rng.choice([settings, "[include]\npath = ~/more",
                       '[includeIf "gitdir:**/r/"]\npath = ~/more',
                       '[includeIf "gitdir:/elsewhere/"]\npath = ~/more'])
    place = rng.choice([".gitconfig", "global", "r/.git/config", "r/.git/config.worktree"])
    if place == "global":
        environment["GIT_CONFIG_GLOBAL"] = str(folder.path / place)
    with open(folder.path / place, "a") as file:
        file.write(text + "\n")


@pytest.mark.parametrize("seed", range(80))
@pytest.mark.threaded
def test_random_repositories_agree_with_git(folder, seed):
    rng = random.Random(SEED * 1000 + seed)
    environment = {"HOME": str(folder.path), "XDG_CONFIG_HOME": "", "GIT_CONFIG_NOSYSTEM": "1",
                   "GIT_LITERAL_PATHSPECS": "1"}

    def run(*words, start=""):
        result = folder.run(["env", "-C", "r/" + start, *words], **environment)
        assert result.stderr == b""
        return sorted(result.stdout.split(b"\0"))

    files = random_files(rng, "", 0)
    folder.write({"r/" + path: text for path, text in files.items()})
    run("git", "init", "-q", "--object-format", rng.choice(["sha1", "sha256"]))
    folder.write({name: random_rules(rng)
                  for name in ("r/.git/info/exclude", "rules", ".config/git/ignore")})
    run("git", "update-index", "--add", f"--index-version={rng.choice('234')}",
        rng.choice(["--split-index", "--no-split-index"]), "--", *rng.sample(sorted(files), 3))
    run("git", "config", "extensions.worktreeConfig", "true")
    for _ in range(rng.randint(0, 3)):
        configure(rng, folder, environment)
    moves = rng.random() < 0.2
    if moves:
        shutil.move(folder.path / "r/.git", folder.path / "moved")
        environment["GIT_DIR"] = "../moved"

    ours = ["hayfork", "-rLZ", "--gitignore", "absent"]
    theirs = ["git", "ls-files", "-zco", "--exclude-standard"]
    assert run(*ours) == run(*theirs)
    for path in run("git", "ls-files", "-zo", "--exclude-standard")[-1:] * (not moves):
        start = path.decode().rpartition("/")[0]
        assert run(*ours, start=start) == run(*theirs, start=start)


def test_the_last_of_repeated_rules_decides(folder):
    rules = "a\n!a\n!b\nb\nc\nc/\nd\n/d\n" * 3
    files = {".gitignore": rules, **{f"s/{name}": "hit\n" for name in "abcde"}}
    folder.expect("git init -q; git ls-files -o --exclude-standard s;"
                  "hayfork -rl --gitignore hit s", files, "s/a\ns/e\n" * 2)


def test_the_last_of_repeated_globs_decides(folder):
    globs = "--exclude=a --include=a --include=b --exclude=b " * 3
    folder.expect(f"grep -rl {globs} hit s; hayfork -rl {globs} hit s",
                  {"s/a": "hit\n", "s/b": "hit\n"}, "s/a\n" * 2)
