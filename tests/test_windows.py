"""What differs on Windows, simulated."""

import errno
import io
import re
import sys
from pathlib import Path

import pytest

import scm
from scm.cli import main
from scm.cli.output import fit_any_alphabet
from scm.errors import InputError
from scm.messages import shell_word
from tests.chains import diamond
from tests.report.documents import without_slow_parts


def words_on_windows(line):
    """As Microsoft documents it for the C runtime. Outside quotation marks, cmd.exe would act on & | < > and ^."""
    words, is_quoted = [""], False
    for piece in re.findall(r'\\*"+|.', line):
        slashes, marks = piece.count("\\"), piece.count('"')
        if not marks:
            assert is_quoted or piece not in "&|<>^"
            words = [*words, ""] if piece == " " and not is_quoted else [*words[:-1], words[-1] + piece]
            continue
        words[-1] += "\\" * (slashes // 2) + '"' * (slashes % 2)
        marks -= slashes % 2
        while marks:
            is_doubled = is_quoted and marks > 1
            words[-1] += '"' * is_doubled
            is_quoted, marks = is_quoted == is_doubled, marks - 1 - is_doubled
    return words


@pytest.mark.parametrize("word", ["Mill", "R&D <b>", "O'Neill", '12" pipe', "US$ cost", "C:\\My lists\\", 'a\\"b', "!"])
def test_a_word_that_we_print_reaches_the_command_unchanged(word, monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    assert words_on_windows(f"scm {shell_word(word)} --json") == ["scm", word, "--json"]


def test_a_briefings_command_gives_its_plan_again(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    without_slow_parts(monkeypatch)
    scm.save(diamond(["Resin works", "North", "South", "Port", "Plant"]), "m.json")
    flags = ["--budget", "30", "--exclude", "Resin works"]
    assert main(["report", "m.json", "-o", "briefing.html", *flags]) == 0
    printed = re.search(r"scm solve [^<]*", Path("briefing.html").read_text(encoding="utf-8"))[0]
    capsys.readouterr()
    assert main(words_on_windows(printed.replace("&#34;", '"').replace("&#39;", "'"))[1:]) == 0
    again = capsys.readouterr().out
    assert main(["solve", "m.json", *flags]) == 0
    assert again.splitlines()[0] == capsys.readouterr().out.splitlines()[0]


@pytest.mark.parametrize("stream", ["stdout", "stderr"])
@pytest.mark.parametrize(("encoding", "amount"), [("cp1252", "€5m"), ("cp437", "EUR 5m")])
def test_a_small_alphabet_gets_plain_signs_and_keeps_every_name(stream, encoding, amount, monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
    monkeypatch.setattr(sys, stream, console)
    fit_any_alphabet()
    console.write("−€5m → Łó")
    assert console.buffer.getvalue().decode(encoding) == f"-{amount} -> \\u0141ó"


def test_a_file_that_is_open_in_excel_is_named_as_such_and_stays_whole(tmp_path, monkeypatch):
    def denied(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    (path := tmp_path / "m.json").write_text("old")
    with monkeypatch.context() as windows:
        windows.setattr(Path, "replace", denied)
        windows.setattr(sys, "platform", "win32")
        with pytest.raises(InputError, match=r"m\.json cannot be written: Access is denied\. It may be open in Excel"):
            scm.save(diamond(), path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("m.json", "old")]
