"""--fasta."""

import gzip
import json
import random

import pytest

from harness import SEED, cases, unsanitized


def bed(*rows):
    return "".join("{}\t{}\t{}\t{}\t0\t{}\n".format(*row.split(",")) for row in rows)


ONE = {"t": ">s\nCCGT\nTAAAAA\n"}
HIT = bed("s,1,5,AACG,-")
READS = "@r1 x\nAACG\n+\n@III\n"
FIRST_READ = bed("r1,0,4,AACG,+")

CASES = {
    "across a line break, overlapping": (
        "hayfork --fasta --strand + TATA t", {"t": ">t one\nTATA\ntata\n"},
        bed("t,0,4,TATA,+", "t,2,6,TATA,+", "t,4,8,TATA,+")),
    "minus strand, in plus coordinates": ("hayfork --fasta AACG t", ONE, HIT),
    "a palindrome is on both": (
        "hayfork --fasta ttaa t", ONE, bed("s,3,7,ttaa,+", "s,3,7,ttaa,-")),
    "never across records": ("hayfork --fasta AACC t", {"t": ">a\nAAA\n>b\nCCC\n"}, "", 1),
    "nor in headers": ("hayfork --fasta AACC t", {"t": ">AACC AACC\n>b\nC\n"}, "", 1),
    "degenerate bases": (
        "hayfork --fasta --iupac --strand + ARC t", {"t": ">a\nAGCATC\n"}, bed("a,0,3,ARC,+")),
    "an unknown base is no match": (
        "hayfork --fasta --iupac -c ARA t; hayfork --fasta -c ANA t", {"t": ">a\nANA"}, "0\n1\n"),
    "U is T": ("hayfork --fasta -e AUG -e GT t", {"t": ">a\nATGU\n"},
               bed("a,0,3,AUG,+", "a,2,4,GT,+")),
    "circular": ("hayfork --fasta --circular --strand=+ -e AACC -e CCG t", ONE,
                 bed("s,0,3,CCG,+", "s,8,12,AACC,+")),
    "proteins have one strand, and U is their own": (
        "hayfork --fasta -e ACT -e MKV -e EU t", {"t": ">p\nMKVAGTETLACT*\n>q\nMAGTKV\n>d\nAGT\n"},
        bed("p,0,3,MKV,+", "p,9,12,ACT,+", "d,0,3,ACT,-")),
    "which is said": ("hayfork --fasta --strand - ACT t", {"t": ">p\nELAGT"}, "", 1, "no minus"),
    "as Windows saves it": (
        "hayfork --fasta AACG t", {"t": "\r\n>s\r\nCC GT \r\n\r\nTA\r\n".encode("utf-16")}, HIT),
    "with a mark, comments and returns alone": (
        "hayfork --fasta AACG t", {"t": "\ufeff;x\r>s\tx\rCCGT\r;y\rTA"}, HIT),
    "compressed, also in a tree": (
        "hayfork --fasta -r AACG", {"t": gzip.compress(ONE["t"].encode())}, HIT),
    "several files still give BED": (
        "hayfork --fasta AACG t t; hayfork --fasta -H AACG t", ONE, HIT + HIT + "t:" + HIT),
    "an empty file": ("hayfork --fasta -c A t", {"t": "\n"}, "0\n", 1),
    "FASTQ, wrapped or empty": (
        "hayfork --fasta AACG t", {"t": READS + "\n@e\n\n+\n\n@r2\nCG\nTT\n+r2\n+I\n@I"},
        FIRST_READ + bed("r2,0,4,AACG,-")),
    "named motifs": (
        "hayfork --fasta -f p t", {**ONE, "p": ">one\tx\r\nAA\r\ncg\r\n\r\n>two\nCGTT\n"},
        bed("s,1,5,two,+", "s,1,5,one x,-")),
    "a plain list": ("hayfork --fasta -f p t", {**ONE, "p": "AACG \n\nAACG\nGGGG"}, HIT),
    "tallies": ("hayfork --fasta --tally -f p t; hayfork --fasta --unmatched -f p t",
                {**ONE, "p": ">a\nTT\n>b\nGGG\n"}, "5\ta\n0\tb\nb\n"),
    "-m": ("hayfork --fasta -m1 AAA t", ONE, bed("s,5,8,AAA,+")),
    "no header": ("hayfork --fasta A t", {"t": "\nACGT\n"}, "", 2, "t:2: not FASTA"),
    "files joined without a newline": (
        "hayfork --fasta AACG t", {"t": ">s\nCCGT\nTA>b\nA\n"}, HIT, 2, "t:3: record 's'"),
    "quality too short": ("hayfork --fasta AACG t", {"t": READS + "@r2\nAAA\n+\nII\n" + READS},
                          FIRST_READ, 2, "t:8: record 'r2' (from line 5)"),
    "quality too long": ("hayfork --fasta G t", {"t": "@r\nA\n+\nII\n"}, "", 2, "t:4: record 'r'"),
    "FASTQ cut short": (
        "hayfork --fasta AACG t", {"t": READS + "@r2\nAA"}, FIRST_READ, 2, "t:6: record 'r2'"),
    "no plus line": ("hayfork --fasta G t", {"t": "@r\nA\n@s\nA\n"}, "", 2, "t:3: record 'r'"),
    "a bad file does not stop the rest": ("hayfork --fasta AACG u t", {**ONE, "u": "x"}, HIT, 2,
                                          "u:1"),
    "a bad motif": ("hayfork --fasta -f p t", {"p": "AC\nA.*[G]\n"}, "", 2, "p:2:4: not a residue"),
    "a bad code": ("hayfork --fasta --iupac -f p t", {"p": ">x\nAC\nE"}, "", 2,
                   "p:1: 'x', residue 3"),
    "a name without a motif": ("hayfork --fasta -f p t", {"p": ">x\n>y\nA"}, "", 2, "empty"),
    "--iupac alone": ("hayfork --iupac A t", ONE, "", 2, "--fasta"),
    "a bad strand": ("hayfork --fasta --strand up A t", ONE, "", 2, "--strand"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


def test_json(folder):
    folder.write(ONE)
    match = json.loads(folder.run(["hayfork", "--fasta", "--json", "AACG", "t"]).stdout.split()[1])
    assert (match["data"]["record"], match["data"]["absolute_offset"]) == ({"text": "s"}, 1)
    assert match["data"]["submatches"] == [{"match": {"text": "CGTT"}, "start": 0, "end": 4,
                                            "pattern": 0, "label": {"text": "AACG"}, "strand": "-"}]


def write_records(rng, records, as_fastq):
    def wrapped(text):
        return "".join(text[at:at + width] + end for at in range(0, len(text), width))

    width, end = rng.choice([1, 7, 60, 10 ** 6]), rng.choice(["\n", "\r\n", "\n\n"])
    return "".join(
        f"@{name} x{end}{wrapped(bases)}+{end}{wrapped(''.join(rng.choices('@+>I', k=len(bases))))}"
        if as_fastq else f">{name} x{end}{wrapped(bases)}" for name, bases in records.items())


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.threaded
def test_agrees_with_seqkit(folder, seed):
    rng = random.Random(SEED * 1000 + seed)
    records = {f"r{i}": "".join(rng.choices("ACGTacgtN", k=rng.choice([1, 5, 90, 3000])))
               for i in range(rng.randint(1, 12))}
    degenerate, circular = seed % 2, seed % 3 == 0
    letters = "ACGT" * 3 + "RYSWKMBDHVN" * degenerate
    if seed % 4 == 3:  # for seqkit, an N in a motif does not match an N
        letters = letters.replace("N", "")
    elif degenerate:
        records = {name: bases.replace("N", "A") for name, bases in records.items()}
    motifs = {"".join(rng.choices(letters, k=rng.randint(2, 7))) for _ in range(rng.randint(1, 9))}
    folder.write({"clean.fa": "".join(f">{name}\n{bases}\n" for name, bases in records.items()),
                  "t": write_records(rng, records, seed % 4 == 1),
                  "p": "".join(f">m{i}\n{motif}\n" for i, motif in enumerate(sorted(motifs)))})
    expected = folder.run(["seqkit", "locate", "--bed", "-i", "-t", "dna", "-f", "p", "clean.fa",
                           *["-d"] * degenerate, *["-c"] * circular])
    assert expected.returncode == 0
    for block in ("", "1", "300"):
        got = folder.run(["hayfork", "-j3", "--fasta", "-f", "p", "t", *["--iupac"] * degenerate,
                          *["--circular"] * circular], HAYFORK_BLOCK_SIZE=block)
        rows = got.stdout.splitlines()
        assert (sorted(rows), got.stderr) == (sorted(expected.stdout.splitlines()), b"")
        places = [(int(row.split()[0][1:]), int(row.split()[1])) for row in rows]
        assert places == sorted(places)


@unsanitized
def test_memory_does_not_grow_with_a_record(folder):
    peak, out = folder.peak_megabytes(
        "(printf '>s\\nCG'; head -c 300M /dev/zero | tr '\\0' A) |"
        "MEASURED hayfork -j2 --fasta --circular AACG")
    assert out.decode() == bed(f"s,{300 << 20},{(300 << 20) + 4},AACG,+")
    assert peak < 32
