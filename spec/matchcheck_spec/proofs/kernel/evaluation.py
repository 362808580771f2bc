"""A formula as a Python function of real data. An opaque function then runs the real code."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from matchcheck_spec.proofs.kernel.terms import Node, Term, term

SPELLING = {"=": "=="}


def compiled(formulas: Sequence[Term]) -> Callable[[Mapping[str, Any]], list[Callable[[], Any]]]:
    """From the values of the variables to each formula's value, which is found on demand."""
    known: dict[str, Any] = {"Fraction": Fraction}
    shared: dict[Node, str] = {}
    lines: list[str] = []

    def constant(value: Any) -> str:
        known[name := f"c{len(known)}"] = value
        return name

    def spell(part: Node, depth: int) -> str:
        if part.op == "symbol" or (not part.reach and part.op in ("opaque", "total", "every")):
            if part not in shared:
                # The real code runs once for a case, however often the formula mentions it.
                whole = part.op == "symbol"
                text = f"case[{part.data!r}]" if whole else f"once(lambda: {expression(part, 0)})"
                lines.append(f"s{len(shared)} = {text}")
                shared[part] = f"s{len(shared)}" + ("" if whole else "()")
            return shared[part]
        return expression(part, depth)

    def expression(part: Node, depth: int) -> str:
        if part.op == "notion":
            return spell(part.args[0], depth)
        if part.op in ("every", "total"):
            function, *bounds = part.args
            ranges = " ".join(
                f"for x{depth + place} in range({spell(bound, depth)})"
                for place, bound in enumerate(bounds)
            )
            body = spell(function.args[0], depth + len(bounds))
            return f"{'all' if part.op == 'every' else 'sum'}([{body} {ranges}])"
        if part.op == "lambda":
            variables = ", ".join(f"x{depth + place}" for place in range(part.data))
            return f"(lambda {variables}: {spell(part.args[0], depth + part.data)})"
        args = [spell(arg, depth) for arg in part.args]
        match part.op:
            case "value":
                return constant(part.data)
            case "bound":
                return f"x{depth - 1 - part.data}"
            case "opaque":
                return f"{constant(part.data.compute)}({', '.join(args)})"
            case "call":
                return f"{args[0]}({', '.join(args[1:])})"
            case "if":
                return f"({args[1]} if {args[0]} else {args[2]})"
            case "not":
                return f"(not {args[0]})"
            case "/":
                return f"Fraction({args[0]}, {args[1]})"
            case "floor":
                return f"({args[0]} // 1)"
        return "(" + f" {SPELLING.get(part.op, part.op)} ".join(args) + ")"

    results = ", ".join(f"lambda: {spell(term(formula), 0)}" for formula in formulas)
    known["once"] = _once
    exec("\n    ".join(["def evaluate(case):", *lines, f"return [{results}]"]), known)
    return known["evaluate"]  # type: ignore[no-any-return]


def _once(compute: Callable[[], Any]) -> Callable[[], Any]:
    found: list[Any] = []

    def value() -> Any:
        if not found:
            found.append(compute())
        return found[0]

    return value
