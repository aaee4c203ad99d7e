"""Directory walks."""

from harness import cases, unsanitized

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
    assert megabytes < 40  # the output is 66
