"""Carries a tape and its batches of probes to the workers of an executor or a Dask client.

The executor does all the scheduling. A worker keeps the tapes that it has been given, and a batch names its
tape by a hash. One that lacks the tape, as a worker that was restarted does, says so and is sent it.
"""

import hashlib
import os
import threading
import warnings
from concurrent.futures import BrokenExecutor
from typing import Any

from ratlift._native import Tape

#: A worker may serve a few jobs at a time, but must not keep the tapes of all that it ever served.
KEPT_TAPES = 4

_tapes: dict[str, Tape] = {}
_tapes_lock = threading.Lock()


def keep(key: str, tape: bytes) -> Tape:
    """On a worker: decodes `tape`, unless that has been done."""
    with _tapes_lock:
        kept = _tapes[key] = _tapes.pop(key) if key in _tapes else Tape(tape)
        if len(_tapes) > KEPT_TAPES:
            del _tapes[next(iter(_tapes))]
        return kept


def store(key: str, tape: bytes) -> None:
    """As `keep`, with no result to be sent back."""
    keep(key, tape)


def has_tape(key: str) -> bool:
    return key in _tapes


def replay_batch(key: str, tape: bytes | None, batch: bytes) -> bytes | None:
    """On a worker: the answer to `batch`, or None if it needs the tape."""
    kept = _tapes.get(key) if tape is None else keep(key, tape)
    return None if kept is None else kept.replay(batch)


class Courier:
    """One job's use of an executor. The compiled module calls it on the thread that started the job."""

    def __init__(self, executor: Any) -> None:
        if not callable(getattr(executor, "submit", None)) or isinstance(executor, type):
            raise TypeError(
                "`executor` must be a concurrent.futures executor or a Dask client, "
                f"not a {type(executor).__name__}"
            )
        self._executor = executor
        self._is_dask = hasattr(executor, "nthreads") and hasattr(executor, "run")
        self._is_broken = False
        self._key, self._tape = "", b""
        self._unsent_copies = 0
        # Dask's own executor wraps a client.
        if hasattr(client := getattr(executor, "_client", executor), "nthreads"):
            count = sum(client.nthreads().values())
        else:
            # An executor has no public way to tell this, and a wrong guess only makes batches uneven.
            count = getattr(executor, "_max_workers", None)
            # A pool that forks must do so now. Later its workers would inherit the lock on a journal.
            try:
                executor.submit(int)
            except BrokenExecutor as error:
                self._give_up(error)
        self.workers: int = count or os.cpu_count() or 1

    def load(self, tape: bytes) -> None:
        """Makes this the tape of the batches to come."""
        self._key, self._tape = hashlib.sha256(tape).hexdigest(), tape
        if self._is_dask:
            self._broadcast()
        elif self.workers > 1:
            self._unsent_copies = self.workers

    def replay(self, batches: list[bytes]) -> list[bytes]:
        """The answer to each batch."""
        answers: dict[int, bytes] = {}
        try:
            if not self._is_broken:
                # Idle workers take one batch each. One without the tape would turn all the others down.
                copies = min(self._unsent_copies, len(batches)) if len(batches) > 1 else 0
                self._unsent_copies -= copies
                self._spread(batches, answers, copies)
                if self._is_dask and len(answers) < len(batches):
                    self._broadcast()
                    self._spread(batches, answers, 0)
                self._spread(batches, answers, len(batches))
        except BrokenExecutor as error:
            self._give_up(error)
        return [
            answers[index] if index in answers else keep(self._key, self._tape).replay(batch)
            for index, batch in enumerate(batches)
        ]

    def _give_up(self, error: BrokenExecutor) -> None:
        """Unlike Dask, a pool of the standard library never replaces a worker."""
        self._is_broken = True
        warnings.warn(f"the executor broke, so the job goes on in this process: {error}", stacklevel=3)

    def _broadcast(self) -> None:
        """Sends the tape to each Dask worker that lacks it. Scattered data would be lost with its worker."""
        holders = self._executor.run(has_tape, self._key, on_error="ignore")
        if lacking := [address for address, has in holders.items() if not has]:
            self._executor.run(store, self._key, self._tape, workers=lacking, on_error="ignore")

    def _spread(self, batches: list[bytes], answers: dict[int, bytes], copies: int) -> None:
        """Submits the batches that have no answer yet, and adds the answers that come.

        The tape goes with those among the first `copies`.
        """
        # Dask would otherwise hash each batch for its name.
        keywords = {"pure": False} if self._is_dask else {}
        futures = {
            index: self._executor.submit(
                replay_batch, self._key, self._tape if index < copies else None, batch, **keywords
            )
            for index, batch in enumerate(batches)
            if index not in answers
        }
        try:
            for index, future in futures.items():
                if (answer := future.result()) is not None:
                    answers[index] = answer
        except BaseException:
            for future in futures.values():
                future.cancel()
            raise
