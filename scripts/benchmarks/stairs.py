"""What a person on a walked stair costs, against one on a floor."""

import statistics

from running import natively

ROUNDS = 5
# People keep arriving on the tower's top floor, so that nearly all who are inside are on its stairs.
ON_STAIRS = (
    "example:tower",
    "--set=lifts=[]",
    "--set=spawns=[{ floor = 19, index = 2, rate = 1.7 }]",
    "--set=people.response=0",
    "--set=duration=500",
)
# A corridor that is about as crowded as those stairs.
ON_A_FLOOR = ("example:test-one-way", "--set=occupancy=1.3")


def person_step_seconds(arguments: tuple[str, ...]) -> float:
    summary = natively(*arguments)
    return float(summary["stepping_seconds"] / summary["person_steps"])


def main() -> None:
    ratios = [
        person_step_seconds(ON_STAIRS) / person_step_seconds(ON_A_FLOOR) for _ in range(ROUNDS)
    ]
    print(f"A person-step on stairs against one in a corridor, median of {ROUNDS}\n")
    print(f"{statistics.median(ratios):6.2f}x")


if __name__ == "__main__":
    main()
