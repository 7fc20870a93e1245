"""Where runs are carried out: in this process, in local processes, or on a Dask cluster."""

from core.compiled.cores import cores
from core.data.errors import InputError
from core.studies.executors.base import Executor, RunLost, Serial, in_order

__all__ = ["MOST_JOBS", "Executor", "RunLost", "Serial", "cores", "in_order", "open_executor"]

MOST_JOBS = 256


def open_executor(jobs: int = 1, scheduler: str | None = None) -> Executor:
    """An executor for a `with` block: the Dask `scheduler` at an address, or else `jobs` local processes."""
    if scheduler is not None:
        from core.studies.executors.cluster import Cluster

        return Cluster(scheduler)
    if not 1 <= jobs <= MOST_JOBS:
        raise InputError(f"jobs is {jobs}; it must be a whole number from 1 to {MOST_JOBS}")
    if jobs == 1:
        return Serial()
    from core.studies.executors.processes import Processes

    return Processes(jobs)
