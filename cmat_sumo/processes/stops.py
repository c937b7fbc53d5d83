"""Ctrl-C and SIGTERM. A caller who ignores or handles one of them keeps it."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

Stops = list[KeyboardInterrupt]
"""Those that have been held back."""


class Terminated(KeyboardInterrupt):
    """SIGTERM came. Nobody may be there to wait, so all that can be left out is."""


def _stop_for(number: int) -> KeyboardInterrupt:
    return Terminated() if number == signal.SIGTERM else KeyboardInterrupt()


def _raise(number: int, _: object) -> NoReturn:
    raise _stop_for(number)


@contextmanager
def _handled_by(handler: Callable[[int, object], None]) -> Iterator[None]:
    usual: tuple[Any, ...] = (signal.default_int_handler, signal.SIG_DFL, _raise)
    numbers = signal.SIGINT, signal.SIGTERM
    in_main = threading.current_thread() is threading.main_thread()
    taken = {one: signal.getsignal(one) for one in numbers if signal.getsignal(one) in usual}
    try:
        for number in taken if in_main else ():
            signal.signal(number, handler)
        yield
    finally:
        for number in taken if in_main else ():
            signal.signal(number, taken[number])


@contextmanager
def ending_cleanly() -> Iterator[None]:
    """SIGTERM raises as Ctrl-C does, so that processes and temporary folders are cleared away."""
    with _handled_by(_raise):
        yield


@contextmanager
def held_back() -> Iterator[Stops]:
    """A first one is only noted, and a second acts at once."""
    stops: Stops = []

    def note(number: int, _: object) -> None:
        if stops:
            raise _stop_for(number)
        stops.append(_stop_for(number))

    with _handled_by(note):
        yield stops


@contextmanager
def undisturbed() -> Iterator[Stops]:
    """A first one acts only when this is done."""
    with held_back() as stops:
        yield stops
    if stops:
        raise stops[0]
