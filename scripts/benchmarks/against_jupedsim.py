"""Person-steps a second of Muster in wasm and of JuPedSim, on the same hall and crowd."""

import statistics
import tempfile
import time
from pathlib import Path
from typing import Any

import jupedsim
import numpy
from halls import Hall
from running import in_chromium, natively

PEOPLE = 10_000
RADIUS = 0.25  # m
SPEED = 1.3  # m/s
DT = 0.01  # s
STEPS = 300
ROUNDS = 3

WIDTH, HEIGHT = 100.0, 75.0  # m
ZONE_START, ZONE_END = 2.0, 72.7  # m, on both axes: 5,000 m², so 2 people a m²
EXIT_DEPTH = 2.0  # m, across the whole far end


def write_scenario(folder: Path) -> list[Path]:
    hall = Hall(WIDTH, HEIGHT)
    hall.zone((ZONE_START, ZONE_START, ZONE_END, ZONE_END), PEOPLE)
    hall.exit((WIDTH - EXIT_DEPTH, 0, WIDTH, HEIGHT))
    settings = f"""
        preset = "helbing"
        duration = {STEPS * DT}
        people = {{ speed = {SPEED}, radius = {RADIUS} }}
        movement = {{ model = "social-force", dt = {DT} }}
    """
    return hall.write(folder, settings)


def whole(summary: dict[str, Any]) -> dict[str, Any]:
    if summary["person_steps"] != PEOPLE * STEPS:
        raise SystemExit(f"Muster did not step the whole crowd: {summary}")
    return summary


def jupedsim_seconds(positions: list[tuple[float, float]]) -> float:
    def hall_from(left: float) -> list[tuple[float, float]]:
        return [(left, 0), (WIDTH, 0), (WIDTH, HEIGHT), (left, HEIGHT)]

    model = jupedsim.SocialForceModel()
    simulation = jupedsim.Simulation(model=model, geometry=hall_from(0), dt=DT)
    stage = simulation.add_exit_stage(hall_from(WIDTH - EXIT_DEPTH))
    journey = simulation.add_journey(jupedsim.JourneyDescription([stage]))
    for position in positions:
        simulation.add_agent(
            jupedsim.SocialForceModelAgentParameters(
                position=position,
                orientation=(1, 0),
                journey_id=journey,
                stage_id=stage,
                radius=RADIUS,
                desired_speed=SPEED,
            )
        )
    started = time.perf_counter()
    simulation.iterate(STEPS)
    return time.perf_counter() - started


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        files = write_scenario(Path(folder))
        start = Path(folder, "start.txt")
        natively(files[0], "--trajectories", start, "--fps", "0.01")
        # JuPedSim gets Muster's positions, in an order that is kind to its caches.
        positions = sorted((x, y) for x, y in numpy.loadtxt(start, usecols=(2, 3)))

        seconds: dict[str, list[float]] = {"JuPedSim": [], "Muster, wasm": [], "Muster, native": []}
        for _ in range(ROUNDS):
            wasm = whole(in_chromium(files))
            native = whole(natively(files[0]))
            if wasm["state_hash"] != native["state_hash"]:
                raise SystemExit("The wasm and native runs differ.")
            seconds["Muster, wasm"].append(wasm["stepping_seconds"])
            seconds["Muster, native"].append(native["stepping_seconds"])
            seconds["JuPedSim"].append(jupedsim_seconds(positions))

    print(f"Social force, {PEOPLE:,} people at 2 a m², {STEPS} steps, median of {ROUNDS}\n")
    print(f"{'One thread':16}{'person-steps/s':>16}{'ratio':>9}")
    medians = {name: statistics.median(times) for name, times in seconds.items()}
    for name, median in medians.items():
        print(f"{name:16}{PEOPLE * STEPS / median:16,.0f}{medians['JuPedSim'] / median:8.1f}x")


if __name__ == "__main__":
    main()
