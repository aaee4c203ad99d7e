"""The shares that a cluster would search, here in one process, against the whole file's text."""

import gzip
import io
import random
import zipfile
from functools import partial

import pytest

import hayfork
from harness import SEED
from hayfork import Matcher, _native
from hayfork._shares import Job, Position, lines_of, settle
from naive_search import draw
from packers import PACKERS


def search_in_shares(matcher, path, range_size, wanted, **options):
    """Returns the settled shares, and how many had to be searched again."""
    job = Job(wanted, {"raw": False, **options}, None, {}, range_size)
    file, = job.list_files(str(path))
    settled, position, again = [], Position(), []
    for share in job.shares_of(job.look_at(matcher, file)):
        settled.append(settle(share, job.search(matcher, share), position, lambda edge: (
            again.append(edge) or job.search(matcher, share, edge))))
        position = settled[-1].end
    return [each for each in settled if each.found], len(again)


def matches_of(settled):
    return [match for found, start, _ in settled for event in found.events
            for match in _native.unpack_matches(event.data, start.offset, False)]


def check_lines(matcher, path, range_size, **options):
    settled, again = search_in_shares(matcher, path, range_size, _native.WANT_LINES, **options)
    assert [line for each in settled for line in lines_of(each, False)] == list(
        hayfork.search(matcher, path, binary="text", **options))
    return len(settled), again


@pytest.mark.parametrize("seed", range(30))
def test_shares_give_a_files_matches_once(tmp_path, seed):
    rng, path = random.Random(SEED * 1000 + seed), tmp_path / "t"
    text = draw(rng, "aaabbbÉé \0" + "\n" * (seed % 4 > 0), rng.choice([0, 40, 900])).encode()
    path.write_bytes(text)
    matcher = Matcher(rng.sample(["aa", "aba", "é", "b", "", "abab a", "aa", "a\na"], 3),
                      rng.choice(["longest", "first", "all"]), seed % 2, seed % 3 == 0)
    run = partial(search_in_shares, matcher, path, 1 + len(text) // rng.randint(1, 12))
    assert matches_of(run(_native.WANT_MATCHES)[0]) == matcher.find_all(text)
    assert sum(event.matches for each in run(_native.WANT_MATCH_COUNTS)[0]
               for event in each.found.events) == matcher.count(text)
    tallies = [each.found.outcome.tally for each in run(_native.WANT_TALLY)[0]]
    assert [sum(one.get(i, 0) for one in tallies) for i in range(3)] == matcher.tally(text)


@pytest.mark.parametrize("name", PACKERS)
def test_compressed_files_are_split_without_wrong_guesses(tmp_path, name):
    rng, path = random.Random(SEED), tmp_path / "t"
    text = rng.randbytes(200_000).hex().replace("00", "\n").encode()
    path.write_bytes(b"".join(PACKERS[name][0](piece) for piece in
                              (text[:250_000], b"", text[250_000:300_000], text[300_000:])))
    matcher = Matcher(["abc", "12"])
    working, again = check_lines(matcher, path, 23_456)
    assert again == 0 and (working >= 3 or name == "legacy lz4")
    assert matches_of(search_in_shares(matcher, path, 50_000, _native.WANT_MATCHES)[0]) == (
        matcher.find_all(text))


def test_a_wrong_guess_costs_only_time(tmp_path):
    inner = gzip.compress(b"\nfig\n", 0) * 20
    (tmp_path / "t").write_bytes(gzip.compress(b"oak\n" + inner, 0) * 5)
    assert check_lines(Matcher("fig"), tmp_path / "t", 500)[1] > 0


def test_damage_in_a_later_share_is_an_error(tmp_path):
    member = gzip.compress(b"a fig\n" * 9)
    (tmp_path / "t").write_bytes(member * 5 + member[:-6] + b"\xff" * 6 + member * 5)
    with pytest.raises(ValueError, match="t: gzip data is damaged"):
        search_in_shares(Matcher("fig"), tmp_path / "t", 50, _native.WANT_MATCH_COUNTS)


@pytest.mark.parametrize("encoding, is_named, is_split", [
    ("utf-16", False, True), ("utf-32", False, True), ("utf-8-sig", False, True),
    ("utf-16-be", True, True), ("shift_jis", True, True), ("iso2022_jp", True, False)])
def test_encodings(tmp_path, encoding, is_named, is_split):
    (tmp_path / "t").write_bytes(draw(random.Random(SEED), "a表上 \n", 2000).encode(encoding))
    working, _ = check_lines(Matcher("表a"), tmp_path / "t", 333,
                             encoding=encoding if is_named else None)
    assert (working > 1) == is_split


def test_a_zip_is_shared_by_members(tmp_path):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for number in range(30):
            archive.writestr(f"m{number}", "oak\n" * number + "fig\n")
    (tmp_path / "t").write_bytes(packed.getvalue())
    assert check_lines(Matcher("fig"), tmp_path / "t", 400)[0] > 3
