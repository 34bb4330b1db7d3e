"""What would fall behind a change to the schema, the library or the manual."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import pytest

import cap_validate as cap
from cap_validate import _native

ROOT = Path(__file__).parents[2]


def test_the_enums_have_the_schemas_values():
    for name, values in _native.enumerations().items():
        assert list(getattr(cap, name)) == values


def test_the_stubs_match_the_native_module(tmp_path):
    command = [sys.executable, "-m", "mypy.stubtest", "cap_validate._native"]
    run = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=False)
    assert run.returncode == 0, run.stdout


@pytest.mark.parametrize("page", ["docs/python.md", "README.md"])
def test_the_examples_run(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = "\n".join(re.findall(r"^```pycon\n(.*?)^```", Path(page).read_text("utf-8"), re.DOTALL | re.MULTILINE))
    test = doctest.DocTestParser().get_doctest(examples, {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted > 0 and failed == 0
