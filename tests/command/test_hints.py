"""Lists as people save them, hints when nothing is found, and what messages and labels show."""

import json
import select

import pytest

from harness import cases

BOM = "\ufeff"
TREES = {"t": "oak\nash\nelm\n"}

CASES = {
    "two exports joined": ("hayfork -f p t", {"p": f"{BOM}oak\r\n{BOM}elm\r\n", **TREES},
                           "oak\nelm\n"),
    "the first without its last line end": (
        "hayfork -f p t", {"p": f"{BOM}oak{BOM}{BOM}elm{BOM}", **TREES}, "oak\nelm\n"),
    "in UTF-16": ("hayfork -f p t", {"p": "oak\r\n".encode("utf-16") + "elm".encode("utf-16"),
                                     **TREES}, "oak\nelm\n"),
    "CR CR LF": ("hayfork -f p t", {"p": "oak\r\r\nelm\r\r\n", **TREES}, "oak\nelm\n"),
    "mixed line ends": ("hayfork --tally -f p t", {"p": "a\rb\nc\r\nd\n\re\r", "t": "e"},
                        "0\ta\n0\tb\n0\tc\n0\td\n1\te\n"),
    "signatures with mixed line ends": (
        "hayfork --hex-file s t", {"s": f"a = 6F\r{BOM}b = 6D\n", **TREES}, "0:a\n10:b\n"),
    "exports in different encodings": (
        "hayfork --tally -f p t | head -1; hayfork -af q t",
        {"p": b"oak\r\n" + "elm\r\n".encode("utf-16"),
         "q": "oak\n".encode("utf-16") + f"{BOM}elm".encode(), **TREES}, "1\toak\noak\n", 0,
        "p:2: a list in another encoding starts here"),
    "trimmed patterns": (
        "hayfork --trim-patterns -f p -e 'ash ' t", {"p": " elm\t\n\u00a0oak\u3000\n", **TREES},
        "oak\nash\nelm\n"),
    "a line of spaces is then blank": (
        "hayfork --trim-patterns -cf p t; hayfork --trim-patterns --skip-blank -f p t",
        {"p": "elm\n  \n", **TREES}, "3\nelm\n", 0, "p:2: a blank pattern"),
    "a saved set, trimmed": (
        "hayfork 'elm ' --save-set s; hayfork --set s --trim-patterns t", TREES, "elm\n"),

    "a trailing space in a list": (
        "hayfork -f p t", {"p": "fig\nelm \n", **TREES}, "", 1,
        "p:2: a pattern begins or ends with a space; --trim-patterns"),
    "is not named if something is found": ("hayfork -f p t", {"p": "elm \noak\n", **TREES},
                                           "oak\n"),
    "an empty list is named": ("hayfork -f none.txt t", {"none.txt": "", **TREES}, "", 1,
                               "none.txt: the list given to -f has no patterns"),
    "so is one of blank lines": ("hayfork --skip-blank -f p t", {"p": "\r\n\r\n", **TREES}, "", 1,
                                 "p: the list"),
    "decomposed text": ("hayfork Köln t", {"t": "Ko\u0308ln\n"}, "", 1, "--normalize"),
    "a decomposed pattern": ("hayfork \u1112\u1161 t", {"t": "하\n"}, "", 1, "--normalize"),
    "a typed pattern that trimming leaves blank": (
        "hayfork -c --trim-patterns ' ' t", TREES, "3\n", 0, "a blank pattern"),
    "accents of another script are no cause": (
        "hayfork -e 하 -e Москва t", {"t": "Ko\u0308ln\n"}, "", 1),
    "an index takes spaces as they are, without a hint": (
        "hayfork-index build --kind suffix -o i t; hayfork-index count i -f p",
        {"p": "a \n", "t": "a a"}, "1\ta \n"),
    "-s silences hints": (
        "hayfork -sf p t; hayfork -sf e t; hayfork -s Köln t",
        {"p": "a \n", "e": "", "t": "Ko\u0308ln\n"}, "", 1),
    "there is one line at most": (
        "hayfork -f p -f e t t 2>&1 | wc -l", {"p": "Köln \n", "e": "", "t": "Ko\u0308ln\n"}, "1\n",
        1),

    "a combining mark is part of its word": ("hayfork -w cafe t", {"t": "cafe\u0301\n"}, "", 1),
    "so is a joiner": (
        "hayfork -wob ab t", {"t": "ab\u200cc c\u200dab \u0301ab ab\n"}, "19:ab\n"),
    "an editor does not count the mark": (
        "hayfork --vimgrep fig t; hayfork --column -b fig t; hayfork --column -o fig t",
        {"t": BOM + "ab fig\n"}, "t:1:4:ab fig\n1:4:3:ab fig\n1:4:fig\n"),
    "unless the file is read raw": (
        "hayfork --raw --column fig t", {"t": BOM + "ab fig\n"}, f"1:7:{BOM}ab fig\n"),

    "control bytes in a message": (
        r"hayfork a $'x\e[31m\n\302\233\233é' 2>&1", {},
        "hayfork: x\\x1B[31m\\n\\xC2\\x9B\\x9Bé: No such file or directory\n", 2),
    "in a long one": (
        r"hayfork a $(printf 'x/%.0s' {1..900})$'\e' 2>&1 | tail -c 35", {},
        "x/\\x1B: No such file or directory\n".rjust(35, "/"), 2),
    "a newline in a label": (
        r"hayfork --tally --pattern-bytes $'a\nb' t; hayfork --pattern-bytes $'a\nb' t",
        {"a\nb": "ash", **TREES}, "1\ta\\nb\n4:a\\nb\n"),
    "--save-set spares a file that is no set": (
        "hayfork -f p --save-set a.log b.log; s=$?; cat a.log; exit $s",
        {"p": "x\n", "a.log": "keep\n", "b.log": "y\n"}, "keep\n", 2, "a.log: exists and is not"),
    "--html spares one too": (
        "hayfork-explain --html *.log; s=$?; cat a.log; exit $s",
        {"a.log": "keep\n", "b.log": "", "c.log": ""}, "keep\n", 2, "a.log: exists and is not"),
    "--save-set replaces an empty file, and a set that is damaged": (
        "hayfork oak --save-set s; truncate -s 20 s; hayfork elm --save-set s; hayfork --set s t",
        {"s": "", **TREES}, "elm\n"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


@pytest.mark.parametrize("encoding", ["utf-16le", "utf-16be"])
@pytest.mark.parametrize("text", [
    "привет, мир\n", "Καλημέρα κόσμε\n", "שלום עולם\n", "مرحبا بالعالم\n", "नमस्ते दुनिया\n",
    "สวัสดีชาวโลก\n", "你好，世界。这是一个测试\n", "こんにちは世界\n", "안녕하세요 세계\n",
    "┌────────┐\r\n│ fig    │\r\n", "ภาษาไทย" * 30, "ἐν ἀρχῇ ἦν ὁ λόγος\n", "ｺﾝﾆﾁﾊ ｾｶｲ\n",
    "мир κόσμε עולם 世界\n", "ⴰⵣⵓⵍ ⴼⵍⵍⴰⵡⵏ\n", "𞤀𞤣𞤤𞤢𞤥 𞤆𞤵𞤤𞤢𞤪\n",
    "Příliš žluťoučký kůň\n", "Tiếng Việt rất đẹp\n", "ERROR 42: 文件不存在\r\n"])
def test_utf16_without_a_mark_gets_a_hint_in_any_script(folder, text, encoding):
    for copies in (1, 40):
        folder.expect("hayfork absent t", {"t": (text * copies).encode(encoding)}, "", 1, "UTF-16")


@pytest.mark.parametrize("data", [
    b"hello\0world\0" * 30, "目录和文件\n".encode("gbk") * 30, bytes(range(256)), bytes(300),
    "é ß\0é\n".encode(), b"".join(n.to_bytes(2, "little") for n in range(1024, 1200))])
def test_other_bytes_get_none(folder, data):
    folder.expect("hayfork absent t", {"t": data}, "", 1)


def messages(result, kinds):
    return [{name: value for name, value in message["data"].items() if name != "stats"}
            for message in map(json.loads, result.stdout.splitlines()) if message["type"] in kinds]


@pytest.mark.parametrize("data, mode", [(b"a\0b\nfig\0x\nfig\n", "--no-mmap"),
                                        (b"a\n" * 50_000 + b"fig\0\xff\nfig", "--mmap")],
                         ids=["an early NUL ends a line", "a late one does not"])
def test_json_has_the_matches_in_a_binary_file_as_ripgrep_does(folder, data, mode):
    folder.write({"t": data})
    ours, theirs = (messages(folder.run([*words, "--json", "fig", "t"]), ("match", "end"))
                    for words in (["hayfork"], ["rg", mode]))
    for submatch in (submatch for message in ours for submatch in message.get("submatches", [])):
        del submatch["pattern"]
    assert ours == theirs and len(ours) == 3


def test_json_leaves_the_mark_out_of_the_first_line(folder):
    folder.write({"t": BOM + "ab fig\n"})
    match, = messages(folder.run(["hayfork", "--json", "fig", "t"]), ("match",))
    assert (match["lines"]["text"], match["absolute_offset"], match["submatches"][0]["start"]) == (
        "ab fig\n", 3, 3)


def test_a_binary_match_is_told_before_the_pipe_closes(folder):
    with folder.start(["hayfork", "fig"]) as process:
        process.stdin.write(b"fig\0\n")
        assert select.select([process.stderr], [], [], 30)[0]
        assert process.stderr.readline() == b"hayfork: (standard input): binary file matches\n"
        process.stdin.write(b"the rest is still read\n" * 20_000)
    assert process.returncode == 0


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("block_size", ["", "5", "100"])
def test_an_open_pipe_is_judged_by_all_that_has_arrived(folder, encoding, block_size):
    with folder.start(["hayfork", "fig"], HAYFORK_BLOCK_SIZE=block_size) as process:
        process.stdin.write(("fig\n" * 27 + "\0fig\n").encode(encoding))
        assert select.select([process.stderr], [], [], 30)[0]
        assert process.communicate() == (b"", b"hayfork: (standard input): binary file matches\n")


def test_a_java_class_is_not_taken_for_utf16(folder):
    folder.expect("hayfork absent t", {"t": b"\xCA\xFE\xBA\xBE" + b"\0\n\0a\0b" * 99}, "", 1)
