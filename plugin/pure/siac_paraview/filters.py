"""SIAC Filter and SIAC Probe."""
from typing import Any, List

from vtkmodules.vtkCommonCore import vtkDoubleArray, vtkInformation
from vtkmodules.vtkCommonDataModel import (vtkDataObject, vtkImageData, vtkPolyData,
                                           vtkUnstructuredGrid)
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Keys

from libsiac import Error
from libsiac import _vtk_meshes as meshes
from libsiac import _vtk_results as results
from libsiac._vtk_pieces import leaves_of
from libsiac._vtk_request import Request
from libsiac._vtk_session import require_memory
from siac_paraview import later_filters
from siac_paraview.algorithm import Algorithm, ensure_output, require_one_process

_CHANGING_MESH = "Set OutputGrid to 'Unstructured' for a series whose mesh changes."


def _forget_input_arrays(info: Any) -> None:
    info.Remove(vtkDataObject.POINT_DATA_VECTOR())
    info.Remove(vtkDataObject.CELL_DATA_VECTOR())


def announce(mesh: Any, info: Any) -> None:
    if mesh.IsA("vtkUnstructuredGrid"):
        info.Remove(Keys.WHOLE_EXTENT())
        info.Remove(Keys.UPDATE_EXTENT())
    else:
        info.Set(Keys.WHOLE_EXTENT(), mesh.GetExtent(), 6)
    if mesh.IsA("vtkImageData"):
        mesh.CopyInformationToPipeline(info)
    _forget_input_arrays(info)


def _add_coordinates(dataset: Any) -> None:
    if not dataset.IsA("vtkPointSet") and not dataset.GetPointData().HasArray("Points"):
        array, count = vtkDoubleArray(), dataset.GetNumberOfPoints()
        require_memory(72.0 * count, "The array of coordinates", "Turn AddCoordinates off")
        meshes.allocate(array, count, 3, "Points")[:] = meshes.points_of(dataset)
        dataset.GetPointData().AddArray(array)


class Filter(Algorithm):
    def __init__(self) -> None:
        super().__init__(1, 1, "vtkDataSet")

    def _mesh_ahead(self) -> Any:
        """The output without arrays. VTK wants its type and extent before it asks for data."""
        try:
            require_one_process()
            request = self.request()
            if (request.output_grid in ("Unstructured", "Lagrange")
                    or not self.GetNumberOfInputConnections(0)):
                return vtkUnstructuredGrid()
            self.session.find_mesh(self.input_ahead(), request, self.dropped_field_data())
            return (vtkUnstructuredGrid() if self.session.is_general()
                    else meshes.sample_grid(self.session, request))
        except (Error, MemoryError):
            return vtkImageData()  # RequestData gives the message.
        finally:
            self.session.release()

    def RequestDataObject(self, _: Any, inputs: Any, outputs: Any) -> int:
        ensure_output(outputs.GetInformationObject(0), self._mesh_ahead())
        return 1

    def RequestInformation(self, _: Any, inputs: Any, outputs: Any) -> int:
        info = outputs.GetInformationObject(0)
        info.Set(vtkAlgorithm.CAN_HANDLE_PIECE_REQUEST(), 1)
        announce(self._mesh_ahead(), info)
        return 1

    def _settle_extent(self, request: Request, info: Any) -> List[int]:
        """The part of a structured output that is asked for, in this time step's mesh."""
        if self.session.is_general():
            raise Error("The mesh of this time step is not Cartesian, as the last one's was. "
                        + _CHANGING_MESH)
        mesh = meshes.sample_grid(self.session, request)
        whole = mesh.GetExtent()
        if (whole != info.Get(Keys.WHOLE_EXTENT())
                or mesh.GetDataObjectType() != vtkDataObject.GetData(info).GetDataObjectType()):
            self.Modified()  # so that later filters that are now idle ask again
            if later_filters.is_extent_fixed(info):
                raise Error("The mesh of this time step differs from the last one's, and a later "
                            "filter has fixed its extent by that. " + _CHANGING_MESH)
            for passed in later_filters.passed_on_outputs(info):
                ensure_output(passed, mesh)
                announce(mesh, passed)
                passed.Set(Keys.UPDATE_EXTENT(), whole, 6)
                later_filters.clear_copied_extents(passed)
        announce(mesh, info)
        asked = info.Get(Keys.UPDATE_EXTENT()) or whole
        return [(max, min)[end % 2](asked[end], whole[end]) for end in range(6)]

    def execute(self, inputs: Any, outputs: Any) -> None:
        info, data = outputs.GetInformationObject(0), vtkDataObject.GetData(inputs[0])
        request, extent = self.request(), None
        vtkDataObject.GetData(info).Initialize()
        if info.Get(Keys.UPDATE_PIECE_NUMBER()) > 0:  # The first piece is the whole.
            return
        self.session.load(data, request, results.LOADING, self.dropped_field_data())
        if not vtkDataObject.GetData(info).IsA("vtkUnstructuredGrid"):
            extent = self._settle_extent(request, info)
        elif not request.input.lagrange:
            request.output_grid = "Unstructured"  # An earlier step's mesh may have decided so.
        if extent is None or all(first <= last for first, last in zip(extent[::2], extent[1::2])):
            result = results.sample(self.session, request, data, extent)
            if self.values.get("AddCoordinates"):
                _add_coordinates(result)
            vtkDataObject.GetData(info).ShallowCopy(result)
        self.session.release()


