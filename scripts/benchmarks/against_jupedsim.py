"""Muster on one thread against JuPedSim, on the same plan, crowd and time step."""

import re
import shutil
import tempfile
from pathlib import Path
from statistics import median

import jupedsim
import peer
from halls import crowded, social_force
from running import Costs, native_costs, wasm_costs

ROUNDS = 3
JAMMED_AFTER = 30  # s
# The steps of `measured` and of the collision-free speed model, s.
OUR_STEP, THEIR_STEP = 0.1, 0.05
MEASURED = 'preset = "measured"'


def ship_deck(folder: Path, settings: str) -> list[Path]:
    """The bundled deck with 700 people, and without seats, which JuPedSim does not count."""
    text = Path("examples/showcase/ship.toml").read_text().replace("count = 190", "count = 250")
    tables = re.sub(r"capacity = .*\n", "", text[text.index("[[floors]]") :])
    tables = re.sub(r"\[(people|movement|choice)\][^\n]*(\n[^\[\n].*)*", "", tables)
    scenario = folder / "ship.toml"
    scenario.write_text(f"version = 1\nmetres_per_pixel = 0.1\n{settings}\n{tables}")
    return [scenario, Path(shutil.copy("examples/showcase/ship.png", folder))]


def tower_floor(folder: Path) -> list[Path]:
    """A full floor of the bundled tower. Its two stairs are exits, since JuPedSim has one floor."""
    scenario = folder / "floor.toml"
    scenario.write_text(f"""
        version = 1
        metres_per_pixel = 0.1
        {MEASURED}
        floors = [{{ image = "tower-office.png" }}]
        spawns = [{{ index = 2, count = 200 }}]
        exits = [{{ index = 3 }}, {{ index = 4 }}]
    """)
    return [scenario, Path(shutil.copy("examples/showcase/tower-office.png", folder))]


def both_builds(files: list[Path]) -> tuple[Costs, Costs]:
    wasm, native = wasm_costs(files), native_costs(files)
    if wasm.summary["state_hash"] != native.summary["state_hash"]:
        raise SystemExit("The wasm and native runs differ.")
    return wasm, native


def compare_steps(name: str, files: list[Path], start: int = 0) -> None:
    people, rounds = peer.crowd_at(files[0], start), []
    # In a jam its friction blows up within a few steps. At zero it costs the same to work out.
    model = jupedsim.SocialForceModel(friction=0) if start else jupedsim.SocialForceModel()
    for _ in range(ROUNDS):
        wasm, native = both_builds(files)
        seconds = wasm.summary["time"] - start
        steps, taken, _ = peer.run(files, people, model, 0.01, seconds)
        rounds.append((steps / taken, wasm.rate(start), native.rate(start)))
    show(name, rounds)


def show(name: str, rounds: list[tuple[float, float, float]]) -> None:
    theirs, *ours = (median(rates) for rates in zip(*rounds, strict=True))
    ratios = "".join(f"{rate:14,.0f}{rate / theirs:6.0f}x" for rate in ours)
    print(f"{name:32}{theirs:10,.0f}{ratios}", flush=True)


def compare_person_seconds(name: str, files: list[Path], seconds: float = 1000) -> None:
    """Each program takes its own usual step, and its own time to empty the plan."""
    people, rounds = peer.crowd_at(files[0], 0), []
    for _ in range(ROUNDS):
        wasm, native = both_builds(files)
        model = jupedsim.CollisionFreeSpeedModel()
        steps, taken, _ = peer.run(files, people, model, THEIR_STEP, seconds)
        theirs = steps * THEIR_STEP / taken
        rounds.append((theirs, wasm.rate() * OUR_STEP, native.rate() * OUR_STEP))
    show(name, rounds)


def main() -> None:
    columns = f"{'JuPedSim':>10}{'wasm':>21}{'native':>21}"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        print(f"{'`measured`, person-seconds/s':32}{columns}")
        door = crowded(1000, door=4).write(folder, MEASURED)
        compare_person_seconds("1,000 through a 4 m door", door)
        hall = crowded(10_000).write(folder, f"{MEASURED}\nduration = 5")
        compare_person_seconds("10,000 at 2 a m²", hall, 5)
        deck = ship_deck(folder, f"{MEASURED}\nduration = 30")
        compare_person_seconds("700 on a ship's deck", deck, 30)
        compare_person_seconds("200 on a tower's floor", tower_floor(folder), 60)

        print(f"\n{'Social force, person-steps/s':32}{columns}")
        compare_steps("10,000 at 2 a m²", crowded(10_000).write(folder, social_force(3)))
        jam = crowded(10_000, door=2).write(folder, social_force(JAMMED_AFTER + 1))
        compare_steps("10,000 jammed at a 2 m door", jam, JAMMED_AFTER)
        compare_steps("700 on a ship's deck", ship_deck(folder, social_force(5)))


if __name__ == "__main__":
    main()
