"""Shares the time among the ladders, and reaches the verdict.

First all families grow side by side, and a climb adds two more. Then the ladder that looks worst
grows as far as it can, since a large constant looks like growth until it is passed.
"""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from random import Random
from typing import NamedTuple

from matchcheck_fuzz.cost.adaptive import deleting_matched
from matchcheck_fuzz.cost.claim import CostClaim, Limit
from matchcheck_fuzz.cost.climbing import climb
from matchcheck_fuzz.cost.gauge import Defers, Gauge, size_of
from matchcheck_fuzz.cost.growth import LEAST_RANGE, TOP_RANGE
from matchcheck_fuzz.cost.ladder import Ladder, axis_of
from matchcheck_fuzz.cost.meters import Stopped
from matchcheck_fuzz.cost.results import CostOutcome
from matchcheck_fuzz.cost.stepping import Stepper
from matchcheck_fuzz.generators import hard
from matchcheck_fuzz.streams.bound import Bound
from matchcheck_fuzz.streams.claim import Claim
from matchcheck_fuzz.streams.stream import SEEDS, Stream
from matchcheck_fuzz.targets.command import CommandTarget

# Shares of the time.
SIDE_BY_SIDE, ONE_CLIMB, CLIMBED = 0.22, 0.04, 0.03
# Once a ladder breaks its bound, it still takes every rung that costs no more than this.
SURE_RUNG = 0.08
CLIMBS, CLIMBING_SECONDS, CLIMBING_SCALES = 2, 0.012, (32, 1024)  # the seconds are of one run
# Strengths of an excess. A search asks for more than a replay does, so that replays fail too.
FOUND, REPLAYED, DOUBTFUL = 1.05, 0.8, 0.8
NARROW_RUN = 0.05  # of the time left, for a run that a pass cannot do without
URGENCY = 30  # further shares of the time for a ladder, times the exponent by which it rises
LEAST_RUN_SECONDS, SLOWER_THAN_GUESSED = 0.5, 4


class Suspicion(NamedTuple):
    strength: float
    ladder: Ladder
    limit: Limit
    start: int


