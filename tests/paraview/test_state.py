"""The states and data that earlier versions saved still load, and give the same results."""
from xml.etree import ElementTree

import numpy as np
import pytest
from paraview import simple

from commands import on_a_screen, run
from saved_session import KEPT_DATA, kept_field
from support import PLUGIN, ROOT, output_of, point_array, points_of


def after_loading(name, script):
    # Its file names are relative to the repository's root.
    return run(*on_a_screen(), "pvpython", "-c", "import saved_session; from paraview import "
               f"simple; simple.LoadState('tests/compatibility/{name}'); {script}", cwd=ROOT,
               PV_PLUGIN_PATH=PLUGIN.parent, PYTHONPATH=ROOT / "tests/paraview")


def test_the_state_of_0_1_loads():
    # A new tracer starts with fewer seeds than these once did.
    stored = ElementTree.parse(ROOT / "tests/compatibility/state-0.1.pvsm").find(
        ".//Property[@name='NumberOfPoints']/Element")
    assert after_loading("state-0.1.pvsm", "saved_session.check(); "
                         "tracer = simple.FindSource('tracer'); tracer.SeedType = 'Point Cloud'; "
                         "print(tracer.SeedType.NumberOfPoints)") == stored.get("value") + "\n"


def test_the_state_of_0_1_1_loads():
    assert after_loading("state-0.1.1.pvsm", "saved_session.check_the_additions(); "
                         "print('checked')") == "checked\n"


def filtered(name):
    return output_of(simple.SIACFilter(Input=simple.OpenDataFile(str(KEPT_DATA / name))))


@pytest.mark.parametrize("order", range(8))
def test_kept_field_data_say_how_to_read_a_tuple(order):
    result = filtered(f"order-{order}.vti")
    np.testing.assert_allclose(point_array(result, "v"), kept_field(points_of(result)), 1e-9)


def test_a_kept_solve_is_still_periodic():
    result = filtered("solver.vti")
    u = point_array(result, "u")
    assert abs(u - np.sin(2 * np.pi * points_of(result)[:, 0])).max() < 1e-4
    assert u[0] == pytest.approx(u[-1], abs=1e-14)


def test_a_kept_result_is_known_to_be_filtered(messages):
    output_of(simple.SIACFilter(Input=simple.OpenDataFile(str(KEPT_DATA / "filtered.vti")),
                                Arrays=["u"]))
    assert "own output" in messages.take()
