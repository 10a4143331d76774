"""Plans that are pictures, arrays and polygons."""

from pathlib import Path

import numpy as np
import pedpy
import pytest
import shapely
from PIL import Image
from shapely import LineString, affinity, box

import muster

PICTURE = Path(__file__).parents[2] / "examples/showcase/hall.png"
ROOM, ZONE, DOOR = box(0, 0, 10, 6), box(1, 1, 4, 5), LineString([(10, 2.5), (10, 3.5)])
CROWD = [{"shape": ZONE, "count": 20}]

pytestmark = pytest.mark.filterwarnings("ignore::muster.InputWarning")


def state_hash(source, **options):
    return muster.run(source, **options).summary["state_hash"]


def exit_width(scenario):
    return muster.run(scenario).passages.query("kind == 'exit'").width_m.item()


def test_a_picture_in_memory_runs_as_its_file_does(tmp_path):
    few, colours = {"occupancy": 0.02}, Image.open(PICTURE).convert("RGB")
    assert state_hash(Image.open(PICTURE), set=few) == state_hash(PICTURE, set=few)
    colours.save(tmp_path / "plan.png")
    expected = state_hash(tmp_path / "plan.png", set=few)
    assert state_hash(np.array(colours), set=few) == expected
    assert state_hash(np.array(colours) / 255, set=few) == expected


def test_an_array_of_indices_runs_as_its_scenario_file_does():
    scenario = muster.from_array(
        np.array(Image.open(PICTURE)),
        metres_per_pixel=0.1,
        spawns=[{"index": 2, "count": 800}, {"index": 3, "count": np.int64(60)}],
        exits=[{"index": index} for index in (4, 5, 6)],
        people={"response": (0, 10)},
        seed=1,
        occupancy=0.1,
    )
    assert scenario.warnings == []
    assert state_hash(scenario) == state_hash("example:hall", set={"occupancy": 0.1})


def test_a_list_of_arrays_is_a_building():
    ground, upper = np.ones((2, 40, 100), dtype=int)
    ground[10:20, :2], upper[:, :30] = 3, 2
    ground[10:22, 80:92] = 4
    scenario = muster.from_array(
        [ground, upper],
        metres_per_pixel=0.1,
        floors=[{"name": "Ground"}, {"name": "Upper"}],
        spawns=[{"floor": 1, "index": 2, "count": 5}],
        exits=[{"index": 3}],
        stairs=[{"floor": 0, "index": 4, "to": 1}],
    )
    assert list(muster.run(scenario).people.outcome) == ["evacuated"] * 5


def test_a_room_matrix_is_read_as_by_the_command(command, tmp_path):
    room = np.array([[-1] * 6, [1, 0, 2, 2, 2, -1], [-1] * 6])
    np.savetxt(tmp_path / "room.txt", room, fmt="%d")
    assert state_hash(room) == command("run", tmp_path / "room.txt")["state_hash"]


@pytest.mark.parametrize("shift", [(0, 0), (-7.3, -2.1), (500_000, 5_600_000)])
def test_results_keep_a_polygons_coordinates(shift):
    def moved(shape):
        return affinity.translate(shape, *shift)

    floor = moved(ROOM - box(6, 2, 7, 4))
    spawns = [{"shape": moved(ZONE), "count": 20}]
    result = muster.run(muster.from_polygon(floor, spawns=spawns, exits=[moved(DOOR)]))
    trajectories, area = result.to_pedpy()
    assert shapely.hausdorff_distance(area.polygon, floor) < 0.05
    assert pedpy.is_trajectory_valid(traj_data=trajectories, walkable_area=area)
    assert shapely.intersects_xy(
        moved(ZONE), result.people.start_x_m, result.people.start_y_m
    ).all()
    ends = trajectories.data.groupby("id").point.last()
    assert shapely.distance(ends, moved(DOOR)).max() < 0.6
    starts = muster.Simulation(result.scenario).positions
    assert np.abs(starts.x - result.people.start_x_m).max() < 1e-3