class CostSearch:
    def __init__(
        self,
        target: CommandTarget,
        claim: Claim,
        cost: CostClaim,
        seed: int,
        max_vertices: int | None = None,
        on_step: Callable[[], None] = lambda: None,
    ) -> None:
        self.limits = cost.limits()
        self._worst = not claim.static and (cost.each_update is not None or not self.limits)
        self.gauge = Gauge(target, claim, seed, max_vertices)
        self.outcome = CostOutcome([])
        self._claim, self._seed, self._on_step = claim, seed, on_step
        self._max_vertices = max_vertices
        # What the search aims to exceed: the claim, or else the least that any matcher needs.
        least = (
            CostClaim(each_solve=Bound.parse("m")) if claim.static else CostClaim(Bound.parse("1"))
        )
        self._aims = self.limits or least.limits()
        self._stepper = Stepper(self.gauge, self.limits, self.outcome, max_vertices)

    def explore(self, seconds: float) -> CostOutcome:
        start, ladders = time.monotonic(), self.outcome.ladders
        end = start + seconds
        ladders += self._family_ladders()
        if not (self._claim.static or self._claim.insert_only or self._claim.oblivious):
            ladders += map(self._adaptive_ladder, (hard.WINDOW, hard.DENSE_CORE, hard.STAR))
        while time.monotonic() < start + SIDE_BY_SIDE * seconds and self._step_fairly(end):
            pass
        pursue = partial(self._pursue, end, SURE_RUNG * seconds)
        while not self._is_decided and pursue(least_strength=DOUBTFUL / 2):
            pass
        for number in range(1, CLIMBS + 1):
            self._climb(number, min(end, time.monotonic() + ONE_CLIMB * seconds))
        halt = time.monotonic() + CLIMBED * seconds
        while time.monotonic() < halt and self._step_fairly(end):
            pass
        while not self._is_decided and (pursue() or self._step_fairly(end)):
            pass
        return self._concluded(FOUND)

    def replay(self, streams: Sequence[Stream]) -> CostOutcome:
        """Measure given streams as one ladder. Each run may take the target's time limit."""
        axis = axis_of(list(map(size_of, streams)))
        by_size = {getattr(size_of(stream), axis): stream for stream in streams}
        ordered = [by_size[size] for size in sorted(by_size)]
        self.gauge.weighted = ordered[0].weighted
        ladder = Ladder(
            "the given streams", lambda scale, _: ordered[scale - 1], len(ordered), self._worst
        )
        self.outcome.ladders.append(ladder)
        while ladder.tried < min(len(ordered), ladder.stalled_at - 1) and ladder.end is None:
            self._stepper.step(ladder, ladder.tried + 1, self.gauge.target.timeout)
            self._on_step()
        for suspicion in self._suspicions():
            if suspicion.strength >= REPLAYED and not self._is_decided:
                self._stepper.confirm(ladder, suspicion.limit, suspicion.start, REPLAYED)
        if ladder.tried < len(ordered) and not self._is_decided:
            why = ladder.end or "it ran out of time; raise --timeout"
            self.outcome.undecided.append(f"stream {ladder.tried + 1} by size has no cost: {why}")
        return self._concluded(REPLAYED)

    @property
    def _is_decided(self) -> bool:
        """Without a bound the measuring goes on after a failure, since that is what was asked."""
        return bool(self.outcome.breach or (self.outcome.finding and self.limits))

    def _family_ladders(self) -> Iterator[Ladder]:
        for family in hard.hard_families(self._claim):
            repeats = family.pattern in hard.REPETITIVE and not self._claim.insert_only
            if repeats and self._worst and self.limits:
                yield replace(self._ladder(family), worst=False)
                yield self._ladder(replace(family, name=f"{family.name}, briefly", brief=True))
            else:
                yield self._ladder(family)

    def _seeded(self, stream: Stream, scale: int) -> Stream:
        seed = Random(f"{self._seed}/{scale}/coins").randrange(SEEDS)
        return replace(stream, seed=seed) if self._claim.seeded else stream

    def _ladder(self, family: hard.HardFamily) -> Ladder:
        def stream(scale: int, seconds: float) -> Stream:
            return self._seeded(family.stream(self._claim, scale, self._seed), scale)

        return Ladder(
            family.name, stream, family.largest, self._worst, stepwise=self.gauge.stepwise
        )

    def _adaptive_ladder(self, family: hard.HardFamily) -> Ladder:
        made: dict[int, Stream] = {}

        def stream(scale: int, seconds: float) -> Stream:
            if scale not in made:
                graph = family.stream(replace(self._claim, insert_only=True), scale, self._seed)
                if graph.vertices > (self._max_vertices or math.inf):
                    return graph
                made[scale] = deleting_matched(self.gauge, self._seeded(graph, scale), seconds)
            return made[scale]

        name = f"{family.name}, losing matched edges"
        return Ladder(name, stream, family.largest, self._worst, stepwise=self.gauge.stepwise)

    def _step(self, ladder: Ladder, scale: int, end: float) -> None:
        wanted = SLOWER_THAN_GUESSED * ladder.seconds_for(scale)
        left = end - time.monotonic()
        if ladder.required and not ladder.is_wide:
            wanted = max(wanted, NARROW_RUN * left)
        seconds = max(LEAST_RUN_SECONDS, min(wanted, left))
        self._stepper.step(ladder, scale, seconds)
        self._on_step()

    def _step_fairly(self, end: float) -> bool:
        """Narrow ladders go first, then the one that is furthest below its share of the time."""
        left = end - time.monotonic()
        choices: list[tuple[bool, float, Ladder, int]] = []
        for ladder in self.outcome.ladders:
            if ladder.stepwise != self.gauge.stepwise:
                choices.append((False, 0.0, ladder, 0))
            elif (scale := ladder.next_scale()) and (guess := ladder.seconds_for(scale)) < left / 2:
                rise = min(0.5, max(0.0, *map(ladder.rise, self._aims)))
                share = (ladder.spent + guess) / (1 + URGENCY * rise)
                choices.append((ladder.is_wide or not ladder.required, share, ladder, scale))
        if not choices or self._is_decided or left <= 0:
            return False
        self._step(*min(choices, key=lambda choice: choice[:2])[2:], end)
        return True

    def _pursue(self, end: float, sure_seconds: float, least_strength: float = 0.0) -> bool:
        """Grow the ladder that looks worst, or confirm its excess. False if none needs that."""
        doubtful = []
        for suspicion in self._suspicions():
            strength, ladder = suspicion[:2]
            if strength < least_strength or ladder.stepwise != self.gauge.stepwise:
                continue
            # Room is kept for measuring it all again.
            affordable = (end - time.monotonic() - sum(ladder.seconds)) / 2
            if strength >= FOUND:
                affordable = min(affordable, sure_seconds)
            elif strength < DOUBTFUL / 2:
                affordable = min(affordable, sure_seconds / 2)
            if scale := ladder.scale_within(affordable):
                self._step(ladder, scale, end)
                return True
            if strength >= DOUBTFUL and ladder.examined < len(ladder.rungs):
                doubtful.append(suspicion)
                if strength >= FOUND:
                    break
        for _, ladder, limit, start in doubtful[:1]:
            self._stepper.confirm(ladder, limit, start, FOUND)
            self._on_step()
        return bool(doubtful)

    def _suspicions(self) -> list[Suspicion]:
        """The strongest first.

        A quotient that rises counts only once it has passed the level at which another family
        stays. Below that, it may be on its way to the true constant.
        """
        found = []
        for limit in self.limits:
            ladders = self.outcome.ladders
            excesses = [(ladder, ladder.excess(limit, self.gauge.counts)) for ladder in ladders]
            level = max(ladder.level(limit) for ladder in ladders)
            for ladder, excess in excesses:
                if excess is not None:
                    passed = ladder.quotients(limit)[-1][1] >= level
                    strength = excess.strength if passed else min(excess.strength, DOUBTFUL * 0.9)
                    found.append(Suspicion(strength, ladder, limit, excess.start))
        return sorted(found, key=lambda suspicion: -suspicion.strength)

    def _climb(self, number: int, deadline: float) -> None:
        """At the largest scale at which the sliding window was quick."""
        window = self.outcome.ladders[0]
        rungs = zip(window.scales, window.rungs, strict=True)
        quick = [scale for scale, rung in rungs if rung.run_seconds < CLIMBING_SECONDS]
        scale = min(max([CLIMBING_SCALES[0], *quick]), CLIMBING_SCALES[1])
        if self._is_decided or not window.rungs:
            return
        stalls: list[hard.HardFamily] = []
        random = Random(f"{self._seed}/climb {number}")
        recipe = climb(random, self._claim, scale, partial(self._cost, scale, stalls), deadline)
        for family in stalls[:1] or ([hard.HardFamily("", recipe.pattern)] if recipe else []):
            ladder = self._ladder(replace(family, name=f"climbed {number}"))
            self.outcome.ladders.append(replace(ladder, required=False))

    def _cost(self, scale: int, stalls: list[hard.HardFamily], family: hard.HardFamily) -> float:
        """A family that stalls or fails is noted, for its ladder to show why."""
        stream = self._ladder(family).stream(scale, 0)
        if stalls or stream.vertices > (self._max_vertices or math.inf):
            return 0.0
        try:
            rung = self.gauge.measure(stream, LEAST_RUN_SECONDS, self._worst, runs=2)
        except Defers:
            return 0.0
        except Stopped:
            stalls.append(family)
            return 0.0
        return rung.costs[self._aims[0].measure] / self._aims[0].at(rung.size)

    def _concluded(self, needed: float) -> CostOutcome:
        if not (self.outcome.breach or self.outcome.finding):
            self.outcome.undecided += self._doubts(needed)
            rising = [found for found in self._suspicions() if found.strength >= DOUBTFUL / 2]
            self.outcome.rising = list(dict.fromkeys(found.ladder.name for found in rising))
        return self.outcome

    def _doubts(self, needed: float) -> Iterator[str]:
        gauge, ladders = self.gauge, self.outcome.ladders
        if not any(len(ladder.rungs) > 2 for ladder in ladders):
            yield "too few sizes were measured to tell how the cost grows"
            return
        if not gauge.matched:
            yield "the target never matched an edge, so its cost says nothing; claim a --ratio"
        if gauge.counts and not gauge.worked:
            yield "the target's count of work never rose"
        narrow = [ladder.name for ladder in ladders if ladder.required and not ladder.is_wide]
        if narrow and self.limits:
            yield (
                f"the sizes span less than {LEAST_RANGE} times on: {'; '.join(narrow)}. "
                "Allow more --time, or larger graphs"
            )
        required = [ladder for ladder in ladders if ladder.required]
        least = LEAST_RANGE if len(required) == 1 else TOP_RANGE
        counted = sum(ladder.counted_range >= 0.9 * least for ladder in required)
        if self.limits and not narrow and 3 * counted < len(required):
            yield (
                f"too few streams went well beyond a matching of {gauge.lazy_from:,} edges, below "
                "which a bound for this ratio says nothing. Allow more --time, or larger graphs"
            )
        for suspicion in self._suspicions():
            if suspicion.strength >= min(DOUBTFUL, needed):
                yield (
                    f"on {suspicion.ladder.name} the cost outgrows {suspicion.limit}, but not yet "
                    "by more than noise or a cache could explain; allow more --time"
                )
                break
