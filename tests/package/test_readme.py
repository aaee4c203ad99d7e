"""The examples of the README and the docs run, and print what they show."""

import doctest
import re
import subprocess

import pytest

from harness import BUILD, ENVIRONMENT, ROOT, Folder

ALL_PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
PAGES = [page for page in ALL_PAGES if re.search("```(console|pycon)", page.read_text())]


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    subprocess.run(["cmake", "--install", BUILD, "--prefix", folder], check=True)
    return folder


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, prefix, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(ENVIRONMENT, "PKG_CONFIG_PATH", f"{prefix}/lib/pkgconfig")
    monkeypatch.setitem(ENVIRONMENT, "LD_LIBRARY_PATH", f"{prefix}/lib")
    # A whole program starts with a comment that names its file.
    for program, name in re.findall(r"^```c(?:pp)?\n(/[/*] (\w+\.c(?:pp)?)\b.*?)^```",
                                    page.read_text(), re.M | re.S):
        (tmp_path / name).write_text(program)
    names = {}
    for language, block in re.findall(r"^```(console|pycon)\n(.*?)^```", page.read_text(),
                                      re.M | re.S):
        if language == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert doctest.DocTestRunner().run(example, clear_globs=False).failed == 0
            names = example.globs
        for command, out in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            Folder(tmp_path).expect(command, out=out)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    for page in ALL_PAGES:
        for link, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / link if link else page
            assert target.exists() and (not anchor or anchor in anchors_of(target)), (page, link)


def test_the_manual_page_lists_the_same_departures_from_grep():
    def items(path, heading):
        section = path.read_text().split(f"{heading}\n")[1].split("\n#")[0]
        plain = re.sub(r"\]\(.*?\)|[][`*_\\]", "", section)
        return plain.split()

    assert (items(ROOT / "cli/manual/hayfork.1.scd", "# DEPARTURES FROM GREP")
            == items(ROOT / "docs/command.md", "## Departures from grep"))
