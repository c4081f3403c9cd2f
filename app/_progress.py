"""Progress on standard error: a bar in a terminal, and a line now and then in a log."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn, TimeRemainingColumn

_LOG_INTERVAL = 5.0  # s
_SPEED_PERIOD = 1800.0  # s: long enough to hold several searches


@contextmanager
def progress_display(label: str) -> Iterator[Callable[[int, int], None]]:
    console = Console(stderr=True, markup=False, highlight=False)
    columns = (BarColumn(), MofNCompleteColumn(), TimeElapsedColumn(), TextColumn("left"), TimeRemainingColumn())
    with Progress(
        TextColumn(label),
        *columns,
        console=console,
        transient=True,
        disable=not console.is_terminal,
        speed_estimate_period=_SPEED_PERIOD,
    ) as bar:
        task, logged = bar.add_task(label, total=None), -_LOG_INTERVAL

        def update(done: int, total: int) -> None:
            nonlocal logged
            if bar.tasks[0].total is None:  # the speed is measured from here, so what was resumed does not count
                bar.reset(task, completed=done, total=total)
                bar.advance(task, 0)
            bar.update(task, completed=done, total=total)
            if not console.is_terminal and (done == total or time.monotonic() - logged >= _LOG_INTERVAL):
                logged, left = time.monotonic(), bar.tasks[0].time_remaining
                remaining = f", about {timedelta(seconds=round(left))} left" if left else ""
                console.print(f"{label}: {done:,} of {total:,}{remaining}")

        yield update
