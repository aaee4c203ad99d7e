"""--table, against Python's csv module."""

import csv
import io
import json
import random

import pytest

from harness import SEED, cases

WATCHED = {"l": '\ufeffWatch list\r\n\r\nnote;Host\r\n"bad; very";"evil.test"\r\nold;10.0.0.1\r\n',
           "a": "to EVIL.test.\nfrom 10.0.0.1:443 and 10.0.0.1\n", "b": "www.evil.test\n"}
LIST = "hayfork --unmatched --table l /dev/null"

CASES = {
    "a column by name, under a title": (
        "hayfork -i --table l --key host --value note --tally a", WATCHED,
        "1\tevil.test\tbad; very\n2\t10.0.0.1\told\n"),
    "a report": ("hayfork -i --table l --key host --value note --report b", WATCHED,
                 "b\t1\tevil.test\tbad; very\n"),
    "values are saved": (
        "hayfork --table l --key host --value note --save-set s; hayfork --set s --unmatched b;"
        "hayfork --set s --normalize -o --replace-values b", WATCHED, "10.0.0.1\told\nbad; very\n"),
    "a title that is a column's name": (f"{LIST} --key ip", {"l": "IP\nn,ip\n1,a\n"}, "a\n"),
    "a title with another separator": (
        f"{LIST} --key ip", {"l": "By date, IP\n\nIP;n\na;1, 2\n"}, "a\n"),
    "a title of two cells": (f"{LIST} --key k", {"l": "By:,k,\n,,\nk,v,w\na,b,c\n"}, "a\n", 0,
                             "l:3: this was taken as the header, but line 1"),
    "a key that holds the name": (f"{LIST} --key k", {"l": "k\na\nk|b\nc\n"}, "a\nk|b\nc\n"),
    "a key that is the name": (f"{LIST} --key k", {"l": "k,\na,1\nk,2\nb,3\n"}, "a\nk\nb\n"),
    "the name in another column of the first row": (
        f"{LIST} --key host", {"l": ",type,host\n0,host,a\n1,ip,b\n"}, "a\nb\n", 0, "line 2 could"),
    "a bar and a comma both fit": (
        f"{LIST} --key 1", {"l": "a, b|1\nc, d|2\n"}, "a\nc\n", 0, "sep=|"),
    "a name beyond ASCII, among spaces": (
        f"{LIST} --key 'żółw '", {"l": "x\t\u00a0ŻÓŁW \n1\ta\n"}, "a\n"),
    "one column has no separator": (f"{LIST} --key k", {"l": 'k\na;b\n"c,d"\n'}, "a;b\nc,d\n"),
    "nor by number": (f"{LIST} --key 1", {"l": "a\nb;c\nd\n"}, "a\nb;c\nd\n"),
    "spaces typed after the commas": (
        f"{LIST} --key k --value v", {"l": 'v, k\n1, a\n2, "b, c"\n'}, "a\t1\nb, c\t2\n"),
    "a stated separator": (f"{LIST} --key 2", {"l": "sep=:\na,b:c\n"}, "c\n"),
    "a header alone": ("hayfork --table l --key a l", {"l": "a,b\n"}, "", 1, "keys is empty"),
    "two separators that fit": (
        f"{LIST} --key 1", {"l": "1,5;a\n2,5;b\n"}, "1,5\n2,5\n", 0, "sep="),
    "empty keys and short rows": (
        f"{LIST} --key 2 --value 3", {"l": "1,,x\n2, ,x\n\n3\n4,d\n5,e,f\n"}, "d\t\ne\tf\n"),
    "each line of a key is a pattern": (
        f"{LIST} --key 1 --value 2", {"l": '"a\nb\n","x\ty\nz"\n'}, "a\tx\\ty\\nz\nb\tx\\ty\\nz\n"),
    "one column in both roles": (f"{LIST} --key 1 --value 1", {"l": '"a"""""\n'}, 'a""\ta""\n'),
    "quotes are text in plain TSV": (
        f"{LIST} --key 1", {"l": '"a" b\t1\n"c\t2\n'}, '"a" b\n"c\n'),
    "a quote that is never closed": (
        f"{LIST} --key k", {"l": 'k,v\na,"1\nb,2\n'}, "", 2, "l:2: a cell starts with a quote"),
    "a legacy encoding": (f"{LIST} --key clé --fallback-encoding latin1",
                          {"l": "n;clé\n1;été\n".encode("latin1")}, "été\n"),
    "spaces around a key get a hint": (
        "hayfork --table l --key 1 t; hayfork --table l --key 1 --trim-patterns t",
        {"l": "a ,1\n", "t": "a\n"}, "a\n", 0, "--trim-patterns"),
    "a missing column names those there are": (
        f"{LIST} --key ip", WATCHED, "", 2, "l: no column is named 'ip'; the columns are 'note', "
                                            "'Host'"),
    "so does a missing value": (f"{LIST} --key host --value x", WATCHED, "", 2, "'note', 'Host'"),
    "a number past the last column": (f"{LIST} --key 3", {"l": "a,b\n"}, "", 2, "at most 2"),
    "two columns of one name": (f"{LIST} --key a", {"l": "a,A\n"}, "", 2, "several"),
    "a workbook": (f"zip -q l.zip a; mv l.zip l; {LIST} --key 1", {"a": "x"}, "", 2, "as CSV"),
    "no key": (LIST, WATCHED, "", 2, "--key"),
    "a table given as a list": (
        "hayfork -f l b", {**WATCHED, "l": '"evil.test","x"\n"other.test","y"\n'},
        "", 1, "--table"),
    "motifs with their names": (
        "hayfork --fasta --table l --key seq --value name --tally t",
        {"l": "name,seq\nEcoRI,GAATTC\n", "t": ">s\nGAATTC\n"}, "2\tGAATTC\tEcoRI\n"),
    "a data row that could be the header gets a warning": (
        f"{LIST} --key name", {"l": "name,\nann,\nname,check this\ncat,\n"}, "cat\n", 0,
        "line 1 could be that too"),
    "a title with the name, and a fuller row under it": (
        f"{LIST} --key host", {"l": "Host\nExported,today\n\nHost,Threat\na,b\n"}, "a\n"),
    "a title that is as full as the header": (
        f"{LIST} --key host", {"l": "Host,May\n\nHost,Threat\na,b\n"}, "a\n", 0, "line 1 could"),
    "a title over a single column": (f"{LIST} --key host", {"l": "Host\n\nHost\na\n"}, "a\n"),
    "a key that is the name, after a blank row": (
        f"{LIST} --key word", {"l": "word\nann\n\nword\n"}, "ann\nword\n"),
    "an extra cell before an empty one": (
        "echo ann | hayfork --table l --key old --value new --replace-values",
        {"l": "old,new\nann,Smith, Ann,\n"}, "Smith\n", 0, "more cells than the header"),
}


