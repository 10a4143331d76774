"""A study in shards as the manual has it, and its figures beside SciPy's."""

import os
import re
import shutil
import subprocess
import tomllib
from pathlib import Path

import pandas
import pytest
from scipy_figures import figures

ROOT = Path(__file__).parents[2]
SAMPLES = tomllib.loads((ROOT / "crate/engine/src/tests/samples/statistics.toml").read_text())


@pytest.fixture(scope="module")
def folder(muster, tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    for name in ["hall.toml", "hall.png"]:
        shutil.copy(ROOT / "examples/showcase" / name, folder)
    study = (ROOT / "examples/showcase/hall-study.toml").read_text()
    (folder / "study.toml").write_text(study.replace("seeds = 20", "seeds = 20\nset.occupancy=0.1"))
    muster("study", folder / "study.toml", "--out", folder / "whole")
    return folder


# Stands in for Slurm: it runs a job, or each task of an array, at once.
SBATCH = """
sbatch() {
  local tasks=1 option task
  for option; do [[ $option == --array=1-* ]] && tasks=${option#--array=1-}; done
  for task in $(seq "$tasks"); do SLURM_ARRAY_TASK_ID=$task sh -c "${!#}" >&2 || return; done
  echo 7
}
"""


@pytest.mark.parametrize("program", ["parallel", "sbatch"])
def test_the_manuals_recipes_for_shards_give_the_same_bytes(muster, folder, program):
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/guide/studies.md").read_text(), re.DOTALL)
    (recipe,) = (block for block in blocks if program in block)
    shutil.rmtree(folder / "results", ignore_errors=True)
    environment = os.environ | {"PATH": f"{muster.path.parent}:{os.environ['PATH']}"}
    subprocess.run(["bash", "-ec", SBATCH + recipe], cwd=folder, env=environment, check=True)
    for name in ["runs.csv", "cases.csv", "report.html"]:
        assert (folder / "results" / name).read_bytes() == (folder / "whole" / name).read_bytes()


def test_scipy_gets_the_same_figures_from_the_runs(folder):
    runs = pandas.read_csv(folder / "whole/runs.csv").groupby("variant", sort=False).time_s
    first, second = pandas.read_csv(folder / "whole/cases.csv").to_dict("records")
    theirs = figures(*(times.to_numpy() for _, times in runs))
    theirs["p95"] = theirs["percentile_95"]
    for name in ["mean", "sd", "median", "p95", "difference"]:
        row = second if name == "difference" else first
        ours = [row[f"{name}_{part}"] for part in ["s", "low_s", "high_s"]]
        assert ours == pytest.approx(theirs[name], abs=1e-3, nan_ok=True), name
    ours = [second["mann_whitney_u"], second["mann_whitney_p"]]
    assert ours == pytest.approx(theirs["mann_whitney"], rel=6e-3)


@pytest.mark.parametrize("case", SAMPLES["cases"])
def test_the_samples_of_the_rust_tests_hold_scipys_figures(case):
    for name, values in figures(case["first"], case["second"]).items():
        assert case[name] == pytest.approx(values, nan_ok=True), name
