"""The package's studies, searches, assessments and imports are the command's."""

import subprocess
from pathlib import Path

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from ships import AS_A_SHIP

import muster

ROOT = Path(__file__).parents[2]
DOOR, FEW = "example:test-door-10", {"occupancy": 0.25}
STUDY = f"""version = 1
name = "A bottleneck of 1 m"
scenario = "{DOOR}"
seeds = [3, 17]
set.occupancy = 0.25
variants = [{{ name = "As it is" }}, {{ name = "Slow", set.people.speed = 0.8 }}]
sweeps = [{{ key = "people.response", values = [0, [5, 10]] }}]
"""

pytestmark = pytest.mark.filterwarnings("ignore::muster.InputWarning")


def test_a_study_from_arguments_or_a_file_is_the_commands(tmp_path):
    (tmp_path / "study.toml").write_text(STUDY)
    arguments = [ROOT / "target/debug/muster", "study", "study.toml", "--out", "out"]
    said = subprocess.run(arguments, cwd=tmp_path, check=True, capture_output=True, text=True)
    counts = []
    built = muster.study(
        DOOR,
        seeds=[3, 17],
        set=FEW,
        variants={"As it is": {}, "Slow": {"people.speed": 0.8}},
        sweeps={"people.response": [0, (5, 10)]},
        progress=lambda *own: counts.append(own),
    )
    assert counts[-1] == (8, 8)
    for study in [built, muster.study(tmp_path / "study.toml")]:
        assert_frame_equal(study.runs, pd.read_csv(tmp_path / "out/runs.csv"))
        assert_frame_equal(study.cases, pd.read_csv(tmp_path / "out/cases.csv"))
        assert [f"warning: {own}" for own in study.warnings] == said.stderr.splitlines()
        assert study.report == (tmp_path / "out/report.html").read_text()


def test_a_study_goes_on_from_its_folder(tmp_path):
    first = muster.study(DOOR, seeds=3, set=FEW, out=tmp_path)
    (journal,) = tmp_path.glob("*.journal")
    journal.write_text(journal.read_text().split("\n", 1)[1])
    counts = []
    again = muster.study(DOOR, seeds=3, set=FEW, out=tmp_path, progress=lambda *c: counts.append(c))
    assert counts[-1] == (1, 1)
    assert_frame_equal(again.runs, first.runs)


def test_a_study_warns_of_runs_without_a_time():
    with pytest.warns(muster.IncompleteRunWarning, match="2 of the 4 runs"):
        study = muster.study(DOOR, seeds=2, set=FEW, lose_each=True)
    assert list(study.cases.mean_s.isna()) == [False, True]


def test_a_search_is_the_commands_and_its_proposal_runs_as_claimed(command, tmp_path):
    found = muster.improve(DOOR, set=FEW, widen=0.6, out=tmp_path)
    # The command takes the folder's runs only if they are of the very same search.
    flags = ["--set=occupancy=0.25", "--widen=0.6", "--out", tmp_path]
    assert found.summary == command("improve", DOOR, *flags)
    again = muster.study(found.scenarios[0], seeds=found.summary["seeds"])
    assert again.cases.mean_s[0] == pytest.approx(found.proposals["mean"][0], abs=0.01)
    assert found.proposals.gain_low[0] > 0


def test_an_assessment_is_the_commands(command, tmp_path):
    ship = muster.load("example:hall", set=AS_A_SHIP)
    ship.save(tmp_path / "ship.muster")
    assessment = muster.imo(tmp_path / "ship.muster", runs=1)
    expected = command("imo", tmp_path / "ship.muster", "--runs=1", "--out", tmp_path / "out")
    assert assessment.summary == expected
    assert len(assessment.runs) == len(expected["cases"]) > 1


def test_an_import_is_the_commands(command, tmp_path):
    file = tmp_path / "room.wkt"
    file.write_text("POLYGON ((0 0, 1200 0, 1200 800, 0 800, 0 0))")
    with pytest.warns(muster.InputWarning) as caught:
        imported = muster.import_plan(file, unit=0.01, exits=[(1150, 300, 1200, 420)])
    flags = ["--unit=0.01", "--exit=1150,300,1200,420"]
    expected = command("import", file, *flags, "--out", tmp_path / "out")
    assert imported.summary == expected
    assert [str(own.message) for own in caught] == expected["warnings"]
    assert imported.floors.walkable_area[0] == pytest.approx(96, abs=1)
    summary = muster.run(imported.scenario).summary
    assert summary["state_hash"] == command("run", tmp_path / "out/scenario.toml")["state_hash"]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: muster.study(DOOR), "give `seeds`"),
        (lambda: muster.study(DOOR, seeds=0), "`seeds` must be"),
        (lambda: muster.study(DOOR, sweeps={"people.speed": 1}), "needs a list of values"),
        (lambda: muster.study(DOOR, sweeps={"people.sped": [1]}), "Did you mean `speed`"),
        (lambda: muster.improve(DOOR, aim="median"), "`aim` is 'median'"),
        (lambda: muster.improve(DOOR, widen=float("nan")), "`widen` is nan"),
        (lambda: muster.imo(DOOR), "station|cabin"),
        (lambda: muster.import_plan(DOOR, unit=0.01), "`unit` and `exits` are for"),
        (lambda: muster.import_plan(DOOR, exits=(1, 2, 3, 4)), "four numbers"),
    ],
)
def test_an_error_names_its_cause(call, cause):
    with pytest.raises(muster.Error, match=cause):
        call()