class Probe(Algorithm):
    def __init__(self) -> None:
        super().__init__(2, 1, "vtkDataObject")
        self._loaded: Any = None  # all that the session's contents depend on

    def FillInputPortInformation(self, port: int, info: Any) -> int:
        info.Set(vtkAlgorithm.INPUT_IS_OPTIONAL(), port)  # The GUI's dialog may leave it out.
        return int(super().FillInputPortInformation(port, info))

    def RequestDataObject(self, _: Any, inputs: Any, outputs: Any) -> int:
        destination = vtkDataObject.GetData(inputs[1])
        missing = destination is None or destination.GetClassName() == "vtkDataObject"
        ensure_output(outputs.GetInformationObject(0), vtkPolyData() if missing else destination)
        return 1

    def RequestInformation(self, _: Any, inputs: Any, outputs: Any) -> int:
        """All but the time steps must be the destination's."""
        info, theirs = outputs.GetInformationObject(0), inputs[1].GetInformationObject(0)
        for key in (Keys.WHOLE_EXTENT(), vtkDataObject.ORIGIN(), vtkDataObject.SPACING(),
                    vtkDataObject.DIRECTION()):
            info.CopyEntry(vtkInformation() if theirs is None else theirs, key)
        _forget_input_arrays(info)
        return 1

    def execute(self, inputs: Any, outputs: Any) -> None:
        loaded, self._loaded = self._loaded, None
        data, destination = map(vtkDataObject.GetData, inputs)
        if destination is None:
            raise Error("There is no Destination to evaluate the field on. Make one, such as a "
                        "Plane or a Slice, then right-click this filter and choose Change Input.")
        if destination.GetClassName() == "vtkDataObject":  # from a reader that found nothing
            destination = vtkPolyData()
        if not (destination.IsA("vtkDataSet") or destination.IsA("vtkCompositeDataSet")):
            raise Error(f"An input is a {destination.GetClassName()}, which has no points. Give a "
                        "dataset; Table To Points makes one of a table.")
        request = self.request()
        request.plan.samples_per_element = 1
        key = (repr(self.values), data.GetUpdateTime(),
               [each.GetMTime() for each in (data, *leaves_of(data))])
        if key == loaded:
            self.session.begin()
        else:
            self.session.load(data, request, results.LOADING, self.dropped_field_data())
        vtkDataObject.GetData(outputs).ShallowCopy(
            results.probe(self.session, request, destination))
        self._loaded = key
