"""Runs the same cases with whichever plugins it is given, and pickles what they yield.

    pvpython either_plugin.py OUTPUT STATE PLUGIN...

The state file is loaded if it exists, and otherwise written.
"""
import inspect
import pickle
import re
import sys
from pathlib import Path

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkCommonDataModel import vtkTable, vtkUnstructuredGrid

import any_cells
import dg_files as dg
from support import DATA, add_array, as_source, output_of, points_of

EVERYTHING = dict(ComputeGradient=1, ComputeHessian=1, ComputeDivergence=1, ComputeVorticity=1,
                  ComputeQCriterion=1, ComputeLambda2=1, KeepUnfiltered=1, KeepWeight=1,
                  KeepErrorEstimate=1)


def contents(data):
    """All that a dataset or a table holds, by name."""
    if data.IsA("vtkMultiBlockDataSet"):
        return {f"{index} {key}": value for index in range(data.GetNumberOfBlocks())
                for key, value in contents(data.GetBlock(index)).items()}
    found = {"class": data.GetClassName()}
    for kind in data.POINT, data.CELL, data.FIELD, data.ROW:
        arrays = data.GetAttributesAsFieldData(kind)
        for index in range(0 if arrays is None else arrays.GetNumberOfArrays()):
            array = arrays.GetAbstractArray(index)
            found[f"{kind} {index} {array.GetName()}"] = (
                vtk_to_numpy(array).copy() if array.IsNumeric()
                else [array.GetValue(i) for i in range(array.GetNumberOfValues())])
    if data.IsA("vtkDataSet"):
        found["points"] = points_of(data)
        found["active"] = [each and each.GetName() for each in (
            data.GetPointData().GetScalars(), data.GetPointData().GetVectors())]
    if data.IsA("vtkUnstructuredGrid") and data.GetNumberOfCells():
        found["cells"] = vtk_to_numpy(data.GetCells().GetConnectivityArray()).copy()
        found["types"] = [data.GetCellType(i) for i in range(data.GetNumberOfCells())]
    return found


def keep_outputs(path):
    """For the GUI, where one of each filter has been applied."""
    found = {name: contents(output_of(simple.FindSource(name)))
             for name in ("SIACFilter1", "SIACProbe1", "SIACInfo1")}
    found["class"] = simple.FindSource("SIACFilter1").GetClientSideObject().GetClassName()
    Path(path).write_bytes(pickle.dumps(found))


def sample(name):
    return simple.OpenDataFile(str(DATA / name))


def wave():
    return dg.Field.projected([np.linspace(0, 1, 25)], 2, lambda x: np.sin(2 * np.pi * x))


def inputs():
    """Each input's name, its source, and the properties that say how to read it."""
    field = dg.Field.random(dg.box(8, 6), 2)
    stretched = dg.Field.random([np.linspace(1, 2, 9)**2, np.linspace(0, 1, 7)], 1)
    turned = dg.describe(dg.modal(dg.Field.random(dg.box(4, 5, 4), 1)), Degree=1, Basis="Legendre")
    turned.SetDirectionMatrix(0, -1, 0, 1, 0, 0, 0, 0, 1)
    add_array(turned.GetFieldData(), "TimeValue", [2.5])
    left, right = dg.modal(field.part((0, 5))), dg.modal(field.part((4, 8)))
    add_array(left.GetCellData(), "vtkGhostType", np.tile(np.uint8([0, 0, 0, 0, 1]), 6))
    corners = np.array([[[0, 0, 0], [1, 0, 0], [0.3, 1, 0]], [[1, 0, 0], [1.2, 1, 0], [0.3, 1, 0]]])
    triangles = as_source(any_cells.cell_grid(5, corners, u=corners[..., 0].ravel()))
    yield "vector", sample("modal/vortex-2d.vti"), {}
    yield "line", sample("modal/sine-1d.vti"), {}
    yield "patches", sample("dealii/patches-q2.vtu"), dict(Arrays=["u"])
    yield "series", sample("fenicsx/q1-two-ranks/u.pvd"), {}
    yield "stretched", as_source(dg.modal(stretched, rectilinear=True)), dict(Degree=1)
    yield "turned", as_source(turned), dict(PeriodicZ=1)
    yield "blocks", as_source(dg.blocks(left, right)), dict(Degree=2, Basis="Legendre")
    yield "hinted", as_source(dg.modal(wave())), {}
    yield "triangles", triangles, {}
    yield "surface", simple.ExtractSurface(Input=triangles), {}
    yield "ordered", as_source(dg.modal(field)), dict(TupleOrder="Last Axis Fastest", Degree=2)
    yield "no such array", as_source(dg.modal(field)), dict(Arrays=["v"])
    yield "wrong degree", as_source(dg.modal(field)), dict(Degree=7)
    yield "not DG", simple.Sphere(), {}
    yield "empty", as_source(vtkUnstructuredGrid()), {}
    yield "table", as_source(vtkTable()), {}
    yield "refined", simple.HyperTreeGridRandom(), {}


