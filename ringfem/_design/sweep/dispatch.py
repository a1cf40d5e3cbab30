"""Handing out a study's cases in batches, so that each mesh is made as few times as possible."""

import time
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from dataclasses import dataclass, field

from ringfem._arrays import Mask
from ringfem._design.sweep.study import Row, Study, program, solve_cases
from ringfem._errors import SolveError

BATCH_SECONDS = 0.5
"""About this much work of each worker is not yet saved."""
_LARGEST_BATCH = 200
RESUME = "Finished cases are saved; run the same sweep again to do the rest."


class WorkersGoneError(SolveError):
    """No task can finish any more, through no fault of its cases."""


@dataclass(eq=False)
class _Lane:
    """One task at a time, along a stretch of the order of solving. With as many lanes as workers,
    a lane's next task goes to the worker that has just become free, and so finds its mesh there."""

    start: int
    stop: int
    size: int = 1
    batch: list[int] = field(default_factory=list)
    began: float = 0.0


def solve_all(study: Study, done: Mask, executor: Executor, lanes: int) -> Iterator[list[Row]]:
    """Yield the rows of the cases that are not `done`, as they are finished."""
    every = [_Lane(0, study.size), *(_Lane(0, 0) for _ in range(lanes - 1))]
    running: dict[Future[tuple[str, list[Row]]], _Lane] = {}
    lost: list[int] = []

    def advance(lane: _Lane) -> None:
        lane.batch = _next_batch(study, done, lane, every)
        if lane.batch:
            lane.began = time.monotonic()
            running[_submit(study, executor, lane.batch)] = lane

    try:
        for lane in every:
            advance(lane)
        while running:
            # Results come first, so that they are saved before a failure ends the sweep.
            for future in sorted(wait(running, return_when=FIRST_COMPLETED).done, key=_has_failed):
                lane, rows = running.pop(future), []
                if _failure(future):
                    lost += lane.batch
                else:
                    pace = max(time.monotonic() - lane.began, 1e-6) / len(lane.batch)
                    lane.size = max(
                        1, min(int(BATCH_SECONDS / pace), 4 * lane.size, _LARGEST_BATCH)
                    )
                    rows = _checked(future)
                # A worker need not wait for the disk. A single lane may be this process itself.
                if lanes > 1:
                    advance(lane)
                yield rows
                if lanes == 1:
                    advance(lane)
    finally:
        for future in running:
            future.cancel()

    # A case that ends its worker takes others with it. Alone, it shows which one it is.
    for number in lost:
        future = _submit(study, executor, [number])
        failure = _failure(future)
        yield [Row(number, f"The worker was lost: {failure}")] if failure else _checked(future)


def _next_batch(study: Study, done: Mask, lane: _Lane, every: list[_Lane]) -> list[int]:
    while lane.start < lane.stop or _take_over(study, lane, every):
        numbers = study.numbers(lane.start, min(lane.start + _LARGEST_BATCH, lane.stop))
        wanted = (~done[numbers]).nonzero()[0][: lane.size]
        lane.start += int(wanted[-1]) + 1 if wanted.size else len(numbers)
        if wanted.size:
            return numbers[wanted].tolist()
    return []


def _take_over(study: Study, lane: _Lane, every: list[_Lane]) -> bool:
    """Take the later half of the longest stretch, from the start of a mesh if one is near."""
    longest = max(every, key=lambda other: other.stop - other.start)
    if longest.start >= longest.stop:
        return False
    middle = (longest.start + longest.stop) // 2
    boundary = round(middle / study.group_size) * study.group_size
    near = 4 * abs(boundary - middle) <= longest.stop - longest.start
    lane.start, lane.stop = boundary if near else middle, longest.stop
    longest.stop = lane.start
    return True


def _submit(study: Study, executor: Executor, numbers: list[int]) -> Future[tuple[str, list[Row]]]:
    cases = [(number, study.settings(number)) for number in numbers]
    try:
        return executor.submit(solve_cases, study.base, cases)
    except (BrokenExecutor, RuntimeError, OSError) as error:
        raise SolveError(f"The workers take no more cases: {error}. {RESUME}") from error


def _has_failed(future: Future[tuple[str, list[Row]]]) -> bool:
    return future.cancelled() or future.exception() is not None


def _failure(future: Future[tuple[str, list[Row]]]) -> str:
    if future.cancelled():
        raise SolveError(f"The executor dropped its tasks. {RESUME}")
    error = future.exception()
    if isinstance(error, WorkersGoneError):
        raise error
    return "" if error is None else f"{type(error).__name__}: {error}"


def _checked(future: Future[tuple[str, list[Row]]]) -> list[Row]:
    solved_by, rows = future.result()
    if solved_by != program():
        raise SolveError(f"A worker runs ringfem {solved_by}, not {program()}. Install the same.")
    return rows
