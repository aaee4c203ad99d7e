"""Measures the named sections, or all, and rewrites them in docs/."""

import re
import sys
from collections.abc import Callable
from pathlib import Path

import acting
import binding
import classic
import cluster
import decoding
import grep_flags
import growth
import hay
import indexes
import lists
import many_patterns
import one_pattern
import packed
import peers
import reading
import scale
import signatures
from measure import CORES, HAYFORK, ROOT, note, output_of, prepare
from report import draw_chart, store, stored


def processor() -> str:
    cpu = dict(re.findall(r"^(.+?)\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.M))
    stats = output_of(["sh", "-c", '"$0" --stats -q MIT "$1" 2>&1', HAYFORK, ROOT / "LICENSE"])
    isa = re.findall("instruction set: (.*)", stats)[0]
    return (f"{CORES} cores of {cpu.get('model name')} (family {cpu.get('cpu family')}, model "
            f"{cpu.get('model')}), instruction set `{isa}`.\n")


def machine(_corpus: Path) -> str:
    versions = [re.findall(r"\d+\.\d+(?:\.\d+)?", output_of([path, "--version"]))[0]
                for path in (peers.newest_ripgrep(), "/usr/bin/rg", "ugrep", "grep")]
    hyperscan = output_of(["pkg-config", "--modversion", "libhs"]).strip()
    return (processor()
            + "Peers: ripgrep {} and {}, ugrep {}, GNU grep {}, ".format(*versions)
            + f"Hyperscan {hyperscan}, StringZilla {peers.NPM_PACKAGES['stringzilla']}, "
            + output_of(["getconf", "GNU_LIBC_VERSION"]).strip() + ".\n")


SECTIONS: dict[str, Callable[[Path], str]] = {
    "machine": machine,
    "cached": one_pattern.cached,
    "large": one_pattern.large,
    "short": one_pattern.short,
    "hostile": one_pattern.hostile,
    "command": one_pattern.command,
    "floor": reading.cache_states,
    "pipe": reading.pipe,
    "startup": one_pattern.startup,
    "set-scan": many_patterns.scan,
    "lists": lists.whole,
    "pieces": lists.pieces,
    "rows": lists.columns,
    "case": lists.ignoring_case,
    "set-compile": many_patterns.compiling,
    "set-command": many_patterns.command,
    "list-command": lists.command,
    "set-ids": many_patterns.ids,
    "set-awkward": many_patterns.awkward,
    "flags": grep_flags.flags,
    "dense": grep_flags.dense,
    "set-flags": grep_flags.with_sets,
    "replacing": acting.replacing,
    "mapping": acting.mapping,
    "conditions": acting.conditions,
    "tree": grep_flags.tree,
    "hay": hay.repositories,
    "compressed": packed.compressed,
    "archives": packed.archives,
    "encodings": decoding.encodings,
    "normalize": decoding.normalizing,
    "signatures": signatures.signatures,
    "motifs": signatures.motifs,
    "records": acting.records,
    "trigram": indexes.trigram,
    "suffix": indexes.suffix,
    "fm": indexes.fm,
    "python": binding.python,
    "python-rows": binding.rows,
    "python-in": binding.one_pattern_in_rows,
    "python-pandas": binding.keywords_in_pandas,
    "python-files": binding.files,
    "dask": cluster.dask,
    "scale": scale.scale,
    "growth": growth.growth,
    "algorithms": classic.algorithms,
    "grid": classic.grid,
}


def main() -> None:
    names = sys.argv[1:] or list(SECTIONS)
    if unknown := [name for name in names if name not in SECTIONS]:
        raise SystemExit(f"no section {unknown[0]}; there are: {', '.join(SECTIONS)}")
    corpus = prepare()
    measured_on = processor()
    for name in names:
        note(f"== {name}")
        text = SECTIONS[name](corpus)
        if name != "machine" and measured_on not in stored("machine"):
            text += f"\nMeasured on {measured_on}"
        print(text, flush=True)
        store(name, text)
    draw_chart()


if __name__ == "__main__":
    main()
