"""What earlier versions wrote and exported keeps working. The files in tests/compat never change,
but for additions to the lists of symbols."""

import shutil
import subprocess

import pytest

from harness import BUILD, ROOT, Folder

SAMPLES = ROOT / "tests/compat"
TREE = {"d/a": "an oak\nELM\nżółw\n", "d/b": "ash\n" * 40 + "oak and elm\n"}


@pytest.mark.parametrize("command, out", [
    ("hayfork --set v1-words.set -oh d/a d/b", "oak\nżółw\noak\nelm\n"),
    ("hayfork --set v1-words.set --unmatched d/a d/b | wc -l", "200\n"),
    ("hayfork --set v1-folded-lines.set d/a", "ELM\nżółw\n"),
    ("hayfork-index verify v1-trigram.idx; hayfork --index v1-trigram.idx --trust-index -in elm",
     "d/a:2:ELM\nd/b:41:oak and elm\n"),
    ("hayfork --index v1-trigram.idx --trust-index --stats ŻÓŁW -i 2>&1 | grep -e files -e ^d",
     "d/a:żółw\nfiles: 1\n"),
    ("hayfork-index verify v1-suffix.idx; hayfork-index locate --trust-index v1-suffix.idx oak",
     "d/a:3\nd/b:160\n"),
    ("hayfork-index count --trust-index v1-suffix.idx $'ash\\nash'", "39\n"),
    ("hayfork-index update v1-suffix.idx; hayfork-index count v1-suffix.idx elm", "1\n"),
    ("hayfork --index v1-trigram.idx -l oak d; hayfork-index update v1-trigram.idx;"
     "hayfork --index v1-trigram.idx --trust-index -l elm", "d/a\nd/b\nd/b\n"),
    ("hayfork --index v2-trigram.idx --trust-index -in elm", "d/a:2:ELM\nd/b:41:oak and elm\n"),
    *((f"hayfork-index verify {name}; hayfork-index locate --trust-index --window 4 {name} oak;"
       f"hayfork-index count --trust-index {name} -e gone -e $'h\\noak' | cut -f1;"
       f"hayfork-index update {name}; hayfork-index count {name} ash",
       "d/a:3:an oak\nd/b:160:oak and\n0\n1\n40\n")
      for name in ("v2-suffix.idx", "v2-suffix-codes.idx", "v2-fm.idx")),
])
def test_stored_data(tmp_path, command, out):
    shutil.copytree(SAMPLES, tmp_path, dirs_exist_ok=True)
    Folder(tmp_path).expect(command, TREE, out)


@pytest.mark.parametrize("library", ["libhayfork", "libhayfork-index", "libhayfork-scan"])
def test_exported_symbols(library):
    path = BUILD / f"{library}.so"
    names = subprocess.check_output(["nm", "-D", "--defined-only", "--format=just-symbols", path])
    assert names.split() == (SAMPLES / f"{library}.symbols").read_bytes().split()
    assert all(name.startswith(b"hf_") for name in names.split())
    assert f"[{library}.so.0]".encode() in subprocess.check_output(["readelf", "-d", path])
