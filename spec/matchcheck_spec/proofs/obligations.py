"""An obligation, and the three questions that decide it.

A claim with no counterexample proves nothing if its hypotheses contradict each other, or if its
encoding would accept anything. So the hypotheses must have a model, and a version of the claim that
is deliberately too strong must have a counterexample.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import z3

Term = Any  # z3 has no type annotations

# Only the first is a proof.
PROOF, BOUNDED, EXHAUSTIVE = "proof", "bounded", "exhaustive"


def number(value: Fraction | int | str) -> Term:
    exact = Fraction(value)
    return z3.RealVal(f"{exact.numerator}/{exact.denominator}")


@dataclass(frozen=True)
class Result:
    verdict: str  # pass, fail or inconclusive
    detail: str = ""  # the counterexample, or why there is no verdict


@dataclass(frozen=True)
class Question:
    """Whether some values satisfy `formulas`."""

    formulas: Sequence[Term]
    logic: str
    tactic: str

    def ask(self, seconds: float) -> tuple[str, str]:
        """sat with a model, unsat, or unknown with the reason."""
        # A context of its own makes the search independent of the questions before it.
        context = z3.Context()
        solver = z3.Tactic(self.tactic, context).solver()
        solver.set(timeout=max(1, round(1000 * seconds)))
        solver.add(z3.And(*self.formulas).translate(context))
        answer = str(solver.check())
        if answer == "sat":
            model = solver.model()
            values = (f"{name} = {model[name]}" for name in model if name.arity() == 0)
            return answer, ", ".join(sorted(values))
        if answer == "unknown" and "keyboard" in solver.reason_unknown():
            raise KeyboardInterrupt
        return answer, solver.reason_unknown() if answer == "unknown" else ""

    def smt2(self, title: str, status: str) -> str:
        *assumptions, last = self.formulas
        array = (z3.Ast * len(assumptions))(*(f.as_ast() for f in assumptions))
        return str(
            z3.Z3_benchmark_to_smtlib_string(
                last.ctx_ref(), title, self.logic, status, "", len(array), array, last.as_ast()
            )
        )


@dataclass(frozen=True)
class Obligation:
    name: str
    source: str  # the statement of the paper that it serves
    statement: str
    given: Sequence[Term]
    claim: Term
    too_strong: Term  # a claim that must not follow
    too_strong_given: Sequence[Term] | None = None  # from these hypotheses, if not from `given`
    method: str = PROOF
    scope: str = "all admissible values"
    logic: str = "QF_NRA"

    def question(self, *formulas: Term) -> Question:
        # nlsat is complete for real polynomials, but slow on the many Booleans of a graph.
        arithmetic = self.logic == "QF_NRA" and self.method == PROOF
        return Question(formulas, self.logic, "qfnra-nlsat" if arithmetic else "smt")

    def counterexample(self) -> Question:
        return self.question(*self.given, z3.Not(self.claim))

    def controls(self) -> dict[str, Question]:
        """The questions whose answer must be sat."""
        weaker = self.given if self.too_strong_given is None else self.too_strong_given
        return {
            "hypotheses": self.question(*self.given),
            "too-strong": self.question(*weaker, z3.Not(self.too_strong)),
        }

    def check(self, seconds: float) -> Result:
        """Decide the obligation, giving z3 this long for each question."""
        answer, detail = self.counterexample().ask(seconds)
        if answer == "sat":
            return Result("fail", f"counterexample: {detail}")
        if answer != "unsat":
            return Result("inconclusive", f"z3 gave up on the claim: {detail}")
        for control, question in self.controls().items():
            answer, detail = question.ask(seconds)
            if answer == "unsat":
                return Result("inconclusive", FAILED_CONTROL[control])
            if answer != "sat":
                return Result("inconclusive", f"z3 gave up on the {control} control: {detail}")
        return Result("pass")

    def smt2_files(self) -> dict[str, str]:
        """The three questions in SMT-LIB, each with its expected answer as its status."""
        files = {f"{self.name}.smt2": self.counterexample().smt2(self.name, "unsat")}
        for control, question in self.controls().items():
            files[f"{self.name}.{control}.smt2"] = question.smt2(f"{self.name}: {control}", "sat")
        return files


FAILED_CONTROL = {
    "hypotheses": "the hypotheses never hold, so the claim says nothing",
    "too-strong": "the version that is too strong was not refuted, so the check may be blind",
}
