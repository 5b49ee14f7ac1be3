import doctest
import inspect
import re
import shlex
import shutil

import pytest

import scm
from scm import limits
from scm.bundled import ROOT
from scm.cli import main
from scm.cli.arguments import parser
from scm.formats.model_file.versions import keys_of
from scm.inference import risks
from scm.model.fields import FIELDS, FORMAT
from scm.text import percent
from tests.oracle import Enumeration

DOCS = ROOT / "docs"


def text_of(page):
    return (DOCS / page).read_text(encoding="utf-8")


def blocks(page, language):
    found = re.findall(f"(?ms)^```{language}\n(.*?)^```", text_of(page))
    assert found
    return found


@pytest.fixture
def tutorial_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "data", tmp_path / "data")
    (tmp_path / "insulin.csv").write_text(blocks("tutorial.md", "csv")[0], encoding="utf-8")


@pytest.mark.pgmpy
@pytest.mark.usefixtures("tutorial_folder")
def test_the_tutorials_commands_print_what_it_shows(capsys):
    for step in "".join(blocks("tutorial.md", "console")).split("$ scm ")[1:]:
        command, shown = step.split("\n", 1)
        assert main(shlex.split(command)) == 0
        printed = capsys.readouterr().out
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


@pytest.mark.usefixtures("tutorial_folder")
def test_the_tutorials_code_returns_what_it_shows():
    session = doctest.DocTestParser().get_doctest(blocks("tutorial.md", "pycon")[0], {}, "tutorial", None, 0)
    assert doctest.DocTestRunner().run(session, out=pytest.fail).attempted == len(session.examples) > 0


@pytest.mark.usefixtures("tutorial_folder")
def test_the_tutorials_risk_by_hand():
    no_cartridges = 0.06 * (1 - 0.96 * 0.1) * (1 - 0.93 * 0.2) + 0.94 * 0.04 * 0.07
    spared = (1 - no_cartridges) * (1 - 0.6 * 0.05) * (1 - 0.5 * 0.03) * (1 - 0.3 * 0.02) * 0.99
    assert scm.risk(scm.load("insulin.csv")) == pytest.approx(1 - spared)


def test_each_layout_gives_the_risk_that_is_stated(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    samples = dict(re.findall(r"(?ms)^```csv (\S+)\n(.*?)^```", text_of("files.md")))
    for name, content in samples.items():
        (tmp_path / name).write_text(content, encoding="utf-8")
    claims = re.findall(r"`scm (risk .*?)` gives (\S+%)", text_of("files.md"))
    assert {word for command, _ in claims for word in command.split()} > set(samples) > set()
    for command, risk in claims:
        assert main(shlex.split(command)) == 0
        assert f"is disrupted: {risk}\n" in capsys.readouterr().out


def test_the_model_file_example_has_the_risk_that_is_stated(tmp_path):
    (tmp_path / "mills.json").write_text(blocks("model-file.md", "json")[0], encoding="utf-8")
    assert scm.risk(scm.load(tmp_path / "mills.json")) == pytest.approx(0.1 * 0.5 * 0.8)


def test_the_format_2_example_has_the_losses_that_are_stated(tmp_path):
    (tmp_path / "pumps.json").write_text(blocks("model-file.md", "json")[1], encoding="utf-8")
    chain = scm.load(tmp_path / "pumps.json")
    rows = re.findall(r"(?m)^\| (.+) \| (\d+) \| (.+) = ([\d.]+) \| ([\d.]+%) \|$", text_of("model-file.md"))
    plans = [{}, {"Steel stock": "90 days"}, {"Mill at home": "funded"}, {"Treaty": "funded"}]
    for plan, (_, cost, _, loss, risk) in zip(plans, rows, strict=True):
        assert chain.cost_of(plan) == int(cost)
        assert Enumeration(chain).loss(plan) == pytest.approx(float(loss))
        assert percent(risks(chain, [plan])[0]) == risk


def test_every_key_of_the_model_file_is_documented():
    keys = {key for field in FIELDS for version in (1, FORMAT) for key in keys_of(field.owner, version)}
    assert keys - set(re.findall(r"`(\w+)`", text_of("model-file.md"))) == set()


def figures_table():
    owners = {"Draft": "The model", "Rule": "Participant"}
    rows = [
        [
            f.label.capitalize(),
            owners.get(f.owner.__name__, f.owner.__name__),
            f"`{f.key}`",
            re.sub("^a number (of )?|, such as.*", "", f.kind.expected).capitalize(),
            f.title,
            f"`{f.column.role}`" if f.column else "",
        ]
        for f in FIELDS
        if f.kind.is_number and f.matters
    ]
    header = ["Figure", "On", "Key", "Values", "In the workbook", "Role in a list"]
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def test_the_table_of_figures_follows_their_declarations():
    assert figures_table() in text_of("model-file.md"), figures_table()


def test_the_timed_example_has_the_figures_that_are_worked_by_hand(tmp_path):
    (tmp_path / "saline.json").write_text(blocks("model-file.md", "json")[2], encoding="utf-8")
    curve = scm.frontier(scm.load(tmp_path / "saline.json"))
    assert [(point.cost, point.days_short) for point in curve.points] == [
        (0, pytest.approx(12)),
        (475.7, pytest.approx(3)),
    ]
    assert round(curve.best_value.net_benefit) == 315
    assert all(figure in text_of("method.md") for figure in ("= 12", "= 3 days", "475.7 k€", "315 k€"))


def test_the_contract_has_the_figures_that_are_worked_by_hand(tmp_path):
    (tmp_path / "chlorine.json").write_text(blocks("model-file.md", "json")[3], encoding="utf-8")
    chain = scm.load(tmp_path / "chlorine.json")
    assert [365 * scm.risk(chain), scm.solve(chain).days_short] == pytest.approx([21.2, 13.28])
    assert all(figure in text_of("method.md") for figure in ("= 21.2 days", "= 13.28"))


def test_the_readmes_python_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(blocks("../README.md", "python")[0], {})
    assert capsys.readouterr().out.endswith(" True\n")


def test_every_flag_argument_and_limit_is_documented():
    (commands,) = parser()._subparsers._group_actions
    flags = {flag for command in commands.choices.values() for flag in re.findall(r"--[\w-]+", command.format_usage())}
    assert flags - set(re.findall(r"--[\w-]+", text_of("scripting.md"))) == set()
    for function in (scm.load, scm.save, scm.risk, scm.stress, scm.frontier, scm.solve):
        shown = re.search(rf"`scm\.{function.__name__}\((.*?)\)`", text_of("scripting.md"))[1]
        assert re.findall(r"(?:^|, )(\w+)", shown) == list(inspect.signature(function).parameters)
    stated = re.findall(r"(?m)\| ([\d,]+) \|$", text_of("files.md").split("## Limits")[1])
    assert stated == [f"{value:,}" for name, value in vars(limits).items() if name.isupper()]


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, section in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        assert target.is_file()
        if section:
            headings = re.findall("(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            assert section in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
