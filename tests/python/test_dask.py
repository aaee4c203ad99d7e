"""hayfork.dask, on a cluster of worker processes on the loopback address."""

import gzip
import os
import random
import signal
import tarfile
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor

import fsspec
import pytest
from distributed import Client, LocalCluster, progress

import hayfork.dask
from harness import SEED, Folder
from hayfork import Matcher, _remote
from naive_search import draw
from packers import bgzf
from web_server import serving

FIG = Matcher("fig")


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    """It is not the default client."""
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None,
                      scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
                      local_directory=tmp_path_factory.mktemp("dask")) as cluster, \
            Client(cluster, set_as_default=False) as client:
        yield client


@pytest.fixture
def texts(tmp_path):
    rng = random.Random(SEED)
    made = {str(tmp_path / f"t{size}"): draw(rng, "aaabbbÉé \n", size).encode() + b"\nab\nab"[:size]
            for size in (0, 3000, 20_000)}
    Folder(tmp_path).write(made)
    return made


@pytest.fixture
def tree(tmp_path):
    text = random.Random(SEED).randbytes(150_000).hex().replace("00", "\n").replace("abc", "fig")
    Folder(tmp_path).write({
        "d/empty": "", "d/one.gz": gzip.compress(text.encode(), 1), "d/plain.log": text,
        "d/sub/many.gz": bgzf(text.encode()), "d/sub/wide.log": text[:90_000].encode("utf-16")})
    with zipfile.ZipFile(tmp_path / "d/t.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for number in range(3):
            archive.writestr(f"m{number}", text[number * 90_000:][:90_000])
    with tarfile.open(tmp_path / "d/t.tar", "w") as archive:
        archive.add(tmp_path / "d/sub/many.gz", "inner.gz")
    return tmp_path / "d"


class Traveller(Matcher):
    """Notes each arrival in a process."""

    def __getstate__(self):
        return self.log, super().__getstate__()

    def __setstate__(self, state):
        with open(state[0], "a") as log:
            print(os.getpid(), file=log)
        super().__setstate__(state[1])


def test_results_are_those_of_one_machine(client, texts, tmp_path):
    for matcher in (Matcher(["ab", "abab", "é"], ignore_case=True), Matcher(["a\na", "aa"], "all"),
                    Matcher(["b\na", "aaa"])):
        assert hayfork.dask.search(client, matcher, texts, range_size=999) == {
            path: matcher.find_all(text) for path, text in texts.items()}
        assert hayfork.dask.count(client, matcher, texts, range_size=999) == {
            path: matcher.count(text) for path, text in texts.items()}
        assert hayfork.dask.tally(client, matcher, [*texts, *texts], range_size=9999) == [
            2 * sum(column) for column in zip(*map(matcher.tally, texts.values()))]

    traveller = Traveller("ab")
    traveller.log = tmp_path / "arrivals"
    hayfork.dask.count(client, traveller, texts, range_size=999)
    assert sorted(map(int, traveller.log.read_text().split())) == sorted(
        client.run(os.getpid).values())


def test_folders_and_globs_of_every_format(client, tree):
    told = []
    assert list(hayfork.dask.count(client, FIG, tree, 50_000,
                                   progress=lambda *both: told.append(both)).items()) == list(
        hayfork.count(FIG, tree).items())
    total = sum(path.stat().st_size for path in tree.rglob("*") if path.is_file())
    assert told == sorted(told) and (told[0], told[-1]) == ((0, total), (total, total))
    text = (tree / "plain.log").read_bytes()
    assert hayfork.dask.search(client, FIG, f"{tree}/**/*.gz", 50_000) == {
        f"{tree}/{name}": FIG.find_all(text) for name in ("one.gz", "sub/many.gz")}
    wide = tree / "sub/wide.log"
    stored = wide.read_bytes()
    assert {stored[start:end] for start, end, _ in hayfork.dask.search(
        client, FIG, wide, 50_000)[str(wide)]} == {"fig".encode("utf-16-le")}


def test_files_that_are_taken_as_they_are_stored(client, tree, capsys):
    packed, tar = str(tree / "one.gz"), str(tree / "t.tar")
    assert hayfork.dask.search(client, Matcher(b"\x1f\x8b\x08"), packed, raw=True,
                               progress=True)[packed][0] == (0, 3, 0)
    assert "100%" in capsys.readouterr().err
    assert hayfork.dask.count(client, Matcher("ustar"), tar, 50_000) == {
        tar: (tree / "t.tar").read_bytes().count(b"ustar")}
    assert list(hayfork.dask.count(client, FIG, tar, archives=True)) == [tar + "{inner.gz}"]


def test_a_bag_of_lines(client, tree, capsys):
    bag = hayfork.dask.lines(client, FIG, tree, 50_000)
    expected = list(hayfork.search(FIG, tree))
    assert bag.npartitions > 10 and client.compute(bag).result() == expected
    assert bag.map(lambda line: len(line.matches)).sum().compute(scheduler=client) == sum(
        len(line.matches) for line in expected)
    persisted = client.persist(bag)
    progress(persisted, scheduler=client.scheduler.address)
    assert "100%" in capsys.readouterr().out
    (tree / "none").mkdir()
    assert client.compute(hayfork.dask.lines(client, FIG, tree / "none")).result() == []


def test_errors(client, tmp_path):
    (tmp_path / "cut.gz").write_bytes(gzip.compress(b"fig" * 99)[:-9])
    os.mkfifo(tmp_path / "pipe")
    for name, error in [("gone", FileNotFoundError), ("*.gone", FileNotFoundError),
                        ("cut.gz", ValueError), ("pipe", ValueError)]:
        with pytest.raises(error, match=name.lstrip("*")):
            hayfork.dask.count(client, FIG, tmp_path / name)
    (tmp_path / "bare").write_bytes("a fig\n".encode("utf-16-le") * 9)
    (tmp_path / "sound").write_text("elm")
    with pytest.warns(hayfork.FileWarning) as caught:
        assert hayfork.dask.tally(client, Matcher("elm"), tmp_path, on_error="warn") == [1]
    assert [str(one.message).split(": ")[1][:17] for one in caught] == [
        "looks like UTF-16", "gzip data is cut "]
    with pytest.warns(hayfork.FileWarning, match="UTF-16"):
        assert hayfork.dask.search(client, FIG, bytes(tmp_path / "bare")) == {
            bytes(tmp_path / "bare"): []}


def renamed(counts, old, new):
    return {name.replace(str(old), new): count for name, count in counts.items()}


@pytest.mark.parametrize("fault", [{}, {"drops": True}, {"most": 40_000}, {"has_ranges": False},
                                   {"has_ranges": False, "drops": True}], ids=str)
def test_over_http(client, tree, fault):
    with serving(tree.parent) as server:
        vars(server).update(fault)
        assert hayfork.dask.count(client, FIG, f"{server.url}/d", 100_000) == renamed(
            hayfork.count(FIG, tree), tree.parent, server.url)
        assert fault or server.largest < (tree / "plain.log").stat().st_size


def test_other_urls(client, tree):
    expected = hayfork.count(FIG, tree / "sub", include="*.gz")
    with serving(tree.parent) as server:
        assert hayfork.dask.count(client, FIG, f"{server.url}/d/s*/*.gz") == renamed(
            expected, tree.parent, server.url)
        assert hayfork.dask.tally(client, FIG, f"{server.url}/d/one.gz?key=*") == list(
            expected.values())
        with pytest.raises(FileNotFoundError, match="/gone"):
            hayfork.dask.count(client, FIG, f"{server.url}/gone")
    (tree / "sub/mine.gz").symlink_to(tree)
    assert hayfork.dask.count(client, FIG, f"file://{tree}/**/m*.gz", 50_000) == renamed(
        expected, tree, f"file://{tree}")


def test_a_body_without_a_length(client, tree):
    with serving(tree) as server, pytest.warns(hayfork.FileWarning, match="gives no length"):
        server.has_ranges = server.gives_length = False
        assert hayfork.dask.tally(client, FIG, f"{server.url}/one.gz") == hayfork.tally(
            FIG, tree / "one.gz")


def test_what_is_a_folder_over_http(tmp_path):
    Folder(tmp_path).write({"logs.v2/a": "fig", "export": "fig", "page": "<html>fig</html>"})
    (tmp_path / "none").mkdir()
    with serving(tmp_path) as server:
        server.ignores_slashes = True
        for name, found in ("logs.v2", "logs.v2/a"), ("export", "export"), ("page", "page"):
            assert list(_remote.Storage(f"{server.url}/{name}", {}).files()) == [
                f"{server.url}/{found}"]
        for name, message in ("none/", "links to no files"), ("logs.v2/?", "no wildcard"):
            with pytest.raises(FileNotFoundError, match=message):
                _remote.Storage(f"{server.url}/{name}" + ".txt" * ("?" in name), {}).files()


class Store(fsspec.AbstractFileSystem):
    """Like those of object stores, it keeps its listings, and its paths lack the host."""

    protocol, names = "store", ["/b/old"]

    @classmethod
    def _strip_protocol(cls, path):
        return path.removeprefix("store://host").rstrip("/")

    def ls(self, path, detail=True):
        return self.dircache.setdefault(path, [{"name": name, "type": "file", "size": 1}
                                               for name in self.names] if path == "/b" else [])

    def invalidate_cache(self, path=None):
        self.dircache.clear()


def test_a_store_is_listed_anew_and_names_keep_their_host():
    fsspec.register_implementation("store", Store)
    for names in ["/b/old"], ["/b/new", "/b/old"]:
        Store.names = names
        storage = _remote.Storage("store://host/b/", {})
        assert list(map(storage.url_of, storage.files())) == ["store://host" + n for n in names]


def test_a_server_that_stays_down_is_not_a_missing_file(tmp_path, monkeypatch):
    monkeypatch.setattr(_remote, "TRIES", 2)
    with serving(tmp_path) as server, pytest.raises(OSError, match="/t: ServerDisconnected"):
        server.is_down = True
        _remote.Storage(f"{server.url}/t", {}).files()


def test_a_worker_that_is_killed_in_mid_job(client, texts):
    matcher = Matcher(["ab", "ba"], "all")
    address, victim = client.run(os.getpid).popitem()
    with ThreadPoolExecutor() as pool:
        job = pool.submit(hayfork.dask.search, client, matcher, texts, range_size=40)
        while not job.done() and len(client.processing()[address]) < 2:
            time.sleep(0.002)
        os.kill(victim, signal.SIGKILL)
        assert not job.done()
        assert job.result(120) == {path: matcher.find_all(text) for path, text in texts.items()}
    client.wait_for_workers(2)
