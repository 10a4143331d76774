"""Runs a scenario for a benchmark, and gives its summary."""

import json
import subprocess
from pathlib import Path
from typing import Any


def natively(*arguments: str | Path) -> dict[str, Any]:
    command = ["target/release/muster", "run", "--json", *arguments]
    summary: dict[str, Any] = json.loads(subprocess.check_output(command))
    return summary


def in_chromium(files: list[Path]) -> dict[str, Any]:
    command: list[str | Path] = ["node", "scripts/benchmarks/in_chromium.js", *files]
    summary: dict[str, Any] = json.loads(subprocess.check_output(command))
    return summary
