"""The filtered field of a loaded session, as point arrays of a VTK dataset."""
from ctypes import byref
from typing import Any, Callable, Dict, List, Optional, Sequence, Tuple

import numpy as np
from vtkmodules import vtkCommonCore as core

from libsiac import _structs
from libsiac import _vtk_meshes as meshes
from libsiac._dataset import type_of
from libsiac._library import c, defaults
from libsiac._messages import InputError
from libsiac._vtk_blanking import hide_outside
from libsiac._vtk_pieces import field_arrays, leaves_of
from libsiac._vtk_request import Request
from libsiac._vtk_session import Session, Span, part, require_memory

LOADING: Span = (0.0, 0.2)
_MESHING: Span = (0.2, 0.3)
_FILTERING: Span = (0.3, 1.0)
_OF_VECTORS = {"divergence": 1, "vorticity": 3, "q_criterion": 1, "lambda2": 1}

# One call of the library: the array, the options, and for each output its name and its width.
_Job = Tuple[int, _structs.siac_plan_options, Dict[str, Tuple[str, int]]]


def _jobs(session: Session, request: Request, parts: int = 1) -> List[_Job]:
    jobs: List[_Job] = []
    filtered, unfiltered = map(_structs.siac_plan_options.from_buffer_copy, 2 * [request.plan])
    filtered.samples_per_element = unfiltered.samples_per_element = parts
    unfiltered.method = _structs.METHODS.index("Unfiltered")
    unfiltered.keep_in_range = unfiltered.keep_error_estimate = 0
    for index, array in enumerate(session.arrays()):
        name, width = array.name.decode(), 3 if array.components == 2 else array.components
        widths = {"gradient": 3 * width, "hessian": 9 * width,
                  **(_OF_VECTORS if width == 3 else {}), "weight": 1, "error": width}
        jobs.append((index, filtered, {"value": (name, width), **{
            quantity: (f"{name}_{quantity}", count) for quantity, count in widths.items()
            if quantity in request.quantities}}))
        if "unfiltered" in request.quantities:
            jobs.append((index, unfiltered, {"value": (f"{name}_unfiltered", width)}))
    return jobs


def _check(session: Session, request: Request, jobs: List[_Job], points: int, remedy: str) -> None:
    results = [result for _, _, outputs in jobs for result in outputs.values()]
    names = [name for name, _ in results]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"Two results would both be named '{name}'. Leave one of their arrays "
                             "out of `arrays`, or rename it.")
    require_memory(points * request.settings.dtype.itemsize * sum(width for _, width in results),
                   f"An output of {points} points", remedy)
    if request.quantities & set(_OF_VECTORS) and all(job[2]["value"][1] != 3 for job in jobs):
        session.say("Warning", 0, "Divergence, vorticity, lambda2 and the Q-criterion need an "
                    "array of 2 or 3 components, and none is being filtered. Add one to `arrays`, "
                    "or join scalar components with Merge Vector Components first.")


def _fill(dataset: Any, request: Request, jobs: List[_Job], span: Span,
          write: Callable[[Span, int, Any, Any], None]) -> None:
    arrays, dtype = dataset.GetPointData(), request.settings.dtype
    for number, (index, plan, results) in enumerate(jobs):
        outputs = defaults(_structs.siac_outputs)
        outputs.type, outputs.pad_vectors = type_of(dtype), 1
        for quantity, (name, width) in results.items():
            array = core.vtkFloatArray() if dtype == np.float32 else core.vtkDoubleArray()
            values = meshes.allocate(array, dataset.GetNumberOfPoints(), width, name)
            setattr(outputs, quantity, values.ctypes.data)
            arrays.AddArray(array)
        write(part(span, number, len(jobs)), index, byref(plan), byref(outputs))
    for _, plan, results in reversed(jobs):  # The first scalar and the first vector are active.
        name, width = results["value"]
        if plan is jobs[0][1] and width in (1, 3):
            (arrays.SetActiveScalars if width == 1 else arrays.SetActiveVectors)(name)


def _mark_as_filtered(data: Any, output: Any) -> None:
    """Also passes on the field data of the input `data`."""
    fields, mark = output.GetFieldData(), core.vtkIntArray()
    for holder in data, *leaves_of(data):
        for name, array in field_arrays(holder.GetFieldData()):
            if not name.startswith("SIAC_") and not fields.HasArray(name):
                fields.AddArray(array)
    meshes.allocate(mark, 1, name="SIAC_Filtered")[0] = 1
    fields.AddArray(mark)


