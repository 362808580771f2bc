"""Statements, and the facts that they give.

A statement is a Python function of its variables. Calling it gives a `Fact`: the statement about
those arguments. A proof is a list of facts, so a hypothesis is never typed twice.
"""

import inspect
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, is_dataclass
from fractions import Fraction
from functools import cached_property
from typing import Annotated, Any, NamedTuple, TypeVar, get_type_hints

from matchcheck_spec.proofs.kernel import logic
from matchcheck_spec.proofs.kernel.logic import Function, all_of, any_of, implies
from matchcheck_spec.proofs.kernel.terms import BOOL, INT, REAL, Node, Term, term

PROOF, EXHAUSTIVE, ASSUMED, DEFINITION = "proof", "exhaustive", "assumed", "definition"
T = TypeVar("T")


class Kind(NamedTuple):
    sort: str
    arity: int = 0


Whole = Annotated[Term, Kind(INT)]
Real = Annotated[Term, Kind(REAL)]
Truth = Annotated[Term, Kind(BOOL)]
Numbers = Annotated[Function, Kind(REAL, 1)]
Table = Annotated[Function, Kind(REAL, 2)]
Mapped = Annotated[Function, Kind(INT, 1)]
Subset = Annotated[Function, Kind(BOOL, 1)]


def _kind(annotation: Any) -> Kind | None:
    """None for a record of variables."""
    plain = {int: Kind(INT), Fraction: Kind(REAL)}
    return plain.get(annotation) or getattr(annotation, "__metadata__", [None])[0]


def _variables(owner: Any) -> dict[str, Any]:
    hints = get_type_hints(owner, include_extras=True)
    return {name: hint for name, hint in hints.items() if name != "return"}


def kinds(record: type) -> dict[str, Kind]:
    return {name: kind for name, hint in _variables(record).items() if (kind := _kind(hint))}


def unknown(name: str, annotation: Any) -> Any:
    if name == logic.n.data:
        raise TypeError("n is the number of vertices, and no variable of a statement")
    if kind := _kind(annotation):
        return logic.symbol(name, *kind)
    fields = _variables(annotation).items()
    return annotation(*(unknown(f"{name}.{part}", hint) for part, hint in fields))


def _fitted(value: Any, annotation: Any) -> Any:
    """A lemma about whole numbers says nothing of others, so it refuses them."""
    kind = _kind(annotation)
    if kind is None:
        parts = vars(value).values() if is_dataclass(value) else value
        hints = _variables(annotation).values()
        return annotation(*(_fitted(*pair) for pair in zip(parts, hints, strict=True)))
    sort = logic.argument(value).sort
    arity = logic.arity(value) if callable(value) else 0
    if arity != kind.arity or (sort != kind.sort and (sort, kind.sort) != (INT, REAL)):
        raise TypeError(f"expected {kind}, but got {Kind(sort, arity)}")
    if not arity:
        return term(value)
    return value


@dataclass(frozen=True)
class Claim:
    """If all of `given`, then `then`. One of the next two says what must not follow."""

    given: Sequence[Term]
    then: Term
    too_strong: Term = None
    needs: Term = None  # one of `given`: without it, `then` is too strong
    sample: Sequence[Term] = ()  # values at which the controls are quick to satisfy

    @property
    def formula(self) -> Node:
        return term(implies(all_of(*self.given), self.then))

    @property
    def overreach(self) -> "Claim":
        if self.needs is None:
            return Claim(self.given, self.too_strong)
        return Claim([part for part in self.given if part is not self.needs], self.then)


@dataclass(frozen=True)
class Fact:
    claim: Claim
    origins: Sequence["Statement"]

    @property
    def given(self) -> Sequence[Term]:
        return self.claim.given

    @property
    def then(self) -> Term:
        return self.claim.then


Proof = Iterator[Claim | Fact]  # the claim, and then the facts that it follows from
Steps = Generator[Fact, None, T]
Case = Mapping[str, Any]  # real data for each variable


