"""SIAC Resample To Image."""
from ctypes import c_double, c_int64
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkImageData
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Keys

from libsiac import Error
from libsiac import _vtk_results as results
from libsiac._library import c
from siac_paraview.algorithm import Algorithm, require_one_process
from siac_paraview.filters import announce


class ResampleToImage(Algorithm):
    def __init__(self) -> None:
        super().__init__(1, 1, "vtkImageData")

    def _place(self) -> Any:
        """An image without arrays, on the session's mesh."""
        values, image = self.values, vtkImageData()
        counts = (c_int64 * 3)(*values.get("SamplingDimensions", [100] * 3))
        bounds = (c_double * 6)(*values.get("SamplingBounds", [0, 1] * 3))
        origin, spacing = (c_double * 3)(), (c_double * 3)()
        self.session.run((0, 0), c.siac_dataset_place_image,
                         None if values.get("UseInputBounds", 1) else bounds, counts, origin,
                         spacing)
        image.SetDimensions(*counts)
        image.SetOrigin(*origin)
        image.SetSpacing(*spacing)
        return image

    def RequestInformation(self, _: Any, inputs: Any, outputs: Any) -> int:
        """The extent depends on whether the mesh is flat."""
        info, say = outputs.GetInformationObject(0), self.session.say
        info.Set(vtkAlgorithm.CAN_HANDLE_PIECE_REQUEST(), 1)
        self.session.say = lambda *_: None  # RequestData gives the messages.
        try:
            require_one_process()
            self.session.load(self.input_ahead(), self.request(), (0, 0), self.dropped_field_data())
            announce(self._place(), info)
        except (Error, MemoryError):
            announce(vtkImageData(), info)
        finally:
            self.session.say = say
            self.session.release()
        return 1

    def execute(self, inputs: Any, outputs: Any) -> None:
        info, data = outputs.GetInformationObject(0), vtkDataObject.GetData(inputs[0])
        vtkDataObject.GetData(info).Initialize()
        if info.Get(Keys.UPDATE_PIECE_NUMBER()) > 0:  # The first piece is the whole.
            return
        request = self.request()
        self.session.load(data, request, results.LOADING, self.dropped_field_data())
        image = self._place()
        announce(image, info)  # The mesh may have moved since the first time step.
        results.resample(self.session, request, data, image)
        vtkDataObject.GetData(info).ShallowCopy(image)
        self.session.release()
