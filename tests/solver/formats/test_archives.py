import gzip
import io
import pickle
import tarfile
import zipfile
from dataclasses import replace

import pytest

from solver.formats import Question, pack, parse_instance, parse_plan, read_instance, unpack
from solver.formats.text import members

PLAN = {"sol_rotations.csv": b"#\n", "sol_itineraries.csv": b"#\n"}


def tar(files, links=()):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
        for name in links:
            entry = tarfile.TarInfo(name)
            entry.type, entry.linkname = tarfile.SYMTYPE, "elsewhere.csv"
            archive.addfile(entry)
    return buffer.getvalue()


def tar_gz(files):
    return gzip.compress(tar(files))


def inside(folder, files):
    return {f"{folder}{name}": data for name, data in files.items()}


every_kind = pytest.mark.parametrize("archive", [pack, tar, tar_gz])


@every_kind
def test_files_are_found_whatever_their_folder_case_and_company(files, archive):
    messy = {f"Copy of week 2/DATA/{name.upper()}": data for name, data in files.items()}
    messy |= inside("__MACOSX/DATA/", files) | inside("Copy of week 2/DATA/._", files)
    messy |= {"checker.exe": b"MZ\0", "~$flights.csv": b"lock"} | inside("out\\", PLAN)
    assert unpack("upload", archive(messy)) == files | PLAN


@pytest.mark.parametrize("folders", [("one", "two"), ("one", "one/old"), ("_top", "old")])
def test_several_instances_are_offered_and_each_can_be_named(tmp_path, files, instance, folders):
    first, second = (f"{folder}/".removeprefix("_top/") for folder in folders)
    path = tmp_path / "both.zip"
    path.write_bytes(pack(inside(first, files) | inside(second, files | {"itineraries.csv": b"#"})))
    with pytest.raises(Question, match=f"several instances.* as in '{path}/{folders[0]}'") as asked:
        read_instance(path)
    assert tuple(pickle.loads(pickle.dumps(asked.value)).choices) == folders
    assert read_instance(path / folders[0]) == instance
    assert read_instance(path / folders[1]) == replace(instance, bookings={})
    with pytest.raises(Question, match="no instance in 'three'"):
        read_instance(path / "three")


def test_a_stray_file_is_no_second_instance(tmp_path, files, instance):
    (tmp_path / "a.zip").write_bytes(pack(files | {"report/flights.csv": b"x", "Budget.xlsx": b"x"}))
    warnings = []
    assert read_instance(tmp_path / "a.zip", warnings.append) == instance
    assert ["report/flights.csv" in str(warning) for warning in warnings] == [True]


def test_two_spellings_of_one_file_are_refused(files, errors):
    unpacked = unpack("a.zip", pack(files | {"Dist.csv": b"#"}))
    assert "two files have this name" in errors(parse_instance, unpacked)[0]


def test_several_instances_do_not_spoil_a_plan(files):
    unpacked = unpack("a.zip", pack(inside("one/", files) | inside("two/", files) | PLAN))
    assert parse_plan(unpacked).flights == ()


@every_kind
def test_an_archive_writes_nothing_wherever_its_names_point(tmp_path, monkeypatch, files, instance, archive):
    (tmp_path / "in").mkdir()
    monkeypatch.chdir(tmp_path / "in")
    for folder in ("../", f"{tmp_path}/"):
        (tmp_path / "in" / "a").write_bytes(archive(inside(folder, files)))
        assert read_instance("a") == instance
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["a", "in"]


def test_several_plans_spoil_the_plan_but_not_the_instance(files, instance, errors):
    unpacked = unpack("a.zip", pack(files | inside("mine/", PLAN) | inside("yours/", PLAN)))
    assert parse_instance(unpacked)[0] == instance
    assert "several plans" in errors(parse_plan, unpacked)[0]


@every_kind
def test_a_cut_off_archive_is_refused(files, errors, archive):
    assert errors(unpack, "cut", archive(files)[:600]) == ["cut: the archive is damaged or incomplete"]


@pytest.mark.parametrize("data", [b"", b"1 NCE ORY", b"Rar!\x1a\x07"])
def test_something_else_is_not_an_archive(errors, data):
    assert errors(unpack, "a.zip", data) == ["a.zip: this is not a zip, tar or tar.gz archive"]


def test_an_archive_of_other_things_is_refused(errors):
    assert "no ROADEF files" in errors(unpack, "a.zip", pack({"notes.txt": b"hello"}))[0]


@every_kind
def test_the_unpacked_size_is_limited(monkeypatch, errors, archive):
    monkeypatch.setattr(members, "MAX_BYTES", 1_000_000)
    large = {"dist.csv": b"0" * 600_000, "flights.csv": b"0" * 600_000}
    assert errors(unpack, "large", archive(large)) == ["large: it holds more than 1 MB, which is the limit"]


@every_kind
def test_the_number_of_files_is_limited(monkeypatch, files, errors, archive):
    monkeypatch.setattr(members, "MAX_FILES", 10)
    assert "more than 10 files" in errors(unpack, "many", archive(files))[0]


def test_a_link_is_not_followed(errors):
    assert "is a link" in errors(unpack, "a.tar", tar({"elsewhere.csv": b"#"}, links=["dist.csv"]))[0]


def test_compression_that_cannot_be_bounded_is_refused(errors):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("dist.csv", "#")
    assert "use deflate" in errors(unpack, "a.zip", buffer.getvalue())[0]
