import contextlib
import gzip
import json
import os
import pty
import subprocess
import sys
import termios
from pathlib import Path

import pytest

from matchcheck.cli import main

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
PEOPLE = 'from;to;weight\nZoë;"Lee, A.";4,5\nLee, A.;Cy;5\nCy;Di;4\n'


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def save_and_run(content, *words):
        Path("input").write_text(content, encoding="utf-8")
        return main(["run", "input", *words]), *capsys.readouterr()

    return save_and_run


def test_json_describes_the_last_graph(run):
    status, output, notices = run("# 4\n1 0 1\n1 1 0\n1 1 2\n1 2 3\n0 1 2\n", "--json")
    result = json.loads(output)
    assert status == 0
    assert result.pop("seconds") >= 0
    assert result == {
        "algorithm": "mcm",
        "updates": 4,
        "edges": 2,
        "size": 2,
        "weight": 2,
        "upper_bound": 2,
        "skipped": {"repeated_insertions": 1, "self_loops": 0, "absent_deletions": 0},
    }
    assert notices == "matchcheck: note: input: skipped 1 repeated insertion\n"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("m.csv", 'source,target,weight\nZoë,"Lee, A.",4.5\nCy,Di,4\n'),
        ("m.tsv", "source\ttarget\tweight\nZoë\tLee, A.\t4.5\nCy\tDi\t4\n"),
    ],
)
def test_the_matching_is_written_with_the_names_of_the_input(run, name, expected):
    _, output, _ = run(PEOPLE, "--output", name)
    assert output.startswith("mwm: a matching of size 2 and weight 8.5;")
    assert Path(name).read_text(encoding="utf-8") == expected


def test_the_matching_of_a_window_has_the_weights_that_are_left(run):
    content = "u,v,weight,time\na,b,9,1\nb,a,2,5\nc,d,3,7\n"
    _, output, _ = run(content, "--window=5", "--output=-")
    assert output == "source,target,weight\na,b,2\nc,d,3\n"


def test_names_survive_a_pipe_in_an_ascii_locale(tmp_path):
    piped = subprocess.run(
        [sys.executable, "-m", "matchcheck", "run", "-", "--output", "-"],
        input=gzip.compress(PEOPLE.encode("utf-16")),
        capture_output=True,
        cwd=tmp_path,
        env={**os.environ, "PYTHONIOENCODING": "ascii"},
        check=True,
    )
    assert "Zoë" in piped.stdout.decode()


@pytest.mark.parametrize(
    ("content", "words", "cause"),
    [
        ("# 3\n1 0 1\n1 2\n", [], "input:3: expected"),
        (PEOPLE, ["--output=input"], "would overwrite the input"),
        (PEOPLE, ["--output=absent/m.csv"], "its folder does not exist"),
        (PEOPLE, ["--output=."], "it is a folder"),
        (PEOPLE, ["--output=-", "--json"], "both need standard output"),
        (PEOPLE, ["--eps=0"], "eps"),
        (f"u,v,weight\na,b,{2**53 + 1}\n", [], "the edge a b exactly"),
        (f"u,v,weight\na,b,{10**400}\n", [], "the edge a b exactly"),
    ],
)
def test_bad_usage_has_status_2_and_names_its_cause(run, content, words, cause):
    status, output, message = run(content, *words)
    assert (status, output) == (2, "")
    assert cause in message
    assert Path("input").read_text(encoding="utf-8") == content


def test_a_bar_shows_on_a_terminal_alone(run, monkeypatch):
    monkeypatch.setattr("matchcheck.progress.DELAY_SECONDS", 0)
    assert run("1 2\n")[2] == ""
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    with open(screen, "rb", buffering=0) as shown, open(terminal, "w") as stderr:
        with contextlib.redirect_stderr(stderr):
            run("1 2\n")
        print("the end", file=stderr, flush=True)
        assert b"0/1" in shown.read(4096)


@pytest.mark.skipif(not DATA.exists(), reason="the public data is absent")
@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("munmun_digg.undo.0.1.seq", 10_005),
        ("wordassociation-2011.graph.seq", 4_144),
        ("hep-th.graph", 3_462),
        ("lesmis.graph", 154),
        ("chesapeake.mtx", 19),
        ("foodweb-baydry.konect", 745.43187),
    ],
)
def test_public_files_end_within_the_ratio_of_their_published_optimum(capsys, name, optimum):
    assert main(["run", str(DATA / name), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert optimum / 1.1 <= result["weight"] <= optimum + 1e-5
    assert result["upper_bound"] >= optimum - 1e-5
