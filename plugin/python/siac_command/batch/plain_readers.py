"""VTK's own XML readers. ParaView takes longer to make a proxy of one than to read a small file."""
from typing import Any, List, Optional, Sequence

from paraview import simple
from vtkmodules import vtkIOXML
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Keys

# The readers of single files, whose proxies add nothing to the class of the same name.
NAMES = ("XMLImageDataReader", "XMLRectilinearGridReader", "XMLStructuredGridReader",
         "XMLUnstructuredGridReader", "XMLPolyDataReader")


class PlainReader:
    """Has the few methods of a proxy that the command calls. It reads the whole file."""

    def __init__(self, name: str, path: str) -> None:
        self._reader = getattr(vtkIOXML, "vtk" + name)()
        self._reader.SetFileName(path)

    def GetClientSideObject(self) -> Any:
        return self._reader

    def UpdatePipelineInformation(self) -> None:
        self._reader.UpdateInformation()

    def UpdatePipeline(self, time: Optional[float] = None) -> None:
        if time is None:
            self._reader.Update()
        else:
            self._reader.UpdateTimeStep(time)

    def times(self) -> List[float]:
        return list(self._reader.GetOutputInformation(0).Get(Keys.TIME_STEPS()) or [])


class Feeder:
    """One proxy that passes on what such readers have read, for step after step."""

    def __init__(self) -> None:
        self.proxy: Any = None

    def feed(self, readers: Sequence[Any]) -> Any:
        blocks = vtkMultiBlockDataSet()
        for index, reader in enumerate(readers):
            blocks.SetBlock(index, reader.GetClientSideObject().GetOutputDataObject(0))
        self.proxy = self.proxy or simple.PVTrivialProducer()
        self._set(blocks if len(readers) > 1 else blocks.GetBlock(0))
        return self.proxy

    def empty(self) -> None:
        """Frees the last step before the next is read."""
        if self.proxy:
            self._set(vtkMultiBlockDataSet())
            self.proxy.UpdatePipeline()

    def _set(self, data: Any) -> None:
        self.proxy.GetClientSideObject().SetOutput(data)
        self.proxy.SMProxy.MarkModified(self.proxy.SMProxy)

    def close(self) -> None:
        if self.proxy:
            simple.Delete(self.proxy)
        self.proxy = None
