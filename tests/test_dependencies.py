import ast
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

from tests.chains import ROOT

OPTIONAL = {"amplpy"}
# No import statement names Plotly. We only serve its script, which is found by the package's name.
NOT_IMPORTED = {"plotly"}
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
DECLARED = {canonicalize_name(r.name): r.specifier for r in map(Requirement, PROJECT["dependencies"])}


def imported_packages():
    for path in (ROOT / "app.py", *(ROOT / "pages").rglob("*.py"), *(ROOT / "scm").rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


def pins(name):
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    return [Version(line.split()[0].split("==")[1]) for line in lines if line.startswith(f"{name}==")]


def test_the_packages_that_the_source_imports_are_those_that_are_declared():
    providers = packages_distributions()
    imported = set(imported_packages()) - sys.stdlib_module_names - OPTIONAL - {"scm"}
    needed = {canonicalize_name(name) for package in imported for name in providers.get(package, [package])}
    assert needed | NOT_IMPORTED == set(DECLARED)


@pytest.mark.parametrize("name", DECLARED)
def test_each_dependency_is_pinned_within_its_range(name):
    assert pins(name)
    assert all(pin in DECLARED[name] for pin in pins(name))


@pytest.mark.parametrize("name", ["pyomo", "streamlit"])
def test_a_library_whose_private_parts_we_use_is_capped_at_the_tested_minor_version(name):
    (tested,) = pins(name)
    assert f"{tested.major}.{tested.minor + 1}" not in DECLARED[name]
