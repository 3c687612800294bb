"""The search for strategies, in one process. Each round tries a candidate on the problems of one shape."""

from __future__ import annotations

from random import Random
from time import monotonic

from dbd.engines.saturation.options import Strategy, read_strategy
from schedules.greedy import greedy_slices
from schedules.space import changed, random_strategy
from schedules.trials import Records, Subject, Trial

LONGEST, SHORTEST = 400, 20  # milliseconds of work in a trial
DEEP, DEEP_SHARE = 1300, 0.4  # milliseconds in a longer trial of a good strategy, and the share of time for those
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
        self._deepened = self._spent.copy()

    def run(self, seeds: list[Strategy], end: float) -> None:
        """Shapes get time by their numbers of problems."""
        waiting = {shape: [s for s in seeds if str(s) not in self._records.by_shape[shape]] for shape in self._subjects}
        while (started := monotonic()) < end:
            shape = min(self._spent, key=lambda shape: self._spent[shape] / len(self._subjects[shape]))
            if not waiting[shape] and self._deepened[shape] < DEEP_SHARE * self._spent[shape]:
                self._deepen(shape)
                self._deepened[shape] += monotonic() - started
            else:
                self._try(waiting[shape].pop(0) if waiting[shape] else self._candidate(shape), shape)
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
        trials = self._records.by_problem[subject.name]
        patience = PATIENCE * (4 if subject.is_promising else 1)
        is_stuck = any(trial.time > STUCK for trial in trials)
        return bool(self._times(subject)) or (not is_stuck and self._rng.random() < patience / (patience + len(trials)))

    def _allowance(self, subject: Subject) -> int:
        """Where several strategies are quick, a slow success would add nothing."""
        times = self._times(subject)
        return LONGEST if len(times) < FEW_SOLVERS else min(LONGEST, SHORTEST + 2 * times[FEW_SOLVERS - 1])
