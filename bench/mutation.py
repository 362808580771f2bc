"""Plants one small fault at a time in a copy of the reference, and runs `prove` alone on it.

Prints a Markdown table. The exit status is 1 if survivors.toml does not explain a survivor, or if
`prove` notices less than 95% of the mutants that are not explained as harmless.
"""

import argparse
import ast
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import matchcheck_spec

MODULES = "bounds constants core covers graphs lazy levels rounds schemes switching"
SWAPS: dict[type, type] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
    ast.And: ast.Or,
    ast.Or: ast.And,
    ast.BitAnd: ast.BitOr,
    ast.BitXor: ast.BitOr,
}
NAMES = {"min": "max", "max": "min", "floor": "ceil", "ceil": "floor"}
OUTCOMES = ("refuted", "unproved", "crashed", "survived")
LEAST_SHARE = 0.95
SECONDS, MEMORY = 120, 4 << 30  # a mutant may loop for ever


@dataclass(frozen=True)
class Mutant:
    module: str
    name: str  # the function, and the change; it stays the same when lines move
    source: str


def variants(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.BinOp(left, op, right) if type(op) in SWAPS:
            yield ast.BinOp(left, SWAPS[type(op)](), right)
        case ast.BoolOp(op, values):
            yield ast.BoolOp(SWAPS[type(op)](), values)
        case ast.Compare(left, [op], others) if type(op) in SWAPS:
            yield ast.Compare(left, [SWAPS[type(op)]()], others)
        case ast.UnaryOp(ast.Not(), operand):
            yield operand
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value)):
            yield ast.Constant(value + 1)
        case ast.Name(name) if name in NAMES:
            yield ast.Name(NAMES[name])
        case ast.Attribute(owner, name) if name in NAMES:
            yield ast.Attribute(owner, NAMES[name])
        case ast.AugAssign() | ast.Delete() | ast.Expr(ast.Call()) | ast.Assign([ast.Attribute()]):
            yield ast.Pass()


def places(node: ast.AST, path: tuple[str, ...] = ()) -> Iterator[tuple[ast.AST, str]]:
    """Each node, and the name of what it belongs to."""
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        path += (node.name,)
    elif isinstance(node, ast.Assign) and not path:
        path += (ast.unparse(node.targets[0]),)
    yield node, ".".join(path)
    for child in ast.iter_child_nodes(node):
        yield from places(child, path)


def mutants(package: Path, module: str) -> Iterator[Mutant]:
    lines = (package / f"{module}.py").read_bytes().splitlines(keepends=True)
    text, seen = b"".join(lines), Counter[str]()
    for node, owner in places(ast.parse(text)):
        for variant in variants(node):
            assert isinstance(node, ast.expr | ast.stmt)
            start = len(b"".join(lines[: node.lineno - 1])) + node.col_offset
            end = len(b"".join(lines[: node.end_lineno - 1])) + node.end_col_offset
            new = ast.unparse(variant)
            name = f"{module}.{owner}: {ast.unparse(node)} → {new}"
            seen[name] += 1
            name += f" #{seen[name]}" if seen[name] > 1 else ""
            new = f"({new})" if isinstance(node, ast.expr) else new
            yield Mutant(module, name, text[:start].decode() + new + text[end:].decode())


def outcome(package: Path, mutant: Mutant) -> str:
    command = [sys.executable, "-m", "matchcheck", "prove", "--json", "--fail-fast"]
    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copytree(package, Path(folder, package.name))
        (copy / f"{mutant.module}.py").write_text(mutant.source, encoding="utf-8")
        try:
            run = subprocess.run(
                command, cwd=folder, capture_output=True, timeout=SECONDS, check=False
            )
            report = json.loads(run.stdout)
        except (subprocess.TimeoutExpired, ValueError):
            return "crashed"
    if "broken" in report:
        return "crashed"
    return {"fail": "refuted", "inconclusive": "unproved", "pass": "survived"}[report["verdict"]]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only the mutants whose name holds one of these")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    arguments = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    reasons = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text("utf-8"))
    harmless, missed = (
        {name for group in reasons.get(kind, []) for name in group["mutants"]}
        for kind in ("harmless", "missed")
    )
    outcomes: dict[Mutant, str] = {}
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(arguments.jobs) as pool:
        package = shutil.copytree(matchcheck_spec.__path__[0], Path(folder, "matchcheck_spec"))
        unchanged = Mutant("core", "", (package / "core.py").read_text("utf-8"))
        if outcome(package, unchanged) != "survived":
            sys.exit("prove does not pass on the reference as it is")
        chosen = [
            mutant
            for module in MODULES.split()
            for mutant in mutants(package, module)
            if any(word in mutant.name for word in arguments.words or [""])
        ]
        for mutant, found in zip(chosen, pool.map(partial(outcome, package), chosen), strict=True):
            outcomes[mutant] = found
            print(f"{found:<9}{mutant.name}", file=sys.stderr, flush=True)
    print(f"| module | mutants | {' | '.join(OUTCOMES)} |\n|---|{'--:|' * (len(OUTCOMES) + 1)}")
    for module in (*MODULES.split(), "all"):
        counts = Counter(found for m, found in outcomes.items() if module in (m.module, "all"))
        print(f"| {module} | {counts.total()} | {' | '.join(str(counts[o]) for o in OUTCOMES)} |")
    survivors = {mutant.name for mutant, found in outcomes.items() if found == "survived"}
    noticed, harmful = len(outcomes) - len(survivors), len(outcomes) - len(survivors & harmless)
    print(f"\nnoticed {noticed} of the {harmful} that are not explained as harmless")
    for name in sorted(unexplained := survivors - harmless - missed):
        print(f"unexplained: {name}")
    return int(bool(unexplained) or noticed < LEAST_SHARE * harmful)


if __name__ == "__main__":
    sys.exit(main())
