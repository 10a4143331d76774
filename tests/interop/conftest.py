import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
MUSTER = ROOT / "target/debug/muster"


def pytest_configure():
    """Puts the package together in target/python, with the extension that Cargo has built."""
    package = ROOT / "target/python/muster"
    package.mkdir(parents=True, exist_ok=True)
    ending = "dylib" if sys.platform == "darwin" else "so"
    sources = (ROOT / "crate/python/muster").iterdir()
    files = {file.name: file for file in sources if file.is_file()}
    files["_native.abi3.so"] = ROOT / f"target/debug/libmuster_python.{ending}"
    for link in filter(Path.is_symlink, package.iterdir()):
        link.unlink()
    for name, file in files.items():
        (package / name).symlink_to(file)
    sys.path.insert(0, str(package.parent))
    os.environ["PYTHONPATH"] = str(package.parent)
    os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(scope="session")
def muster():
    def run(*arguments):
        return subprocess.check_output([MUSTER, *arguments], text=True)

    run.path = MUSTER
    return run


@pytest.fixture(scope="session")
def command(muster):
    """The command's JSON, for tests in which `muster` is the package."""
    return lambda *arguments: json.loads(muster(*arguments, "--json"))