@cases(CASES)
def test_case(folder, case):
    folder.expect(*case)


def test_json_has_the_value(folder):
    folder.write(WATCHED)
    out = folder.run("hayfork --json --table l --key host --value note b".split()).stdout
    assert json.loads(out.splitlines()[1])["data"]["submatches"][0]["value"] == {
        "text": "bad; very"}


@pytest.mark.parametrize("seed", range(4))
def test_tables_as_spreadsheets_save_them(folder, seed):
    rng = random.Random(f"{SEED} {seed}")

    def cell(extra):
        return "".join(rng.choices(["a", "b", "é", " ", '"', ",", ";", "|", *extra],
                                   k=rng.randint(0, 6)))

    for _ in range(40):
        width = rng.randint(2, 5)
        key, value = rng.sample(range(width), 2)
        rows = [[cell("" if column == key else "\n\t") for column in range(width)]
                for _ in range(rng.randint(0, 30))]
        header = [{key: " The Key", value: "VALUE"}.get(i, f"c{i}") for i in range(width)]
        out = io.StringIO()
        csv.writer(out, delimiter=rng.choice(",;\t|"), lineterminator=rng.choice(["\n", "\r\n"]),
                   quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])).writerows(
            [["A title"] + [""] * (width - 1), []] * rng.randint(0, 1) + [header] + rows)
        if width == 2 and key == 1:  # that header would mean that the rows are padded too
            continue
        folder.write({"l": out.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))})
        expected = "".join(
            row[key] + "\t" + row[value].replace("\n", "\\n").replace("\t", "\\t") + "\n"
            for row in rows if row[key].strip())
        folder.expect(f"{LIST} --key 'the key' --value value -s", {}, expected, int(not expected))
