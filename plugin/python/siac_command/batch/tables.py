"""Results as comma-separated values, with a row for each point."""
import csv
from pathlib import Path
from typing import Any, Dict, List, Optional

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy

from siac_command.batch.session import Session, text_of
from siac_command.batch.writing import publish
from siac_command.protocol import Exit, Failure

_ROWS_AT_ONCE = 1 << 16


def points_of(dataset: Any) -> Any:
    """Of shape (count, 3), in the dataset's order."""
    if dataset.GetNumberOfPoints() == 0:
        return np.empty((0, 3))
    if dataset.IsA("vtkPointSet"):
        return vtk_to_numpy(dataset.GetPoints().GetData()).astype(float)
    if dataset.IsA("vtkRectilinearGrid"):
        axes = [vtk_to_numpy(getattr(dataset, f"Get{axis}Coordinates")()) for axis in "XYZ"]
    else:
        extent = dataset.GetExtent()
        axes = [spacing * np.arange(first, last + 1)
                for first, last, spacing in zip(extent[::2], extent[1::2], dataset.GetSpacing())]
    points = np.stack(np.meshgrid(*axes[::-1], indexing="ij")[::-1], -1).reshape(-1, 3)
    if dataset.IsA("vtkImageData"):
        direction = np.reshape(dataset.GetDirectionMatrix().GetData(), (3, 3))
        points = points @ direction.T + dataset.GetOrigin()
    return points


def _as_text(name: str) -> str:
    """A spreadsheet would run a name that looks like a formula."""
    return "'" + name if name.startswith(tuple("=+-@\t\r")) else name


def _results_of(dataset: Any) -> Dict[str, Any]:
    """Arrays of shape (count, components). VTK's own are left out."""
    data = dataset.GetPointData()
    arrays = [data.GetArray(index) for index in range(data.GetNumberOfArrays())]
    return {text_of(array.GetName()): vtk_to_numpy(array).reshape(-1, array.GetNumberOfComponents())
            for array in arrays if array.GetName() not in ("vtkValidPointMask", "vtkGhostType")}


class Table:
    """Grows in the scratch folder, step by step. Every rank makes the same calls."""

    def __init__(self, session: Session, has_times: bool) -> None:
        self._session = session
        self._has_times = has_times
        self._path = Path(session.job.scratch, "table.csv")
        self._header: List[str] = []

    def _name_columns(self, results: Dict[str, Any]) -> None:
        header = ["time"] * self._has_times + ["x", "y", "z"]
        for name, values in results.items():
            width = values.shape[1]
            header += [name] if width == 1 else [f"{name}_{index}" for index in range(width)]
        if not self._header:
            self._header = header
            with self._path.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file, lineterminator="\n").writerow(map(_as_text, header))
        if header != self._header:
            raise Failure(Exit.INPUT, "The steps hold different arrays, which one table cannot. "
                          "Choose those that all of them have with --array.")

    def _append(self, dataset: Any, time: Optional[float]) -> None:
        results = _results_of(dataset)
        mask = dataset.GetPointData().GetArray("vtkValidPointMask")
        if mask:  # a probe's zeros would pass for values
            inside = vtk_to_numpy(mask)[:, None] != 0
            results = {name: values if name == "arc_length" else np.where(inside, values, np.nan)
                       for name, values in results.items()}
        blocks = [points_of(dataset), *results.values()]
        # The digits that give each number back exactly.
        formats = [f"%.{9 if block.dtype == np.float32 else 17}g"
                   for block in blocks for _ in range(block.shape[1])]
        line = ",".join([repr(time or 0.0)] * self._has_times + formats)
        with self._path.open("a") as file:
            for first in range(0, len(blocks[0]), _ROWS_AT_ONCE):
                rows = np.hstack([block[first:first + _ROWS_AT_ONCE] for block in blocks])
                np.savetxt(file, rows, line)

    def add(self, dataset: Any, time: Optional[float]) -> None:
        """The ranks' rows follow one another. The first rank must have a dataset."""
        session = self._session
        for turn in range(session.ranks):
            if turn == session.rank == 0:
                self._name_columns(_results_of(dataset))
            if turn == session.rank and dataset is not None:
                self._append(dataset, time)
            session.wait_for_all()

    def finish(self) -> None:
        if self._session.rank == 0:
            publish(self._path, Path(self._session.job.output))
