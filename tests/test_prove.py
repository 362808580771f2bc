"""`matchcheck prove` passes on the paper, and cannot pass on anything less."""

import contextlib
import io
import json
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
import z3
from matchcheck_spec.proofs.exhaustive import Enumeration
from matchcheck_spec.proofs.obligations import Obligation

from matchcheck.cli import main
from matchcheck.commands import prove
from matchcheck_spec import bounds, lemmas
from matchcheck_spec.proofs import chains, exhaustive, schedules, sums, symbolic

TESTS = Path(__file__).parent
x = z3.Real("x")


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    return tmp_path_factory.mktemp("prove") / "new" / "folder"


@pytest.fixture(scope="module")
def report(exported):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        assert main(["prove", "--json", "--smt2", str(exported)]) == 0
    return json.loads(output.getvalue())


def methods(report):
    by_source = {source: {"assumed"} for source in report["assumed"]}
    for row in report["obligations"]:
        by_source.setdefault(row["source"], set()).add(row["method"])
    return by_source


def test_every_obligation_holds(report):
    rows = report["obligations"]
    assert report["verdict"] == "pass"
    assert {row["verdict"] for row in rows} == {"pass"}
    assert len({row["name"] for row in rows}) == len(rows)


def test_every_invariant_has_an_obligation_or_is_assumed(report):
    assert methods(report).keys() == {lemma.source for lemma in lemmas.LEMMAS.values()}


def test_only_an_unbounded_check_is_called_a_proof(report):
    for row in report["obligations"]:
        assert (row["method"] == "proof") == ("up to" not in row["scope"]), row["name"]


def test_the_manual_gives_each_statement_its_checks_and_invariants(report):
    manual = (TESTS.parent / "docs" / "paper.md").read_text(encoding="utf-8")
    rows = {line.split("|")[1].strip(): line for line in manual.splitlines() if line[:1] == "|"}
    for source, kinds in methods(report).items():
        checks = rows[source].split("|")[-2]
        assert set(re.findall("assumed|proof|bounded|exhaustive", checks)) == kinds, source
    for name, lemma in lemmas.LEMMAS.items():
        assert f"`{name}`" in rows[lemma.source]


def test_cvc5_confirms_every_proof_and_its_controls(report, exported):
    expected = {
        f"{row['name']}{suffix}.smt2": answer
        for row in report["obligations"]
        if row["method"] == "proof"
        for suffix, answer in (("", "unsat"), (".hypotheses", "sat"), (".too-strong", "sat"))
    }
    command = [sys.executable, TESTS / "spec" / "second_solver.py", *expected]
    answers = subprocess.run(command, cwd=exported, capture_output=True, check=True).stdout
    assert json.loads(answers) == expected


def test_the_bounded_obligations_are_exported_too(report, exported):
    solver = z3.Solver()
    solver.from_file(str(exported / "core_preservation_1.smt2"))
    assert solver.check() == z3.unsat
    by_z3 = [row for row in report["obligations"] if row["method"] != "exhaustive"]
    assert len(list(exported.iterdir())) == 3 * len(by_z3)


@pytest.mark.parametrize(
    ("bound", "wrong", "obligations"),
    [
        ("stable_ratio", lambda static, fraction: 1 + static + fraction, chains.stability),
        ("tight_stable_ratio", lambda s, f: (1 + s) * (1 + f), schedules.counter),
        ("rebuild_spacing", lambda eps, static: eps - static, schedules.certified),
        ("round_end_ratio", bounds.tight_stable_ratio, schedules.rounds),
        ("round_margin", lambda eps, length, most: length * most, schedules.certified_rounds),
        ("switch_dip", lambda heaviest: heaviest / 2, chains.switch),
        ("cover_window", lambda size: size, chains.covers),
        ("level_charge", lambda alpha: alpha / (alpha - 1), sums.level_charge),
        ("rounding_share", lambda alpha, k, step: 1 / (k * (step - 1)), sums.rounding),
        ("tight_gap_charge", lambda gap, period: 1 + 2 * gap, sums.gap_charge),
        ("tight_gap_charge", lambda gap, period: 1 + 2 * gap, lambda: [symbolic.gap_charge(2)]),
        ("kept_share", lambda copies: 1 - 1 / (2 * copies), sums.good_copy),
        ("gaps_ratio", lambda gap: 1 + 8 * gap, chains.gaps),
        ("core_width", lambda size: size - 1, lambda: [symbolic.core_preservation(2, 3)]),
    ],
)
def test_a_wrong_bound_fails_its_proof(monkeypatch, bound, wrong, obligations):
    monkeypatch.setattr(bounds, bound, wrong)
    assert any(obligation.check(30).verdict == "fail" for obligation in obligations())


