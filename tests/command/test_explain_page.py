"""The page of hayfork-explain, in a real browser, at the widths of a desk and a phone."""

import html
import json
import os
import re
from pathlib import Path

import pytest

from harness import Folder

MARKUP = '</script><img/src=x>&"'
LONG_TEXT = "ABABDABACD wider ABABCABAB"
ALGORITHMS = "naive shift-and dfa kmp bm-badchar bm rk two-way aho-corasick backward auto".split()
PAGES = {
    **{name: ["--algorithm", name, "ABABCABAB", LONG_TEXT] for name in ALGORITHMS},
    "trie": "--algorithm aho-corasick -e he -e she -e his -e hers ushers".split(),
    "bushy": ["--algorithm", "aho-corasick", *(f"-e{a}{b}{c}" for a in "abé" for b in "ab"
                                               for c in "abc"), "ababéac"],
    "rules": "--algorithm bm odetofood ilikefoodfrommexico".split(),
    "hashes": "--algorithm rk --radix=10 --modulus=11 26 3141592653".split(),
    "beside": "--algorithm naive --beside bm aldo whereiswaldo".split(),
    "markup": ["--algorithm", "dfa", MARKUP, MARKUP + "<!--" + MARKUP],
}
WIDE, NARROW = 1200, 320


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    """What the driver saw, by page and width. The browser is slow to start, so it gets them all."""
    folder, frames = Folder(tmp_path_factory.mktemp("pages")), {}
    for name, words in PAGES.items():
        assert folder.run(["hayfork-explain", "--html", "page.html", *words]).returncode == 0
        page = (folder.path / "page.html").read_text()
        assert "src=" not in page
        for width in (WIDE, NARROW):
            frames[name, width] = (f'<iframe width={width} height=640 srcdoc="{html.escape(page)}">'
                                   "</iframe>")
    driver = Path(__file__).with_name("page_driver.js").read_text()
    folder.write({"all.html": "<!DOCTYPE html><meta charset=utf-8>" + "".join(frames.values())
                  + f"<script>{driver}</script>"})
    browser = ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
               "--disable-background-networking", "--disable-component-update", "--disable-sync",
               f"--user-data-dir={folder.path}/profile"] + ["--no-sandbox"] * (os.geteuid() == 0)
    dom = folder.run([*browser, "--virtual-time-budget=2000000", "--dump-dom",
                      (folder.path / "all.html").as_uri()]).stdout.decode()
    return dict(zip(frames, json.loads(html.unescape(re.search("<title>(.*?)</title>", dom)[1]))))


def reasons(page):
    return [step["why"][0] for step in page["steps"]]


def test_every_page_follows_each_step_and_gives_its_reason(seen):
    for key, page in seen.items():
        assert (page["collisions"], page["images"]) == (0, 0), key
        assert "compared: differs" in page["legend"], key
        for step in page["steps"]:
            assert step["follows"] and step["fits"], (key, step)
            assert all(why and not re.search("undefined|NaN", why) for why in step["why"]), key
        for counts in page["steps"][-1]["counts"]:
            assert re.match(r"Comparisons: (\d+) of \1\. Matches: (\d+) of \2\.", counts), key


def test_keys_buttons_and_playing(seen):
    page = seen["naive", WIDE]
    last = len(LONG_TEXT) - len("ABABCABAB")
    assert page["visited"] == [0, 1, last, last - 1, last - 2]
    reached = page["played"][0][0]
    assert 0 < reached < last
    assert page["played"] == [[reached, "Pause"], [reached, "Play"], [last, "Play"]]


def test_the_textbook_trie(seen):
    page = seen["trie", NARROW]
    assert (page["labels"], page["accepting"]) == ("hersisshe", ["2", "5", "7", "9"])
    assert [step["states"] for step in page["steps"]] == [[0], [3], [4], [5], [2], [8], [9]]
    assert "Match: “she” at 1. Match: “he” at 2." in reasons(page)[3]
    assert "is “he”, so the failure link leads to state 2" in reasons(page)[4]
    assert "failure link" in page["legend"] and "hashed" not in page["legend"]


def test_a_shift_names_its_border_or_rule(seen):
    assert "border of “ABAB” is “AB”" in reasons(seen["kmp", WIDE])[0]
    first = seen["rules", WIDE]["steps"][0]
    assert "The good suffix wins: shift by 7." in first["why"][0]
    assert first["entries"] == ["2", "7"]


def test_spurious_hits_are_told_from_matches(seen):
    # 15, 59 and 92 leave the same remainder by 11 as 26.
    page = seen["hashes", WIDE]
    assert [i for i, why in enumerate(reasons(page)) if "spurious" in why] == [3, 4, 5]
    assert page["steps"][-1]["counts"][0].endswith("Matches: 1 of 1. Hashes: 9. Spurious hits: 3.")


def test_two_algorithms_keep_their_own_counts(seen):
    steps = seen["beside", NARROW]["steps"]
    assert [[int(counts.split()[1]) for counts in step["counts"]] for step in steps] == [
        [1, 1], [2, 2], [3, 6], [4, 6], [5, 6], [6, 6], [7, 6], [8, 6], [12, 6]]


def test_markup_stays_text(seen):
    assert seen["markup", WIDE]["steps"][0]["pattern"] == MARKUP
