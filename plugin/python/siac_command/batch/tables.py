"""Results as comma-separated values, with a row for each point."""
import csv
import itertools
import math
from pathlib import Path
from typing import Any, Dict, List, Optional, TextIO

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy

from siac_command.batch.session import Message, Session, text_of
from siac_command.batch.writing import publish
from siac_command.point_table import PointTable
from siac_command.protocol import Exit, Failure
from siac_command.spreadsheet import number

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


def _as_text(cell: str) -> str:
    """A spreadsheet would run text that looks like a formula."""
    return "'" + cell if cell.startswith(tuple("=+-@\t\r")) and number(cell) is None else cell


def _distinct(names: List[str]) -> List[str]:
    """A second x becomes x (2)."""
    taken: Dict[str, None] = {}
    for name in names:
        others = (f"{name} ({count})" for count in itertools.count(2))
        free = (other for other in others if other not in taken and other not in names)
        taken[next(free) if name in taken else name] = None
    return list(taken)


def _results_of(dataset: Any) -> Dict[str, Any]:
    """Arrays of shape (count, components). VTK's own are left out."""
    data = dataset.GetPointData()
    arrays = [data.GetArray(index) for index in range(data.GetNumberOfArrays())]
    return {text_of(array.GetName()): vtk_to_numpy(array).reshape(-1, array.GetNumberOfComponents())
            for array in arrays if array.GetName() not in ("vtkValidPointMask", "vtkGhostType")}


def _write_listed(file: TextIO, line: str, rows: Any, listed: PointTable) -> None:
    """`rows` has one for each of the table's rows that has a point."""
    remaining, missing = iter(rows), (math.nan,) * rows.shape[1]
    writer = csv.writer(file, lineterminator="\n")
    for point, others in zip(listed.points, listed.other_cells):
        numbers = line % (missing if math.isnan(point[0]) else tuple(next(remaining)))
        writer.writerow([*numbers.split(","), *map(_as_text, others)])


class Table:
    """Grows in the scratch folder, step by step. Every rank makes the same calls."""

    def __init__(self, session: Session, has_times: bool, listed: Optional[PointTable]) -> None:
        """`listed` is the table that the points came from, whose rows are all kept."""
        self._session = session
        self._listed = listed
        self._has_times = has_times
        self._path = Path(session.job.scratch, "table.csv")
        self._header: List[str] = []

    def _open(self) -> TextIO:
        return self._path.open("a", encoding="utf-8", errors="surrogateescape", newline="")

    def _write_header(self) -> None:
        wanted = self._header + (self._listed.other_names if self._listed else [])
        names = _distinct(wanted)
        self._session.report([
            Message("hint", f"Two columns would be named '{old}', so the later one is '{new}'.")
            for old, new in zip(wanted, names) if old != new])
        with self._open() as file:
            csv.writer(file, lineterminator="\n").writerow(map(_as_text, names))

    def _name_columns(self, results: Dict[str, Any]) -> None:
        header = ["time"] * self._has_times + ["x", "y", "z"]
        for name, values in results.items():
            width = values.shape[1]
            header += [name] if width == 1 else [f"{name}_{index}" for index in range(width)]
        if not self._header:
            self._header = header
            self._write_header()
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
        with self._open() as file:
            if self._listed:
                _write_listed(file, line, np.hstack(blocks), self._listed)
                return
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
