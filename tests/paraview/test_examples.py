"""The scripts in data/examples, whose figures the manual quotes."""
import os
import re
import subprocess

import numpy as np
import pytest
from paraview import simple

from support import DATA, PLUGIN, output_of


def run_example(name, folder):
    return subprocess.run(["pvpython", str(DATA / "examples" / name), str(folder)], check=True,
                          capture_output=True, text=True, timeout=300,
                          env=dict(os.environ, PV_PLUGIN_PATH=str(PLUGIN.parent))).stdout


def numbers(text, start):
    """The decimal numbers on each line that starts so."""
    return np.array([[float(number) for number in re.findall(r"\d\.\d+(?:e-\d+)?", line)]
                     for line in text.splitlines() if line.startswith(start)])


def test_demo(tmp_path):
    before, after = numbers(run_example("demo.py", tmp_path), "RMS error").ravel()
    assert after < before / 18
    assert output_of(simple.OpenDataFile(str(tmp_path / "filtered.vti"))).GetDimensions()[0] == 97
    assert (tmp_path / "before-after.png").stat().st_size > 10_000


def test_wall_treatments_have_the_errors_of_their_definitions(tmp_path):
    # By quadrature, with exact time integration; k = 2 on 20, 40, 80 elements, k = 3 on 20, 40.
    expected = [[5.1e-4, 6.5e-5, 8.1e-6, 1.2e-5, 7.2e-7], [1.3e-4, 1.4e-5, 1.7e-6, 1.3e-6, 5.2e-8],
                [2.3e-5, 2.7e-7, 3.2e-9, 8.1e-7, 5.8e-10], [5.1e-6, 1.2e-7, 3.2e-9, 1.2e-6, 4e-10],
                [3.7e-3, 1.7e-4, 5.7e-6, 3.4e-4, 9.5e-6]]
    assert numbers(run_example("methods.py", tmp_path), "|")[:5, :5] == pytest.approx(
        np.array(expected), rel=0.05)


def test_filtered_streamlines_take_the_right_turn_at_saddles(tmp_path):
    unfiltered, filtered = numbers(run_example("streamlines.py", tmp_path), "Line").T
    assert filtered.max() < 0.01 and unfiltered[1:].min() > 0.2


def test_vorticity_and_streamlines_beat_paraviews_own(tmp_path):
    text = run_example("against_paraview.py", tmp_path)
    for (*stock, ours), in (numbers(text, "Vorticity"), numbers(text, "Streamlines")):
        assert ours < min(stock) / 10


def test_filtered_vorticity_behind_a_cylinder_is_more_symmetric(tmp_path):
    stock, ours = numbers(run_example("cylinder.py", tmp_path), "Asymmetry").ravel()
    assert ours < stock / 3


def test_the_filter_gains_little_in_wall_shear_and_nothing_in_drag(tmp_path):
    text = run_example("wall_shear.py", tmp_path)
    (stock_shear, stock_drag), (shear, drag) = numbers(text, "Errors")
    assert shear < 0.9 * stock_shear < 0.07 and max(drag, stock_drag) < 0.016
    # At degree 3, the solver's own flux gives 0.966.
    assert numbers(text, "At Reynolds")[:, 0] == pytest.approx(0.966, rel=0.02)
