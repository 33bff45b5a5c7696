"""State files that the GUI of earlier versions saved still load, and give the same results."""
from xml.etree import ElementTree

import pytest

from commands import on_a_screen, run
from support import PLUGIN, ROOT


@pytest.mark.parametrize("state", sorted((ROOT / "tests/compatibility").glob("*.pvsm")),
                         ids=lambda state: state.name)
def test_a_kept_state_loads(state):
    # Its file names are relative to the repository's root.
    script = ("import saved_session; from paraview import simple; "
              f"simple.LoadState({str(state)!r}); saved_session.check(); "
              "tracer = simple.FindSource('tracer'); tracer.SeedType = 'Point Cloud'; "
              "print(tracer.SeedType.NumberOfPoints)")
    # A new tracer starts with fewer seeds than these once did.
    stored = ElementTree.parse(state).find(".//Property[@name='NumberOfPoints']/Element")
    assert run(*on_a_screen(), "pvpython", "-c", script, cwd=ROOT, PV_PLUGIN_PATH=PLUGIN.parent,
               PYTHONPATH=ROOT / "tests/paraview") == stored.get("value") + "\n"
