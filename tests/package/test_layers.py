"""The check that dependencies run one way, which lint runs."""

import subprocess
import sys

import pytest

from harness import ROOT, Folder

HEADERS = {name: "" for name in [
    "include/hayfork.h", "include/hayfork/scan.h", "src/base/bytes.h", "src/engines/engine.h",
    "src/engines/multi/set.h", "src/matcher/matcher.h", "src/io/source.h", "src/scan/job.h",
    "cli/common/flags.h", "cli/search/options.h"]}


def check(root):
    return subprocess.run([sys.executable, ROOT / "scripts/layers.py", root], text=True,
                          capture_output=True)


def test_the_project_is_in_order():
    assert (check(ROOT).stderr, check(ROOT).returncode) == ("", 0)


def test_a_folder_with_nothing_to_check_fails(tmp_path):
    assert check(tmp_path).returncode == 1


@pytest.mark.parametrize("source, include, is_allowed", [
    ("src/scan/a.c", '"io/source.h"', True),
    ("src/engines/single/a.c", '"engines/engine.h"', True),
    ("src/base/vector/a.h", '"base/bytes.h"', True),
    ("python/native/a.c", "<hayfork/scan.h>", True),
    ("src/base/a.c", "<stdio.h>", True),
    ("src/io/a.c", '"scan/job.h"', False),
    ("src/io/a.c", "<scan/job.h>", False),
    ("src/io/a.c", '"../scan/job.h"', False),
    ("src/engines/single/a.c", '"matcher/matcher.h"', False),
    ("src/engines/single/a.c", '"engines/multi/set.h"', False),
    ("src/engines/a.c", '"engines/multi/set.h"', False),
    ("src/matcher/a.c", "<hayfork/scan.h>", False),
    ("src/scan/a.c", '"common/flags.h"', False),
    ("cli/index/a.c", '"search/options.h"', False),
    ("cli/index/a.c", '"io/source.h"', True),
    ("cli/search/a.c", '"scan/job.h"', False),
    ("python/native/a.c", '"io/source.h"', False),
    ("include/hayfork/scan.h", '"base/bytes.h"', False),
    ("src/new/a.c", '"base/bytes.h"', False),
])
def test_an_include(tmp_path, source, include, is_allowed):
    Folder(tmp_path).write({**HEADERS, source: f"/* a file */\n#include {include}\n"})
    result = check(tmp_path)
    assert result.returncode == (0 if is_allowed else 1)
    assert result.stderr == "" if is_allowed else result.stderr.startswith(source + ":")
