"""The progress bar of a run."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cmat_sumo.experiments.drive import LiveRun, Watcher, WatcherFactory
    from cmat_sumo.observations import Frame


@contextmanager
def progress_watchers() -> Iterator[list["WatcherFactory"]]:
    """A watcher that shows simulated time on a terminal. Elsewhere there is none."""
    with ExitStack() as stack:

        def start(live: "LiveRun") -> "Watcher":
            from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

            text = TextColumn("{task.completed:,.0f} s simulated")
            bar = stack.enter_context(
                Progress(
                    BarColumn(),
                    text,
                    TimeRemainingColumn(),
                    transient=True,
                    refresh_per_second=4,
                    redirect_stdout=False,
                    redirect_stderr=False,
                )
            )
            expected = live.last_departure if live.end is None else live.end
            task = bar.add_task("", total=expected - live.begin)
            shown = live.begin

            def advance(frame: "Frame") -> None:
                nonlocal shown
                if frame.time >= shown + 1:
                    shown = frame.time
                    bar.update(task, completed=shown - live.begin)

            return advance

        yield [start] if sys.stdout.isatty() else []