def cases():
    plane = simple.Plane(Origin=[-0.1, 0.1, 0], Point1=[0.9, 0.2, 0], Point2=[0.1, 0.8, 0])
    for name, source, reading in inputs():
        yield f"filter {name}", simple.SIACFilter(Input=source, SamplesPerElement=2, **reading)
        yield f"cells {name}", simple.SIACFilter(Input=source, SamplesPerElement=1,
                                                 OutputGrid="Unstructured", **reading)
        if name in ("line", "stretched", "turned", "triangles"):
            yield f"lagrange {name}", simple.SIACFilter(Input=source, OutputGrid="Lagrange",
                                                        **reading)
        yield f"probe {name}", simple.SIACProbe(Input=source, Destination=plane, **reading)
        yield f"image {name}", simple.SIACResampleToImage(Input=source, **reading,
                                                          SamplingDimensions=[5, 4, 3])
        yield f"info {name}", simple.SIACInfo(Input=source, **reading)
    vortex, line = sample("modal/vortex-2d.vti"), sample("modal/sine-1d.vti")
    for name, settings in {
            "everything": dict(EVERYTHING, OutputPrecision="Float32", AddCoordinates=1),
            "kernel": dict(Method="SIAC", Boundary="One Sided", KernelScale=0.5, SplineCount=3,
                           SplineOrder=2, KeepInRange=1, OutputGrid="Rectilinear"),
            "too many samples": dict(SamplesPerElement=10**9)}.items():
        yield name, simple.SIACFilter(Input=vortex, **{"SamplesPerElement": 1, **settings})
    yield "no vector", simple.SIACFilter(Input=line, ComputeVorticity=1)
    yield "interface", simple.SIACFilter(Input=as_source(dg.modal(wave())), InterfacesX=[0.5])
    sixth = as_source(dg.describe(dg.modal(dg.Field.projected(dg.box(4, 4), 6)), Degree=6))
    for parts in 0, 4:
        yield f"{parts} samples", simple.SIACFilter(Input=sixth, SamplesPerElement=parts)
    yield "subset", simple.ExtractSubset(Input=simple.SIACFilter(Input=vortex),
                                         VOI=[2, 5, 3, 9, 0, 0])
    yield "stretched subset", simple.ExtractSubset(
        Input=simple.SIACFilter(Input=vortex, OutputGrid="Rectilinear"), VOI=[2, 5, 3, 3, 0, 0])
    yield "image beyond", simple.SIACResampleToImage(
        Input=vortex, SamplingDimensions=[6, 3, 1], UseInputBounds=0,
        SamplingBounds=[-9, 3, 1, 2, 0, 0], **EVERYTHING)
    cell_type, nodes = any_cells.lagrange_cell("Hexahedron", 1)
    x = any_cells.node_positions("Hexahedron", nodes, 2) @ [[3, 1, -1], [-1, 3, 1], [1, -1, 3]]
    yield "image askew", simple.SIACResampleToImage(
        Input=as_source(any_cells.cell_grid(cell_type, 1.0 * x, u=x[..., 0])),
        SamplingDimensions=[12, 13, 14])
    yield "no destination", simple.SIACProbe(Input=vortex)
    yield "probe a table", simple.SIACProbe(Input=vortex, Destination=as_source(vtkTable()))
    image = simple.Wavelet(WholeExtent=[0, 2, 0, 1, 0, 0])
    probe = simple.SIACProbe(Input=vortex, Destination=image, **EVERYTHING)
    yield "probe an image", probe
    probe.Destination = simple.GroupDatasets(Input=[plane, image])
    yield "probe blocks", probe


def main(output, state, *plugins):
    # Debian 12's ParaView needs this for any plugin in Python.
    inspect.getargspec = inspect.getfullargspec
    window, found, seen = vtkStringOutputWindow(), {}, 0
    vtkOutputWindow.SetInstance(window)
    for plugin in plugins:
        simple.LoadPlugin(plugin, ns=vars(simple))
    if Path(state).exists():
        simple.LoadState(state)
    else:
        simple.RenameSource("kept", simple.SIACFilter(
            Input=sample("modal/vortex-2d.vti"), Method="Compact", SamplesPerElement=1))
        simple.SaveState(state)
    kept = simple.FindSource("kept")
    found["state"] = contents(output_of(kept))
    found["state"]["properties"] = sorted(kept.ListProperties())
    for name, proxy in cases():
        found[name] = contents(output_of(proxy))
        if name.startswith("info"):
            found[name].update({f"port {port}": contents(
                proxy.GetClientSideObject().GetOutputDataObject(port)) for port in (1, 2)})
        shown, seen = window.GetOutput()[seen:], len(window.GetOutput())
        found[name]["messages"] = re.sub(r"In \S+, line \d+\nvtk(\w+) \(\w+\)", r"\1", shown)
    Path(output).write_bytes(pickle.dumps((kept.GetClientSideObject().GetClassName(), found)))


if __name__ == "__main__":
    main(*sys.argv[1:])
