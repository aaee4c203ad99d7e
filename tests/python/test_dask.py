"""hayfork.dask, on a cluster of worker processes on the loopback address."""

import gzip
import os
import random
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster

import hayfork.dask
from harness import SEED
from hayfork import Matcher, _ranges


def random_text(rng, size):
    return "".join(rng.choices("abÉé \n", [9, 9, 1, 1, 2, rng.choice([0, 1])], k=size)).encode()


@pytest.mark.parametrize("seed", range(30))
def test_ranges_give_a_files_matches_once(tmp_path, monkeypatch, seed):
    rng = random.Random(SEED * 1000 + seed)
    monkeypatch.setattr(_ranges, "BLOCK", rng.choice([1, 50, 5000]))
    text, path = random_text(rng, rng.choice([0, 40, 900])), tmp_path / "t"
    path.write_bytes(text)
    matcher = Matcher(rng.sample(["aa", "aba", "é", "b", "", "abab a", "aa"], 3),
                      rng.choice(["longest", "first", "all"]), seed % 2, seed % 3 == 0)
    cuts = sorted({0, *rng.choices(range(len(text) + 1), k=9)})
    parts = [_ranges.Range(path, *pair) for pair in zip(cuts, cuts[1:] + [2 ** 63 - 1])]
    assert [one for part in parts
            for one in _ranges.search(matcher, part)] == matcher.find_all(text)
    assert sum(_ranges.count(matcher, part) for part in parts) == matcher.count(text)
    tallies = [_ranges.tally(matcher, part) for part in parts]
    assert [sum(one.get(i, 0) for one in tallies) for i in range(3)] == matcher.tally(text)


@pytest.fixture
def client(tmp_path):
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None,
                      scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
                      local_directory=tmp_path / "dask") as cluster, Client(cluster) as client:
        yield client


@pytest.fixture
def texts(tmp_path):
    rng = random.Random(SEED)
    made = {str(tmp_path / f"t{size}"): random_text(rng, size) + b"\nab\nab"[:size]
            for size in (0, 3000, 20_000)}
    for path, text in made.items():
        with open(path, "wb") as file:
            file.write(text)
    return made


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
        assert hayfork.dask.tally(client, matcher, texts, range_size=999) == [
            sum(column) for column in zip(*map(matcher.tally, texts.values()))]

    traveller = Traveller("ab")
    traveller.log = tmp_path / "arrivals"
    hayfork.dask.count(client, traveller, texts, range_size=999)
    assert sorted(map(int, traveller.log.read_text().split())) == sorted(
        client.run(os.getpid).values())

    packed = tmp_path / "t.gz"
    packed.write_bytes(gzip.compress(b"ab"))
    with pytest.raises(ValueError, match="t.gz: compressed"):
        hayfork.dask.count(client, Matcher("ab"), packed)
    assert hayfork.dask.count(client, Matcher(b"\x1f\x8b\x08"), packed,
                              raw=True) == {str(packed): 1}
    with pytest.raises(FileNotFoundError):
        hayfork.dask.count(client, Matcher("ab"), tmp_path / "gone")


def test_a_worker_that_is_killed_in_mid_job(client, texts):
    matcher = Matcher(["ab", "ba"], "all")
    address, victim = client.run(os.getpid).popitem()
    with ThreadPoolExecutor() as pool:
        job = pool.submit(hayfork.dask.search, client, matcher, texts, range_size=40)
        while not job.done() and not any("run_task" in key for key in client.processing()[address]):
            time.sleep(0.002)
        os.kill(victim, signal.SIGKILL)
        assert not job.done()
        assert job.result(120) == {path: matcher.find_all(text) for path, text in texts.items()}
