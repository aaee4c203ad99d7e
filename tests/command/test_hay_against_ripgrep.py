"""Seeded random command lines must give ripgrep 15's output and status. Each test leaves out only
what docs/hay.md lists as a difference. HAYFORK_TEST_SEED gives other command lines."""

import gzip
import os
from random import Random

import pytest

import ripgrep
from harness import SEED

seeds = pytest.mark.parametrize("seed", range(12))


def expect_same(folder, words, **how):
    ours, theirs = ripgrep.run_both(folder, words, **how)
    assert ours == theirs, (words, how)


def pattern_flags(patterns):
    return [word for pattern in patterns for word in ("-e", pattern)]


def random_place(random, files):
    """The paths, and standard input."""
    return random.choice([([], None), (["d"], None), (["t"], None), (["t", "./d/"], None),
                          ([], files["t"]), (["-", "t"], files["d/u"])])


def write_texts(folder, random, encode=str.encode):
    files = {name: encode(ripgrep.random_text(random, 14)) for name in ("t", "d/u", "d/e/v w")}
    folder.write(files)
    return files


def is_known_difference(flags, patterns, paths, has_binary):
    given = {flag.split("=")[0] for flag in flags}
    has_context = given & {"-A", "-B", "-C", "--passthru"}
    is_summary = given & {"-c", "--count-matches", "-l", "--files-without-match", "-q"}
    shows_matches = given & {"-r", "--replace", "--color", "-p", "-o", "--vimgrep", "--json",
                             "--stats", "-c", "--count-matches"}
    return any([
        {"--path-separator", "--hyperlink-format"} <= given,
        "-m" in given and has_context and (is_summary or "-v" in given),
        {"-m", "-U"} <= given and (has_context or shows_matches or "-v" in given),
        {"-U", "--vimgrep"} <= given and given & {"--replace", "--colors"},
        {"-U", "-o", "--replace"} <= given and given & {"--heading", "-p"},
        {"-U", "-o"} <= given and any(not pattern.strip() for pattern in patterns),
        {"--max-columns-preview", "--trim"} <= given,
        "" in patterns and given & {"-i", "-S", "-w", "--crlf"},
        has_binary and "-a" not in given and (has_context or "--stats" in given or len(paths) > 1)])


def compare_output(folder, random, patterns, flags, files, **how):
    paths, stdin = random_place(random, files)
    if not is_known_difference(flags, patterns, paths, how.get("has_binary")):
        expect_same(folder, flags + pattern_flags(patterns) + paths, stdin=stdin,
                    HAYFORK_BLOCK_SIZE=random.choice(["", "", "1", "7", "40"]), **how)


@seeds
def test_output(folder, seed):
    random = Random(SEED + seed)
    for _ in range(100):
        compare_output(folder, random, ripgrep.random_patterns(random, False),
                       ripgrep.random_output_flags(random), write_texts(folder, random))


@seeds
def test_patterns_of_several_lines(folder, seed):
    random = Random(SEED + seed)
    for _ in range(40):
        compare_output(folder, random, ripgrep.random_patterns(random, random.random() < .9),
                       ["-U", *ripgrep.random_output_flags(random)], write_texts(folder, random))


@pytest.mark.threaded
@seeds
def test_patterns_of_several_lines_in_files_that_threads_share(folder, seed):
    random = Random(SEED + seed)
    for _ in range(6):
        parts = [ripgrep.random_text(random, 40) * random.choice([1, 1, 30]) for _ in range(150)]
        folder.write({"t": "".join(parts)})
        patterns = ripgrep.random_patterns(random, True)
        flags = random.choice(["-n", "-c", "-nv", "-vc", "-nb -C2", "--json", "-r X --passthru"])
        expect_same(folder, ["-U", "-j3", *flags.split(), *pattern_flags(patterns), "t"],
                    HAYFORK_BLOCK_SIZE=random.choice(["200", "1000", "9000"]))


@seeds
def test_empty_patterns(folder, seed):
    random = Random(SEED + seed)
    for _ in range(15):
        patterns = ["", *ripgrep.random_patterns(random, False)[1:]]
        random.shuffle(patterns)
        compare_output(folder, random, patterns, ripgrep.random_output_flags(random),
                       write_texts(folder, random))


@seeds
def test_binary_files(folder, seed):
    random = Random(SEED + seed)
    for _ in range(30):
        files = write_texts(folder, random, lambda text: ("xyz" + text.replace("_", "\0")).encode())
        flags = ripgrep.choose_flags(random, ["-a", "--binary", "-uuu", "--no-text"], 1)
        patterns = ripgrep.random_patterns(random, False)
        compare_output(folder, random, patterns, flags + ripgrep.random_output_flags(random), files,
                       has_binary=True)


@seeds
def test_encodings_and_compression(folder, seed):
    random = Random(SEED + seed)
    ways = [([], "utf-8-sig"), ([], "utf-16"), (["-E", "utf-16be"], "utf-16-be"),
            (["-E", "latin1"], "cp1252"), (["-E", "none"], "utf-8-sig"), (["-Eauto"], "utf-16")]
    for _ in range(20):
        flags, encoding = random.choice(ways)
        files = write_texts(folder, random, lambda text: text.encode(encoding, "ignore"))
        if random.random() < .2:
            flags = [*flags, "-z"]
            folder.write({"d/z.gz": gzip.compress(files["t"])})
        compare_output(folder, random, ripgrep.random_patterns(random, False),
                       flags + ripgrep.random_output_flags(random), files)
        (folder.path / "d/z.gz").unlink(missing_ok=True)


@pytest.mark.parametrize("seed", range(40))
def test_choosing_files(folder, seed):
    random = Random(SEED + seed)
    folders = ripgrep.write_random_tree(folder, random)
    for _ in range(30):
        inside = random.choice(["top", "top", random.choice(folders)])
        named = folder.path / random.choice(folders)
        relative = os.path.relpath(named, folder.path / inside)
        paths = random.choice([[], [], [], ["."], [relative], [relative + "/", "x.c"],
                               [str(named)]])
        flags = ripgrep.random_choosing_flags(random, str(folder.path / "rules"))
        mode = random.choice([["--files"], ["--files"], ["-c", "ab"]])
        expect_same(folder, flags + mode + paths, inside=inside)
