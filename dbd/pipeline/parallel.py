"""Running engines side by side, a process for each core. The first with a verdict reports it."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable
from functools import partial

from dbd.engines.outcome import Verdict
from dbd.logic.deadline import OutOfTimeError
from dbd.pipeline.processes import Child
from dbd.pipeline.schedule import Share
from dbd.pipeline.turns import Seat, Turns

CONCLUDED, GAVE_UP, OUT_OF_TIME, OUT_OF_MEMORY = 0, 10, 11, 12  # exit codes of a team


def _teams(turns: Turns, cores: int) -> list[list[Seat]]:
    """The engine with the largest share gets a core to itself. Spare cores run saturation with other strategies."""
    seats = sorted(turns.seats, key=lambda seat: -seat.weight)
    glancing = [seat for seat in seats[1:] if seat.entry.share is Share.GLANCE]  # these are worth no core of their own
    seats = [seat for seat in seats if seat not in glancing]
    others = seats[1:]
    for seat in seats:
        for variant in range(1, cores - len(seats) + 1) if seat.entry.engine == "ctr" else ():
            others.append(Seat(seat.entry, turns.task, seat.settings._replace(variant=variant)))
            turns.history.append(others[-1])
    others += glancing
    return [team for team in (seats[:1], *(others[i :: cores - 1] for i in range(cores - 1))) if team]


def run_side_by_side(turns: Turns, cores: int, conclude: Callable[[Verdict], None]) -> bool:
    """Call `conclude` once, in whichever process finds a verdict; False if every engine gives up.

    For the main thread of a process of its own: it forks, and handles SIGTERM so as to leave no child behind.
    """
    token, giving = os.pipe()
    os.write(giving, b"1")  # whoever reads this byte has won
    os.close(giving)
    claims, claiming = os.pipe()
    silence, silencing = os.pipe()  # closed once the losers, which share the winner's channel, are gone
    children: list[Child] = []
    teams, deadline = _teams(turns, cores), turns.task.budget.deadline

    def stop(*_: object) -> None:
        for child in children:
            child.stop()
        os._exit(1)

    def run_team(number: int, team: list[Seat]) -> int:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
        os.close(silencing)
        turns.seats = team
        deadline.cores, deadline.report = (1, None) if number else (1 + cores - len(teams), deadline.report)
        try:
            verdict = turns.run()
        except (OutOfTimeError, MemoryError) as error:
            return OUT_OF_TIME if isinstance(error, OutOfTimeError) else OUT_OF_MEMORY
        if verdict is None or not os.read(token, 1):
            return GAVE_UP
        os.write(claiming, number.to_bytes(4))
        os.read(silence, 1)
        conclude(verdict)
        return CONCLUDED

    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])  # until `children` is complete
    signal.signal(signal.SIGTERM, stop)
    try:
        for number, team in enumerate(teams):
            children.append(Child(partial(run_team, number, team)))
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
        os.close(claiming)
        if claim := os.read(claims, 4):
            winner = children[int.from_bytes(claim)]
            for child in children:
                if child is not winner:
                    child.stop()
            os.close(silencing)
            return _outcome([winner.wait()])
        return _outcome([child.wait() for child in children])
    finally:
        for child in children:
            child.stop()


def _outcome(codes: list[int]) -> bool:
    if OUT_OF_TIME in codes or -signal.SIGXCPU in codes or (-signal.SIGKILL in codes and _is_limited()):
        raise OutOfTimeError
    if OUT_OF_MEMORY in codes:
        raise MemoryError
    if failed := [code for code in codes if code not in (CONCLUDED, GAVE_UP)]:
        raise ChildProcessError(f"an engine's process ended with code {failed[0]}")
    return CONCLUDED in codes


def _is_limited() -> bool:
    from dbd.pipeline.harness import has_reached_hard_limit

    return has_reached_hard_limit()
