"""The package's runs, whole and stepped, are the command's."""

import pickle
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pedpy
import pytest
from pandas.testing import assert_frame_equal

import muster

HALL = Path(__file__).parents[2] / "examples/showcase/hall.toml"
FEW = {"occupancy": 0.1}


def without_wall_time(summary):
    return {**summary, "stepping_seconds": None}


@pytest.fixture(scope="module")
def hall():
    return muster.run(HALL, seed=3, set={**FEW, "people.speed": np.float64(1.1)})


def test_a_run_gives_the_commands_summary_tables_and_trajectories(hall, command, tmp_path):
    settings = ["--set=occupancy=0.1", "--set=people.speed=1.1", "--seed=3"]
    summary = command("run", HALL, *settings, "--out", tmp_path)
    assert without_wall_time(hall.summary) == without_wall_time(summary)
    assert hall.evacuation_time == summary["time"]
    for name in ["people", "exits", "timeline", "passages", "rooms"]:
        assert_frame_equal(getattr(hall, name), pd.read_csv(tmp_path / f"{name}.csv"))
    headings = list(hall.trajectories)
    written = pd.read_csv(tmp_path / "trajectories.txt", sep=" ", comment="#", names=headings)
    assert_frame_equal(hall.trajectories, written, atol=6e-5, rtol=0)


def test_the_frames_go_straight_into_pedpy(hall):
    direct = pedpy.TrajectoryData(data=hall.trajectories, frame_rate=hall.fps)
    trajectories, area = hall.to_pedpy()
    assert trajectories.number_pedestrians == direct.number_pedestrians == hall.summary["people"]
    assert pedpy.is_trajectory_valid(traj_data=trajectories, walkable_area=area)
    speeds = pedpy.compute_individual_speed(traj_data=trajectories, frame_step=5).speed
    assert speeds.quantile(0.75) == pytest.approx(1.1, abs=0.05)


@pytest.mark.filterwarnings("ignore::muster.IncompleteRunWarning", "ignore::muster.InputWarning")
def test_pedpy_gets_one_floor_at_a_time():
    school = muster.run("example:school", set={**FEW, "duration": 1})
    with pytest.raises(muster.Error, match="from 0 to 2"):
        school.to_pedpy()
    trajectories, _ = school.to_pedpy(floor=2)
    assert set(trajectories.data.id) == set(school.people.query("start_floor == 2").id)


def test_the_warnings_are_the_commands_and_point_at_the_caller(command):
    picture = HALL.with_suffix(".png")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = muster.run(picture, set={"occupancy": 0.02})
    expected = command("run", picture, "--set=occupancy=0.02")["warnings"]
    assert [str(own.message) for own in caught] == result.warnings == expected != []
    assert {(own.category, own.filename) for own in caught} == {(muster.InputWarning, __file__)}


@pytest.mark.filterwarnings("ignore::muster.InputWarning")
def test_a_run_that_leaves_people_behind_has_no_evacuation_time():
    with pytest.warns(muster.IncompleteRunWarning, match="exits-full"):
        result = muster.run(HALL, set={**FEW, "exits.*.capacity": 5})
    assert result.evacuation_time is None


def test_names_are_as_they_were_given():
    names = ["1.10", "'t Hoekje", "7"]
    result = muster.run(HALL, set=FEW | {f"exits.{at}.name": own for at, own in enumerate(names)})
    assert list(result.exits.exit) == names
    assert set(result.people.exit) == set(names)


def test_a_result_crosses_to_another_process_and_a_scenario_to_the_command(hall, command, tmp_path):
    copy = pickle.loads(pickle.dumps(muster.run(hall.scenario)))
    assert_frame_equal(copy.trajectories, hall.trajectories)
    copy.scenario.save(tmp_path / "hall.muster")
    for stored in [tmp_path / "hall.muster", copy.scenario.link()]:
        assert command("run", stored)["state_hash"] == hall.summary["state_hash"]


