"""A fault in the reference fails the statement that is about it. bench/mutation.py has more."""

import shutil
import subprocess
import sys

import pytest

import matchcheck_spec

CHECK = """
import sys
from matchcheck_spec.proofs.catalogue import STATEMENTS
from matchcheck_spec.proofs.kernel.chain import Chain
(statement,) = (s for s in STATEMENTS if s.name == sys.argv[1])
print(Chain.obligation(statement).check(30).verdict)
"""
FAULTS = [
    ("levels", "sorted(matchings, reverse=True)", "sorted(matchings)", "combine_is_greedy"),
    ("levels", "return max(matchings", "return min(matchings", "heaviest_copy_answers"),
    ("levels", "- copy) // self.copies", "+ copy) // self.copies", "rounds_down"),
    ("levels", "level if place else None", "level", "dropped_once"),
    ("core", "reverse=True", "reverse=False", "core_definition"),
    ("bounds", "return cover_size + 1", "return cover_size - 1", "core_preservation"),
    ("bounds", "return matching_size / 4", "return matching_size", "kept_cover_is_small"),
    ("bounds", "return 2 * levels - 1", "return 2 * levels - 2", "combining"),
    ("bounds", "(alpha + 1) / (alpha - 1)", "alpha / (alpha - 1)", "level_charge"),
    ("bounds", "(length + 3)", "(length + 1)", "unguarded_round_advance"),
    ("covers", "self.vertices |= added", "pass", "cover_update"),
    ("lazy", "self.upper_bound += exact(weight)", "pass", "certified_update"),
    ("lazy", "self.age >= self.window()", "self.age > self.window()", "counter_advance"),
    ("lazy", "(1 + self.constants.static_eps) * self.weight", "self.weight", "certified_advance"),
    ("rounds", "self.round.plan.pop(e, None)", "pass", "round_update"),
    ("switching", "running.index(min(running))", "0", "switch_order"),
    ("schemes", "levels[level].delete(*e)", "pass", "levels_streams"),
]


@pytest.mark.parametrize(("module", "right", "wrong", "statement"), FAULTS)
def test_a_planted_fault_is_refuted(tmp_path, module, right, wrong, statement):
    copy = shutil.copytree(matchcheck_spec.__path__[0], tmp_path / "matchcheck_spec")
    source = (copy / f"{module}.py").read_text(encoding="utf-8")
    assert source.count(right) == 1
    (copy / f"{module}.py").write_text(source.replace(right, wrong), encoding="utf-8")
    command = [sys.executable, "-c", CHECK, statement]
    assert subprocess.check_output(command, cwd=tmp_path, text=True).strip() == "fail"
