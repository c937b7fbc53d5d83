"""Runs a batch's jobs on Dask's workers. Inputs and results travel through the scheduler."""

import logging
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from cmat_sumo.errors import InputError, SimulationError
from cmat_sumo.experiments.batch.bundle import Bundle
from cmat_sumo.experiments.batch.job import Job, RunFiles
from cmat_sumo.experiments.pool import JobOutcome, run_jobs

_NO_FILES = Bundle({}, "", "")


def check_dask() -> None:
    if find_spec("distributed") is None:
        cure = 'Install the dask extra, or Dask itself: pip install "dask[distributed]"'
        raise InputError("--scheduler", "it needs Dask, which is not installed", cure)


def run_on_cluster(
    jobs: Sequence[Job], address: str, timeout: float, notify: Callable[[str], None]
) -> Generator[JobOutcome[RunFiles], None, None]:
    """Like `run_jobs`. The jobs of a worker that dies go to another."""
    # Untyped, since much of Dask is.
    distributed: Any = import_module("distributed")
    with _connected(distributed, address) as client:
        if not client.nthreads():
            notify("The scheduler has no workers yet. The runs start when one joins.")
        indexes = _submit(client, jobs, timeout)
        for future in distributed.as_completed(list(indexes), loop=client.loop):
            index = indexes.pop(future)
            try:
                outcome = replace(future.result(), index=index)
            except CancelledError:
                raise SimulationError(
                    f"The scheduler at {address} is gone. Start the batch again to go on."
                ) from None
            except distributed.KilledWorker:
                outcome = JobOutcome(index, "killed", message="each worker that took it died")
            except Exception as error:
                outcome = JobOutcome(index, "failed", message=f"{type(error).__name__}: {error}")
            future.release()
            yield outcome


@contextmanager
def _connected(distributed: Any, address: str) -> Iterator[Any]:
    # The client logs tracebacks when it loses the scheduler, which we report in a line.
    logger = logging.getLogger("distributed.client")
    with ExitStack() as undo:
        undo.callback(logger.setLevel, logger.level)
        logger.setLevel(logging.CRITICAL)
        try:
            # A client that is given a malformed address takes a minute to close.
            distributed.comm.get_address_host_port(address)
            client = distributed.Client(address, set_as_default=False)
        except (OSError, ValueError, NotImplementedError) as error:
            cause = f"{address!r} cannot be reached ({error})"
            cure = "Give the address that `dask scheduler` prints, as in tcp://HOST:8786."
            raise InputError("--scheduler", cause, cure) from None
        yield undo.enter_context(client)


def _submit(client: Any, jobs: Sequence[Job], timeout: float) -> dict[Any, int]:
    bundles = {id(job.scenario): job.scenario for job in jobs}

    # Sent once, as a task's result: scattered data would be lost with the worker that held it.
    @cache
    def sent(identity: int) -> Any:
        return client.submit(_Parcel(bundles[identity]), pure=False)

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        return {
            client.submit(
                _Task(replace(job, scenario=_NO_FILES), timeout), sent(id(job.scenario)), pure=False
            ): index
            for index, job in enumerate(jobs)
        }


# Plain classes, because Dask takes apart the dataclasses among a task's arguments.
class _Parcel:
    __name__ = "cmat_scenario"

    def __init__(self, bundle: Bundle) -> None:
        self._bundle = bundle

    def __call__(self) -> Bundle:
        return self._bundle


class _Task:
    __name__ = "cmat_run"

    def __init__(self, job: Job, timeout: float) -> None:
        self._job = job
        self._timeout = timeout

    def __call__(self, scenario: Bundle) -> JobOutcome[RunFiles]:
        worker = import_module("distributed").get_worker()
        key = worker.get_current_task()

        # Dask lets a task run on after its client has gone.
        def abandoned() -> bool:
            task = worker.state.tasks.get(key)
            return task is None or task.state == "cancelled"

        jobs = [replace(self._job, scenario=scenario)]
        outcomes = list(run_jobs(jobs, workers=1, timeout=self._timeout, give_up=abandoned))
        if not outcomes:
            return JobOutcome(0, "killed", message="Dask cancelled it")
        return outcomes[0]
