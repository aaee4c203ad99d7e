"""The section on hay: repositories, with each program's default flags."""

import os
import shutil
from pathlib import Path

import peers
from grep_flags import in_any_order
from measure import HAY, Command, Timing, output_of, race
from one_pattern import draw_words
from report import geometric_mean, headline, lead, race_table

# What a large project in C ignores: its build products, and the files of editors and tools.
TOP_RULES = """
.* *.a *.bin *.bz2 *.dtb *.dtb.S *.dwo *.elf *.gcda *.gcno *.gz *.i *.ko *.lex.c *.ll *.lst *.lz4
*.lzma *.mod *.mod.c *.o *.o.* *.patch *.rmeta *.rpm *.s *.so *.so.dbg *.su *.symtypes *.tab.[ch]
*.tar *.xz *.zst *.orig *.rej *~ *.pyc *.swp *.log *.kdev4 \\#*# *.asn1.[ch] Module.symvers
modules.order /linux /vmlinux /vmlinux.32 /vmlinux.map /System.map /modules.builtin /*.spec
/debian/ /snap/ /tar-install/ /include/config/ /include/generated/ /arch/*/include/generated/
/compile_commands.json patches patches-* series tags TAGS cscope.* ncscope.* GPATH GRTAGS GTAGS ID
__pycache__/ node_modules/ **/build/out/ !.clang-format !.gitattributes !.gitignore !.mailmap
"""
SMALL_FILES = 500


def write_rules(top: Path) -> None:
    """One folder in twenty has rules of its own, and some objects that the top's rules skip."""
    (top / ".gitignore").write_text("\n".join(TOP_RULES.split()) + "\n")
    folders = sorted(Path(folder) for folder, _, _ in os.walk(top))
    for folder in folders[1::20]:
        (folder / ".gitignore").write_text(f"/{folder.name}_test\n*.generated.h\n/output/\n")
        for source in sorted(folder.glob("*.c")):
            source.with_suffix(".o").write_bytes(b"\x7fELF\0")
    output_of(["git", "init", "--quiet", top])


def repository(corpus: Path, name: str, files: list[Path]) -> Path:
    """The files are linked, not copied. Neither program looks at commits, so it has none."""
    top = corpus / "derived" / name
    if not (top / ".git").exists():
        shutil.rmtree(top, ignore_errors=True)
        for file in files:
            link = top / file.relative_to(corpus / "tree")
            link.parent.mkdir(parents=True, exist_ok=True)
            os.link(file, link, follow_symlinks=False)
        write_rules(top)
    return top


def repositories(corpus: Path) -> str:
    def run(top: Path, arguments: Command, rounds: int) -> dict[str, Timing]:
        os.chdir(top)
        return race(f"{top.name} {arguments[0]}", {
            "hayfork": [[HAY, "--no-config", *arguments]],
            "ripgrep 15": [[peers.newest_ripgrep(), "--no-config", *arguments]],
            "Debian's ripgrep": [["/usr/bin/rg", "--no-config", *arguments]]},
            in_any_order, rounds, repeats_slow=True)

    files = sorted(path for path in (corpus / "tree").rglob("*") if not path.is_dir())
    large = repository(corpus, "checkout", files)
    start = files.index(corpus / "tree/kernel/Makefile")
    small = repository(corpus, "small-checkout", files[start:start + SMALL_FILES])
    rare, middling, _ = draw_words(corpus / "code.txt")
    searches = {f"`hay {word}`": run(large, [word], 15) for word in (rare, middling)}
    rows = {**searches, "`hay --files`": run(large, ["--files"], 31),
            f"`hay {middling}`, {SMALL_FILES} files": run(small, [middling], 101),
            f"`hay --files`, {SMALL_FILES} files": run(small, ["--files"], 101)}
    return race_table(rows) + headline("Command: hay in a repository", "ripgrep",
                                       geometric_mean(map(lead, searches.values())))
