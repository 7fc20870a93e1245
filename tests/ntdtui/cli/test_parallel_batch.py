import json
import os
import re
import signal
import subprocess
import sys

from core.studies.executors import remote
from ntdtui.cli.printer import Printer


def test_jobs_print_what_one_process_does(ntd, folder, warm_jobs):
    line = "solve bridge.toml broken.toml chain.toml costly.toml --method dp --trace --threads 1"
    serial, spread = ntd(f"{line} -o one.csv -q"), ntd(f"{line} -o two.csv -q --jobs 2")
    assert (spread.code, spread.err) == (3, serial.err)
    assert re.sub("Method dp, .*?s", "", spread.out) == re.sub("Method dp, .*?s", "", serial.out)
    assert "DPR/C" in spread.out
    assert (folder / "two.csv").read_text().count("\n") == 5


def test_sigterm_writes_what_the_jobs_have(ntd, folder, endless, warm_jobs, monkeypatch):
    monkeypatch.setattr(remote, "_GRACE", 120)
    monkeypatch.setattr(Printer, "outcome", lambda *_: signal.raise_signal(signal.SIGTERM))
    assert ntd(f"solve bridge.toml {endless} --jobs 2 -o rows.json").code == 143
    first, *stopped = map(json.loads, (folder / "rows.json").read_text().splitlines())
    assert first["status"] == "optimal"
    assert all(record["interrupted"] for record in stopped)


def test_ctrl_c_gives_the_runs_under_way_and_leaves_no_worker(endless):
    sources = ["bridge.toml", *[endless] * 6]  # The first two start together, so one is under way after the first line.
    program = "import sys; from core.studies.executors import remote; remote._GRACE = 120\n"
    program += "from ntdtui.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", program, "solve", *sources, "--json", "--jobs", "2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0, process_group=0) as ntd:
        first = json.loads(ntd.stdout.readline())["status"]
        os.killpg(ntd.pid, signal.SIGINT)  # As a terminal sends it.
        out, err = ntd.communicate(timeout=120)  # Workers share the second pipe, so they have ended too.
    stopped = [json.loads(line)["interrupted"] for line in out.splitlines()]
    assert (ntd.returncode, first) == (130, "optimal")
    assert stopped in ([True], [True, True])
    assert err.endswith(f"note: interrupted with {6 - len(stopped)} scenarios left\n".encode())
    assert b"Traceback" not in err
