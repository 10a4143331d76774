"""The guide's samples and the notebook work, the view is safe, and the stub is true."""

import json
import re
import runpy
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest

import muster

ROOT = Path(__file__).parents[2]
NAME = """</script><img src=x onerror="alert(1)">&'"""

pytestmark = pytest.mark.filterwarnings("ignore::muster.InputWarning")


def run_in_turn(cells, folder):
    """Returns the names that some pieces of code define."""
    script = folder / "cells.py"
    script.write_text("\n".join(cells))
    return runpy.run_path(str(script))


def test_the_samples_of_the_guide_run_in_turn(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ["hall.toml", "hall.png"]:
        shutil.copy(ROOT / "examples/showcase" / name, tmp_path)
    (tmp_path / "office.wkt").write_text("POLYGON ((0 0, 12 0, 12 8, 0 8, 0 0))")
    guide = (ROOT / "docs/guide/python.md").read_text()
    samples = re.findall(r"```python\n(.*?)```", guide, re.DOTALL)
    assert len(samples) >= 6
    run_in_turn(samples, tmp_path)
    unnamed = [name for name in muster.__all__ if name not in guide]
    assert not unnamed


@pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")
def test_the_notebook_finds_that_speed_falls_with_density(tmp_path):
    notebook = json.loads((ROOT / "examples/notebooks/fundamental-diagram.ipynb").read_text())
    cells = [cell["source"] for cell in notebook["cells"] if cell["cell_type"] == "code"]
    names = run_in_turn(map("".join, cells), tmp_path)
    means = names["means"]
    assert means.density.min() < 0.7 and means.density.max() > 3
    assert means.speed.is_monotonic_decreasing
    assert (means.speed - names["weidmann"](means.density)).abs().max() < 0.3


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def test_a_view_loads_nothing_and_keeps_names_as_text():
    keys = ["name", "floors.0.name", "exits.0.name", "spawns.0.name"]
    scenario = muster.load("example:test-door-10", set=dict.fromkeys(keys, NAME))
    for shown in [scenario, muster.run(scenario), muster.study(scenario, seeds=1)]:
        outer = Page(shown._repr_html_())
        assert {tag for tag, _ in outer.tags} <= {"div", "p", "strong", "br", "ul", "li", "iframe"}
        frame = dict(outer.tags)["iframe"]
        assert "allow-same-origin" not in frame["sandbox"]
        inner = Page(frame["srcdoc"])
        assert NAME in outer.text + inner.text
        assert not any("onerror" in attributes for _, attributes in inner.tags)
        assert all(own.get("src", "data:").startswith("data:") for _, own in inner.tags)


def test_the_stub_describes_the_extension():
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "muster._native"], cwd=ROOT, check=True)
