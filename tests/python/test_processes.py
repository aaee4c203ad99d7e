"""What takes an interpreter of its own: limits on processor time, signals, forks and exits."""

import gzip
import shlex
import sys

from harness import BUILD, Folder, cases


def python(program, seconds=20):
    code = shlex.quote("import hayfork, os, signal\nfrom hayfork import Matcher\n" + program)
    return f"(ulimit -t {seconds}; PYTHONPATH={BUILD}/python {sys.executable} -c {code})"


CUT_WHILE_READ = """
import faulthandler, threading, time
text = os.urandom(1 << 19).hex()
index = hayfork.SuffixIndex.build("i", {"a": text})
faulthandler.enable()
threading.Timer(0.02, os.truncate, ["i", 9000]).start()
try:
    while True:
        index.repeats(30)
except ValueError as error:
    print(str(error)[:3])
"""

OTHER_BUS_ERROR = """
import mmap
from faulthandler import disable, enable
def search(): hayfork.count(Matcher("a"), "t")
{}
file = open("t", "r+b")
mapped = mmap.mmap(file.fileno(), 0)
file.truncate(0)
mapped[0]
"""

CTRL_C = """
import threading
threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    {}
except KeyboardInterrupt:
    print("stopped")
"""

FORK = """
lines = hayfork.search(Matcher("fig"), ["t", "/dev/zero"])
next(lines)
if os.fork() == 0:
    try:
        next(lines)
    except RuntimeError:
        print(hayfork.count(Matcher("fig"), "t"))
else:
    os.wait()
"""


@cases({
    "files, as the command reads them": (
        python("print([(l.path, l.number, l.text) "
               "for l in hayfork.search(Matcher(['fig']), ['d/a.gz', 'd/b'])])"),
        {"d/a.gz": gzip.compress(b"oak\nfig\n"), "d/b": "a fig".encode("utf-16")},
        "[('d/a.gz', 2, 'fig'), ('d/b', 1, 'a fig')]\n"),
    "rows": (python("m, r = Matcher(['ab']), ['xab', None, 'a', 'b', 'éabab']\n"
                    "print(m.contains_each(r), m.count_each(r))"),
             {}, "[True, False, False, False, True] [1, 0, 0, 0, 2]\n"),
    "replace": (python("print(Matcher(['é', 'b']).replace('aébé', ['1', '22']))"), {}, "a1221\n"),
    "saving keeps the mode": (
        "hayfork -e x --save-set s; chmod 600 s; " + python("Matcher('a').save('s')")
        + "; stat -c %a s", {}, "600\n"),
    "finditer is linear beyond ASCII": (
        python("print(sum(1 for _ in Matcher('tea').finditer('café tea, ' * 300000)))", 3),
        {}, "300000\n"),
    "so is a loop of find": (
        python("m, text, at = Matcher('tea'), 'café tea, ' * 100000, 0\n"
               "while match := m.find(text, at): at = match.end\nprint(at)", 3), {}, "999998\n"),
    "also with wildcards": (
        python("m, text, at = Matcher.from_motifs('AACG'), 'TTAACGT' * 50000, 0\n"
               "while match := m.find(text, at): at = match.end\nprint(at)", 3), {}, "349999\n"),
    "so are long patterns that overlap": (
        python("print(len(Matcher(['é', 'é' * 100000], 'all').find_all('é' * 200000)))", 3),
        {}, "300001\n"),
    "so is a stream of single characters": (
        python("s = Matcher('é' * 100000, 'all').stream()\n"
               "print(sum(len(s.feed('é')) for _ in range(200000)))", 3), {}, "100001\n"),
    "an index that is cut short while it is read": (python(CUT_WHILE_READ), {}, "i: \n"),
    **{f"any other SIGBUS still kills, after {steps}": (
        python(OTHER_BUS_ERROR.format(steps)) + "; echo $?", {"t": "a"}, "135\n", 0, "")
       for steps in ("search()", "search(), enable(), search()", "enable(), search()",
                     "search(), enable(), search(), disable()")},
    "Ctrl-C in a count": (python(CTRL_C.format("hayfork.count(Matcher('a'), '/dev/zero')")), {},
                          "stopped\n"),
    "Ctrl-C in a silent pipe": (
        "mkfifo p; " + python(CTRL_C.format("list(hayfork.search(Matcher('a'), 'p'))")), {},
        "stopped\n"),
    "Ctrl-C in a column": (
        python(CTRL_C.format("Matcher('a').count_each(iter(('b' * 9999).__str__, None))")), {},
        "stopped\n"),
    "a fork in mid-search, and an exit": (python(FORK), {"t": "fig\n"}, "{'t': 1}\n"),
})
def test_program(tmp_path, case):
    Folder(tmp_path).expect(*case)
