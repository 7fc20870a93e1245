"""The examples in the README and the docs, run in order in an empty folder for each page.

`<!-- file: NAME -->` above a block saves it for later ones, and `<!-- not run -->` skips it.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from core import load

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^(?:<!-- ([^\n]*) -->\n)?```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
ANSWERS = (0, 3)  # Some examples show an infeasible problem.


def run(command, folder, allowed=(0,)):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(command, cwd=folder, env={**os.environ, "PATH": path}, input=b"", capture_output=True)
    assert done.returncode in allowed, f"{command}\n{done.stderr.decode()}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, tmp_path):
    for mark, language, text in BLOCK.findall(page.read_text("utf-8")):
        if mark == "not run":
            continue
        if mark.startswith("file: "):
            (tmp_path / mark.removeprefix("file: ")).write_text(text, "utf-8")
        if language == "python":
            run([sys.executable, "-c", text], tmp_path)
        elif language == "toml" and "[network]" in text:
            (tmp_path / "example-in-test.toml").write_text(text, "utf-8")
            load(tmp_path / "example-in-test.toml")
        elif language == "sh":
            for line in text.replace("\\\n", " ").splitlines():
                if line.startswith("ntd "):
                    run(["bash", "-o", "pipefail", "-c", line], tmp_path, ANSWERS)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
