import ast

from tests.chains import ROOT


def imported_modules(path):
    """With `from a import b`, b may be a module too."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module or ''}.{alias.name}" for alias in node.names)


def test_nothing_imports_from_a_test_file():
    """What tests share belongs in a helper module, so that a test file can be moved or split on its own."""
    files = sorted((ROOT / "tests").rglob("*.py"))
    assert files
    found = [
        f"{path.relative_to(ROOT)} imports {module}"
        for path in files
        for module in imported_modules(path)
        if any(part.startswith("test_") for part in module.split("."))
    ]
    assert found == []
