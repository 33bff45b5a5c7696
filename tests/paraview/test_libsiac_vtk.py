"""libsiac.vtk. test_python_plugin.py compares many more of its results with the plugin's."""
import subprocess
import sys

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkTable

import dg_files as dg
from any_cells import cell_grid
from commands import MODULES
from support import add_array, point_array, points_of

sys.path.insert(0, str(MODULES))
import libsiac.vtk  # noqa: E402


def triangles(slope=1.0):
    """Two triangles, with the fields u = slope x + 2 y and w = (-y, x, 0)."""
    corners = np.array([[[0, 0, 0], [1, 0, 0], [0.3, 1, 0]], [[1, 0, 0], [1.2, 1, 0], [0.3, 1, 0]]])
    x, y, z = corners.reshape(-1, 3).T
    grid = cell_grid(5, corners, u=slope * x + 2 * y)
    add_array(grid.GetPointData(), "w", np.column_stack([-y, x, z]))
    return grid


def test_several_arrays_and_quantities_come_at_once():
    grid = triangles()
    add_array(grid.GetFieldData(), "TimeValue", [2.5])
    modified = grid.GetMTime()
    smooth = libsiac.vtk.filter(dg.blocks(grid), quantities=["gradient", "vorticity"])
    assert dg.array_names(smooth) == ["u", "u_gradient", "w", "w_gradient", "w_vorticity"]
    assert np.allclose(point_array(smooth, "u"), points_of(smooth) @ [1, 2, 0])
    assert np.allclose(point_array(smooth, "u_gradient"), [1, 2, 0])
    assert np.allclose(point_array(smooth, "w_vorticity"), [0, 0, 2])
    assert smooth.GetFieldData().GetArray("TimeValue").GetValue(0) == 2.5
    assert grid.GetMTime() == modified


def test_a_filter_follows_new_values_and_points_that_numpy_moved():
    smooth, first, second = libsiac.vtk.Filter(arrays="u"), triangles(), triangles(slope=3)
    smooth(first)
    vtk_to_numpy(first.GetPoints().GetData())[:] = np.nan  # No step leans on an earlier one's.
    assert np.allclose(point_array(result := smooth(second), "u"), points_of(result) @ [3, 2, 0])
    vtk_to_numpy(second.GetPoints().GetData())[:] *= 2
    assert np.allclose(point_array(result := smooth(second), "u"), points_of(result) @ [1.5, 1, 0])


def test_a_filter_plans_once_for_a_mesh_that_stays(caplog):
    caplog.set_level("DEBUG", "libsiac")
    smooth, moved = libsiac.vtk.Filter(arrays="u"), triangles()
    vtk_to_numpy(moved.GetPoints().GetData())[:] *= 2
    plans = []
    for step in triangles(1), triangles(2), triangles(3), moved, moved:
        smooth(step)
        plans.append(caplog.text.count("Planned"))
    assert plans == [1, 1, 1, 2, 2]


def test_a_probe_marks_the_points_outside_and_leaves_its_destination_alone():
    line = vtkImageData()
    line.SetDimensions(2, 1, 1)
    line.SetOrigin(0.5, 0.25, 0)
    probed = libsiac.vtk.Filter(arrays=["u"]).probe(triangles(), line)
    assert np.allclose(point_array(probed, "u"), [1, 0])
    assert list(point_array(probed, "vtkValidPointMask")) == [1, 0]
    assert dg.array_names(line) == []


def test_progress_rises_and_what_it_raises_ends_the_call():
    data, seen, stop_after = dg.modal(dg.Field.random(dg.box(8, 6), 2)), [], [0.3]

    def progress(fraction):
        if fraction > stop_after[0]:
            raise KeyboardInterrupt
        seen.append(fraction)

    smooth = libsiac.vtk.Filter(progress=progress, method="Compact", degree=2)
    with pytest.raises(KeyboardInterrupt):
        smooth(data)
    seen.clear()
    stop_after[0] = 1
    assert np.array_equal(point_array(smooth(data), "u"),
                          point_array(dg.filtered(data, Degree=2), "u"))
    assert seen == sorted(seen) and seen[-1] > 0.3


@pytest.mark.parametrize("data, options, words", [
    (np.zeros(3), {}, "Give a dataset"), (vtkTable(), {}, "a table"),
    (vtkImageData(), {}, "is empty"), (triangles(), dict(arrays="v"), "'v'"),
    (triangles(), dict(arrays=3), "Give a name"), (triangles(), dict(quantities="curl"), "curl"),
    (triangles(), dict(samples_per_element=-1), "samples_per_element")])
def test_bad_input_is_refused(data, options, words):
    with pytest.raises(libsiac.InputError, match=words):
        libsiac.vtk.filter(data, **options)


def test_warnings_are_pythons():
    with pytest.warns(libsiac.ResultWarning, match="Add one to arrays"):
        libsiac.vtk.filter(triangles(), arrays="u", quantities="divergence")


def test_libsiac_alone_does_not_import_vtk():
    check = "import sys, libsiac; sys.exit('vtkmodules' in sys.modules)"
    subprocess.run(["/usr/bin/python3", "-c", check], cwd=MODULES, check=True)
