"""`make install` gives outside programs all that they need."""

import subprocess

import pytest

from harness import BUILD, ROOT

EXPECTED = b"1-3\n9-11\n"


def shell(command, folder):
    return subprocess.run(["bash", "-ec", command], cwd=folder, check=True,
                          stdout=subprocess.PIPE).stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    shell(f"cmake --install '{BUILD}' --prefix '{folder}'", folder)
    return folder


def test_the_command_runs(prefix):
    assert shell("echo fig | bin/hayfork -c i", prefix) == b"1\n"


@pytest.mark.parametrize("compiler", ["cc -std=c99", "c++ -x c++"])
def test_linking_through_pkg_config(prefix, tmp_path, compiler):
    assert shell(f"""export PKG_CONFIG_PATH={prefix}/lib/pkgconfig LD_LIBRARY_PATH={prefix}/lib
        {compiler} -Wall -Werror '{ROOT}/examples/find.c' $(pkg-config --cflags --libs hayfork)
        ./a.out""", tmp_path) == EXPECTED


@pytest.mark.parametrize("target", ["hayfork::hayfork", "hayfork::static"])
def test_linking_through_find_package(prefix, tmp_path, target):
    (tmp_path / "CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.20)
        project(user C)
        find_package(hayfork 0.1 REQUIRED)
        add_executable(user "{ROOT}/examples/find.c")
        target_link_libraries(user {target})""")
    shell(f"cmake -B out -DCMAKE_PREFIX_PATH={prefix} && cmake --build out", tmp_path)
    assert shell("out/user", tmp_path) == EXPECTED


def test_the_shared_library_exports_only_its_own_names(prefix):
    names = shell("nm -D --defined-only --format=just-symbols lib/libhayfork.so", prefix).split()
    assert b"hf_memmem" in names
    assert [name for name in names if not name.startswith(b"hf_")] == []