@dataclass(frozen=True, eq=False)
class Statement:
    name: str
    source: str  # the statement of the paper that it serves
    text: str
    method: str
    scope: str
    write: Callable[..., Proof]
    code: Sequence[Any] = ()  # the reference's functions that it is about
    arithmetic: bool = False  # whether its facts settle everything but numbers
    by_hand: bool = False  # whether they hold each instance of a quantifier that is needed
    vertices: int = 3  # in the graphs that its controls search
    cases: Callable[[], Iterable[Case]] = field(default=tuple)

    def __call__(self, *args: Any) -> Fact:
        hints = self._hints.values()
        fitted = [_fitted(*pair) for pair in zip(args, hints, strict=True)]
        return Fact(self._claim(self.write(*fitted)), [self])

    @cached_property
    def _hints(self) -> dict[str, Any]:
        return _variables(self.write)

    def _claim(self, proof: Proof) -> Claim:
        claim = next(proof)
        if not isinstance(claim, Claim):
            raise TypeError(f"{self.name} does not begin with its claim")
        return claim

    def argument(self) -> tuple[Claim, list[Fact]]:
        """The claim about unknowns, and the facts that its proof uses."""
        proof = self.write(*(unknown(name, hint) for name, hint in self._hints.items()))
        claim, facts = self._claim(proof), []
        for step in proof:
            if not isinstance(step, Fact):
                raise TypeError(f"a hypothesis of {self.name} comes from no statement")
            facts.append(step)
        return claim, facts


Decorator = Callable[[Callable[..., Proof]], Statement]


def _statement(method: str, source: str, scope: str, **options: Any) -> Decorator:
    def decorate(write: Callable[..., Proof]) -> Statement:
        text = " ".join((inspect.getdoc(write) or "").split("\n\n")[0].split())
        named = {"name": write.__name__, "text": text, **options}
        return Statement(source=source, method=method, scope=scope, write=write, **named)

    return decorate


def lemma(source: str, scope: str = "all graphs", **options: Any) -> Decorator:
    """A statement that z3 proves from the facts that it lists."""
    return _statement(PROOF, source, scope, **options)


def inequality(source: str, **options: Any) -> Decorator:
    return lemma(source, "all admissible values", arithmetic=True, **options)


def contract(
    source: str, scope: str, cases: Callable[[], Iterable[Case]], **options: Any
) -> Decorator:
    """A statement about real code, which is held against it on every one of `cases`."""
    return _statement(EXHAUSTIVE, source, scope, cases=cases, **options)


def assumption(source: str, **options: Any) -> Decorator:
    return _statement(ASSUMED, source, "", **options)


def definition(source: str, **options: Any) -> Decorator:
    return _statement(DEFINITION, source, "", **options)


@assumption("induction")
def least_counterexample(holds: Subset, last: Whole) -> Proof:
    """What is ever false is false for a first time: at an index, or after an update of a stream."""
    k = logic.choice(holds, last)
    first = all_of(k <= last, ~term(holds(k)), any_of(k <= 0, holds(k - 1)))
    yield Claim([~term(holds(last))], first)


def induction(holds: Function, last: Term) -> Steps[Term]:
    """`holds(last)`, if it holds at the k returned: for k ≤ 0, and else given `holds(k − 1)`."""
    yield least_counterexample(holds, last)
    return logic.choice(holds, last)


def instance(formula: Term, *values: Term) -> Fact:
    """What holds of every value holds of these."""
    return Fact(Claim([formula], logic.at(formula, *values)), [])


def instances(formula: Term, *places: Sequence[Term]) -> Iterator[Fact]:
    """Of each `every` that `formula` is a conjunction of, at those places that fit it."""
    if formula.op == "every":
        fitting = (place for place in places if len(place) == len(formula.args) - 1)
        yield from (instance(formula, *place) for place in fitting)
    elif formula.op in ("and", "notion"):
        for part in formula.args if formula.op == "and" else formula.args[:1]:
            yield from instances(part, *places)
