"""--records, --paired and --alphabet."""

import gzip
import random

import pytest

import naive
from harness import SEED, cases

ONE, TWO = "@r1\nTTACGG\n+\nIIIIII\n", "@r2\nTTTTTT\n+\nIIIIII\n"
READS = {"t": ONE + TWO}
WRAPPED = "@a\nGGATC\n+\nIIIII\n" + "@b\nGGATC\n+\nII\nII\nI\n" * 2
FIND = "hayfork --fasta --records"
PAIRED = "hayfork --fasta --paired"


def reads(*described):
    return "".join(f"@{name}\n{bases}\n+\n{'I' * len(bases)}\n"
                   for name, bases in map(str.split, described))


CASES = {
    "whole reads that hold a motif": (f"{FIND} CCGT t", READS, ONE),
    "whole reads that lack it": (f"{FIND} -v CCGT t", READS, TWO),
    "an empty list leaves them all": (f"{FIND} -vf /dev/null t", READS, ONE + TWO),
    "counts and limits are of records": (f"{FIND} -c T t t; {FIND} -m1 T t t", READS,
                                         "t:2\nt:2\n" + ONE * 2),
    "as they were written": (
        f"{FIND} ACGT t", {"t": "\ufeff>a b\r\nac\r\n\r\ngt\r\n\r\n>c\rAA\r>d\rACGT\r>e\nACG T"},
        ">a b\r\nac\r\n\r\ngt\r\n>d\rACGT\r>e\nACG T\n"),
    "qualities that look like headers": (
        f"{FIND} -c ACGT t", {"t": "@a\nAC\nGT\n+\n@I\n+I\n@b\nACGT\n+b\n@III\n"}, "2\n"),
    "reads of no length": (f"{FIND} -v A t", {"t": "@a\n\n+\n\n@b\n+\n@c\nA\n+\nI\n"},
                           "@a\n\n+\n\n@b\n+\n"),
    "around a circle": (f"{FIND} --circular -c GGTT t", READS, "1\n"),
    "a malformed record is named": (f"{FIND} T t", {"t": ONE + "@r2\nT?\n+\nII\n" + TWO}, ONE, 2,
                                    "t:6: record 'r2'"),
    "so is one that is cut short": (f"{FIND} T t", {"t": ONE + TWO[:-3]}, ONE, 2, "quality"),
    "and other text": (f"{FIND} T t", {"t": ONE + "oak\n"}, ONE, 2, "t:5: not FASTA"),

    "both mates, if either matches": (
        f"{PAIRED} ACC a b; {PAIRED} -vc ACC a b",
        {"a": reads("x/1 ACC", "y/1 TTT", "z/1 TTT"),
         "b": gzip.compress(reads("x/2 ACC", "y/2 TTT", "z/2 GGT").encode())},
        reads("x/1 ACC", "x/2 ACC", "z/1 TTT", "z/2 GGT") + "1\n"),
    "mates with other names": (
        f"{PAIRED} A a b", {"a": reads("s.1 A", "s.2 A"), "b": reads("s.1 C", "s.3 A")},
        reads("s.1 A", "s.1 C"), 2, "a:5: out of step: 's.2' is beside 's.3' in b"),
    "a first file that is longer": (f"{PAIRED} -c A t u", {**READS, "u": ONE}, "1\n", 2, "u has"),
    "a second one that is": (f"{PAIRED} -c A u t", {**READS, "u": ONE}, "1\n", 2, "t:5: out of"),
    "a fault in the second file names that": (
        f"{PAIRED} T t u", {**READS, "u": ONE + "@r2\n?\n+\nI\n"}, ONE * 2, 2, "u:6:"),
    "and so does its absence": (f"{PAIRED} T t gone", READS, "", 2, "gone"),
    "one file is no pair": (f"{PAIRED} T t", READS, "", 2, "two files"),

    "the alphabet can be named": (
        "hayfork --fasta --alphabet protein GCC t", {"t": ">p\nMKGGCAYR\n"}, "", 1),
    "also against the guess": (
        f"{FIND} -c GCC t; {FIND} --alphabet dna -c GCC t; hayfork --fasta --alphabet dna -c GCC t",
        {"t": ">p\nEEGGC\n"}, "0\n1\n1\n"),
    "a degenerate code matches itself": (
        "hayfork --fasta --iupac GYC t", {"t": ">a\nAGYCAGRCAGNC\n"},
        "a\t1\t4\tGYC\t0\t+\na\t5\t8\tGYC\t0\t-\n"),
    "a quality that is wrapped where its read ends": (
        f"{FIND} GGATC t", {"t": WRAPPED}, WRAPPED),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


def random_records(rng, count, is_fastq):
    for number in range(count):
        bases = "".join(rng.choices("ACGTacgt", k=rng.choice([1, 8, 30, 60, 400])))
        quality = "".join(rng.choices("@+>I#", k=len(bases)))
        lines = [bases[at:at + 60] for at in range(0, len(bases), 60)]
        yield "\n".join([f"@r{number} x", bases, "+", quality] if is_fastq
                        else [f">r{number} x", *lines]) + "\n"


@pytest.mark.threaded
@pytest.mark.parametrize("seed", range(4))
def test_against_seqkit(folder, seed):
    rng = random.Random(f"{SEED} {seed}")
    for _ in range(8):
        count, is_fastq = rng.randint(1, 300), rng.random() < 0.7
        first, second = (list(random_records(rng, count, is_fastq)) for _ in "ab")
        motifs = ["".join(rng.choices("ACGT", k=rng.randint(4, 7)))
                  for _ in range(rng.randint(1, 9))]
        folder.write({"a": "".join(first), "b": "".join(second), "p": "\n".join(motifs)})
        threads, environment = naive.random_setting(rng, "")
        invert = ["-v"] * (rng.random() < 0.3)
        words = ["hayfork", "--fasta", "-fp", *invert, *threads]
        theirs = [folder.run(["seqkit", "grep", "-sif", "p", *invert, name]).stdout.decode()
                  for name in "ab"]
        assert folder.run([*words, "--records", "a"], **environment).stdout.decode() == theirs[0]
        pairs = [one + two for one, two in zip(first, second)
                 if (all if invert else any)([one in theirs[0], two in theirs[1]])]
        assert folder.run([*words, "--paired", "a", "b"],
                          **environment).stdout.decode() == "".join(pairs)
