"""What the algorithms share: their properties, their messages, and their input."""
import re
import weakref
from typing import Any, Dict, List, Sequence

from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Keys
from vtkmodules.vtkParallelCore import vtkMultiProcessController

from libsiac import Error
from libsiac._vtk_pieces import leaves_of
from libsiac._vtk_request import Request
from libsiac._vtk_session import Session
from siac_paraview.wording import in_paraview_terms

_QUANTITIES = {"ComputeGradient": "gradient", "ComputeHessian": "hessian",
               "ComputeDivergence": "divergence", "ComputeVorticity": "vorticity",
               "ComputeQCriterion": "q_criterion", "ComputeLambda2": "lambda2",
               "KeepWeight": "weight", "KeepErrorEstimate": "error",
               "KeepUnfiltered": "unfiltered"}
_OF_ONE_FILTER = ("AddCoordinates", "SamplingDimensions", "UseInputBounds", "SamplingBounds")


class _Aborted(Exception):
    pass


def require_one_process() -> None:
    ranks = vtkMultiProcessController.GetGlobalController()
    if ranks is not None and ranks.GetNumberOfProcesses() > 1:
        raise Error("Under MPI, SIAC needs its compiled plugin. Load that in place of "
                    "SIACPython.py, or run ParaView as one process.")


def request_whole(info: Any) -> None:
    """Under MPI, this rank's piece of it. ParaView 5.13's readers crash on an empty extent."""
    ranks = vtkMultiProcessController.GetGlobalController()
    info.Set(Keys.UPDATE_PIECE_NUMBER(), 0 if ranks is None else ranks.GetLocalProcessId())
    info.Set(Keys.UPDATE_NUMBER_OF_PIECES(), 1 if ranks is None else ranks.GetNumberOfProcesses())
    info.Set(Keys.UPDATE_NUMBER_OF_GHOST_LEVELS(), 0)
    if info.Has(Keys.WHOLE_EXTENT()):
        info.Set(Keys.UPDATE_EXTENT(), info.Get(Keys.WHOLE_EXTENT()), 6)
    else:
        info.Remove(Keys.UPDATE_EXTENT())


def ensure_output(info: Any, like: Any) -> None:
    output = vtkDataObject.GetData(info)
    if output is None or output.GetDataObjectType() != like.GetDataObjectType():
        info.Set(vtkDataObject.DATA_OBJECT(), like.NewInstance())


def passes_on(algorithm: Any) -> bool:
    return bool(algorithm.IsA("vtkPVPostFilter") or algorithm.IsA("vtkPassSelectedArrays"))


def _producer(algorithm: Any) -> Any:
    connected = algorithm.GetNumberOfInputPorts() and algorithm.GetNumberOfInputConnections(0)
    return algorithm.GetInputAlgorithm() if connected else None


class Algorithm(VTKPythonAlgorithmBase):  # type: ignore[misc]
    option_terms: Sequence[str] = ()  # those that IdleOptions lists

    def __init__(self, inputs: int, outputs: int, output_type: str) -> None:
        super().__init__(inputs, "vtkDataObject", outputs, output_type)
        self.values: Dict[str, Any] = {}
        # A cycle would keep a deleted filter's memory until Python collects it.
        weak = weakref.proxy(self)
        self.session = Session(lambda *message: weak.say(*message),
                               lambda fraction: weak.report_progress(fraction))
        self.session.watched_options = self.option_terms

    def GetIdleOptions(self) -> List[int]:
        return [int(term in self.session.idle_options) for term in self.option_terms]

    def execute(self, inputs: Any, outputs: Any) -> None:
        raise NotImplementedError

    def request(self) -> Request:
        values = {name: value for name, value in self.values.items() if name not in _OF_ONE_FILTER}
        quantities = [quantity for name, quantity in _QUANTITIES.items() if values.pop(name, 0)]
        periodic = [bool(values.pop("Periodic" + letter, 0)) for letter in "XYZ"]
        return Request(quantities=quantities, periodic=periodic,
                       **{re.sub("(?<=.)(?=[A-Z])", "_", name).lower(): value
                          for name, value in values.items()})

    def input_ahead(self) -> Any:
        """Updates the input before the pipeline asks for data, for an extent that depends on it."""
        if not self.GetNumberOfInputConnections(0):
            raise Error("There is no input. Set Input to DG data.")
        upstream = self.GetInputAlgorithm().GetExecutive()
        port = self.GetInputConnection(0, 0).GetIndex()
        upstream.UpdateInformation()
        info = upstream.GetOutputInformation(port)
        request_whole(info)
        # Filters that combine time steps fail unless they are asked for a time.
        if info.Has(Keys.TIME_RANGE()) and not info.Has(Keys.UPDATE_TIME_STEP()):
            info.Set(Keys.UPDATE_TIME_STEP(), info.Get(Keys.TIME_RANGE())[0])
        upstream.Update(port)
        return self.GetInputDataObject(0, 0)

    def dropped_field_data(self) -> Any:
        """Those that describe the input, but that a filter over time steps did not pass on."""
        before, stage = None, _producer(self)
        while stage is not None and _producer(stage) is not None:
            if stage.IsA("vtkMultiTimeStepAlgorithm"):
                before = stage.GetInputDataObject(0, 0)
            elif not passes_on(stage):
                break
            stage = _producer(stage)
        if before is not None and before.GetFieldData().GetNumberOfArrays() == 0:
            before = next(leaves_of(before), None)
        return None if before is None else before.GetFieldData()

    def say(self, severity: str, _: int, text: str) -> None:
        text = f"{type(self).__name__}: {in_paraview_terms(text)}"
        if severity == "Error":
            vtkOutputWindow.GetInstance().DisplayErrorText(f"ERROR: {text}\n\n")
        elif severity == "Warning":
            vtkOutputWindow.GetInstance().DisplayWarningText(f"Warning: {text}\n\n")
        else:
            level = vtkLogger.VERBOSITY_INFO if severity == "Hint" else vtkLogger.VERBOSITY_TRACE
            vtkLogger.Log(level, "SIACPython.py", 0, text)

    def report_progress(self, fraction: float) -> None:
        self.UpdateProgress(fraction)
        if self.CheckAbort():
            raise _Aborted

    def RequestUpdateExtent(self, _: Any, inputs: Any, outputs: Any) -> int:
        request_whole(inputs[0].GetInformationObject(0))
        return 1

    def RequestData(self, _: Any, inputs: Any, outputs: Any) -> int:
        try:
            require_one_process()
            self.execute(inputs, outputs)
            return 1
        except _Aborted:
            pass
        except (Error, MemoryError) as error:
            self.session.idle_options = set()  # The message may name any option.
            ranks = vtkMultiProcessController.GetGlobalController()
            if ranks is None or ranks.GetLocalProcessId() == 0:
                self.say("Error", 0, str(error) if isinstance(error, Error) else
                         "There is not enough memory. Use a smaller input or free some memory.")
        self.session.release()
        for port in range(outputs.GetNumberOfInformationObjects()):
            vtkDataObject.GetData(outputs, port).Initialize()
        return 1
