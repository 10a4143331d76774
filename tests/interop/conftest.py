import subprocess
from pathlib import Path

import pytest

MUSTER = Path(__file__).parents[2] / "target/debug/muster"


@pytest.fixture(scope="session")
def muster():
    def run(*arguments):
        return subprocess.check_output([MUSTER, *arguments], text=True)

    run.path = MUSTER
    return run
