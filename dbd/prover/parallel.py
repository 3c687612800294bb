"""Running engines side by side, a process for each core. The first with a verdict reports it."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable
from functools import partial

from dbd.deadline import OutOfTimeError
from dbd.prover.processes import Child
from dbd.prover.schedule import Entry
from dbd.prover.turns import Turns, Verdict

CONCLUDED, GAVE_UP, OUT_OF_TIME, OUT_OF_MEMORY = 0, 10, 11, 12  # exit codes of a team


def _teams(entries: list[Entry], cores: int) -> list[list[Entry]]:
    """The engine with the largest share gets a core to itself. Spare cores run saturation with other strategies."""
    entries = sorted(entries, key=lambda entry: -entry.share)
    others = entries[1:]
    for entry in entries:
        if entry.engine == "ctr":
            others += [Entry("ctr", entry.reason, variant=variant) for variant in range(1, cores - len(entries) + 1)]
    return [team for team in (entries[:1], *(others[i :: cores - 1] for i in range(cores - 1))) if team]


def run_side_by_side(turns: Turns, cores: int, conclude: Callable[[Verdict], None]) -> bool:
    """Call `conclude` once, in whichever process finds a verdict; False if every engine gives up.

    For the main thread of a process of its own: it forks, and handles SIGTERM so as to leave no child behind.
    """
    token, giving = os.pipe()
    os.write(giving, b"1")  # whoever reads this byte has won
    os.close(giving)
    claims, claiming = os.pipe()
    children: list[Child] = []

    def stop(*_: object) -> None:
        for child in children:
            child.stop()
        os._exit(1)

    def run_team(number: int, team: list[Entry]) -> int:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
        turns.entries = team
        try:
            verdict = turns.run()
        except (OutOfTimeError, MemoryError) as error:
            return OUT_OF_TIME if isinstance(error, OutOfTimeError) else OUT_OF_MEMORY
        if verdict is None or not os.read(token, 1):
            return GAVE_UP
        os.write(claiming, number.to_bytes(4))
        conclude(verdict)
        return CONCLUDED

    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])  # until `children` is complete
    signal.signal(signal.SIGTERM, stop)
    try:
        for number, team in enumerate(_teams(turns.entries, cores)):
            children.append(Child(partial(run_team, number, team)))
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])
        os.close(claiming)
        if claim := os.read(claims, 4):
            winner = children[int.from_bytes(claim)]
            for child in children:
                if child is not winner:
                    child.stop()
            return _outcome([winner.wait()])
        return _outcome([child.wait() for child in children])
    finally:
        for child in children:
            child.stop()


def _outcome(codes: list[int]) -> bool:
    if OUT_OF_TIME in codes or -signal.SIGXCPU in codes:
        raise OutOfTimeError
    if OUT_OF_MEMORY in codes:
        raise MemoryError
    if failed := [code for code in codes if code not in (CONCLUDED, GAVE_UP)]:
        raise ChildProcessError(f"an engine's process ended with code {failed[0]}")
    return CONCLUDED in codes
