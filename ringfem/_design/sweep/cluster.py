"""A dask cluster as an executor that gives up, where dask would wait for ever."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, TypeVar

from ringfem._design.sweep.dispatch import RESUME, WorkersGoneError
from ringfem._errors import InputError, SolveError

T = TypeVar("T")

START_SECONDS = 5.0
"""The wait for the scheduler, and then for its first worker."""
PATIENCE_SECONDS = 10.0
"""The same during the sweep, when a worker that has died may be starting again."""
_POLL_SECONDS = 0.25
_LIBRARIES = ("distributed", "tornado", "asyncio")


@contextmanager
def cluster(address: str) -> Iterator[tuple[Executor, int]]:
    """Yield an executor on the scheduler at `address`, and the number of its workers' threads."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A scheduler needs dask.distributed. In ringfem\'s folder: pip install ".[dask]"'
        ) from None
    with _without_logs():
        try:
            client = Client(address, timeout=START_SECONDS, set_as_default=False)
        except ValueError as error:
            raise InputError(
                f"The scheduler's address {address!r} is not valid: {error}."
            ) from None
        except Exception:  # whatever else listens there makes dask fail in its own way
            raise SolveError(
                f"Cannot reach a dask scheduler at {address} within {START_SECONDS:g} s. Check "
                "the address, and that the scheduler runs."
            ) from None
        watched = _Watched(client, address)
        try:
            yield watched, watched.start()
        finally:
            watched.shutdown()


class _Watched(Executor):
    """Fails all its tasks with WorkersGoneError once the scheduler or the last worker is lost."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._executor = client.get_executor(pure=False)
        self._lost = f"The scheduler at {address} has stopped or no longer answers. {RESUME}"
        self._open: set[Future[Any]] = set()
        self._failure = ""
        self._lock, self._closed = threading.Lock(), threading.Event()

    def start(self) -> int:
        threads = self._wait_for_threads(START_SECONDS)
        if not threads:
            raise SolveError(
                f"The cluster at {self._address} has no workers. Start some with "
                f"`dask worker {self._address} --nthreads 1`, then run the sweep again."
            )
        threading.Thread(target=self._watch, daemon=True).start()
        return threads

    def submit(self, task: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        future: Future[T] = Future()
        with self._lock:
            self._open.add(future)
        if not self._failure:
            try:
                remote = self._executor.submit(task, *args, **kwargs)
                remote.add_done_callback(partial(self._relay, future))
            except Exception:
                if self._client.status == "running":
                    raise
                self._fail(self._lost)
        if self._failure:
            self._fail(self._failure)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._closed.set()
        # Closing releases the tasks. A scheduler that is gone cannot acknowledge that.
        with suppress(OSError):
            self._client.close(timeout=1)

    def _relay(self, future: Future[T], remote: Future[T]) -> None:
        if remote.cancelled():
            self._fail(self._lost)
            return
        with self._lock:
            self._open.discard(future)
        with suppress(InvalidStateError):  # it has been failed or cancelled in the meantime
            if (error := remote.exception()) is None:
                future.set_result(remote.result())
            else:
                future.set_exception(error)

    def _fail(self, message: str) -> None:
        with self._lock:
            self._failure = self._failure or message
            failed, self._open = self._open, set()
        for future in failed:
            with suppress(InvalidStateError):
                future.set_exception(WorkersGoneError(self._failure))

    def _watch(self) -> None:
        try:
            while self._wait_for_threads(PATIENCE_SECONDS):
                if self._closed.wait(_POLL_SECONDS):
                    return
            self._fail(f"The cluster at {self._address} has lost all its workers. {RESUME}")
        except WorkersGoneError as error:
            self._fail(str(error))

    def _wait_for_threads(self, seconds: float) -> int:
        """The number of the workers' threads, as soon as there are any; 0 after `seconds`."""
        deadline = time.monotonic() + seconds
        while True:
            try:
                ask = self._client.scheduler.ncores
                threads = sum(self._client.sync(ask, callback_timeout=PATIENCE_SECONDS).values())
            except Exception:  # a client that is closing fails in many ways, not only by OSError
                raise WorkersGoneError(self._lost) from None
            if threads or time.monotonic() > deadline or self._closed.wait(_POLL_SECONDS):
                return threads


@contextmanager
def _without_logs() -> Iterator[None]:
    """dask logs a traceback for each connection that breaks. The error says it once."""
    names = {*_LIBRARIES, *(n for n in logging.root.manager.loggerDict if n.startswith(_LIBRARIES))}
    levels = {logger: logger.level for logger in map(logging.getLogger, names)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)
