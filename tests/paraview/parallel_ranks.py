"""What parallel_support's programmable filters run on every rank."""
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Keys
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
from vtkmodules.vtkParallelCore import vtkMultiProcessController


def rank():
    return vtkMultiProcessController.GetGlobalController().GetLocalProcessId()


def load(algorithm, paths):
    output = algorithm.GetOutputDataObject(0)
    output.SetNumberOfBlocks(len(paths))
    if paths[rank()]:
        reader = vtkXMLGenericDataObjectReader()
        reader.SetFileName(paths[rank()])
        reader.Update()
        output.SetBlock(rank(), reader.GetOutputDataObject(0))


def ask(algorithm, requests):
    info = algorithm.GetInputInformation()
    extent, ghosts = requests[rank()] if requests else (None, 0)
    info.Set(Keys.UPDATE_NUMBER_OF_GHOST_LEVELS(), ghosts)
    if info.Has(Keys.WHOLE_EXTENT()):
        info.Set(Keys.UPDATE_EXTENT(), extent or info.Get(Keys.WHOLE_EXTENT()), 6)


def arrays_of(attributes, prefix=""):
    arrays = [attributes.GetArray(index) for index in range(attributes.GetNumberOfArrays())]
    return {prefix + array.GetName(): vtk_to_numpy(array) for array in arrays}


def save(algorithm, stem):
    data = algorithm.GetInputDataObject(0, 0)
    if data.IsA("vtkMultiBlockDataSet"):
        data = data.GetBlock(rank())
    saved = {}
    if data and data.GetNumberOfPoints():
        saved = {**arrays_of(data.GetPointData()), **arrays_of(data.GetCellData(), "cell ")}
        if data.IsA("vtkPointSet"):
            saved["points"] = vtk_to_numpy(data.GetPoints().GetData())
        if data.IsA("vtkUnstructuredGrid"):
            saved["cell_count"] = data.GetNumberOfCells()
        if not data.IsA("vtkPointSet"):
            saved.update(extent=data.GetExtent(), bounds=data.GetBounds())
    np.savez(f"{stem}.{rank()}.npz", **saved)
