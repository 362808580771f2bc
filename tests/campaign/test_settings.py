import pytest

from matchcheck.errors import UsageError
from matchcheck.settings import with_settings

SETTINGS = """
[tool.matchcheck]
cmd = ["./my matcher", "-q"]
ratio = 1.10
max_vertices = 50
bipartite = true
static = false

[tool.matchcheck.fuzz]
time = 60
seed = 4
"""
TARGET = ["--cmd='./my matcher' -q", "--ratio=1.10"]
SCOPE = ["--max-vertices=50", "--bipartite"]


@pytest.fixture
def added(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def words_added(content, command_line):
        (tmp_path / "pyproject.toml").write_text(content)
        command, *own = command_line.split()
        words = with_settings([command, *own])
        assert words[len(words) - len(own) :] == own
        return words[1 : len(words) - len(own)]

    return words_added


@pytest.mark.parametrize(
    ("command_line", "expected"),
    [
        ("fuzz", [*TARGET, *SCOPE, "--time=60", "--seed=4"]),
        ("fuzz --cases 9 --resume", [*TARGET, *SCOPE]),
        ("fuzz --target m:M --ratio=2 --time 1", [*SCOPE, "--seed=4"]),
        ("fuzz --algorithm mcm", ["--max-vertices=50", "--time=60", "--seed=4"]),
        ("fuzz --no-settings", []),
        ("check a.seq", [*TARGET, "--bipartite"]),
        ("run a.seq", []),
    ],
)
def test_the_command_line_wins_over_settings(added, command_line, expected):
    assert added(SETTINGS, command_line) == expected


def test_a_file_without_our_table_need_not_parse(added):
    assert added("[project\n", "fuzz") == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("[tool.matchcheck]\nration = 2", "no setting 'ration'"),
        ("[tool.matchcheck.fuzz]\nmaximum = true", "no setting 'maximum'"),
        ("[tool.matchcheck]\nmaximal = 'yes'", "true or false"),
        ("[tool.matchcheck]\nratio = [2]", "a string or a number"),
        ("[tool.matchcheck]\nfuzz = 3", "must be a table"),
        ("[tool.matchcheck]\nunweighted = true", "on the command line"),
        ("[tool.matchcheck]\nratio = ", "pyproject.toml: Invalid value"),
    ],
)
def test_a_bad_setting_is_named(added, content, cause):
    with pytest.raises(UsageError, match=cause):
        added(content, "fuzz")
