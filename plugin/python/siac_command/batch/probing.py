"""The points at which `siac probe` evaluates the field."""
import copy
import math
import re
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any, List

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCompositeDataSet, vtkPolyData

from siac_command.batch.readers import Readers
from siac_command.batch.session import Session
from siac_command.batch.tables import points_of
from siac_command.names import shown
from siac_command.protocol import Exit, Failure

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xyz")


def _numbers(words: List[str]) -> List[float]:
    """Empty unless all are finite numbers."""
    try:
        numbers = [float(word) for word in words]
    except ValueError:
        return []
    return numbers if all(map(math.isfinite, numbers)) else []


def _listed_points(path: str) -> Any:
    """One to three coordinates a line, or the columns that a header names x, y and z."""
    try:
        lines = Path(path).read_text("utf-8-sig", errors="replace").splitlines()
    except OSError as failure:
        raise Failure(Exit.INPUT, f"{shown([path])} cannot be read: {failure.strerror}. Give "
                      "another file as --points.") from failure
    rows = [(number, [word.strip(' "') for word in re.split("," if "," in line else r"\s+", line)])
            for number, line in enumerate(map(str.strip, lines), 1) if line and line[0] != "#"]
    first = [word.lower() for word in rows[0][1]] if rows else []
    named = {axis: first.index(name) for axis, name in enumerate("xyz") if name in first}
    columns = named or dict(enumerate(range(len(first))))
    points = np.zeros((len(rows) - bool(named), 3))
    for point, (number, words) in zip(points, rows[bool(named):]):
        fits = len(words) == len(first) and len(columns) <= 3
        coordinates = _numbers([words[column] for column in columns.values()]) if fits else []
        if not coordinates:
            raise Failure(Exit.INPUT, f"Line {number} of {shown([path])} is not a point. Give the "
                          "same one to three finite numbers on each line, or a first line that "
                          "names the columns x, y and z.")
        point[list(columns)] = coordinates
    return points


def _leaves(data: Any) -> List[Any]:
    if not isinstance(data, vtkCompositeDataSet):
        return [data] if data and data.IsA("vtkDataSet") else []
    blocks, leaves = data.NewIterator(), []
    blocks.InitTraversal()
    while not blocks.IsDoneWithTraversal():
        leaves += _leaves(blocks.GetCurrentDataObject())
        blocks.GoToNextItem()
    return leaves


def _points_of_mesh(session: Session, path: str) -> Any:
    """Of this rank's piece."""
    session = copy.copy(session)
    session.job = replace(session.job, reader="", reader_properties={})  # those are the input's
    with closing(Readers(session)) as readers:
        return np.vstack([np.empty((0, 3)), *map(points_of, _leaves(readers.data_in(path)))])


def make_destination(session: Session) -> Any:
    """A source of the job's line or points, each on one rank."""
    job, cloud = session.job, vtkPolyData()
    if job.points and not job.points.lower().endswith(_TEXT_SUFFIXES):
        points = _points_of_mesh(session, job.points)
    elif session.rank > 0:
        points = np.empty((0, 3))
    elif job.points:
        points = _listed_points(job.points)
    else:
        start, end, count = job.line
        points = np.linspace(start, end, count)
        distances = numpy_to_vtk(np.linspace(0, math.dist(start, end), count), deep=True)
        distances.SetName("arc_length")
        cloud.GetPointData().AddArray(distances)
    if not session.largest([len(points)])[0]:
        raise Failure(Exit.INPUT, f"{shown([job.points])} holds no points. Give another file as "
                      "--points.")
    cloud.SetPoints(vtkPoints())
    cloud.GetPoints().SetData(numpy_to_vtk(points, deep=True))
    source = simple.PVTrivialProducer()
    source.GetClientSideObject().SetOutput(cloud)
    return source


def check_inside(session: Session, probed: Any) -> None:
    inside = vtk_to_numpy(probed.GetPointData().GetArray("vtkValidPointMask")) != 0
    some_in, some_out = session.largest([inside.any(), not inside.all()])
    if not some_in:
        raise Failure(Exit.INPUT, "None of the points lies in the mesh, or for a 2D mesh in its "
                      "plane. `siac info` shows where the mesh is.")
    if some_out:
        session.warn("Some of the points lie outside the mesh, and their values are nan.")
