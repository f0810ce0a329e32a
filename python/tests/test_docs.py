"""Every Python example in the README and the manual runs, and prints what is shown."""

import doctest
import re
from pathlib import Path

import pytest

import flowtime

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```(python|pycon)\n(.*?)^```", re.DOTALL | re.MULTILINE)
PAGES = [
    page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if BLOCK.search(page.read_text("utf-8"))
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of_a_page_run_in_order(page, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text("utf-8"), {}
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for block in BLOCK.finditer(text):
        if block[1] == "python":
            exec(compile(block[2], page.name, "exec"), names)
        else:
            line = text.count("\n", 0, block.start(2))
            example = doctest.DocTestParser().get_doctest(block[2], names, page.name, str(page), line)
            assert runner.run(example, clear_globs=False).failed == 0
            names = example.globs


def test_the_example_in_the_package_docstring_runs():
    assert doctest.testmod(flowtime).failed == 0


def test_the_manual_names_everything_public():
    manual = (ROOT / "docs/python.md").read_text("utf-8")
    assert [name for name in flowtime.__all__ if not re.search(rf"\b{name}\b", manual)] == []
