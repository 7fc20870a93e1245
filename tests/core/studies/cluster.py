"""A real Dask cluster on the loopback address, started with the commands that the docs give."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from distributed import Client

from tests.core.studies.works import eventually

_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class DaskCluster:
    """Its processes have a working folder of their own, so they find none of a test's files."""

    def __init__(self, folder):
        self.folder, self.processes, self.client = folder, [], None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.client:
            self.client.close()
        for process in self.processes:
            process.kill()
            process.wait()

    def start_scheduler(self):
        file = self.folder / "scheduler.json"
        no_ntd = "import sys; sys.modules['core'] = None"
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", file, "--preload", no_ntd)

        def address():
            assert self.scheduler.poll() is None, (self.folder / "log").read_text()
            with suppress(OSError, ValueError):
                return json.loads(file.read_text())["address"]

        self.address = eventually(address)
        assert self.address.startswith("tcp://127.0.0.1:")
        self.client = Client(self.address, set_as_default=False)

    def start_worker(self, *options):
        return self._start("worker", self.address, "--nthreads", "1", "--no-nanny", "--memory-limit", "0", *options)

    def wait_for_workers(self, count):
        eventually(lambda: len(self.client.nthreads()) == count)

    def _start(self, *arguments):
        environment = os.environ | {
            "PYTHONPATH": str(Path(__file__).parents[3]),
            "DASK_TEMPORARY_DIRECTORY": str(self.folder),
        }
        with (self.folder / "log").open("ab") as log:
            command = [sys.executable, "-m", "dask", *arguments, *_LOOPBACK]
            self.processes.append(subprocess.Popen(command, cwd=self.folder, env=environment, stdout=log, stderr=log))
        return self.processes[-1]
