"""pandas reads the tables with numbers as numbers, and names as text."""

import pandas

STUDY = """version = 1
scenario = "example:hallway"
seeds = 1
set.duration = 2
sweeps = [{ key = "movement.look_ahead.dispersion", values = [-0.2, 0, 1] }]
"""


def test_a_swept_number_is_a_number(muster, tmp_path):
    (tmp_path / "study.toml").write_text(STUDY)
    muster("study", tmp_path / "study.toml", "--out", tmp_path / "out")
    for table in ["cases.csv", "runs.csv"]:
        assert list(pandas.read_csv(tmp_path / "out" / table).iloc[:, 1]) == [-0.2, 0, 1]


def test_names_stay_text(muster, tmp_path):
    names = [f"--set=exits.{at}.name={name}" for at, name in enumerate(["Tür Süd", "NA", "1.10"])]
    muster("run", "example:ship", "--set=duration=0", *names, "--out", tmp_path)
    assert list(pandas.read_csv(tmp_path / "exits.csv").exit[:3]) == ["Tür Süd", "'NA", "'1.10"]
    assert (tmp_path / "exits.csv").read_bytes().startswith("\ufeffexit,".encode())
