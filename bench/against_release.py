"""Times every benchmark row of the commands beside an earlier commit's build, in one run.

Usage: against_release.py COMMIT [WORD...]. Words pick the rows whose command holds them all.
It prints a table, and exits with 1 if a row is more than 5% slower.
"""

import math
import re
import statistics
import subprocess
import sys
import time
from pathlib import Path

import grep_flags
import indexes
import many_patterns
import measure
import one_pattern
import signatures
from measure import CORES, HAYFORK, ROOT, Command, derived, note, output_of, prepare, run_once
from report import figure, geometric_mean, table

TOLERATED = 1.05
SECTIONS = [one_pattern.command, many_patterns.command, many_patterns.ids, many_patterns.awkward,
            grep_flags.flags, grep_flags.with_sets, grep_flags.tree,
            signatures.signatures, signatures.motifs, indexes.trigram]


def build_release(commit: str) -> Path:
    """Returns the folder that holds its programs."""
    short = output_of(["git", "-C", ROOT, "rev-parse", "--short", commit]).strip()
    source = ROOT / f"build-{short}"
    if not source.exists():
        source.mkdir()
        archive = subprocess.check_output(["git", "-C", str(ROOT), "archive", commit])
        subprocess.run(["tar", "x", "-C", str(source)], input=archive, check=True)
    output_of(["cmake", "-S", source, "-B", source / "build"])
    output_of(["cmake", "--build", source / "build", "--parallel", str(CORES)])
    return source / "build"


def further_rows(corpus: Path) -> list[Command]:
    """Dense output, pipes and UTF-16, which no section has."""
    code, log = corpus / "code.txt", corpus / "access.log"
    _, middling, common = one_pattern.draw_words(code)
    utf16 = derived(corpus, "access-utf16.log", lambda: [log.read_text().encode("utf-16")])
    dense = ["-ob", "-n -C3", "-v", "-nv", "--json", "--color=always", "--vimgrep"]
    dense_rows: list[Command] = [[HAYFORK, f"-j{threads}", *flags.split(), common, code]
                                 for flags in dense for threads in (1, CORES)]
    return [*dense_rows,
            [HAYFORK, "-owf", corpus / "words-10k.pat", code],
            [HAYFORK, "--tally", "-f", corpus / "words-10k.pat", code],
            [HAYFORK, "-rIc", middling, corpus / "tree"],
            [HAYFORK, "-rI", "--gitignore", middling, corpus / "tree"],
            [HAYFORK, "-nb", "item/47", utf16],
            ["sh", "-c", 'cat "$1" | "$0" -c "$2"', HAYFORK, code, middling]]


def without_times(output: bytes) -> bytes:
    return re.sub(rb'\{"secs":[^}]*\}', b"", output)


Samples = tuple[list[float], list[float]]


def ratios_of(samples: Samples) -> list[float]:
    """The two times of a round meet the same load from other machines, so their ratio is steady."""
    return [now / before for now, before in zip(*samples)]


def is_enough(samples: Samples) -> bool:
    """Nine rounds, and then more until a sign test tells which side of the limit the row is on."""
    rounds, seconds = len(samples[0]), sum(samples[0] + samples[1])
    over = sum(ratio > TOLERATED for ratio in ratios_of(samples))
    is_clear = abs(2 * over - rounds) > 2 * math.sqrt(rounds)
    return rounds >= 9 and (seconds > 25 or (is_clear and (seconds > 2 or rounds >= 99)))


class Comparison:
    def __init__(self, programs: Path, words: list[str]) -> None:
        self.programs, self.words = programs, words
        self.rows: dict[str, tuple[float, float, float]] = {}

    def released(self, command: Command) -> Command:
        return [self.programs / Path(word).name if str(word).startswith(HAYFORK) else word
                for word in command]

    def label(self, command: Command) -> str:
        words = " ".join(Path(word).name if str(word).startswith(("/", HAYFORK)) else str(word)
                         for word in command)
        return f"`{words}`"

    def keep(self, label: str, samples: Samples) -> None:
        now, before = statistics.median(samples[0]), statistics.median(samples[1])
        ratio = statistics.median(ratios_of(samples))
        self.rows[label] = now, before, ratio
        note(f"{ratio:.3f} {now * 1000:9.2f} ms {label}")

    def time_row(self, command: Command) -> None:
        """The builds take turns, and go first in turn."""
        label, pair = self.label(command), (command, self.released(command))
        answers = [without_times(run_once(line, 600)[1]) for line in pair]
        if answers[0] != answers[1]:
            raise SystemExit(f"{label}: the answers differ")
        if not all(word in label for word in self.words):
            return
        samples: Samples = [], []
        while not is_enough(samples):
            for which in (0, 1) if len(samples[0]) % 2 else (1, 0):
                samples[which].append(run_once(pair[which], 600)[0].seconds)
        self.keep(label, samples)

    def time_startup(self) -> None:
        command: Command = [HAYFORK, "-F", "-c", "MIT", ROOT / "LICENSE"]
        pair = command, self.released(command)
        samples: Samples = [], []
        no_variables: dict[str, str] = {}
        for turn in range(3000):
            for which in (0, 1) if turn % 2 else (1, 0):
                start = time.perf_counter()
                subprocess.run(pair[which], env=no_variables, stdout=subprocess.PIPE, check=True)
                samples[which].append(time.perf_counter() - start)
        self.keep("start-up", samples)


def main() -> int:
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    corpus = prepare()
    comparison = Comparison(build_release(sys.argv[1]), sys.argv[2:])
    comparison.time_startup()
    measure.take_our_command = comparison.time_row
    for section in SECTIONS:
        section(corpus)
    for command in further_rows(corpus):
        comparison.time_row(command)

    ratios = [ratio for _, _, ratio in comparison.rows.values()]
    print(table(["median ms", "now", sys.argv[1], "median ratio"], (
        [label, figure(now * 1000), figure(before * 1000), f"{ratio:.2f}"]
        for label, (now, before, ratio) in comparison.rows.items())))
    print(f"Geometric mean {geometric_mean(ratios):.2f}, highest {max(ratios):.2f}.")
    return int(max(ratios) > TOLERATED)


if __name__ == "__main__":
    sys.exit(main())
