import gzip
import io
import tarfile
import zipfile

import pytest

from solver.formats import archives, pack, parse_instance, parse_plan, unpack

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


@pytest.mark.parametrize("other", ["two/", "one/old/"])
def test_several_instances_are_refused_by_name(files, errors, other):
    (error,) = errors(unpack, "both.zip", pack(inside("one/", files) | inside(other, files)))
    assert error.startswith(f"both.zip: there are several instances, in the folders 'one', '{other[:-1]}'")


def test_two_spellings_of_one_file_are_refused(files, errors):
    assert "two files have this name" in errors(unpack, "a.zip", pack(files | {"Dist.csv": b"#"}))[0]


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
    monkeypatch.setattr(archives, "MAX_BYTES", 1_000_000)
    large = {"dist.csv": b"0" * 600_000, "flights.csv": b"0" * 600_000}
    assert errors(unpack, "large", archive(large)) == ["large: it holds more than 1 MB, which is the limit"]


@every_kind
def test_the_number_of_files_is_limited(monkeypatch, files, errors, archive):
    monkeypatch.setattr(archives, "MAX_FILES", 10)
    assert "more than 10 files" in errors(unpack, "many", archive(files))[0]


def test_a_link_is_not_followed(errors):
    assert "is a link" in errors(unpack, "a.tar", tar({"elsewhere.csv": b"#"}, links=["dist.csv"]))[0]


def test_compression_that_cannot_be_bounded_is_refused(errors):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("dist.csv", "#")
    assert "use deflate" in errors(unpack, "a.zip", buffer.getvalue())[0]
