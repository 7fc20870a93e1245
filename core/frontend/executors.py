"""Where many runs are carried out: in this process, in others, or on a cluster."""

from core.studies.executors import MOST_JOBS, Executor, RunLost, Serial, cores, in_order, open_executor

__all__ = ["Executor", "MOST_JOBS", "RunLost", "Serial", "cores", "in_order", "open_executor"]
