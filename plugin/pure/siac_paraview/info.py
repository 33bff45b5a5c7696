"""SIAC Info: a table with a row for each array, the same transposed, and a summary in words."""
import ctypes
from typing import Any, Dict, List, Tuple

from vtkmodules.vtkCommonCore import vtkDoubleArray, vtkIdTypeArray, vtkIntArray, vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkDataObject

from libsiac import _structs
from libsiac._library import c, defaults, names
from libsiac._vtk_session import Session, call, part
from siac_paraview.algorithm import Algorithm

Row = Dict[str, Any]
_ARRAYS = {str: vtkStringArray, int: vtkIntArray, float: vtkDoubleArray}


def _describe_mesh(session: Session) -> Tuple[List[Row], Row]:
    """A row for each axis, and the columns that every array's row ends with."""
    count, bounds = ctypes.c_int64(), (ctypes.c_double * 6)()
    kind = c.siac_dataset_kind(session.handle, None, ctypes.byref(count), bounds)
    if session.is_general():  # It has no rows of elements, and is described by the box around it.
        grid, along = _structs.siac_grid(), [0, 1, 2]
        grid.lower[:], grid.upper[:] = bounds[::2], bounds[1::2]
        for axis in along:
            if grid.upper[axis] - grid.lower[axis] > 1e-6 * (bounds[1] - bounds[0]):
                grid.dimension = axis + 1
    else:
        grid, frame = session.grid()
        along = frame.axes
    axes = [{"Axis": "xyz"[along[axis]], "Elements": grid.elements[axis], "Lower": grid.lower[axis],
             "Upper": grid.upper[axis],
             "Uniform": int(not grid.edges[axis] and grid.elements[axis] > 0),
             "Periodic": grid.periodic[axis]} for axis in range(grid.dimension)]
    return axes, {"Mesh": _structs.MESH_KINDS[kind], "ElementCount": count.value}


def _describe_array(array: Any, verdict: Any, axes: List[Row]) -> Row:
    return {"Array": array.name.decode(), "Components": array.components,
            **{"Degree" + axis["Axis"].upper(): degree for axis, degree in zip(axes, array.degree)},
            "Basis": names("basis")[array.basis], "Space": names("space")[array.space],
            "Rounding": array.rounding, "Size": verdict.size, "Jump": verdict.jump,
            "Resolved": verdict.resolved, "Backend": verdict.backend.decode(),
            "KernelFraction": verdict.kernel_fraction, "EstimatedError": verdict.estimated_error,
            "Action": verdict.action.decode(), "Outlook": verdict.outlook.decode()}


def _summarize(session: Session, array: int, verdict: Any) -> List[str]:
    """Of the mesh, if the verdict is None."""
    text = ctypes.c_char_p()
    call(c.siac_dataset_summarize, session.handle, array, verdict, ctypes.byref(text))
    return (text.value or b"").decode(errors="replace").split("\n")[:-1]


def _columns(rows: List[Row]) -> Dict[str, List[Any]]:
    return {name: [row[name] for row in rows] for first in rows[:1] for name in first}


def _add_columns(arrays: Any, columns: Dict[str, List[Any]]) -> None:
    for name, values in columns.items():
        array = vtkIdTypeArray() if name == "ElementCount" else _ARRAYS[type(values[0])]()
        array.SetName(name)
        for value in values:
            array.InsertNextValue(value)
        arrays.AddArray(array)


def _shown(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)


class Info(Algorithm):
    def __init__(self) -> None:
        super().__init__(1, 3, "vtkTable")

    def execute(self, inputs: Any, outputs: Any) -> None:
        session, request = self.session, self.request()
        request.plan.samples_per_element = 1
        session.load(vtkDataObject.GetData(inputs[0]), request, (0, 0.5), self.dropped_field_data())
        (axes, mesh), arrays, rows = _describe_mesh(session), session.arrays(), []
        lines = _summarize(session, 0, None)
        for index, array in enumerate(arrays):
            verdict = defaults(_structs.siac_verdict)
            session.run(part((0.5, 1), index, len(arrays)), c.siac_dataset_assess, index,
                        ctypes.byref(request.plan), ctypes.byref(verdict))
            rows.append({**_describe_array(array, verdict, axes), **mesh})
            lines += _summarize(session, index, ctypes.byref(verdict))
        session.release()
        table, report, summary = (vtkDataObject.GetData(outputs, port) for port in range(3))
        for output in table, report, summary:
            output.Initialize()
        _add_columns(summary.GetRowData(), {"Summary": lines})
        _add_columns(table.GetRowData(), _columns(rows))
        _add_columns(table.GetFieldData(), _columns(axes))
        common = {name: ", ".join(map(_shown, values)) for name, values in _columns(axes).items()}
        # The space sorts the labels before any array.
        _add_columns(report.GetRowData(), {" Property": [*_columns(rows), *common][1:], **{
            row["Array"]: [*map(_shown, row.values()), *common.values()][1:] for row in rows}})
