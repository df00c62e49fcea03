import pytest

from solver.formats import pack, read_instance, read_plan, write_files, write_instance, write_plan
from solver.model.plan import Plan


def test_an_instance_and_its_plan_can_share_a_folder(tmp_path, instance):
    folder, plan = tmp_path / "new" / "folder", Plan(tuple(instance.schedule.values()), ())
    write_instance(instance, folder)
    write_plan(plan, folder)
    assert (read_instance(folder), read_plan(str(folder))) == (instance, plan)
    assert len(list(folder.iterdir())) == 13


def test_an_archive_is_told_by_its_content(tmp_path, files, instance):
    (tmp_path / "download").write_bytes(pack(files))
    assert read_instance(tmp_path / "download") == instance


def test_an_instance_is_found_in_a_folder_inside(tmp_path, files, instance, errors):
    write_files(files, tmp_path / "a" / "data")
    assert read_instance(tmp_path) == instance
    write_files(files, tmp_path / "b")
    assert "several instances" in errors(read_instance, tmp_path)[0]


def test_a_folder_s_own_instance_comes_before_those_inside(tmp_path, files, instance):
    write_files(files, tmp_path)
    write_files({"config.csv": b"old"}, tmp_path / "backup")
    assert read_instance(tmp_path) == instance


def test_a_wrong_path_says_what_is_wrong(tmp_path, files, errors):
    write_files(files, tmp_path)
    assert "No such file" in errors(read_instance, tmp_path / "absent")[0]
    assert "give the folder" in errors(read_instance, tmp_path / "flights.csv")[0]
    assert "holds no plan" in errors(read_plan, tmp_path)[0]


def test_a_failed_write_replaces_nothing(tmp_path):
    write_files({"first": b"old"}, tmp_path)
    with pytest.raises(OSError, match="too long"):
        write_files({"first": b"new", "x" * 300: b"new"}, tmp_path)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"first": b"old"}