@pytest.mark.parametrize("way_out", [DOOR, box(10, 2.5, 11, 3.5), box(9.9, 2.5, 10.5, 3.5)])
@pytest.mark.parametrize("angle", [0, 30])
def test_an_exit_keeps_its_width_however_it_is_drawn(way_out, angle):
    room, zone, way_out = (affinity.rotate(own, angle, (0, 0)) for own in (ROOM, ZONE, way_out))
    scenario = muster.from_polygon(room, spawns=[{"shape": zone, "count": 2}], exits=[way_out])
    assert exit_width(scenario) == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("top", [5.01, 6.3])
def test_nobody_crosses_a_wall_that_is_thinner_than_a_pixel(top):
    wall = LineString([(5.01, -1), (top, 5)])
    scenario = muster.from_polygon(ROOM - wall.buffer(0.002), spawns=CROWD, exits=[DOOR])
    for _, track in muster.run(scenario).trajectories.groupby("id"):
        assert not LineString(track[["x", "y"]]).intersects(wall)


def test_a_slanting_door_holds_people_back_until_it_opens():
    door = {"name": "Gate", "shape": LineString([(5, 0), (8, 6)]), "open": False}
    events = [{"time": 20, "action": "open", "targets": ["Gate"]}]
    scenario = muster.from_polygon(ROOM, spawns=CROWD, exits=[DOOR], doors=[door], events=events)
    assert muster.run(scenario).people.exit_time_s.min() > 20


def test_a_journey_ends_in_an_area_of_the_polygon():
    room, zone, station = (affinity.translate(own, -50) for own in (ROOM, ZONE, box(6, 0, 10, 6)))
    spawns = [{"shape": zone, "count": 5, "journey": [{"go": "Station"}]}]
    scenario = muster.from_polygon(
        room, spawns=spawns, areas=[{"name": "Station", "shape": station}]
    )
    result = muster.run(scenario)
    assert result.evacuation_time == result.summary["assembly_time"] > 0
    assert result.trajectories.groupby("id").x.last().min() > -44.3
    with pytest.warns(muster.InputWarning, match=r"which is at \(-51.0, -1.0\)"):
        muster.load(scenario, set={"measures": [{"shape": "line", "from": [5, 1], "to": [5, 7]}]})


def of_array(plan):
    return muster.from_array(
        plan, metres_per_pixel=1, spawns=[{"index": 2, "count": 1}], exits=[{"index": 3}]
    )


def of_polygon(area=ROOM, **keys):
    return muster.from_polygon(area, **{"spawns": CROWD, "exits": [DOOR], **keys})


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: of_array([[2, 1, 3], [1, 9, 1]]), "number 9, but nothing has that `index`"),
        (lambda: of_array([[2, 1, 3], [1, -1, 1]]), "Row 1, column 1 of the plan holds -1"),
        (lambda: of_array([[2, np.nan, 3]]), "holds nan"),
        (lambda: of_array([2, 1, 3]), "rows and columns"),
        (lambda: muster.run(np.ones((9, 9))), "from_array"),
        (lambda: muster.run(ROOM), "from_polygon"),
        (lambda: of_polygon(shapely.Polygon([(0, 0), (9, 9), (9, 0), (0, 9)])), "Self-inter"),
        (lambda: of_polygon(box(0, 0, 10_000, 6000)), "Give it in metres"),
        (lambda: of_polygon(exits=[box(11, 0, 12, 1)]), "no walkable area under `exits.0`"),
        (lambda: of_polygon(exits=DOOR), "`exits` must be a list"),
        (lambda: of_polygon(spawns=[{"count": 3}]), "`spawns.0` needs a `shape`"),
        (lambda: of_polygon(exits=[ROOM]), "cover all of `spawns.0`"),
        (lambda: of_polygon(durration=9), "^Unknown key.*Did you mean `duration`"),
    ],
)
def test_a_plan_that_could_be_misread_is_refused(call, cause):
    with pytest.raises(muster.Error, match=cause):
        call()
