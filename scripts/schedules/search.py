"""The search for strategies, in one process. Each round tries a candidate on the problems of one shape."""

from __future__ import annotations

from collections import defaultdict
from random import Random
from time import monotonic

from dbd.engines.saturation.options import Strategy, read_strategy
from schedules.greedy import greedy_slices
from schedules.space import changed, random_strategy
from schedules.trials import Records, Subject, Trial

LONGEST, SHORTEST = 400, 20  # milliseconds of work in a trial
PROBE, DEEP = 120, 1300  # the same, in a probe and in a second trial of a good strategy
SHARES = {"try": 1, "deepen": 1, "probe": 3}  # of the time
SAMPLE = 16  # problems on which a candidate shows whether it is worth the rest
RANDOM_SHARE, FOREIGN_SHARE = 0.25, 0.2  # of the candidates; a foreign one has a parent from another shape
PARENTS_SECONDS = 3  # of the schedule whose strategies are changed
STUCK = 4000  # milliseconds of a trial that never got its clauses
FEW_SOLVERS = 3
PATIENCE = 2  # after so many failures in all, a problem is tried half of the time; a promising one later


class Search:
    def __init__(self, subjects: list[Subject], records: Records, rng: Random) -> None:
        self._records = records
        self._rng = rng
        self._subjects: dict[str, list[Subject]] = {}
        for subject in subjects:
            self._subjects.setdefault(subject.shape, []).append(subject)
        self._spent = dict.fromkeys(self._subjects, 0.0)
        self._moves: dict[tuple[str, str], float] = defaultdict(float)

    def run(self, seeds: list[Strategy], end: float) -> None:
        """Shapes get time by their numbers of problems."""
        waiting = {shape: [s for s in seeds if str(s) not in self._records.by_shape[shape]] for shape in self._subjects}
        while (started := monotonic()) < end:
            shape = min(self._spent, key=lambda shape: self._spent[shape] / len(self._subjects[shape]))
            move = min(SHARES, key=lambda move: self._moves[shape, move] / SHARES[move])
            if waiting[shape] or move == "try":
                self._try(waiting[shape].pop(0) if waiting[shape] else self._candidate(shape), shape)
            else:
                (self._deepen if move == "deepen" else self._probe)(shape)
            self._moves[shape, move] += monotonic() - started
            self._spent[shape] += monotonic() - started

    def _candidate(self, shape: str) -> Strategy:
        if self._rng.random() < FOREIGN_SHARE:
            shape = self._rng.choice(sorted(self._records.by_shape))
        slices = list(greedy_slices(self._records.by_shape[shape], PARENTS_SECONDS))
        if not slices or self._rng.random() < RANDOM_SHARE:
            return random_strategy(self._rng)
        parent = self._rng.choices(slices, [each.gain**0.5 for each in slices])[0]
        return changed(read_strategy(parent.strategy), self._rng)

    def _deepen(self, shape: str) -> None:
        """Give the best strategy that has not had it more work, on theorems that at most one strategy has solved."""
        trials = self._records.by_shape[shape]
        best = [each.strategy for each in greedy_slices(trials, PARENTS_SECONDS)]
        best.sort(key=lambda strategy: -sum(trial.is_solved for trial in trials[strategy].values()))
        for text in [each for each in best if all(trial.work < DEEP for trial in trials[each].values())][:1]:
            solved = {problem for problem, trial in trials[text].items() if trial.is_solved}
            hard = [each for each in self._subjects[shape] if len(self._times(each)) < 2 and each.name not in solved]
            self._records.add([each.trial(read_strategy(text), DEEP) for each in hard if each.is_within_reach])

    def _probe(self, shape: str) -> None:
        """A random strategy on one theorem that none solves quickly. If it does, it may suit others of that kind."""
        hard = [
            each
            for each in self._subjects[shape]
            if each.is_within_reach and min(self._times(each), default=DEEP) > LONGEST
        ]
        for subject in self._rng.choices(hard, [1 + 2 * each.is_promising for each in hard]) if hard else ():
            strategy = (
                random_strategy(self._rng) if self._rng.random() < 0.5 else changed(self._candidate(shape), self._rng)
            )
            if not self._is_stuck(subject) and (trial := subject.trial(strategy, PROBE)).is_solved:
                self._records.add([trial])
                due = [each for each in self._subjects[shape] if each is not subject and self._is_due(each)]
                self._records.add(self._trials(strategy, due))

    def _try(self, strategy: Strategy, shape: str) -> None:
        """It goes on beyond the sample if it does there nearly as well as the average strategy has."""
        subjects = self._rng.sample(self._subjects[shape], len(self._subjects[shape]))
        sample = [each for each in subjects if 0.08 < self._share_solved(each) < 0.7][:SAMPLE]
        expected = sum(map(self._share_solved, sample))
        trials = self._trials(strategy, sample)
        if sum(trial.is_solved for trial in trials) >= 0.8 * expected:
            trials += self._trials(strategy, [each for each in subjects if each not in sample and self._is_due(each)])
        self._records.add(trials)

    def _trials(self, strategy: Strategy, subjects: list[Subject]) -> list[Trial]:
        return [subject.trial(strategy, self._allowance(subject)) for subject in subjects]

    def _times(self, subject: Subject) -> list[int]:
        return sorted(trial.work for trial in self._records.by_problem[subject.name] if trial.is_solved)

    def _share_solved(self, subject: Subject) -> float:
        return len(self._times(subject)) / max(1, len(self._records.by_problem[subject.name]))

    def _is_due(self, subject: Subject) -> bool:
        failures = len(self._records.by_problem[subject.name])
        patience = PATIENCE * (4 if subject.is_promising else 1)
        return bool(self._times(subject)) or (
            not self._is_stuck(subject) and self._rng.random() < patience / (patience + failures)
        )

    def _is_stuck(self, subject: Subject) -> bool:
        return any(trial.time > STUCK for trial in self._records.by_problem[subject.name])

    def _allowance(self, subject: Subject) -> int:
        """Where several strategies are quick, a slow success would add nothing."""
        times = self._times(subject)
        return LONGEST if len(times) < FEW_SOLVERS else min(LONGEST, SHORTEST + 2 * times[FEW_SOLVERS - 1])
