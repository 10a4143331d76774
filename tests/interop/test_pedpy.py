"""PedPy reads Muster's trajectories, and measures what Muster measures."""

import json

import pandas
import pedpy
import pytest

LINE = [(25.0, 2.0), (25.0, 24.0)]
AREA = [(27.0, 20.0), (33.0, 20.0), (33.0, 23.5), (27.0, 23.5)]


@pytest.fixture(scope="module")
def out(muster, tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    measures = f"""measures=[
        {{ name = "line", shape = "line", from = {list(LINE[0])}, to = {list(LINE[1])} }},
        {{ name = "area", shape = "area", from = {list(AREA[0])}, to = {list(AREA[2])} }}]"""
    # Muster counts net crossings and PedPy first ones. With social force nobody turns back.
    people = ["preset=helbing", "people.speed=[1.0, 1.5]", "people.radius=[0.22, 0.28]"]
    settings = [f"--set={setting}" for setting in [*people, "occupancy=0.4", measures]]
    muster("run", "example:hall", *settings, "--out", folder)
    return folder


@pytest.fixture(scope="module")
def trajectories(out):
    return pedpy.load_trajectory(trajectory_file=out / "trajectories.txt")


def test_everyone_is_there_from_their_start_to_their_exit(out, trajectories):
    people = pandas.read_csv(out / "people.csv", index_col="id")
    tracks = trajectories.data.groupby("id")
    assert trajectories.frame_rate == 10
    assert len(tracks) == json.loads((out / "summary.json").read_text())["people"]
    assert (tracks.x.first() - people.start_x_m).abs().max() < 1e-3
    assert (tracks.y.first() - people.start_y_m).abs().max() < 1e-3
    assert (tracks.frame.last() / 10 - people.exit_time_s).abs().max() < 0.101


def test_pedpy_counts_the_same_people_in_an_area(out, trajectories):
    area = pedpy.MeasurementArea(AREA)
    density = pedpy.compute_classic_density(traj_data=trajectories, measurement_area=area).density
    ours = pandas.read_csv(out / "timeline.csv")["people:area"][: len(density)]
    assert ours.max() > 5
    # Positions are written to a tenth of a millimetre, so someone on the edge may differ.
    assert ((density.to_numpy() * area.area).round() != ours).sum() <= 1


def test_pedpy_counts_the_same_people_over_a_line(out, trajectories):
    line = pedpy.MeasurementLine(LINE)
    _, crossings = pedpy.compute_n_t(traj_data=trajectories, measurement_line=line)
    assert len(crossings) == pandas.read_csv(out / "timeline.csv")["people:line"].iloc[-1] > 20


def test_each_floor_has_its_own_people(muster, tmp_path):
    muster("run", "example:school", "--set=duration=1", "--out", tmp_path)
    starts = pandas.read_csv(tmp_path / "people.csv").groupby("start_floor").id.apply(set)
    assert len(starts) > 1
    for floor, people in starts.items():
        path = tmp_path / f"trajectories-floor-{int(floor)}.txt"
        data = pedpy.load_trajectory(trajectory_file=path).data
        assert set(data[data.frame == 0].id) == people


def test_the_walkable_area_holds_every_trajectory(out, trajectories):
    area = pedpy.WalkableArea((out / "walkable-area.wkt").read_text())
    assert pedpy.is_trajectory_valid(traj_data=trajectories, walkable_area=area)
