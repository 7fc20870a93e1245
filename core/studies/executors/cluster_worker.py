"""A Dask worker's side of a run."""

import time
from contextlib import suppress

from core.data.events import Observer
from core.studies.executors.remote import carry_out

_ASK = 0.2  # Seconds between a run's questions to the scheduler about stopping.
_ANSWER = 5.0  # Seconds that it waits for each answer.


def run_on_worker(payload: bytes, batch: str) -> bytes | None:
    return carry_out(payload, _StopObserver(batch))


class _StopObserver(Observer):
    """Stops a run when its batch is stopped, or when Dask has cancelled it because the client is gone."""

    def __init__(self, batch: str) -> None:
        from distributed import get_worker

        self._worker, self._batch = get_worker(), batch
        self._task = self._worker.state.tasks.get(self._worker.get_current_task())
        self._due, self._stopped = time.monotonic() + _ASK, False

    def should_stop(self) -> bool:
        if not self._stopped and time.monotonic() > self._due:
            self._stopped = self._task is None or self._task.state == "cancelled" or self._batch_is_stopped()
            self._due = time.monotonic() + _ASK
        return self._stopped

    def _batch_is_stopped(self) -> bool:
        from distributed import Event, get_client

        with suppress(OSError):  # A scheduler that is silent for a while must not cost the run.
            client = get_client(timeout=_ANSWER)
            return client.sync(Event(self._batch, client).is_set, callback_timeout=_ANSWER)
        return False
