"""Sending a problem to workers that do not have the user's code."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack
from types import ModuleType

from ray import cloudpickle

from islands.engines.ray.worker import packed
from problems.errors import InputError
from problems.own.adapter import Adapter
from problems.own.blame import is_library
from problems.protocol import Problem


def shipped(message: object, problem: Problem) -> bytes:
    """A message that holds `problem`. Of the user's modules, the functions that it uses go along.

    No module is run again on a worker, so none misses a file that it read here.
    """
    if not isinstance(problem, Adapter):
        return packed(message)
    with ExitStack() as stack:
        registered = cloudpickle.list_registry_pickle_by_value()
        for module in _users_modules(type(problem.own).__module__.partition(".")[0]):
            if module.__name__ not in registered:
                cloudpickle.register_pickle_by_value(module)
                stack.callback(cloudpickle.unregister_pickle_by_value, module)
        try:
            return bytes(cloudpickle.dumps(message))
        except Exception as error:
            raise InputError(
                f"{problem.name} cannot be sent to Ray's workers: {error}. Keep open files, "
                "connections and locks out of its attributes and globals, or use the local engine"
            ) from error


def _users_modules(package: str) -> Iterator[ModuleType]:
    """Those that are not installed, and the problem's own package even if it is."""
    for name, module in [*sys.modules.items()]:
        about = vars(module) if type(module) is ModuleType else {}
        file = str(about.get("__file__"))
        if about.get("__name__") == name and file.endswith(".py"):
            if name.partition(".")[0] == package or not is_library(file):
                yield module