def test_stepping_changes_nothing(hall):
    simulation = muster.Simulation(hall.scenario)
    simulation.step()
    assert simulation.time == pytest.approx(simulation.time_step)
    simulation.advance(12 - simulation.time)
    assert (simulation.time, simulation.end) == (12, None)
    now = hall.trajectories.query("frame == 120").drop(columns="frame").reset_index(drop=True)
    assert_frame_equal(simulation.positions[list(now)], now)
    so_far = simulation.result()
    assert without_wall_time(simulation.finish().summary) == without_wall_time(hall.summary)
    assert simulation.positions.empty
    assert (so_far.trajectories.frame.max(), so_far.evacuation_time) == (120, None)


@pytest.mark.parametrize("time", [0, 12])
def test_closing_a_door_on_the_way_is_an_event_at_that_time(command, time):
    simulation = muster.Simulation("example:school", set=FEW | {"events": []})
    simulation.advance(time)
    simulation.close("West fire door 1")
    assert simulation.is_closed("West fire door 1") and simulation.time == time
    simulation.close("Main entrance", at=20)
    assert not simulation.is_closed("Main entrance")
    result = simulation.finish()
    events = f"""events=[{{ time = {time}, targets = ["West fire door 1"] }},
        {{ time = 20, targets = ["Main entrance"] }}]"""
    expected = command("run", "example:school", "--set=occupancy=0.1", "--set", events)
    assert without_wall_time(result.summary) == without_wall_time(expected)
    last_frames = result.trajectories.groupby("id").frame.last().to_numpy()
    assert np.abs(last_frames / 10 - result.people.exit_time_s).max() < 0.101


@pytest.mark.filterwarnings("ignore::muster.InputWarning")
def test_people_who_were_shut_in_leave_when_the_way_opens_again():
    simulation = muster.Simulation("example:test-door-10", set=FEW)
    (name,) = [own["name"] for own in simulation.summary["exits"]]
    simulation.close(name)
    simulation.advance(30)
    assert simulation.end == "exits-full"
    simulation.open(name)
    assert (simulation.time, simulation.end) == (30, None)
    result = simulation.finish()
    assert result.summary["end"] == "all-out" and result.people.exit_time_s.min() > 30
    assert muster.run(result.scenario).summary["state_hash"] == result.summary["state_hash"]
    with pytest.raises(muster.Error, match="ended all-out"):
        simulation.close(name)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: muster.run(HALL, set={"people.sped": 1}), "Did you mean `speed`"),
        (lambda: muster.run(HALL, set={"people.speed": object()}), "`people.speed` cannot hold"),
        (lambda: muster.run(HALL, set={"people.speed": float("nan")}), "people.speed"),
        (lambda: muster.run(HALL, set={"fire.fds": Path("absent.smv")}), "absent.smv"),
        (lambda: muster.run(HALL, seed=-1), "seed"),
        (lambda: muster.run(HALL, fps=0), "`fps` is 0"),
        (lambda: muster.run(HALL, jobs=0), "`jobs` is 0"),
        (lambda: muster.run("example:hal"), 'no example "hal"'),
        (lambda: muster.run("example:hall-study"), "study"),
        (lambda: muster.Simulation(HALL).close("North dor"), 'Did you mean "North door"'),
        (lambda: muster.Simulation(HALL).close("North door", at=-1), "has reached 0 s"),
        (lambda: muster.Simulation(HALL).advance(float("nan")), "only goes forwards"),
        (lambda: muster.load(HALL).save("hall.toml"), "End its name in .muster"),
    ],
)
def test_an_error_names_its_cause(call, cause):
    with pytest.raises(muster.Error, match=cause):
        call()


def test_an_error_has_its_key_and_a_missing_file_is_one_for_python():
    with pytest.raises(ValueError) as caught:
        muster.load(HALL, set={"people.speed": -1})
    assert pickle.loads(pickle.dumps(caught.value)).key == "people.speed"
    with pytest.raises(FileNotFoundError, match="absent.toml"):
        muster.run("absent.toml")
