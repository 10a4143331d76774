"""How the cost of the grid and look-ahead models grows with the crowd, and in a jam."""

import math
import statistics
import tempfile
from pathlib import Path

from halls import Hall
from running import natively

ROUNDS = 5


def cost(*arguments: str | Path) -> float:
    """Seconds a person-step."""
    runs = [natively(*arguments) for _ in range(ROUNDS)]
    return statistics.median(float(run["stepping_seconds"] / run["person_steps"]) for run in runs)


def cost_in_hall(model: str, people: int) -> float:
    side = math.sqrt(people)
    hall = Hall(side + 12, side)
    hall.zone((0, 0, side, side), people)
    hall.exit((side + 11, 0, side + 12, side))
    with tempfile.TemporaryDirectory() as folder:
        settings = f'duration = 5\npeople.radius = 0.25\nmovement.model = "{model}"'
        return cost(hall.write(Path(folder), settings)[0])


def main() -> None:
    print(f"The cost of a native person-step, median of {ROUNDS}\n")
    for model in ("grid", "look-ahead"):
        growth = cost_in_hall(model, 10_000) / cost_in_hall(model, 1_000)
        print(f"{model + ', 10,000 people against 1,000':44}{growth:6.2f}x")
    hallway = ["example:hallway", "--set=movement.look_ahead.give_way=false"]
    jammed = cost(*hallway, "--set=occupancy=3", "--set=stall_time=120")
    print(
        f"{'A jammed hallway against a free one':44}{jammed / cost(*hallway, '--set=occupancy=0.5'):6.2f}x"
    )


if __name__ == "__main__":
    main()
