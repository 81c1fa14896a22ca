"""Runs the examples of docs/python.md. Those of one `##` section make one script, and a `text` block is what they print."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import actor_decoder_command

MANUAL = Path(__file__).parents[2] / "docs" / "python.md"

# Their commands build and test the package, and .ci/python is what runs those.
SECTIONS_NOT_RUN = {"Install", "Speed", "Working on the package"}


def sections():
    for section in MANUAL.read_text(encoding="utf-8").split("\n## ")[1:]:
        title = section.partition("\n")[0]
        blocks = re.findall(r"^```(\w+)\n(.*?)^```", section, flags=re.MULTILINE | re.DOTALL)
        if blocks and title not in SECTIONS_NOT_RUN:
            yield pytest.param(blocks, id=title)


def as_python(language, code):
    if language == "sh":
        return f"import subprocess; subprocess.run({'set -e; ' + code!r}, shell=True, check=True, stdout=subprocess.DEVNULL)\n"
    return code if language == "python" else ""


@pytest.mark.parametrize("blocks", sections())
def test_section(blocks, tmp_path):
    script = "".join(as_python(language, code) for language, code in blocks)
    compile(script, MANUAL.name, "exec")
    for module in re.findall(r"^import (\w+)", script, flags=re.MULTILINE):
        pytest.importorskip(module)

    (tmp_path / "example.py").write_text(script, encoding="utf-8")
    path = os.pathsep.join([os.environ["PATH"], os.path.dirname(actor_decoder_command.path())])
    done = subprocess.run(
        [sys.executable, "example.py"], cwd=tmp_path, env={**os.environ, "PATH": path, "MPLBACKEND": "agg"},
        capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for printed in (code for language, code in blocks if language == "text"):
        assert printed in done.stdout
