"""--and, --not, --whole-file, --token, --report and --files-from."""

import random

import pytest

import naive
from harness import SEED, cases, unsanitized

TREES = {"t": "oak\ntall elm\nold tall oak\ntall\n"}
TWO = {"a": "oak\nelm\n", "b": "oak\n"}

CASES = {
    "and, not": ("hayfork -e oak -e elm --and tall --not old t", TREES, "tall elm\n"),
    "terms may overlap": ("hayfork abc --and bcd --and abc t", {"t": "abcd\nabc\n"}, "abcd\n"),
    "any line of a term will do": ("hayfork -c tall --and $'elm\\noak' t", TREES, "2\n"),
    "those lines may be blank, or end with CRLF": (
        'hayfork "" --and "$(cat l)" t; hayfork "" --not "$(cat l)" t',
        {"l": "\ufeffa\r\n\r\nb\r\n", "t": "a\nc\nb\n"}, "a\nb\nc\n"),
    "only the patterns are matches": ("hayfork -o elm --and tall t", TREES, "elm\n"),
    "-x is not for the conditions": ("hayfork -x 'tall elm' --and elm t", TREES, "tall elm\n"),
    "the empty pattern leaves it to them": (
        "hayfork '' --not tall t; hayfork -vc '' --not tall t", TREES, "oak\n3\n"),
    "they follow a saved set's flags": (
        "hayfork -i -e ELM --save-set s; hayfork --set s --and TALL t", TREES, "tall elm\n"),
    "and --normalize": ("hayfork --normalize x --and é t", {"t": "x e\u0301\nx e\n"},
                        "x e\u0301\n"),
    "with context": ("hayfork -A1 tall --not oak --and elm t", TREES, "tall elm\nold tall oak\n"),
    "in a binary file": ("hayfork -c a --and b t", {"t": "a\0b\nab\0"}, "1\n"),
    "with an index": (
        "hayfork-index build -o i a b; hayfork --index i --whole-file oak --not elm", TWO,
        "b:oak\n"),
    "too many": ("hayfork x $(seq -f --and=%g 63) t", TREES, "", 2, "limit of 62"),
    "over a whole file": ("hayfork -l --whole-file oak --and elm a b", TWO, "a\n"),
    "a file that fails them has no lines": (
        "hayfork -c --whole-file oak --not elm a b", TWO, "a:0\nb:1\n"),
    "signatures take them for files only": (
        "hayfork --hex 6F61 --and elm --whole-file a b; hayfork --hex 6F --and elm a", TWO,
        "a:0:6F61\n", 2, "--whole-file"),
    "results that cannot be held": (
        "seq 2000000 | TMPDIR=gone hayfork '' --whole-file --not x", {}, "", 2, "gone"),

    "host names as tokens": (
        "hayfork --token -n evil.test t | cut -d: -f1",
        {"t": "evil.test.au\nnot-evil.test\nevil.test-cdn.net\nsee evil.test.\nwww.evil.test/x\n"},
        "4\n5\n"),
    "addresses as tokens": (
        "hayfork --token 10.0.0.1 t", {"t": "1.10.0.0.1\n10.0.0.1.5\n10.0.0.12\n10.0.0.1:443\n"},
        "10.0.0.1:443\n"),
    "tokens are saved": ("hayfork --token -e a --save-set s; hayfork --set s t",
                         {"t": "a-b\na b\n"}, "a b\n"),

    "a report goes by file, then by the list": (
        "hayfork --report -e elm -e ash -e oak -e elm a b", TWO,
        "a\t1\telm\na\t1\toak\na\t1\telm\nb\t1\toak\n"),
    "a report of nothing": ("hayfork --report ash a", TWO, "", 1),
    "a report keeps its columns": (
        "hayfork --report $'x\\ty' $'a\\tb'", {"a\tb": "x\ty\n"}, "a\\tb\t1\tx\\ty\n"),
    "a report of signatures and of motifs": (
        "hayfork --report --wide oak b; hayfork --report --fasta AC f", {**TWO, "f": ">s\nACGT\n"},
        "b\t1\toak\nf\t2\tAC\n"),

    "a list of files": ("printf 'a\\nb c\\n' | hayfork --files-from - --tally x",
                        {"a": "x\n", "b c": "x x\n"}, "3\tx\n"),
    "a list with NULs": ("printf 'a\\nb\\0c' | hayfork --files-from - x",
                         {"a\nb": "x\n", "c": "x\n"}, "a\nb:x\nc:x\n"),
    "a list from Windows, beside operands": (
        "hayfork --files-from l -r oak b",
        {**TWO, "d/c": "oak", "l": "a\r\n\r\nd".encode("utf-16")},
        "a:oak\nd/c:oak\nb:oak\n"),
    "an empty list is not standard input": ("echo x | hayfork --files-from l x", {"l": ""}, "", 1),
    "a listed file that is gone": ("hayfork --files-from l oak", {**TWO, "l": "gone\nb\n"},
                                   "b:oak\n", 2, "gone"),
    "a list that is gone": ("hayfork --files-from gone oak", {}, "", 2, "gone"),
    "old abbreviations keep their meaning": (
        "hayfork --ta x t; hayfork --max 1 x t; hayfork --rec --pa=t --al auto --no-m -c t",
        {"t": "x\nx\n"}, "2\tx\nx\n1\n"),
    "a list of blank lines forbids nothing": ("hayfork elm --not $'\\r\\n\\r' t", TREES,
                                              "tall elm\n"),
    "and cannot be met": ("hayfork elm --and $'\\n\\n' t", TREES, "", 1),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


def expected_output(text, patterns, required, forbidden, flags):
    main = naive.expression(patterns, flags)
    is_file_wanted = "--whole-file" not in flags or naive.passes(text, required, forbidden, flags)
    selected = [
        (number, line.removesuffix("\n")) for number, line in enumerate(naive.lines_of(text), 1)
        if is_file_wanted and ("-v" in flags) != bool(main.search(line) and (
            "--whole-file" in flags or naive.passes(line, required, forbidden, flags)))
    ][:2 if "-m2" in flags else None]
    matches = [found[0] for _, line in selected for found in main.finditer(line)]
    counts = [(sum(naive.occurrences(pattern, flags, line) for _, line in selected), pattern)
              for pattern in patterns]
    rows = {"-n": [f"{number}:{line}" for number, line in selected],
            "-c": [len(selected)], "-l": ["t"] * bool(selected), "-o": matches,
            "--count-matches": [len(matches)],
            "--tally": [f"{count}\t{pattern}" for count, pattern in counts],
            "--unmatched": [pattern for count, pattern in counts if not count],
            "--report": [f"t\t{count}\t{pattern}" for count, pattern in counts if count]}
    return "".join(f"{row}\n" for row in rows[flags[0]])


@pytest.mark.threaded
@pytest.mark.parametrize("seed", range(6))
def test_against_a_naive_search(folder, seed):
    rng = random.Random(f"{SEED} {seed}")
    for _ in range(50):
        text = naive.random_text(rng)
        patterns, required, forbidden = ([naive.random_word(rng, 2) for _ in range(count)] for count
                                         in (rng.randint(1, 3), *rng.choices(range(3), k=2)))
        flags = [rng.choice(["-n", "-n", "-c", "-l", "-o", "--count-matches", "--tally",
                             "--unmatched", "--report"])]
        extras = ["-i", "-w", "--token", "--whole-file"] + ["-v", "-m2"] * (flags[0] in "-n-c-l")
        flags += [flag for flag in extras if rng.random() < 0.25]
        threads, environment = naive.random_setting(rng, text)
        words = ["hayfork", "--raw", *flags, *threads, *naive.with_flag("--regexp", patterns),
                 *naive.with_flag("--and", required), *naive.with_flag("--not", forbidden)]
        folder.write({"t": text})
        got = (folder.run([*words, "t"], **environment) if rng.random() < 0.7
               else folder.run([*words, "--label=t"], text.encode(), **environment))
        assert (got.stdout.decode(), got.stderr) == (
            expected_output(text, patterns, required, forbidden, flags), b""), (words, environment)


@unsanitized
def test_long_lines_and_held_results_take_little_memory(folder):
    folder.write({"t": "oak" + "." * 60_000_000 + "elm\n"})
    for command, expected in [
            ("cat t | MEASURED hayfork -j2 -c oak --and elm --not ash", b"1\n"),
            ("MEASURED hayfork -j2 oak --not elm t", b""),
            ("seq 8000000 | MEASURED hayfork -j2 '' --whole-file --not x | tail -1", b"8000000\n")]:
        peak, out = folder.peak_megabytes(command)
        assert out == expected and peak < 40, command
