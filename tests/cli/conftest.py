from dataclasses import replace

import pytest
from click.testing import CliRunner

from recovery_site.cli.group import skymend
from solver.formats import write_instance
from solver.generate import generate_instance
from solver.model.disruptions import Disruptions


@pytest.fixture
def run():
    """Run the command in this process. An exception that would be a traceback fails the test."""
    return lambda *words: CliRunner().invoke(skymend, list(map(str, words)), catch_exceptions=False)


@pytest.fixture(scope="session")
def airline():
    return generate_instance(6, seed=1)


@pytest.fixture
def disrupted(tmp_path, airline):
    write_instance(airline, tmp_path / "disrupted")
    return tmp_path / "disrupted"


@pytest.fixture
def quiet(tmp_path, airline):
    write_instance(replace(airline, disruptions=Disruptions()), tmp_path / "quiet")
    return tmp_path / "quiet"
