"""Uses the installed package as a program with types would. Its argument is the command."""

import json
import subprocess
import sys

import muster

assert "site-packages" in muster.__file__
for source, has_warnings in [("example:hall", False), ("hall.toml", False), ("hall.png", True)]:
    flags = ["--seed=3", "--set=occupancy=0.2", "--json"]
    expected = json.loads(subprocess.check_output([sys.argv[1], "run", source, *flags]))
    result = muster.run(source, seed=3, set={"occupancy": 0.2})
    assert result.summary["state_hash"] == expected["state_hash"]
    assert result.warnings == expected["warnings"] and bool(result.warnings) == has_warnings
    assert result.trajectories["id"].nunique() == len(result.people) == expected["people"]
assert "canvas" in result.to_html()
# The types are real ones, and not `Any`.
assert result.evacuation_time > 0  # type: ignore[operator]
