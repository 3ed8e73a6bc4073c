import subprocess
import sys
from pathlib import Path

import pytest

import acquis


@pytest.fixture(scope="session")
def rules():
    return acquis.Rules()


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="session")
def command():
    """Runs the command that was installed with the package."""

    def run(*arguments, status=0):
        program = Path(sys.executable).with_name("acquis")
        done = subprocess.run([program, *map(str, arguments)], capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stderr
        return done.stdout

    return run
