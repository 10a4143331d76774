"""How cost and memory grow with the crowd and the plan, and what a second core gives."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median

from halls import WALL, Hall, crowded, social_force
from running import Costs, native_costs, natively, wasm_costs

ROUNDS = 3
# Keeps the plan of a million people within bounds; every size of crowd gets the same.
COARSE_PIXEL = 0.2  # m
MODELS = {"social force": social_force(1), "`measured`": 'preset = "measured"\nduration = 5'}


def show(name: str, value: float, unit: str = "x") -> None:
    print(f"{name:64}{value:8.{3 if value < 0.1 else 2}f} {unit}", flush=True)


def crowds(folder: Path, model: str, settings: str) -> None:
    def costs(run: Callable[[list[Path]], Costs], people: int) -> Costs:
        return run(crowded(people, pixel=COARSE_PIXEL).write(folder, settings))

    for build, run, sizes in [
        ("wasm", wasm_costs, [10**5]),
        ("native", native_costs, [10**5, 10**6]),
    ]:
        for people in sizes:
            pairs = [(costs(run, 10_000), costs(run, people)) for _ in range(ROUNDS)]
            ratio = median(small.rate() / large.rate() for small, large in pairs)
            show(f"{model}, {build}: a person-step at {people:,} against 10,000", ratio)
    show(f"{model}: memory beyond the plan", pairs[0][1].crowd_bytes / people, "bytes a person")


def cores(folder: Path, model: str, settings: str, people: int) -> None:
    scenario = crowded(people, pixel=COARSE_PIXEL).write(folder, settings)[0]
    runs = [[natively(scenario, "--jobs", jobs) for jobs in "12"] for _ in range(3 * ROUNDS)]
    if len({run["state_hash"] for pair in runs for run in pair}) > 1:
        raise SystemExit("One core and two give different results.")
    times = [(one["stepping_seconds"], two["stepping_seconds"]) for one, two in runs]
    name = f"{model}: {people:,} people, two cores against one"
    show(f"{name}, median", median(one / two for one, two in times))
    # Each core waits for the other, so a busy machine slows two cores more than one.
    show(f"{name}, fastest", min(one for one, _ in times) / min(two for _, two in times))


def jam(folder: Path) -> None:
    for model, settings in [
        ("social force", social_force(40)),
        ("`measured`", 'preset = "measured"\nduration = 60'),
    ]:
        costs = native_costs(crowded(20_000, door=2).write(folder, settings))
        show(f"{model}: memory in a jam", costs.crowd_bytes / 20_000, "bytes a person")


def late_step(folder: Path) -> None:
    hall = Hall(120, 75)
    hall.zone((2, 2, 70, 73), 10_000)
    hall.exit((72, 0, 74, 75))
    # A hundred more take the long way, so that they are still walking when the rest are out.
    hall.paint((74, 0, 75, 75), WALL)
    hall.zone((76, 2, 86, 12), 100)
    hall.paint((88, 0, 89, 73), WALL)
    hall.exit((118, 0, 120, 2))
    laps = native_costs(hall.write(folder, social_force(80))).laps
    late = [seconds for steps, seconds in laps if 0.009 < steps / laps[0][0] <= 0.01]
    show("A step with 1% of the people left against a full one", median(late) / laps[0][1])


def preparing(folder: Path) -> None:
    def costs(scale: float) -> Costs:
        side = 100 * scale
        hall = Hall(side, side)
        hall.zone((1, 1, side - 3, side - 1), 10)
        hall.exit((side - 2, 0, side, 2))
        # Rooms of 10 m, with a door in each wall.
        for at in range(10, int(side) - 5, 10):
            for start in range(0, int(side), 10):
                hall.paint((at, start + 1.2, at + 0.2, start + 10), WALL)
                hall.paint((start + 1.4, at, start + 10, at + 0.2), WALL)
        return native_costs(hall.write(folder, 'preset = "measured"\nduration = 0.05'))

    pairs = [(costs(1), costs(10**0.5)) for _ in range(ROUNDS)]
    show(
        "Preparing ten times the area: time",
        median(b.prepare_seconds / a.prepare_seconds for a, b in pairs),
    )
    show(
        "Preparing ten times the area: memory",
        pairs[0][1].prepare_bytes / pairs[0][0].prepare_bytes,
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        late_step(Path(name))
        preparing(Path(name))
        jam(Path(name))
        for model, settings in MODELS.items():
            crowds(Path(name), model, settings)
            for people in (3_000, 50_000):
                cores(Path(name), model, settings, people)


if __name__ == "__main__":
    main()
