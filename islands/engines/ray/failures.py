"""What Ray's errors mean for a run."""

from ray.exceptions import OutOfMemoryError, RayError, RayTaskError

from islands.engines.ray.worker import Worker
from islands.errors import RunError
from problems.errors import InputError


def raise_if_own_fault(error: RayError, worker: Worker) -> None:
    """An exception in an island's code would come again in every replay, so it ends the run."""
    if isinstance(error, RayTaskError) and not isinstance(error.cause, RayError):
        fault = error.cause
        if isinstance(fault, InputError):  # of a user's own problem, and already told
            raise fault from None
        raise RunError(
            f"an island failed on {worker.node}: {type(fault).__name__}: {fault}"
        ) from error


def is_crash(error: RayError) -> bool:
    """Whether the worker's process died on a node that lives."""
    return isinstance(error, OutOfMemoryError) or "worker process has died" in str(error)


def cause_of(error: RayError, worker: Worker) -> str:
    node = f"node {worker.node}" if worker.node else "its node"
    if isinstance(error, OutOfMemoryError):
        return f"{node} ran out of memory"
    if is_crash(error):
        return f"its process on {node} was killed, crashed or ran out of memory"
    return f"{node} is gone or out of reach: {type(error).__name__}"
