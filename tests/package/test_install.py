"""However it is installed, hayfork gives users and outside programs all that they need."""

import shutil
import subprocess
import sys

import pytest

from harness import BUILD, ROOT

PROGRAMS = ["hay", "hayfork", "hayfork-explain", "hayfork-grid", "hayfork-index"]
EXPECTED = {"find": b"1-3\n9-11\n", "suffixes": b"3\n", "search_tree": b"sample:2:a fig\n"}
# Only the last example takes arguments, and the others ignore them.
SAMPLE, ARGUMENTS = "printf 'oak\\na fig\\n' | gzip >sample", "fig sample"


def shell(command, folder):
    return subprocess.run(["bash", "-ec", command], cwd=folder, check=True,
                          stdout=subprocess.PIPE).stdout


@pytest.fixture(scope="module", params=["make install", "deb"])
def prefix(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    if request.param == "deb":
        assert b"libpng16" in shell(f"""cpack --config '{BUILD}/CPackConfig.cmake' >/dev/null
            dpkg-deb -x *.deb . && dpkg-deb -f *.deb Depends""", folder)
        return folder / "usr"
    shell(f"cmake --install '{BUILD}' --prefix '{folder}'", folder)
    return folder


def test_programs_run_and_have_manuals_and_completions(prefix):
    assert shell("""cd "$(mktemp -d)"; PATH=$OLDPWD/bin:$PATH; echo fig >t; gzip <t | hayfork -c i
        hayfork-grid t t; hayfork-index build --kind suffix -o i t; hayfork-index locate i g
        hayfork-explain --json a b | cut -c1; rm -r "$PWD" """, prefix) == b"1\n0:0\nt:2\n{\n"
    for name in PROGRAMS:
        for pattern in (f"man/man1/{name}.1", f"bash-completion/completions/{name}",
                        f"zsh/*/_{name}", f"fish/vendor_completions.d/{name}.fish"):
            assert b"version" in next(prefix.glob(f"share/{pattern}")).read_bytes()


@pytest.mark.parametrize("compiler", ["cc -std=c99", "c++ -x c++"])
def test_linking_through_pkg_config(prefix, tmp_path, compiler):
    for example, package in [("find", "hayfork"), ("suffixes", "hayfork-index"),
                             ("search_tree", "hayfork-scan")]:
        assert shell(f"""export PKG_CONFIG_PATH={prefix}/lib/pkgconfig LD_LIBRARY_PATH={prefix}/lib
            {compiler} -Wall -Werror '{ROOT}/examples/{example}.c' \
                $(pkg-config --cflags --libs {package})
            {SAMPLE}; ./a.out {ARGUMENTS}""", tmp_path) == EXPECTED[example]


def test_linking_statically_through_pkg_config(prefix, tmp_path):
    assert shell(f"""export PKG_CONFIG_PATH={prefix}/lib/pkgconfig
        cc '{ROOT}/examples/search_tree.c' $(pkg-config --cflags hayfork-scan) \
            -Wl,-Bstatic $(pkg-config --static --libs hayfork-scan) -Wl,-Bdynamic
        {SAMPLE}; ./a.out {ARGUMENTS}""", tmp_path) == EXPECTED["search_tree"]


def test_absolute_folders_reach_pkg_config(tmp_path):
    assert shell(f"""cmake -S '{ROOT}' -B build -DHAYFORK_PROGRAMS=OFF -DCMAKE_INSTALL_PREFIX=/p \
            -DCMAKE_INSTALL_LIBDIR=/elsewhere/lib >/dev/null
        pkg-config --cflags --libs build/hayfork.pc""", tmp_path).split() == [
        b"-I/p/include", b"-L/elsewhere/lib", b"-lhayfork"]


def test_the_export_macro_can_be_overridden(tmp_path):
    marked = shell(f"echo '#include <hayfork.h>' | cc -E -I'{ROOT}/include' -DHF_API=MINE -",
                   tmp_path)
    assert b"MINE void *hf_memmem" in marked and b"visibility" not in marked


def check_cmake_project(folder, finding, targets, options=""):
    """Links an example to each target, as C and as C++."""
    lines = ["cmake_minimum_required(VERSION 3.20)", "project(user C CXX)", finding]
    programs = {f"{target}_{suffix}": (target, example, suffix)
                for target, example in targets.items() for suffix in ("c", "cpp")}
    for name, (target, example, suffix) in programs.items():
        shutil.copy(ROOT / f"examples/{example}.c", folder / f"{name}.{suffix}")
        lines += [f"add_executable({name} {name}.{suffix})",
                  f"target_link_libraries({name} hayfork::{target})"]
    (folder / "CMakeLists.txt").write_text("\n".join(lines))
    shell(f"cmake -B out {options} && cmake --build out --parallel 2", folder)
    for name, (_, example, _) in programs.items():
        assert shell(f"{SAMPLE}; out/{name} {ARGUMENTS}", folder) == EXPECTED[example]


def test_linking_through_find_package(prefix, tmp_path):
    check_cmake_project(tmp_path, "find_package(hayfork 0.1 REQUIRED)",
                        {"hayfork": "find", "static": "find", "index": "suffixes",
                         "index_static": "suffixes", "scan": "search_tree",
                         "scan_static": "search_tree"}, f"-DCMAKE_PREFIX_PATH={prefix}")


def test_a_copy_of_the_examples_builds_on_its_own(tmp_path):
    assert b"0 tests failed out of 6" in shell(f"""cp -r '{ROOT}/examples' .
        cmake --install '{BUILD}' --prefix prefix
        cmake -S examples -B out -DCMAKE_PREFIX_PATH=$PWD/prefix && cmake --build out --parallel 2
        ctest --test-dir out""", tmp_path)


@pytest.fixture
def quick_compiling(monkeypatch):
    """Most of a build's time goes to optimising, which says nothing about packaging."""
    monkeypatch.setenv("CMAKE_BUILD_TYPE", "None")
    monkeypatch.setenv("CFLAGS", "-DHF_SANITIZED")


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The source archive, unpacked and committed."""
    folder = tmp_path_factory.mktemp("archive")
    shell(f"""'{ROOT}/scripts/archive' hayfork . && tar xf hayfork.tar.gz && cd hayfork
        git init -qb main && git add -A && git -c user.name=test -c user.email=test commit -qm test
        """, folder)
    return folder / "hayfork"


def test_the_library_alone_through_fetch_content(repository, quick_compiling, tmp_path):
    check_cmake_project(tmp_path, f"""include(FetchContent)
        FetchContent_Declare(hayfork GIT_REPOSITORY file://{repository} GIT_TAG main)
        FetchContent_MakeAvailable(hayfork)""", {"hayfork": "find"})
    cache = (tmp_path / "out/CMakeCache.txt").read_text()
    assert not any(name in cache for name in ("PNG", "SCDOC"))


PYTHON_PROGRAM = """
import hayfork, hayfork.dask, distributed
matcher = hayfork.Matcher("é", normalize=True)
with distributed.Client(processes=False, n_workers=1, protocol="tcp://", host="127.0.0.1",
                        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
                        dashboard_address=None) as client:
    print(matcher.find("café")[:2], matcher.count_each(["é", None]),
          next(hayfork.search(matcher, "t.gz")).text,
          hayfork.SuffixIndex.build("i", "t.gz").count("é"),
          hayfork.dask.tally(client, matcher, "*.gz"))
"""


def test_pip_from_a_git_url(repository, quick_compiling, tmp_path):
    assert shell(f"""{sys.executable} -m pip -q wheel --no-build-isolation --no-index \
            git+file://{repository}
        {sys.executable} -m pip -q install --no-index --target site hayfork-*-cp311-abi3-*.whl
        cd site; test -f hayfork/py.typed -a -f hayfork/_native.pyi
        echo café | gzip >t.gz
        {sys.executable} -c '{PYTHON_PROGRAM}'
        """, tmp_path) == "(3, 4) [1, 0] café 1 [1]\n".encode()
