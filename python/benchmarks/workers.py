"""One reduction in this process, and on the workers of a process pool and of a Dask cluster."""

import argparse
import time
from concurrent.futures import Executor, ProcessPoolExecutor
from typing import Any

from distributed import Client, LocalCluster

import ratlift

# A link of one gigabit a second.
BYTES_PER_SECOND = 125e6
MANY_WORKERS = 64


def count_traffic(executor: Executor | Client) -> list[int]:
    """A list that gets the length of each message to or from the workers of `executor`."""
    lengths: list[int] = []
    submit = executor.submit

    def note(*messages: object) -> None:
        lengths.extend(len(message) for message in messages if isinstance(message, bytes))

    def counted(function: Any, /, *arguments: Any, **options: Any) -> Any:
        note(*arguments)
        future = submit(function, *arguments, **options)
        future.add_done_callback(lambda done: note(done.result()))
        return future

    executor.submit = counted  # type: ignore[method-assign]
    return lengths


def timed(folder: str, executor: Executor | Client | None) -> tuple[Any, float, float]:
    """The table, its wall time, and the CPU time of this process."""
    wall, own = time.perf_counter(), time.process_time()
    rules = ratlift.reduce(folder, threads=1, executor=executor)
    return rules, time.perf_counter() - wall, time.process_time() - own


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", help="a job of Kira's")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    expected, alone, _ = timed(options.folder, None)
    print(f"alone: {alone:.1f} s")

    def gain(name: str, executor: Executor | Client) -> float:
        rules, wall, serial = timed(options.folder, executor)
        if rules != expected:
            raise SystemExit(f"{name} gave another table")
        print(f"{name}: {wall:.1f} s, a gain of {alone / wall:.2f}; {serial:.1f} s of CPU in this process")
        return serial

    with ProcessPoolExecutor(options.workers) as pool:
        lengths = count_traffic(pool)
        gain("process pool", pool)
    cluster = LocalCluster(n_workers=options.workers, threads_per_worker=1, dashboard_address=None)
    with cluster, Client(cluster) as client:
        serial = gain("Dask", client)
    many = serial + max(alone - serial, 0) / MANY_WORKERS + sum(lengths) / BYTES_PER_SECOND
    print(f"traffic: {sum(lengths) / 1e6:.0f} MB")
    print(f"forecast for {MANY_WORKERS} workers: {many:.1f} s, a gain of {alone / many:.1f}")


if __name__ == "__main__":
    main()
