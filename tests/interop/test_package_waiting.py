"""Long work lets other threads run, and stops for Ctrl-C."""

import multiprocessing
import signal
import threading
import time

import pytest
from ships import AS_A_SHIP

import muster

# A full hall in which nobody sets off for a day, in a model that never rests.
ENDLESS = {"people.response": 86_000, "duration": 86_400, "preset": "helbing"}

pytestmark = pytest.mark.filterwarnings("ignore::muster.InputWarning")


@pytest.fixture
def ctrl_c():
    """It comes from a Python thread, so it comes only while the work has let go of the GIL."""
    # A shell has its background jobs ignore the signal.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.4, signal.raise_signal, [signal.SIGINT])
    yield timer
    timer.cancel()
    signal.signal(signal.SIGINT, before)


def wait_until_idle():
    """Fails if any thread is still simulating after a minute."""
    for _ in range(600):
        used = time.process_time()
        time.sleep(0.1)
        if time.process_time() - used < 0.002:
            return
    pytest.fail("The work goes on in the background.")


@pytest.mark.parametrize(
    "work",
    [
        lambda: muster.run("example:hall", set=ENDLESS),
        lambda: muster.study("example:hall", set=ENDLESS),
        lambda: muster.improve("example:hall", set=ENDLESS),
        lambda: muster.imo("example:hall", set=AS_A_SHIP),
    ],
    ids=["run", "study", "improve", "imo"],
)
def test_ctrl_c_stops_the_work(ctrl_c, work):
    with pytest.raises(KeyboardInterrupt):
        ctrl_c.start()
        work()
    wait_until_idle()


def test_a_simulation_goes_on_after_ctrl_c(ctrl_c):
    simulation = muster.Simulation("example:hall", set=ENDLESS)
    with pytest.raises(KeyboardInterrupt):
        ctrl_c.start()
        simulation.finish()
    reached = simulation.time
    simulation.step()
    assert 0 < reached < simulation.time


def test_an_interrupted_study_keeps_its_runs_and_lets_go_of_its_folder(tmp_path):
    def interrupt(done, total):
        if done:
            raise KeyboardInterrupt

    arguments = {"seeds": 40, "set": {"occupancy": 0.5}, "out": tmp_path, "jobs": 1}
    with pytest.raises(KeyboardInterrupt):
        muster.study("example:test-door-10", **arguments, progress=interrupt)
    totals = set()
    study = muster.study("example:test-door-10", **arguments, progress=lambda _, n: totals.add(n))
    assert len(study.runs) == 40 and all(total < 40 for total in totals)


def test_a_forked_process_can_run_too():
    scenario = muster.load("example:school", set={"occupancy": 0.02})
    expected = muster.run(scenario).summary["state_hash"]
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(muster.run, [scenario]).get(120).summary["state_hash"] == expected
