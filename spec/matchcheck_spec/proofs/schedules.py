"""The schedules as machines on a few numbers, with invariants that hold on streams of any length.

A model forgets the graph. All it knows of an update is that it raises the optimum by at most N or
takes at most N from a matching, and that a local repair may add weight at any time. It holds for
any static ε and any window; `chains` then puts in the constants.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import z3

from matchcheck_spec import bounds
from matchcheck_spec.proofs.chains import in_weight
from matchcheck_spec.proofs.obligations import Obligation, Term, number

eps, static, fraction = z3.Reals("eps static fraction")
Invariant = partial(Obligation, scope="streams of any length")


class State(NamedTuple):
    optimum: Term  # under `certified`, its upper bound U
    weight: Term  # of the live matching
    start: Term  # its weight at the last rebuild, or at the start of the round
    age: Term  # updates since then
    drift: Term  # the most that they can have cost: the sum of N over them
    heaviest: Term  # N
    undipped: Term  # in a round: the live weight, but for the dip of the switch
    result: Term  # in a round: the weight of its result, less what was deleted
    result_bound: Term  # in a round: what its solve says about the optimum now


now = State(*(z3.Real(name) for name in State._fields))
then = State(*(z3.Real(f"last_{name}") for name in State._fields))


def obligations() -> Iterator[Obligation]:
    for model in (counter, certified, rounds, certified_rounds):
        yield from model()


def update(before: State, after: State, bounded: Sequence[str], matchings: Sequence[str]) -> Term:
    """An insertion raises each of `bounded`, or a deletion lowers each of `matchings`, by ≤ N."""

    def moves(rise: Term, fall: Term) -> Term:
        return z3.And(
            *(getattr(after, name) <= getattr(before, name) + rise for name in bounded),
            *(getattr(after, name) >= getattr(before, name) - fall for name in matchings),
        )

    return z3.And(
        after.heaviest >= before.heaviest,
        z3.Or(moves(after.heaviest, 0), moves(0, after.heaviest)),
    )


def within(state: State, ratio: Term) -> Term:
    return z3.And(state.heaviest > 0, state.weight >= 0, state.optimum <= ratio * state.weight)


def counted(state: State) -> Term:
    return z3.And(
        z3.And(state.heaviest > 0, state.age >= 0, state.start >= 0),
        z3.And(state.drift >= 0, state.drift <= state.age * state.heaviest),
    )


def aged(state: State, ratio: Term, weight: Term) -> Term:
    """A matching that was within `ratio` has lost no more than the drift."""
    return z3.And(
        counted(state),
        state.optimum <= ratio * (weight + state.drift),
        state.start <= weight + state.drift,
    )


def in_window(state: State, updates: Term) -> Term:
    return in_weight(updates, fraction, state.start, state.heaviest)


def restarted(state: State) -> Term:
    return z3.And(state.age == 0, state.drift == 0, state.start == state.weight)


def continued(before: State, after: State) -> Term:
    drifted = after.drift == before.drift + after.heaviest
    return z3.And(after.age == before.age + 1, drifted, after.start == before.start)


def counter_is_admissible(static: Term, fraction: Term) -> Term:
    return z3.And(static >= 0, fraction >= 0, fraction < 1)


def counter() -> Iterator[Obligation]:
    """The `paper` schedule. The empty graph is as a rebuild leaves it."""

    def invariant(state: State) -> Term:
        return z3.And(aged(state, 1 + static, state.weight), in_window(state, state.age))

    admissible = counter_is_admissible(static, fraction)
    ratio = bounds.tight_stable_ratio(static, fraction)
    yield Invariant(
        "counter_rebuild",
        "Theorem 3.4",
        "a rebuild establishes the invariant of the lazy counter",
        [admissible, within(now, 1 + static), restarted(now)],
        invariant(now),
        too_strong=within(now, 1),
    )
    yield Invariant(
        "counter_update",
        "Theorem 3.4",
        "an update before the counter runs out keeps it, even if N grows",
        [
            z3.And(admissible, invariant(then)),
            z3.And(update(then, now, ["optimum"], ["weight"]), continued(then, now)),
            in_window(now, now.age),
        ],
        invariant(now),
        too_strong=within(now, 1 + static),
    )
    yield Invariant(
        "counter_ratio",
        "Theorem 3.4",
        "it implies the ratio (1+ε)/(1−ε′), with or without weights",
        [admissible, invariant(now)],
        within(now, ratio),
        too_strong=within(now, 1 + static + fraction),
    )


def certified_is_admissible(static: Term, eps: Term) -> Term:
    return z3.And(static >= 0, static <= eps)


def certified() -> Iterator[Obligation]:
    """The `certified` schedule."""

    def invariant(state: State) -> Term:
        return z3.And(aged(state, 1 + static, state.weight), within(state, 1 + eps))

    admissible = certified_is_admissible(static, eps)
    updated = [
        z3.And(admissible, invariant(then)),
        z3.And(update(then, now, ["optimum"], ["weight"]), continued(then, now), now.weight >= 0),
    ]
    due = now.optimum > (1 + eps) * now.weight
    spacing = bounds.rebuild_spacing(eps, static)
    yield Invariant(
        "certified_rebuild",
        "certified schedule",
        "a rebuild establishes its invariant, which includes U ≤ (1+ε)·w(M)",
        [admissible, within(now, 1 + static), restarted(now)],
        invariant(now),
        too_strong=within(now, 1),
    )
    yield Invariant(
        "certified_update",
        "certified schedule",
        "an update that calls for no rebuild keeps it",
        [*updated, z3.Not(due)],
        invariant(now),
        too_strong=within(now, 1 + static),
    )
    yield Invariant(
        "certified_spacing",
        "certified schedule",
        "one that does comes more than (ε − static ε)/(1+ε)·w(M)/N updates after the last rebuild",
        [*updated, due],
        z3.Not(in_weight(now.age, spacing, now.start, now.heaviest)),
        too_strong=z3.Not(in_weight(now.age, 2 * spacing, now.start, now.heaviest)),
    )


def rounds_are_admissible(static: Term, fraction: Term) -> Term:
    return z3.And(static >= 0, fraction >= 0, 3 * fraction < 2, fraction * (1 + static) < 1)


def round_started(state: State) -> Term:
    return z3.And(
        z3.And(restarted(state), in_window(state, bounds.SHORTEST_ROUND)),
        z3.And(state.undipped == state.weight, state.weight <= state.result_bound),
        state.result_bound <= (1 + static) * state.result,
    )


def pending(state: State) -> Term:
    """A round is within its length, and its result has lost no more than the drift."""
    reach = (1 + static) * (state.result + state.drift)
    return z3.And(
        z3.And(counted(state), in_window(state, state.age)),
        z3.And(state.start <= reach, state.result_bound <= reach),
    )


def dipped(state: State) -> Term:
    return state.weight >= state.undipped - bounds.switch_dip(state.heaviest)


def rounds() -> Iterator[Obligation]:
    """Rounds under `paper`. If N grows so that a round overruns, a whole round replaces it."""
    admissible = rounds_are_admissible(static, fraction)
    end_ratio = bounds.round_end_ratio(static, fraction)
    # A name for the ratio at the start of a round keeps the degree of the polynomials low.
    start_ratio = z3.Real("start_ratio")

    def running(state: State) -> Term:
        return z3.And(
            z3.And(aged(state, start_ratio, state.undipped), dipped(state)),
            in_window(state, bounds.SHORTEST_ROUND),
            in_window(state, state.age),
        )

    yield Invariant(
        "round_whole",
        "Theorem 3.5",
        "a round that runs whole inside an update is as good as any",
        [admissible, within(now, 1 + static)],
        within(now, end_ratio),
        too_strong=within(now, 1),
    )
    yield Invariant(
        "round_result_start",
        "Theorem 3.5",
        "the result of a round is within 1 + static ε of the graph of its start",
        [admissible, now.heaviest > 0, now.weight >= 0, round_started(now)],
        pending(now),
        too_strong=now.start <= now.result,
    )
    yield Invariant(
        "round_result_update",
        "Theorem 3.5",
        "each update costs that result at most N, whether the solver saw it or not",
        [
            z3.And(admissible, pending(then), update(then, now, ["result_bound"], ["result"])),
            z3.And(continued(then, now), in_window(now, now.age)),
        ],
        pending(now),
        too_strong=now.result_bound <= (1 + static) * now.result,
    )
    yield Invariant(
        "round_end",
        "Theorem 3.5",
        "so the switch ends on a matching within (1+s)/(1−ε′(1+s)), for a static ε of s",
        [admissible, pending(now), now.weight >= now.result, now.optimum <= now.result_bound],
        within(now, end_ratio),
        too_strong=within(now, bounds.tight_stable_ratio(static, fraction)),
    )
    last_ratio = z3.Real("end_ratio")
    yield Invariant(
        "round_start",
        "Theorem 3.5",
        "the next round, at once or one update later, starts within 1 + ε′/2 times that",
        [
            z3.And(fraction >= 0, last_ratio >= 1, within(then, last_ratio)),
            z3.And(update(then, now, ["optimum"], ["weight"]), restarted(now), now.weight >= 0),
            z3.And(in_window(now, bounds.SHORTEST_ROUND), now.undipped == now.weight),
            start_ratio == last_ratio * (1 + fraction / 2),
        ],
        running(now),
        too_strong=within(now, last_ratio),
    )
    yield Invariant(
        "round_update",
        "Theorem 3.5",
        "each update of the round costs the live matching at most N, besides the dip",
        [
            z3.And(start_ratio >= 1, running(then), update(then, now, ["optimum"], ["undipped"])),
            z3.And(continued(then, now), dipped(now)),
            z3.And(in_window(now, now.age), in_window(now, bounds.SHORTEST_ROUND)),
        ],
        running(now),
        too_strong=within(now, start_ratio),
    )
    yield Invariant(
        "round_ratio",
        "Theorem 3.5",
        "so the ratio holds after every update, in a round or between two",
        [
            z3.And(admissible, start_ratio == end_ratio * (1 + fraction / 2)),
            z3.Or(running(now), within(now, end_ratio)),
        ],
        within(now, bounds.round_ratio(static, fraction)),
        too_strong=within(now, start_ratio / (1 - fraction)),
    )


def certified_rounds() -> Iterator[Obligation]:
    """Rounds under `certified`, for a constant N, which is the unit of weight here.

    A round ends as under `paper`, with U for the optimum.
    """
    one = number(1)
    after, before = now._replace(heaviest=one), then._replace(heaviest=one)
    end_ratio, length = z3.Reals("end_ratio length")
    admissible = z3.And(
        z3.And(fraction >= 0, 3 * fraction < 2, end_ratio >= 1),
        end_ratio * (1 + fraction / 2) <= (1 + eps) * (1 - 3 * fraction / 2),
    )

    def room(state: State, weight: Term) -> Term:
        return (1 + eps) * weight - state.optimum

    def has_room(state: State, spare: int) -> Term:
        """Room for a round of the greatest length, and for `spare` updates more."""
        updates = bounds.window(fraction, state.weight, one) + spare
        return room(state, state.weight) >= (1 + eps) * updates

    def idle(state: State) -> Term:
        return z3.And(state.weight >= 0, z3.Or(within(state, end_ratio), has_room(state, 2)))

    def running(state: State) -> Term:
        needed = (1 + eps) * (length - state.age - 1 + bounds.switch_dip(one))
        return z3.And(state.age + 1 <= length, room(state, state.undipped) >= needed, dipped(state))

    allowance = bounds.window(fraction, after.weight, one)
    yield Invariant(
        "certified_round_condition",
        "certified schedule",
        "constants that give 1+ε under `paper` are admissible here",
        [
            rounds_are_admissible(static, fraction),
            end_ratio == bounds.round_end_ratio(static, fraction),
            bounds.round_ratio(static, fraction) <= 1 + eps,
        ],
        admissible,
        too_strong=fraction <= eps / 4,
    )
    yield Invariant(
        "certified_round_wait",
        "certified schedule",
        "while no round is due, U has room for one more update and a round",
        [
            z3.And(admissible, after.weight >= 0, length > allowance - 1),
            room(after, after.weight) >= bounds.round_margin(eps, length, one),
        ],
        has_room(after, 2),
        too_strong=has_room(after, 3),
    )
    yield Invariant(
        "certified_round_after_end",
        "certified schedule",
        "one update after a round there is room for the next, unless that one runs whole",
        [
            z3.And(admissible, within(before, end_ratio)),
            update(before, after, ["optimum"], ["weight"]),
            allowance >= bounds.SHORTEST_ROUND,
        ],
        has_room(after, 1),
        too_strong=has_room(after, 3),
    )
    yield Invariant(
        "certified_round_after_wait",
        "certified schedule",
        "the update that makes a round due leaves room for the round",
        [admissible, has_room(before, 2), update(before, after, ["optimum"], ["weight"])],
        has_room(after, 1),
        too_strong=has_room(after, 2),
    )
    yield Invariant(
        "certified_round_start",
        "certified schedule",
        "so a round starts with room for all its updates and its dip",
        [
            z3.And(eps >= 0, has_room(after, 1), after.age == 0, after.undipped == after.weight),
            z3.And(length >= bounds.SHORTEST_ROUND, length <= allowance),
        ],
        running(after),
        too_strong=room(after, after.weight) >= bounds.round_margin(eps, length, one),
    )
    yield Invariant(
        "certified_round_update",
        "certified schedule",
        "each update before its last keeps that room",
        [
            z3.And(eps >= 0, running(before), update(before, after, ["optimum"], ["undipped"])),
            z3.And(after.age == before.age + 1, after.age + 1 <= length, dipped(after)),
        ],
        running(after),
        too_strong=room(after, after.weight) >= room(before, before.weight),
    )
    yield Invariant(
        "certified_round_ratio",
        "certified schedule",
        "so U ≤ (1+ε)·w(M) after every update, and no round is rushed unless N grows",
        [admissible, z3.Or(idle(after), running(after))],
        room(after, after.weight) >= 0,
        too_strong=room(after, after.weight) >= 1,
    )
