import pytest

from solver.formats import read_instance


def test_it_writes_the_airline_of_that_size_and_seed(run, tmp_path, airline):
    done = run("generate", "--out", tmp_path / "new", "--aircraft", 6, "--seed", 1)
    assert done.exit_code == 0
    assert "synthetic" in done.stdout
    assert read_instance(tmp_path / "new") == airline


@pytest.mark.parametrize("size", ["1", "many", "10001"])
def test_a_bad_size_exits_with_2(run, tmp_path, size):
    assert run("generate", "--out", tmp_path, "--aircraft", size).exit_code == 2


def test_an_unwritable_folder_exits_with_2(run, tmp_path):
    (tmp_path / "file").touch()
    done = run("generate", "--out", tmp_path / "file" / "inside")
    assert done.exit_code == 2
    assert "cannot write to" in done.stderr
