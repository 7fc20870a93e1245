"""The examples in the README and the docs, run in order in an empty folder for each page.

- `<!-- file: NAME -->` above a block saves it for later ones, and `<!-- not run -->` skips it.
- A workbook or a map that the page links to is in the folder, under its path from the page or its bare name.
- A command must exit with 0, or with the code in a comment such as `# exit 3`.
- A `text` block shows output: its lines must stand together in that of the last example before it.
- A comment after `print(...)` starts with what that call prints.
"""

import io
import locale
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from dataclasses import replace
from pathlib import Path

import pytest

from core import Network, Problem, Settings, evaluate, load
from core.compiled.records import WORK_A_SECOND
from core.evaluators.exact.evaluator import _MOST_STATES
from core.evaluators.exact.subsets import subsets_work
from ntdtui.cli import main
from tests.support import complete

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(r"^(?:<!-- ([^\n]*) -->\n)?```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def run(command, folder, code=0):
    """The standard output of a command, as on a plain terminal of 80 columns."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "COLUMNS": "80", "LC_ALL": "C.UTF-8", "TTY_COMPATIBLE": "0"}
    done = subprocess.run(command, cwd=folder, env=environment, input="", capture_output=True, encoding="utf-8")
    assert done.returncode == code, f"{command} exited with {done.returncode}\n{done.stderr}"
    return done.stdout


def run_shell(text, folder):
    output = None
    for line in text.replace("\\\n", " ").splitlines():
        if line.startswith("ntd "):
            declared = re.search(r"#.*\bexit (\d+)", line)
            code = int(declared[1]) if declared else 0
            if re.search(r"[|<>$*]", line):
                output = run(["bash", "-o", "pipefail", "-c", line], folder, code)
            else:
                output = run_in_this_process(shlex.split(line, comments=True)[1:], folder, code)
    return output


def run_in_this_process(arguments, folder, code):
    """Starting a process for each command would take most of the time."""
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    with pytest.MonkeyPatch.context() as patch, redirect_stdout(out), redirect_stderr(err):
        patch.chdir(folder)
        patch.setattr(locale, "getencoding", lambda: "UTF-8")
        patch.setenv("COLUMNS", "80")
        patch.setenv("TTY_COMPATIBLE", "0")
        exited = main(arguments)
    assert exited == code, f"{arguments} exited with {exited}\n{err.buffer.getvalue().decode()}"
    return out.buffer.getvalue().decode()


def run_python(text, folder):
    with chdir(folder), redirect_stdout(io.StringIO()) as printed:
        exec(text, {"__name__": "example"})
    output = printed.getvalue()
    comments = re.findall(r"^print\(.*?(?:  # (.*))?$", text, re.MULTILINE)
    if any(comments):
        for comment, line in zip(comments, output.splitlines(), strict=True):
            assert not comment or f"{comment} ".startswith(f"{line} "), f"it prints {line!r}, not {comment!r}"
    return output


def check_page(page_text, folder):
    output = None
    for mark, language, text in BLOCK.findall(page_text):
        if mark == "not run":
            continue
        if mark.startswith("file: "):
            (folder / mark.removeprefix("file: ")).write_text(text, "utf-8")
        if language == "python":
            output = run_python(text, folder)
        elif language == "sh":
            output = run_shell(text, folder)
        elif language == "toml" and "[network]" in text:
            (folder / "example-in-test.toml").write_text(text, "utf-8")
            load(folder / "example-in-test.toml")
        elif language == "text" and not mark and output is not None:
            assert f"\n{text}" in f"\n{output}", f"the page shows\n{text}\nand the output is\n{output}"


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_examples_run_and_print_what_is_shown(page, tmp_path):
    text = page.read_text("utf-8")
    for linked in re.findall(r"\]\(([^)]*\.(?:xlsx|kmz))\)", text):
        copy = tmp_path / linked.removeprefix("../")
        copy.parent.mkdir(exist_ok=True)
        shutil.copy(page.parent / linked, copy)
    check_page(text, tmp_path)


@pytest.mark.parametrize(
    ("page_text", "complaint"),
    [
        ("```sh\nntd solve thesis-rc --max-cost 1\n```", "exited with 3"),
        ("```sh\nntd --version  # exit 3\n```", "exited with 0"),
        ("```python\nprint(18)\n```\n```text\n8\n```", "the page shows"),
        ("```python\nprint(1)  # 18 links\n```", "it prints '1'"),
    ],
)
def test_a_wrong_example_is_caught(page_text, complaint, tmp_path):
    with pytest.raises(AssertionError, match=complaint):
        check_page(page_text, tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def largest_exact_mesh(case):
    """The number of sites that the page of limits promises for a case."""
    page = (ROOT / "docs/reference/limits.md").read_text("utf-8")
    return int(re.search(rf"^\| {case}[^|]*\| (\d+)", page, re.MULTILINE)[1])


@pytest.mark.parametrize(
    ("case", "site_reliability", "problem"),
    [
        ("Sites fail too", 0.99, Problem(terminal_failures="excuse")),
        ("The measure `traffic`", 1, Problem(measure="traffic")),
    ],
)
def test_figures_are_exact_up_to_the_stated_limit_and_no_further(case, site_reliability, problem):
    def evaluation(sites):
        mesh = complete(sites)
        network = Network(mesh.links, [replace(node, reliability=site_reliability) for node in mesh.nodes])
        return evaluate(network, settings=Settings(samples=100), problem=problem).evaluation

    limit = largest_exact_mesh(case)
    assert (evaluation(limit), evaluation(limit + 1)) == ("exact", "estimate")


def test_the_stated_limit_for_links_alone_is_what_the_default_time_allows():
    """Evaluating that mesh would take the whole time limit, so this asks the evaluator what work it expects."""
    limit, states = largest_exact_mesh("Only links fail"), range(2 * _MOST_STATES)
    work = subsets_work.py_func
    assert work(limit, states) <= Settings().seconds * WORK_A_SECOND < work(limit + 1, states)
    assert f"any network of up to {limit} sites" in (ROOT / "README.md").read_text("utf-8")