def sample(session: Session, request: Request, data: Any,
           extent: Optional[Sequence[int]] = None) -> Any:
    """A new dataset with the field data of the input `data`. A grid may be cut to an extent."""
    parts, box = session.choose_samples(request), None
    if request.input.lagrange or session.is_general():
        output = meshes.divided_elements(session, parts, _MESHING)
    else:
        output = meshes.sample_grid(session, request)
        if request.output_grid == "Unstructured":
            output = meshes.as_cells(output)
        elif extent is not None:
            box = meshes.crop(session, output, extent)
    jobs = _jobs(session, request, parts)
    _check(session, request, jobs, output.GetNumberOfPoints(),
           ("Choose" if request.input.lagrange else "Lower `samples_per_element`, choose")
           + " fewer `arrays`, or view a slice with `probing`")
    _fill(output, request, jobs, _FILTERING, lambda span, index, plan, outputs: session.run(
        span, c.siac_dataset_sample, index, plan, box, outputs))
    _mark_as_filtered(data, output)
    return output


def resample(session: Session, request: Request, data: Any, image: Any) -> None:
    """Adds the field, a mask and the field data of the input `data` to an image."""
    jobs, count, mask = _jobs(session, request), image.GetNumberOfPoints(), core.vtkCharArray()
    _check(session, request, jobs, count,
           "Lower `sampling_dimensions`, choose fewer `arrays`, or set `type` to 'Float32'")
    inside = meshes.allocate(mask, count, name="vtkValidPointMask")
    origin, spacing = np.array(image.GetOrigin()), np.array(image.GetSpacing())
    box = np.array([(0, 0, 0), image.GetDimensions()], np.int64)
    _fill(image, request, jobs, _FILTERING, lambda span, index, plan, outputs: session.run(
        span, c.siac_dataset_resample, index, plan, origin.ctypes.data, spacing.ctypes.data,
        box.ctypes.data, outputs, inside.ctypes.data))
    if not inside.any():
        raise InputError("No point of the image lies in the mesh. Move `sampling_bounds` onto it, "
                         "and for a 2D mesh into its plane, or raise `sampling_dimensions`.")
    image.GetPointData().AddArray(mask)
    if not inside.all():
        hide_outside(inside, image)
    _mark_as_filtered(data, image)


def _copy(data: Any) -> Any:
    """Shares the arrays, but none of the datasets that hold them."""
    copy = data.NewInstance()
    if not data.IsA("vtkCompositeDataSet"):
        copy.ShallowCopy(data)
        return copy
    copy.CopyStructure(data)
    blocks = data.NewIterator()
    blocks.InitTraversal()
    while not blocks.IsDoneWithTraversal():
        copy.SetDataSet(blocks, _copy(blocks.GetCurrentDataObject()))
        blocks.GoToNextItem()
    return copy


def probe(session: Session, request: Request, destination: Any) -> Any:
    """A copy of the destination, with the field at its points."""
    if not hasattr(destination, "IsA") or not any(map(destination.IsA,
                                                      ("vtkDataSet", "vtkCompositeDataSet"))):
        raise InputError(f"The destination is a {type(destination).__name__}, which has no points. "
                         "Give a dataset.")
    output, jobs = _copy(destination), _jobs(session, request)
    datasets = [leaf for leaf in leaves_of(output) if leaf.IsA("vtkDataSet")]
    _check(session, request, jobs, sum(each.GetNumberOfPoints() for each in datasets),
           "Probe fewer points")
    for number, dataset in enumerate(datasets):
        points, mask = meshes.points_of(dataset), core.vtkCharArray()
        inside = meshes.allocate(mask, len(points), name="vtkValidPointMask")
        _fill(dataset, request, jobs, part((LOADING[1], 1.0), number, len(datasets)),
              lambda span, index, plan, outputs: session.run(
                  span, c.siac_dataset_evaluate, index, plan, len(points), points.ctypes.data,
                  outputs, inside.ctypes.data))
        dataset.GetPointData().AddArray(mask)
    return output
