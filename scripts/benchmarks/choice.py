"""What exit choice adds to a step, and how that grows with the crowd."""

import math
import statistics
import tempfile
from pathlib import Path

from halls import Hall
from running import natively

ROUNDS = 3
MODELS = ["nearest", "best-response", "quickest"]


def step_seconds(people: int) -> dict[str, float]:
    """For each model, the time of a step in a square hall at 2 people a m² with 8 doors."""
    side = math.sqrt(people / 2) + 4
    hall = Hall(side, side)
    hall.zone((2, 2, side - 2, side - 2), people)
    for along in (side / 3, 2 * side / 3):
        for edge in (0, side - 0.3):
            hall.exit((along, edge, along + 2, edge + 0.3), f"capacity = {people // 7}")
            hall.exit((edge, along, edge + 0.3, along + 2), f"capacity = {people // 7}")
    times: dict[str, list[float]] = {model: [] for model in MODELS}
    with tempfile.TemporaryDirectory() as folder:
        scenario, _ = hall.write(Path(folder), "duration = 10\npeople.radius = 0.25")
        for model in MODELS * ROUNDS:
            summary = natively(scenario, "--jobs=1", f"--set=choice.model={model}")
            times[model].append(summary["stepping_seconds"] / summary["person_steps"])
    return {model: statistics.median(found) for model, found in times.items()}


def live_routes_ratio(example: str) -> float:
    """What routes that see crowds add to the stepping of an example's first minute."""
    scenario = Path(f"examples/showcase/{example}.toml")
    ratios: list[float] = []
    for _ in range(ROUNDS):
        live, fixed = (
            natively(scenario, "--set=duration=60", f"--set=choice.live_routes={switch}")
            for switch in ("true", "false")
        )
        ratios.append(float(live["stepping_seconds"] / fixed["stepping_seconds"]))
    return statistics.median(ratios)


def main() -> None:
    print("Stepping with routes that see crowds against without\n")
    for example in ("hall", "ship", "school", "cruise-day"):
        print(f"{example:12}{live_routes_ratio(example):6.2f}x")
    print()
    print(f"The cost of a person-step against nearest, with 8 exits, median of {ROUNDS}\n")
    print(f"{'People':>8}" + "".join(f"{model:>16}" for model in MODELS[1:]))
    for people in (2_500, 10_000, 40_000):
        found = step_seconds(people)
        ratios = "".join(f"{found[model] / found['nearest']:15.2f}x" for model in MODELS[1:])
        print(f"{people:8,}{ratios}")


if __name__ == "__main__":
    main()
