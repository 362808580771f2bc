import pytest

from matchcheck.reading.api import read_graph, read_updates


def test_updates_come_with_names_and_notices_as_warnings(tmp_path):
    path = tmp_path / "calls.csv"
    path.write_text("from,to,weight,time\nann,bob,2,1\nbob,bob,1,2\nbob,cy,3.5,9\n")
    with pytest.warns(UserWarning, match="1 self-loop"):
        updates = read_updates(path, window=5)
    assert list(updates) == [
        ("insert", "ann", "bob", 2),
        ("delete", "ann", "bob", 1),
        ("insert", "bob", "cy", 3.5),
    ]


def test_the_graph_is_the_last_one(tmp_path):
    path = tmp_path / "a.seq"
    path.write_text("# 9\n1 0 1 4\n1 1 2 5\n0 0 1\n")
    graph = read_graph(path)
    assert sorted(graph) == ["1", "2"]
    assert graph["1"]["2"] == {"weight": 5}


def test_bad_input_raises_before_the_first_update(tmp_path):
    path = tmp_path / "a.seq"
    path.write_text("1 0 1\n1 x\n")
    with pytest.raises(ValueError, match=r"a\.seq:2"):
        read_updates(path)
