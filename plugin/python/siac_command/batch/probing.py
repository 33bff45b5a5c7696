"""The points at which `siac probe` evaluates the field."""
import copy
import math
from contextlib import closing
from dataclasses import replace
from typing import Any, List, Optional

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCompositeDataSet, vtkPolyData

from siac_command.batch.formats import prototypes, readers_for_ending
from siac_command.batch.readers import Readers
from siac_command.batch.session import Session
from siac_command.batch.tables import points_of
from siac_command.names import ending, shown
from siac_command.point_table import PointTable, read_points
from siac_command.protocol import Exit, Failure

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xyz")
_LINES_NAMED = 3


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


def listed_points(session: Session) -> Optional[PointTable]:
    """The job's table of points, if it has one. Only the first rank gets its rows."""
    path = session.job.points
    if not path or (ending(path) not in _TEXT_SUFFIXES
                    and (prototypes(path) or readers_for_ending(path))):
        return None
    listed = read_points(path) if session.rank == 0 else PointTable([], [], [], [])
    if lines := listed.lacking:
        others = len(lines) - _LINES_NAMED
        session.warn(f"{shown([path])} lacks a coordinate on line{'s' * (len(lines) > 1)} "
                     + ", ".join(map(str, lines[:_LINES_NAMED]))
                     + f" and {others} more" * (others > 0) + ". Such a row is kept, with nan.")
    return listed


def make_destination(session: Session, listed: Optional[PointTable]) -> Any:
    """A source of the job's line or points, each on one rank."""
    job, cloud = session.job, vtkPolyData()
    if listed:
        points = np.reshape(listed.points, (-1, 3))
        points = points[~np.isnan(points[:, 0])]
    elif job.points:
        points = _points_of_mesh(session, job.points)
    elif session.rank > 0:
        points = np.empty((0, 3))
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
