"""--archives, against grep on the same files unpacked."""

import gzip
import io
import json
import random
import struct
import tarfile
import zipfile
from types import SimpleNamespace

import pytest

from harness import SEED, cases, unsanitized
from packers import PACKERS, SINGLE_PACKERS, through


def zip_of(files, method=zipfile.ZIP_DEFLATED):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def streamed_zip_of(files):
    """As it is written to a pipe: each member's sizes follow its data."""
    out = io.BytesIO()
    with zipfile.ZipFile(SimpleNamespace(write=out.write, flush=out.flush), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def with_byte(data, at, value):
    return data[:at] + bytes([value]) + data[at + 1:]


def tar_of(files):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return out.getvalue()


def nested(depth):
    return zip_of({"z": nested(depth - 1)}) if depth else b"fig\n"


def sharing_bytes(packed, copies):
    """A zip of one member, whose directory lists that many times."""
    start, end = packed.index(b"PK\1\2"), packed.index(b"PK\5\6")
    return (packed[:start] + packed[start:end] * copies + b"PK\5\6"
            + struct.pack("<IHHIIH", 0, copies, copies, (end - start) * copies, start, 0))


ROWS = {"r": "ripe figs and more\n" * 100}
THREE = {"a.txt": b"fig a\n", "src/b.c": b"fig b\n", "c.txt": b"fig c\n"}
STORED = zip_of(THREE, zipfile.ZIP_STORED)
TAR = tar_of(THREE)
FIND = "hayfork --archives"

CASES = {
    "a zip that was not opened is named": (
        "zip -q t.zip r; hayfork nut t.zip", ROWS, "", 1,
        "hayfork: 1 archive was not opened (t.zip); use --archives\n"),
    "so is a compressed tar": ("tar czf t r; hayfork nut t", ROWS, "", 1, "--archives"),
    "text that speaks of mustard is no tar": ("hayfork nut t", {"t": " " * 256 + "mustard" * 99},
                                              "", 1),
    "nor is a number a cpio": ("hayfork nut t", {"t": "070701" * 200}, "", 1),
    "members of a zip": (
        f"zip -q t.zip d/a d/b; {FIND} -n fig t.zip",
        {"d/a": "oak\nfig\n", "d/b": "fig\r\n".encode("utf-16")},
        "t.zip{d/a}:2:fig\nt.zip{d/b}:1:fig\r\n"),
    "a zip inside a tar.gz": (f"zip -q in.zip r; tar czf t.tgz in.zip; {FIND} -c fig t.tgz", ROWS,
                              "t.tgz{in.zip}{r}:100\n"),
    "in a walk": (f"tar czf d/b r; {FIND} -rc fig d",
                  {"d/a": "fig\n", "d/c": gzip.compress(b"fig"), **ROWS},
                  "d/a:1\nd/b{r}:100\nd/c:1\n"),
    "on standard input": (f"cat t | {FIND} 'fig b'; {FIND} -h 'fig b' <t", {"t": STORED},
                          "(standard input){src/b.c}:fig b\nfig b\n"),
    "a byte at a time": (f"dd if=t bs=1 status=none | {FIND} -h 'fig b'", {"t": TAR}, "fig b\n"),
    "a deb": (
        f"dpkg-deb -b p t.deb >/dev/null; {FIND} -l fig t.deb",
        {"p/DEBIAN/control": "Package: p\nVersion: 1\nArchitecture: all\nMaintainer: none\n"
                             "Description: fig\n", "p/usr/a": "fig\n"},
        "t.deb{control.tar.xz}{./control}\nt.deb{data.tar.xz}{./usr/a}\n"),
    "an ar with long names": (f"ar rcs t {'n' * 30} r; {FIND} -c fig t", {"n" * 30: "fig", **ROWS},
                              f"t{{{'n' * 30}}}:1\nt{{r}}:100\n"),
    "the oldest tar": (f"tar cf t --format=v7 r; {FIND} -c fig t", ROWS, "t{r}:100\n"),
    "tars one after another": (f"{FIND} -h 'fig b' t", {"t": TAR * 2}, "fig b\n" * 2),
    "a cpio with a compressed one after it": (
        f"(echo r | cpio --quiet -oH newc; echo s | cpio --quiet -o | gzip) >t; {FIND} -c fig t",
        {"s": "fig", **ROWS}, "t{r}:100\nt{s}:1\n"),
    "a sparse member": (
        f"truncate -s 3M s; echo fig >>s; truncate -s 5M s; tar cSf t s; {FIND} -abo fig t;"
        f"{FIND} -c '' t", {}, "t{s}:3145728:fig\nt{s}:5242877\n"),
    "links and folders are passed over": (
        f"ln -s fig d/s; ln d/a d/h; tar cf t --sort=name d; zip -qry z d -x d/h;"
        f"{FIND} -c fig t z.zip", {"d/a": "fig"}, "t{d/a}:1\nz.zip{d/a}:1\n"),
    "large numbers and a comment": (f"echo note | zip -qz -fz t r; {FIND} -c fig t.zip", ROWS,
                                    "t.zip{r}:100\n"),
    "an empty archive": (f"{FIND} -c fig t", {"t": zip_of({})}, "", 1),
    "names beyond ASCII, in any locale": (
        f"7z a t.7z żółw >/dev/null; LC_ALL=C {FIND} -l fig t.7z z p; cat z | {FIND} -l fig",
        {"żółw": "fig", "z": zip_of({"żółw": "fig"}), "p": tar_of({"żółw": b"fig"})},
        "t.7z{żółw}\nz{żółw}\np{żółw}\n(standard input){żółw}\n"),
    "signatures and sequences": (
        f"{FIND} --hex '41 43' t; {FIND} --fasta --strand + CG t", {"t": zip_of({"s": ">r\nACGT"})},
        "t{s}:3:41 43\nr\t1\t3\tCG\t0\t+\n"),
    "an encoding": (f"{FIND} --fallback-encoding latin1 -h é t",
                    {"t": zip_of({"a": "é\n", "b": b"\xe9\n"})}, "é\né\n"),
    "no byte range": (f"{FIND} --byte-range 0:9 fig t", {}, "", 2, "--archives"),

    "--include looks into archives of any name": (
        f"{FIND} -rc --include='*.c' fig d",
        {"d/a": "fig", "d/b.c": "fig", "d/t": tar_of({"z": STORED})},
        "d/b.c:1\nd/t{z}{src/b.c}:1\n"),
    "--exclude": (f"{FIND} -l --exclude='*.txt' --exclude=u fig t u", {"t": TAR, "u": TAR},
                  "t{src/b.c}\n"),
    "--exclude-dir": (f"{FIND} -l --exclude-dir=src fig t", {"t": STORED}, "t{a.txt}\nt{c.txt}\n"),
    "an archive that is included, and none of its members": (
        f"{FIND} -r --include='*.zip' fig d", {"d/t.zip": STORED}, "", 1, "--include"),

    "a damaged archive": (
        f"seq 99999 >n; tar cf t.tar r n; truncate -s 20000 t.tar; {FIND} -l fig t.tar", ROWS,
        "t.tar{r}\n", 2, "t.tar{n}: tar data is cut short"),
    "cut short in a member that is skipped": (
        f"seq 999999 >n; tar cf t r n; truncate -s 2M t; {FIND} --exclude=n -l fig t", ROWS,
        "t{r}\n", 2, "t: tar data is cut short"),
    "an ar cut short in a header": (f"ar rcS t r s; truncate -s -30 t; {FIND} -l fig t",
                                    {"s": "fig\n", **ROWS}, "t{r}\n", 2, "t: ar data is cut short"),
    "a damaged header in a tar": (f"{FIND} -h fig t", {"t": TAR.replace(b"src/", b"SRC/")},
                                  "fig a\nfig c\n", 2, "t: tar data is damaged"),
    "a wrong checksum around a tar": (
        f"{FIND} -h 'fig c' t", {"t": gzip.compress(TAR)[:-8] + bytes(8)}, "fig c\n", 2,
        "t: gzip data is damaged"),
    "bytes after a compressed tar": (f"{FIND} -h 'fig c' t", {"t": gzip.compress(TAR) + b"x"},
                                     "fig c\n", 0, "t: warning"),
    "a damaged member of a zip": (
        f"{FIND} -h fig t", {"t": STORED.replace(b"fig b", b"fig B")}, "fig a\nfig B\nfig c\n", 2,
        "t{src/b.c}: zip data is damaged"),
    "the same on a pipe": (
        f"cat t | {FIND} -h fig", {"t": STORED.replace(b"fig b", b"fig B")},
        "fig a\nfig B\nfig c\n", 2, "{src/b.c}: zip data is damaged"),
    "a zip without its directory": (f"{FIND} -h fig t", {"t": STORED[:-30]},
                                    "fig a\nfig b\nfig c\n", 2, "t: the zip's directory"),
    "a damaged header in a zip on a pipe": (
        f"cat t | {FIND} -h fig", {"t": STORED.replace(b"fig a\nPK", b"fig a\nXX")},
        "fig a\nfig c\n", 2, "the zip's directory"),
    "a second zip is not passed over in silence": (
        f"{FIND} nut t 2>&1 | wc -l; cat t | {FIND} nut",
        {"t": zip_of({"a": "fig"}) + zip_of({"b": "nut"})}, "1\n", 1, "not part of the zip"),
    "a streamed zip that is left out of another ends where it does": (
        f"cat t | {FIND} --exclude=in.zip -h fig",
        {"t": streamed_zip_of({"in.zip": streamed_zip_of({"p": "fig p", "q": "fig q"}),
                               "z": "fig z"})}, "fig z\n"),
    "a header that makes its member seem empty": (
        f"cat t | {FIND} -h fig", {"t": with_byte(streamed_zip_of(THREE), 6, 0)},
        "fig b\nfig c\n", 2, "the zip's directory"),
    "a member that is shorter than its header says": (
        f"cat t | {FIND} -h fig", {"t": with_byte(STORED, 18, 0)}, "fig b\nfig c\n", 2,
        "{a.txt}: zip data is damaged"),
    "a method that cannot be read from the front": (
        f"zip -qZ bzip2 - r | cat | {FIND} fig", ROWS, "", 2, "needs the zip as a plain file"),
    "encrypted members on a pipe are not called damaged": (
        f"zip -qP x - r | cat | {FIND} fig 2>&1 | grep -vc encrypted", ROWS, "0\n", 1),
    "a tar whose first header is damaged": (
        f"{FIND} -h fig t", {"t": with_byte(TAR, 0, 88)}, "fig b\nfig c\n", 2, "t: tar data is"),
    "members that share their bytes": (
        f"{FIND} -c fig t", {"t": sharing_bytes(zip_of({"a": "fig"}), 99)}, "t{a}:1\n", 2,
        "t: the zip's directory"),
    "an encrypted member": (
        f"zip -qP word t r; zip -q t s; {FIND} -c fig t.zip; cat t.zip | {FIND} -hc fig",
        {"s": "fig", **ROWS}, "t.zip{s}:1\n1\n", 2, "t.zip{r}: encrypted"),
    "one that no glob includes only warns": (
        f"zip -qP word t r; zip -q t s; {FIND} --include=s -c fig t.zip", {"s": "fig", **ROWS},
        "t.zip{s}:1\n", 0, "t.zip{r}: warning: encrypted"),
    "an encrypted 7z": (f"7z a -pword t r >/dev/null; {FIND} fig t.7z", ROWS, "", 2,
                        "t.7z{r}: encrypted"),
    "a 7z with encrypted names": (f"7z a -pword -mhe t r >/dev/null; {FIND} fig t.7z", ROWS, "", 2,
                                  "t.7z: encrypted"),
    "a method that libarchive lacks": (f"7z a -mm=deflate64 t.zip r >/dev/null; {FIND} fig t.zip",
                                       ROWS, "", 2, "t.zip{r}: zip data cannot be read"),
    "a large 7z on a pipe": (
        f"truncate -s 70M s; 7z a -mx0 t s >/dev/null; {FIND} -c fig t.7z; {FIND} fig <(cat t.7z)",
        {}, "t.7z{s}:0\n", 2, "the limit is 64 MiB"),
    "nesting up to the limit": (f"{FIND} -l fig t", {"t": nested(10)}, "t" + "{z}" * 10 + "\n"),
    "nesting past it": (f"{FIND} -l fig t", {"t": nested(11)}, "", 2, "the limit is 10 archives"),

    "an index always scans archives": (
        f"hayfork-index build -o i d; {FIND} --index i -c ripe; hayfork --index i ripe 2>&1",
        {"d/a": "oak", "d/z": zip_of(ROWS)},
        "d/a:0\nd/z{r}:100\nhayfork: 1 archive was not opened (d/z); use --archives\n", 1,
        "1 archive was not opened (d/z); use hayfork --archives"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


def test_a_name_stays_text_in_json(folder):
    name = 'a"\n\\../b'
    folder.write({"t": zip_of({name: "fig"})})
    first = folder.run([*FIND.split(), "--json", "fig", "t"]).stdout.splitlines()[0]
    assert json.loads(first)["data"]["path"]["text"] == f"t{{{name}}}"


@pytest.mark.parametrize("pack", [*(pack for pack, _ in PACKERS.values()),
                                  *SINGLE_PACKERS.values()], ids=[*PACKERS, *SINGLE_PACKERS])
def test_a_tar_in_any_compression(folder, pack):
    folder.expect(f"{FIND} -r 'fig b' d", {"d/t": pack(TAR)}, "d/t{src/b.c}:fig b\n")


NUMBERS = b"".join(b"%d\n" % (n * 7919 % 1_000_003) for n in range(200_000))
ARCHIVERS = ["zip -q1 - *", "zip -q0 - * | cat", "zip -q1 - * | cat", "zip -q1 -Z bzip2 - *",
             "tar c *", "tar c --format=pax * | gzip -1", "tar c * | xz -0 -T2 --block-size=99999",
             "ls | cpio --quiet -oH newc", "ls | cpio --quiet -oH odc", "ls | cpio --quiet -o",
             "ar rcS ../made * && cat ../made", "7z a -mx1 -t7z ../made. * >&2 && cat ../made",
             "7z a -mx1 -mm=lzma -tzip ../made. * >&2 && cat ../made"]


def random_archive(rng, folder, name, depth):
    """Returns its bytes, and the text of each member by its name in the results."""
    work = folder.path / f"work{rng.getrandbits(40)}" / "files"
    work.mkdir(parents=True)
    texts = {}
    for number in range(rng.choice([1, 3, 90 if depth == 0 else 5])):
        member = f"m{number:02}"
        if depth < 2 and rng.random() < 0.3 / (1 + number):
            content, inner = random_archive(rng, folder, f"{name}{{{member}}}", depth + 1)
            texts.update(inner)
        else:
            size = rng.choice([9, 900, 9000] + [300_000, len(NUMBERS)] * (number < 2))
            content = texts[f"{name}{{{member}}}"] = NUMBERS[-size:]
            content = rng.choice([content] * 4 + [gzip.compress(content, 1)])
        (work / member).write_bytes(content)
    return through(f"cd {work}; ({rng.choice(ARCHIVERS)}) >../out 2>/dev/null; cat ../out",
                   b""), texts


@pytest.mark.parametrize("seed", [pytest.param(0, marks=pytest.mark.threaded), *range(2, 8)])
def test_random_archives_give_what_grep_does_on_their_members(folder, seed):
    rng = random.Random(SEED * 1000 + seed)
    texts = {}
    for name in "abc":
        packed, members = random_archive(rng, folder, name, 0)
        folder.write({name: packed, **members})
        texts.update(members)
    for flags in ("-n 7", "-c 77", "-b -C1 7777", "-l 1234", "-m2 -v 1", "-L 99999"):
        expected = folder.run(["grep", *flags.split(), *texts])
        for threads in ("-j1", f"-j{rng.randint(2, 6)}"):
            got = folder.run([*FIND.split(), threads, *flags.split(), "a", "b", "c"],
                             HAYFORK_BLOCK_SIZE=rng.choice(["", "5000"]))
            assert (got.stderr, got.returncode) == (b"", expected.returncode)
            assert got.stdout == expected.stdout

    for name in "abc":
        packed = (folder.path / name).read_bytes()
        at = rng.randrange(len(packed))
        folder.write({name: packed[:at] + rng.choice([b"", b"\xff" * 50 + packed[at + 50:]])})
    results = [folder.run([*FIND.split(), threads, "-n", "77", "a", "b", "c"])
               for threads in ("-j1", "-j4")]
    assert len({(result.stdout, result.stderr, result.returncode) for result in results}) == 1


@unsanitized
def test_memory_stays_bounded_and_few_files_stay_open(folder):
    large = through("head -c 300000000 /dev/zero | zip -q1 - -", b"")
    many = gzip.compress(tar_of({f"m{i}": b"fig\n" * 200_000 for i in range(100)}), 1)
    folder.write({"d/a": large, "d/b": many, "d/c": many, "d/d": tar_of({"z": large}),
                  **{f"d/z{i}": STORED for i in range(200)}})
    peak, out = folder.peak_megabytes(
        f"ulimit -n 24; MEASURED {FIND} -j4 -rh fig d | (sleep 0.3; wc -l)")
    assert out == b"40000600\n" and peak < 64


def test_a_header_that_claims_gigabytes_is_refused_early(folder):
    def header(name_size):
        return f"070701{0:08}000081A4{0:072}{name_size:08X}{0:08}"

    folder.expect("{ cat t; head -c 3G /dev/zero; true; } | hayfork --archives a",
                  {"t": header(2) + "a\0" + header(0xA0000000)},
                  status=2, err="a header claims to have over 64 MiB")


@unsanitized
def test_an_endless_sparse_map_is_refused_but_padding_is_not(folder):
    member = tarfile.TarInfo("s")
    member.size = 1 << 32
    member.pax_headers = {"GNU.sparse.major": "1", "GNU.sparse.minor": "0"}
    folder.expect(f"{{ cat t; yes {0:040}; true; }} | hayfork --archives a",
                  {"t": member.tobuf(tarfile.PAX_FORMAT) + b"2000000000\n"},
                  status=2, err="a header claims to have over 64 MiB")
    folder.expect("tar cf a.tar a; { cat a.tar; head -c 70M /dev/zero; cat a.tar; } |"
                  "hayfork --archives -h fig", {"a": "fig\n"}, "fig\nfig\n")
