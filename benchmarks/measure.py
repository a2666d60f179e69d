"""Timing two pieces of work in turns, so that a busy machine slows both alike."""

import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable

Work = Callable[[], object]

_PEAK = (
    "import resource, subprocess, sys; "
    "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def seconds(*works: Work, rounds: int = 5) -> list[float]:
    """Each one's median time, after a round to warm up."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(rounds + 1):
        for work, record in zip(works, times, strict=True):
            start = time.perf_counter()
            work()
            record.append(time.perf_counter() - start)
    return [statistics.median(record[1:]) for record in times]


def peak_bytes(work: Work) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def python(*arguments: object) -> Work:
    command = [sys.executable, *map(str, arguments)]
    quiet = subprocess.DEVNULL
    return lambda: subprocess.run(command, check=True, stdout=quiet, stderr=quiet)


def process_peak_bytes(*arguments: object) -> int | None:
    if sys.platform == "win32":
        return None
    command = [sys.executable, "-c", _PEAK, sys.executable, *map(str, arguments)]
    return int(subprocess.check_output(command)) * (1 if sys.platform == "darwin" else 1024)
