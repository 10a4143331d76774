"""Gives JuPedSim the plan and the crowd of a Muster scenario."""

import csv
import time
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jupedsim
import numpy
import shapely
from halls import WALL
from PIL import Image
from running import natively


@dataclass
class Person:
    position: tuple[float, float]
    radius: float
    speed: float
    exit: str


def crowd_at(scenario: Path, second: int) -> list[Person]:
    """As Muster has it, in an order that is kind to JuPedSim's caches."""
    out = scenario.parent / "out"
    several = len(tomllib.loads(scenario.read_text())["exits"]) > 1
    # Where there is a choice of exits, only the whole run tells who takes which.
    limit = ["--set", "duration=600"] if several else []
    summary = natively(scenario, "--out", out, "--fps", str(1 / (second or 1000)), *limit)
    with (out / "people.csv").open(encoding="utf-8-sig") as table:
        rows = {int(row["id"]): row for row in csv.DictReader(table)}
    people = []
    for person, frame, x, y, _ in numpy.loadtxt(out / "trajectories.txt"):
        if frame == min(second, 1):
            row = rows[int(person)]
            exit = row["exit"] or summary["exits"][0]["name"]
            people.append(
                Person((x, y), float(row["radius_m"]), float(row["free_speed_m_s"]), exit)
            )
    return sorted(people, key=lambda person: person.position)


def outline(pixels: Any, pixel: float) -> Any:
    """The largest patch, without the pixels' staircases, which would only slow JuPedSim down."""
    boxes = []
    for row, line in enumerate(pixels[::-1]):
        edges = numpy.flatnonzero(numpy.diff(line, prepend=False, append=False))
        boxes += [shapely.box(left, row, right, row + 1) for left, right in edges.reshape(-1, 2)]
    patch = max(shapely.get_parts(shapely.union_all(boxes)), key=lambda part: part.area)
    return shapely.transform(patch.simplify(0.9), lambda points: points * pixel)


def exit_area(patch: Any, floor: Any) -> Any:
    """JuPedSim wants a convex exit whose middle is floor, which that of a stair may not be."""
    if floor.contains(patch.convex_hull.centroid):
        return patch.convex_hull
    return patch.buffer(-0.4).representative_point().buffer(0.4, quad_segs=2)


def run(
    files: list[Path], people: list[Person], model: Any, dt: float, seconds: float
) -> tuple[int, float, float]:
    """Returns the person-steps, the wall time spent on them, and the simulated time."""
    scenario, plan = tomllib.loads(files[0].read_text()), numpy.array(Image.open(files[1]))
    pixel = scenario["metres_per_pixel"]
    floor = outline(plan != WALL, pixel)
    simulation = jupedsim.Simulation(model=model, geometry=floor, dt=dt)
    ways = {}
    for number, exit in enumerate(scenario["exits"], 1):
        stage = simulation.add_exit_stage(exit_area(outline(plan == exit["index"], pixel), floor))
        journey = simulation.add_journey(jupedsim.JourneyDescription([stage]))
        ways[exit.get("name", f"Exit {number}")] = {"stage_id": stage, "journey_id": journey}
    agent = getattr(jupedsim, f"{type(model).__name__}AgentParameters")
    facing = {"orientation": (1, 0)} if isinstance(model, jupedsim.SocialForceModel) else {}
    for person in people:
        # Its own check of a start is stricter than Muster's, by rounding and the outline.
        radius = min(person.radius, floor.boundary.distance(shapely.Point(person.position))) - 1e-3
        traits = {"position": person.position, "radius": radius, "desired_speed": person.speed}
        simulation.add_agent(agent(**traits, **facing, **ways[person.exit]))

    person_steps, started = 0, time.perf_counter()
    while simulation.agent_count() > 0 and simulation.elapsed_time() < seconds - dt / 2:
        person_steps += simulation.agent_count()
        simulation.iterate()
    return person_steps, time.perf_counter() - started, simulation.elapsed_time()
