"""The cache never gives stale or damaged machine code. Each run is a process of its own, as a start is."""

import os
import subprocess
import sys

import pytest

SOURCES = {
    "__init__.py": "",
    "base.py": "STEP = 1\n",
    "limits.py": "from toy.base import STEP\n\nLIMIT = 10 * STEP\n",
    "main.py": (
        "from solver.native import entry\nfrom toy.limits import LIMIT\n\n\n"
        "@entry\ndef add(x):\n    return x + LIMIT\n"
    ),
}
PROGRAM = """
import sys, pathlib, solver.native.cache as cache
cache.__file__ = sys.argv[1] + "/package/cache.py"
from toy.main import add
print(add(1), "compiled" if add.stats.cache_misses else "loaded")
"""


@pytest.fixture
def start(tmp_path):
    (tmp_path / "toy").mkdir()
    for name, text in SOURCES.items():
        (tmp_path / "toy" / name).write_text(text)

    def run(folder="cache"):
        path = os.pathsep.join([str(tmp_path), *sys.path])
        environment = {**os.environ, "SKYMEND_CACHE_DIR": str(tmp_path / folder), "PYTHONPATH": path}
        command = [sys.executable, "-B", "-c", PROGRAM, str(tmp_path)]
        done = subprocess.run(command, capture_output=True, text=True, check=True, env=environment)
        return done.stdout.strip(), done.stderr

    return run


def test_a_damaged_file_is_named_and_compiled_again(start, tmp_path):
    assert start() == ("11 compiled", "")
    (file,) = (tmp_path / "cache").glob("add-*")
    file.write_bytes(file.read_bytes()[:-100])
    printed, warning = start()
    assert printed == "11 compiled"
    assert f"{file} is damaged" in warning
    assert start() == ("11 loaded", "")


def test_an_upgrade_is_noticed_where_the_cache_folder_cannot_be_written(start, tmp_path):
    (tmp_path / "file").write_text("A folder cannot be made below a file.")
    assert start("file/cache") == ("11 compiled", "")
    assert start("file/cache") == ("11 loaded", "")
    (tmp_path / "toy" / "base.py").write_text("STEP = 2\n")
    assert start("file/cache") == ("21 compiled", "")