def toy(given, claim, too_strong):
    return Obligation("toy", "Lemma 9.9", "a statement", given, claim, too_strong)


def enumerated(claim, too_strong):
    return Enumeration("toy", "Lemma 9.9", "a statement", claim, too_strong)


def only_if(given):
    return lambda small: [lemmas.at_most(0, 1, given=given, nontrivial=True)]


SOUND = toy([x > 1], x > 0, x > 2)
VACUOUS = toy([x > 1, x < 0], x > 0, x > 2)
TWO_THIRDS = exhaustive.maximal_matching_covers(Fraction(3, 2))


@pytest.mark.parametrize(
    ("obligations", "status", "words"),
    [
        ([SOUND], 0, "pass: 1 of 1 obligations hold: 1 proved by z3, 0 checked"),
        ([SOUND, toy([x == 1], x > 1, x > 2)], 1, "counterexample: x = 1"),
        ([VACUOUS, toy([x == 1], x > 1, x > 2)], 1, "fail: 0 of 2"),
        ([SOUND, VACUOUS], 3, "the hypotheses never hold"),
        ([toy([x > 1], x > 0, x > -1)], 3, "too strong was not refuted"),
        ([enumerated(TWO_THIRDS, TWO_THIRDS)], 1, "counterexample: the graph [(0, 1)]"),
        ([enumerated(only_if(False), TWO_THIRDS)], 3, "the hypotheses never hold"),
        ([enumerated(only_if(True), only_if(True))], 3, "too strong was not refuted"),
    ],
)
def test_verdicts(monkeypatch, capsys, obligations, status, words):
    monkeypatch.setattr(prove, "all_obligations", lambda: obligations)
    assert main(["prove"]) == status
    assert words in capsys.readouterr().out


def test_running_out_of_time_is_inconclusive(monkeypatch, capsys):
    # Thirteen pigeons in twelve holes: true, and far beyond any solver that only resolves.
    nests = [[z3.Bool(f"nest_{pigeon}_{hole}") for hole in range(12)] for pigeon in range(13)]
    shared = [a[n] & b[n] for a in nests for b in nests if a is not b for n in range(12)]
    hard = Obligation(
        "pigeons", "Lemma 9.9", "", [*map(z3.Or, nests)], z3.Or(shared), x > 0, logic="QF_LRA"
    )
    monkeypatch.setattr(prove, "all_obligations", lambda: [hard])
    assert main(["prove", "--timeout", "0.01"]) == 3
    assert "z3 gave up on the claim" in capsys.readouterr().out


def test_bad_options_name_their_cause(tmp_path, capsys):
    assert main(["prove", "--timeout", "0"]) == 2
    assert "--timeout must be above 0" in capsys.readouterr().err
    (tmp_path / "file").touch()
    assert main(["prove", "--smt2", str(tmp_path / "file")]) == 2
    assert "cannot write to" in capsys.readouterr().err


def test_the_spec_outside_its_proofs_loads_no_solver():
    script = (
        "import importlib, pkgutil, sys, matchcheck_spec\n"
        "for module in pkgutil.iter_modules(matchcheck_spec.__path__):\n"
        "    if module.name != 'proofs':\n"
        "        importlib.import_module('matchcheck_spec.' + module.name)\n"
        "print(sorted(sys.modules.keys() & {'z3', 'networkx', 'matchcheck_spec.lemmas'}))"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert loaded.strip() == "['matchcheck_spec.lemmas']"
