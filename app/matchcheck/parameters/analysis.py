"""The inequalities between a choice and its target, in exact numbers, and their proof."""

import math
from dataclasses import dataclass
from fractions import Fraction

from matchcheck.parameters.choice import Choice
from matchcheck.parameters.numerals import apart, numeral
from matchcheck_spec import bounds, enclosures
from matchcheck_spec.enclosures import Enclosure
from matchcheck_spec.levels import Gaps, Offsets

DIGITS = 400  # far more than a request may have, so that an enclosure all but always decides
STATED_PLACES = 12
SECONDS = 30
COUNTER = "(1 + static ε)/(1 − window)"
ROUNDS = "(1 + static ε)(1 + window/2) / ((1 − window·(1 + static ε))(1 − 3·window/2))"


@dataclass(frozen=True)
class Analysis:
    ratio: Fraction | None  # what the analysis gives, rounded up; None if it does not apply
    failure: str | None = None  # the inequality that does not hold


def _violated(name: str, left: Fraction, relation: str, right: Fraction) -> str | None:
    if left < right or (left == right and relation == "≤"):
        return None
    shown, limit = apart(left, right)
    return f"{name} = {shown}, but it must be {relation} {limit}"


def lazy_analysis(choice: Choice) -> Analysis:
    """One lazy matcher: the whole algorithm, or one level of a scheme."""
    eps, static, window = choice.lazy.eps, choice.lazy.static_eps, choice.lazy.fraction
    if choice.request.worst_case:
        failure = _violated("window", window, "<", Fraction(2, 3)) or _violated(
            "window·(1 + static ε)", window * (1 + static), "<", Fraction(1)
        )
        ratio = None if failure else bounds.round_ratio(static, window)
        if ratio and choice.certified:
            failure, ratio = _violated(ROUNDS, ratio, "≤", 1 + eps), 1 + eps
    elif choice.certified:
        failure, ratio = _violated("static ε", static, "≤", eps), 1 + eps
    else:
        failure = _violated("window", window, "<", Fraction(1))
        ratio = None if failure else bounds.tight_stable_ratio(static, window)
    return Analysis(None if failure else ratio, failure)


def analyse(choice: Choice) -> Analysis:
    request, scheme = choice.request, choice.scheme
    lazy = lazy_analysis(choice)
    if lazy.ratio is None:
        return lazy
    low = high = lazy.ratio
    formula = "1 + ε" if choice.certified else ROUNDS if request.worst_case else COUNTER
    # A built-in level promises 1+ε under either schedule, and the copies are counted from that.
    level = lazy.ratio if request.own_lazy_constants else max(lazy.ratio, 1 + choice.lazy.eps)
    copies = Fraction(choice.copies)
    if isinstance(scheme, Offsets):
        alpha = scheme.alpha
        low, high = (bounds.levels_ratio(level - 1, alpha, copies, q) for q in _step(scheme))
        factors = level, bounds.level_charge(alpha), high / level / bounds.level_charge(alpha)
        formula = _product("level × charge × rounding", factors)
    elif isinstance(scheme, Gaps):
        low, high = (bounds.tight_gaps_ratio(level - 1, copies, p) for p in _period(scheme))
        dropping = 1 / bounds.kept_share(copies)
        formula = _product("level × charge × dropping", (level, high / level / dropping, dropping))
    # The built-in algorithm exists only where it reaches its own promise, whatever the target.
    promise = choice.target if request.own_constants else request.base + choice.eps
    target = min(choice.target, promise)
    stated = Fraction(math.ceil(high * 10**STATED_PLACES), 10**STATED_PLACES)
    if low <= target:
        return Analysis(min(stated, target))
    return Analysis(stated, f"{_violated(formula, low, '≤', target)}{_floor(choice, target)}")


def _product(names: str, factors: tuple[Fraction, ...]) -> str:
    return f"{names} = {' × '.join(map(numeral, factors))}"


def _step(scheme: Offsets) -> Enclosure:
    return enclosures.root(scheme.alpha, scheme.copies, DIGITS)


def _period(scheme: Gaps) -> Enclosure:
    period, tiny = Fraction(1, scheme.copies**scheme.copies), Fraction(1, 10**DIGITS)
    return Enclosure(period, period) if period >= tiny else Enclosure(Fraction(0), tiny)


def _floor(choice: Choice, target: Fraction) -> str:
    """A remark, if more copies and a smaller ε would not help."""
    if not isinstance(choice.scheme, Offsets):
        return ""
    alpha = choice.scheme.alpha
    share = bounds.limit_rounding_share(alpha, enclosures.log(alpha, DIGITS).low)
    floor = bounds.level_charge(alpha) / share
    if floor < target:
        return ""
    return f"; no number of copies gets below (α+1)·α·ln α/(α−1)² = {apart(floor, target)[0]}"


def unproved(choice: Choice, ratio: Fraction) -> str | None:
    """Have z3 prove that the choice gives the ratio. Returns why it did not, if so."""
    from matchcheck_spec.proofs import instances

    scheme = choice.scheme
    guarantee = instances.lazy(choice.lazy, choice.certified, choice.request.worst_case)
    if scheme and not choice.request.own_lazy_constants:
        guarantee = guarantee.at_least(1 + choice.lazy.eps)
    if isinstance(scheme, Offsets):
        guarantee = instances.levels(guarantee, scheme.alpha, scheme.copies, _step(scheme))
    elif isinstance(scheme, Gaps):
        guarantee = instances.gaps(guarantee, scheme.copies, _period(scheme))
    for obligation in guarantee.obligations(ratio):
        result = obligation.check(SECONDS)
        if result.verdict != "pass":
            return f"the obligation {obligation.name} was not discharged: {result.detail}"
    return None
