"""What a filter made from the menu starts with, and which settings its panel offers."""
import json

import pytest

from commands import MODULES
from gui import PANEL, PROPERTIES, Gui
from support import DATA

KERNEL = "Boundary KernelScale SplineCount SplineOrder"
SETTINGS = (f"Basis Space TupleOrder SamplesInInput PeriodicX PeriodicY PeriodicZ {KERNEL} "
            "InterfacesX InterfacesY InterfacesZ")


def check_offered(gui, names):
    for name in SETTINGS.split():
        gui.check(f"{PROPERTIES}/{name}", "visible", str(name in names.split()).lower())


def note(gui, name, expression):
    gui.python(f"notes[{name!r}] = {expression}; open('notes', 'w').write(json.dumps(notes))")


@pytest.mark.parametrize("in_python", [False, True])
def test_as_a_new_user(in_python, tmp_path):
    gui, colour = Gui(), "list(GetDisplayProperties().ColorArrayName)[1] or ''"
    gui.python("import inspect, json; notes = {}; inspect.getargspec = inspect.getfullargspec")
    if in_python:
        gui.python(f"LoadPlugin({str(MODULES / 'SIACPython.py')!r}, ns=globals())")
    gui.event(PANEL + "/SearchBox/AdvancedButton", "set_boolean", "true")
    gui.open(DATA / "fenicsx/cylinder/u.pvd")
    gui.menu("menuFilters/SIAC", "SIACFilter")
    check_offered(gui, "PeriodicX PeriodicY")
    gui.apply()
    note(gui, "menu", f"GetActiveSource().SamplesPerElement, {colour}")
    gui.python("GetActiveSource().Boundary = 'Stable'")
    check_offered(gui, "PeriodicX PeriodicY Boundary")

    gui.python("Show(SIACFilter(Input=GetActiveSource().Input, registrationName='scripted'))")
    note(gui, "script", f"GetActiveSource().SamplesPerElement, {colour}")
    gui.menu("menu_File", "actionFileSaveServerState")
    gui.event("FileSaveServerStateDialog", "filesSelected", tmp_path / "state.pvsm")
    gui.python("[Delete(source) for source in reversed(GetSources().values())]")
    gui.menu("menu_File", "actionFileLoadServerState")
    gui.event("FileLoadServerStateDialog", "filesSelected", tmp_path / "state.pvsm")
    gui.event("../LoadStateOptionsDialog/widget/OKButton", "activate")
    gui.python("SetActiveView(GetRenderViews()[0]); SetActiveSource(FindSource('scripted'))")
    note(gui, "state", f"GetActiveSource().SamplesPerElement, {colour}")
    check_offered(gui, "PeriodicX PeriodicY")
    gui.event(PANEL + "/Delete", "activate")
    gui.menu("menu_Edit", "actionEditUndo")
    note(gui, "undo", "FindSource('scripted').SamplesPerElement")

    gui.open(DATA / "modal/sine-1d.vti")
    gui.menu("menuFilters/SIAC", "SIACFilter")
    check_offered(gui, f"Basis Space TupleOrder SamplesInInput PeriodicX InterfacesX {KERNEL}")
    gui.event(PANEL + "/Delete", "activate")
    gui.open(DATA / "dealii/patches-q2.vtu")
    gui.menu("menuFilters/SIAC", "SIACFilter")
    gui.event(PROPERTIES + "/OutputGrid/ComboBox", "activated", "Lagrange")
    gui.check(PROPERTIES + "/SamplesPerElement", "visible", "false")
    gui.apply()
    check_offered(gui, f"PeriodicX PeriodicY InterfacesX InterfacesY {KERNEL}")
    gui.python("SetActiveSource(GetActiveSource().Input)")
    gui.menu("menuFilters/SIAC", "SIACInfo")
    gui.apply()
    gui.check(PROPERTIES + "/PeriodicZ", "visible", "false")
    gui.play(tmp_path, **({"plugins": tmp_path} if in_python else {}))
    assert json.loads((tmp_path / "notes").read_text()) == {
        "menu": [0, "velocity"], "script": [4, ""], "state": [4, ""], "undo": 4}
