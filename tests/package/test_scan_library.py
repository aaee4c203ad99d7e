"""The promises of libhayfork-scan that its binary shows, and its example."""

import gzip
import re
import subprocess

from harness import BUILD, ROOT, Folder

SHARED, STATIC = BUILD / "libhayfork-scan.so", BUILD / "libhayfork-scan.a"


def output_of(*command):
    return subprocess.check_output(command, text=True)


def test_it_never_prints_exits_or_changes_the_process():
    called = {name.split("@")[0] for name in output_of(
        "nm", "-D", "--undefined-only", "--format=just-symbols", SHARED).split()}
    forbidden = """exit _exit _Exit quick_exit abort __assert_fail raise printf fprintf vprintf
        vfprintf dprintf puts fputs fputc putchar fwrite perror stdout stderr chdir fchdir signal
        __sysv_signal sigaction setlocale setenv putenv umask""".split()
    assert "pread64" in called and not called & set(forbidden)


def test_it_has_no_mutable_globals():
    sections = re.findall(r"^(\.\S+) +(\d+)", output_of("size", "-A", STATIC), re.M)
    writable = [int(size) for name, size in sections
                if re.match(r"\.t?(data|bss)", name) and not name.startswith(".data.rel.ro")]
    assert len(writable) > 50 and not any(writable)


def test_outside_libraries_are_loaded_only_when_needed():
    needed = re.findall(r"NEEDED.*\[(.*)\]", output_of("readelf", "-d", SHARED))
    assert sorted(needed) == ["libc.so.6", "libhayfork.so.0"]


def test_a_static_link_takes_no_names_from_the_program():
    names = output_of("nm", "--extern-only", "--defined-only", "--format=just-symbols", STATIC)
    assert {name[:3] for name in names.split() if not name.endswith(":")} == {"hf_"}


def test_the_example_searches_plain_gzip_and_utf16_files(tmp_path):
    assert len((ROOT / "examples/search_tree.c").read_text().splitlines()) < 60
    Folder(tmp_path).expect(
        f"'{BUILD}/examples/example_search_tree' café d gone",
        {"d/a": "tea\ncafé\n", "d/b/c.gz": gzip.compress("un café\n".encode()),
         "d/e": "x\ny\ncafé noir".encode("utf-16"), "d/f": "cafe\n"},
        "d/a:2:café\nd/b/c.gz:1:un café\nd/e:3:café noir\n", 2, "gone: No such file")
