"""SIACPython.py gives what the compiled plugin does."""
import os
import pickle
import re
import runpy
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from vtkmodules.vtkIOXML import vtkXMLImageDataWriter

import either_plugin
from commands import MODULES
from dg_files import Field, box, describe, modal
from gui import PROPERTIES, Gui
from mpi_support import launch
from support import DATA, PLUGIN, ROOT


@pytest.fixture(scope="module")
def python_plugin(tmp_path_factory):
    """A copy, far from the build, with nothing else beside it."""
    folder = tmp_path_factory.mktemp("any where")
    for package in "libsiac", "siac_paraview":
        shutil.copytree(MODULES / package, folder / package)
    shutil.copy(MODULES / "SIACPython.xml", folder)
    return shutil.copy(MODULES / "SIACPython.py", folder)


def pvpython(*arguments):
    variables = {name: value for name, value in os.environ.items()
                 if not name.startswith(("OMPI_", "ORTE_", "PMIX_", "PV_PLUGIN_PATH"))}
    run = subprocess.run(["pvpython", *map(str, arguments)], env=variables, text=True, timeout=300,
                         stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert run.returncode == 0, run.stdout
    return run.stdout


def without_compiled_features(messages):
    """Three remedies name what comes only with the compiled plugin."""
    for remedy, left in [(r"start ParaView with 'siac paraview', which avoids it, or ", ""),
                         (r"If each row holds .* siac\.from_numpy.* Otherwise choose", "Choose"),
                         (r" For a line, use SIAC Plot Over Line instead\.", "")]:
        messages = re.sub(remedy, left, messages)
    return messages


def assert_same(ours, theirs, where):
    if isinstance(theirs, dict):
        assert ours.get("messages", "") == without_compiled_features(theirs.get("messages", ""))
        assert list(ours) == list(theirs), where
        for key in set(theirs) - {"messages"}:
            assert_same(ours[key], theirs[key], f"{where}: {key}")
    elif isinstance(theirs, np.ndarray):
        assert (ours.dtype, ours.shape) == (theirs.dtype, theirs.shape), where
        slack = 1e-14 if where.endswith("oints") else 0  # NumPy rounds coordinates otherwise
        np.testing.assert_allclose(ours, theirs, rtol=0, atol=slack, err_msg=where)
    else:
        assert ours == theirs, where


def test_numbers_messages_and_state_files_are_the_same(python_plugin, tmp_path):
    runs = []
    for plugin in PLUGIN, python_plugin:
        logged = pvpython(either_plugin.__file__, tmp_path / "found", tmp_path / "a.pvsm", plugin)
        runs.append((*pickle.loads((tmp_path / "found").read_bytes()),
                     re.findall(r"INFO\|.*?(SIAC[^\x1b\n]*)", logged)))
    (compiled, theirs, their_hints), (python, ours, our_hints) = runs
    assert (compiled, python) == ("vtkSIACFilter", "vtkPythonAlgorithm")
    assert_same(ours, theirs, "case")
    assert our_hints == their_hints != []
    failed = {name for name, found in theirs.items() if "ERROR" in found.get("messages", "")}
    assert failed == {"too many samples", "no destination", "probe a table", *(
        f"{kind} {name}" for kind in ("filter", "cells", "probe", "image", "info")
        for name in ("no such array", "wrong degree", "not DG", "empty", "table", "refined"))}
    assert "Warning" in ours["no vector"]["messages"]


def script_that_loads(plugins, folder, then=""):
    path = folder / "script.py"
    path.write_text(f"""
import inspect
from paraview import simple
inspect.getargspec = inspect.getfullargspec
data = simple.OpenDataFile({str(DATA / "modal/vortex-2d.vti")!r})
for plugin in {list(map(str, plugins))!r}:
    simple.LoadPlugin(plugin, ns=vars(simple))
    smooth = simple.SIACFilter(Input=data)
    smooth.UpdatePipeline()
    print("made", smooth.GetClientSideObject().GetClassName(),
          smooth.GetDataInformation().GetNumberOfPoints() > 0)
{then}""")
    return path


@pytest.mark.parametrize("order, first", [(1, "vtkSIACFilter"), (-1, "vtkPythonAlgorithm")])
def test_with_both_loaded_the_compiled_plugin_serves(order, first, python_plugin, tmp_path):
    printed = pvpython(script_that_loads([PLUGIN, python_plugin][::order], tmp_path))
    assert re.findall("made (.*)", printed) == [f"{first} True", "vtkSIACFilter True"]
    assert not re.search("ERR|WARN|Traceback", printed), printed


def test_under_mpi_each_filter_asks_for_the_compiled_plugin(python_plugin, tmp_path):
    script = script_that_loads([python_plugin], tmp_path, """
for other in simple.SIACProbe(Input=data, Destination=simple.Line()), simple.SIACInfo(Input=data):
    other.UpdatePipeline()
    size = other.GetDataInformation()
    print("made", other.GetXMLName(), size.GetNumberOfPoints() + size.GetNumberOfRows() > 0)
""")
    with launch(["pvbatch", str(script)], tmp_path, 2) as run:
        printed, _ = run.communicate(timeout=300)
    assert printed.count("needs its compiled plugin") == 3 and run.returncode == 0, printed
    assert re.findall(r"made \w+ (\w+)", printed) == ["False"] * 3


def test_it_passes_the_compiled_plugins_tests_of_series_and_pipelines():
    here = Path(__file__).parent
    pvpython(here / "run.py", here / "test_series.py", here / "test_pipeline.py", "--python-plugin",
             "-k", "not memory_cap")  # which loads the compiled plugin itself


def test_time_steps_a_changing_mesh_and_abort(python_plugin, tmp_path):
    for step, (count, level) in enumerate([(6, 1), (6, 2), (8, 3)]):
        writer = vtkXMLImageDataWriter()
        writer.SetInputData(describe(modal(Field.projected(
            box(count, 6), 1, lambda x, y: level + 0 * x * y)), Degree=1, Basis="Legendre"))
        writer.SetFileName(str(tmp_path / f"u{step}.vti"))
        writer.SetDataModeToBinary()
        writer.Write()
    steps = "".join(f'<DataSet timestep="{step}" file="u{step}.vti"/>' for step in range(3))
    (tmp_path / "u.pvd").write_text(
        f'<VTKFile type="Collection"><Collection>{steps}</Collection></VTKFile>')
    printed = pvpython(script_that_loads([python_plugin], tmp_path, f"""
series = simple.OpenDataFile({str(tmp_path / "u.pvd")!r})
def show(proxy, time):
    proxy.UpdatePipeline(time)
    u = proxy.GetClientSideObject().GetOutputDataObject(0).GetPointData().GetArray("u")
    print("level", u and "%.0f/%d" % (u.GetValue(0), u.GetNumberOfTuples()))
for proxy in (simple.SIACFilter(Input=series, SamplesPerElement=4),
              simple.SIACProbe(Input=series, Destination=simple.Line(Point1=[0.5, 0.5, 0]))):
    for time in 0, 1, 2, 0:
        show(proxy, time)
algorithm = proxy.GetClientSideObject()
observer = algorithm.AddObserver("ProgressEvent", lambda *_: algorithm.SetAbortExecute(1))
show(proxy, 1)
algorithm.RemoveObserver(observer)
algorithm.SetAbortExecute(0)
show(proxy, 2)
"""))
    assert re.findall("level (.*)", printed) == (
        "1/625 2/625 3/825 1/625  1/7 2/7 3/7 1/7  None 3/7").split()
    assert "ERROR" not in printed, printed


def use_the_gui(plugin, folder):
    """Applies each filter from the menu. Returns their outputs, and the warnings on the screen."""
    gui = Gui()
    gui.python("import inspect; inspect.getargspec = inspect.getfullargspec")
    gui.python(f"import sys; sys.path.append({os.path.dirname(__file__)!r})")
    gui.python(f"import either_plugin; LoadPlugin({str(plugin)!r}, ns=globals())")
    gui.open(DATA / "fenicsx/q2/u.pvd")
    gui.python("data = GetActiveSource()")
    gui.menu("menuFilters/SIAC", "SIACFilter")
    gui.event(PROPERTIES + "/Boundary/ComboBox", "activated", "Cell Average")
    for box_to_tick in "KeepUnfiltered", "ComputeVorticity":
        gui.event(f"{PROPERTIES}/{box_to_tick}/CheckBox", "set_boolean", "true")
    gui.apply()
    gui.python("SetActiveSource(data)")
    gui.menu("menuFilters/SIAC", "SIACInfo")
    gui.apply()
    gui.python("SIACProbe(Input=data, Destination=Line())")
    gui.python("either_plugin.keep_outputs('found')")
    folder.mkdir()
    shown = gui.play(folder, plugins=folder)
    assert not re.search("ERR|Traceback", shown), shown
    return pickle.loads((folder / "found").read_bytes()), re.findall("Divergence, .*first", shown)


def test_the_real_gui_gives_the_same_with_either(python_plugin, tmp_path):
    ours, our_warnings = use_the_gui(python_plugin, tmp_path / "python")
    theirs, their_warnings = use_the_gui(PLUGIN, tmp_path / "compiled")
    assert (ours.pop("class"), theirs.pop("class")) == ("vtkPythonAlgorithm", "vtkSIACFilter")
    assert "u_unfiltered" in " ".join(ours["SIACFilter1"])
    assert_same(ours, theirs, "GUI")
    assert set(our_warnings) == set(their_warnings) != set()


def test_terms_are_worded_as_in_the_compiled_plugin():
    source = (ROOT / "plugin/module/support/Wording.cxx").read_text()
    theirs = dict(re.findall(r'{"(.*?)", "(.*?)"}', source))
    for of_other_filters in "velocity form initial limit source time_scheme tvb_bound".split():
        del theirs[of_other_filters]
    ours = runpy.run_path(str(MODULES / "siac_paraview/wording.py"))["NAMES"]
    assert ours == {**theirs, "probing": "SIAC Probe",
                    "merging blocks": "Merge Blocks with Merge Points off"}
