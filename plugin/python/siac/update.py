"""Updating a pipeline, and turning its failure into an exception that holds the message."""
import re
from typing import Any, Iterator, List, Optional

from vtkmodules.vtkCommonCore import VTK_STRING, vtkOutputWindow

from siac.plugin import Error

# VTK starts a message with the place in its sources and the address of the speaker.
_PREAMBLE = re.compile(r"\A(ERROR: In .*\n)?(vtk\w+ \(0x[0-9a-f]+\): )?")


def _failed(proxy: Any) -> Iterator[Any]:
    """The proxies that report an error, from the pipeline's sources down to this one."""
    for index in range(proxy.GetNumberOfProducers()):
        if proxy.GetProducerProxy(index).IsA("vtkSMSourceProxy"):
            yield from _failed(proxy.GetProducerProxy(index))
    algorithm = proxy.GetClientSideObject()
    if algorithm and algorithm.GetErrorCode():
        yield proxy


def _is_empty(output: Any) -> bool:
    return output is None or (output.IsA("vtkDataSet") and output.GetNumberOfPoints() == 0)


def updated_output(proxy: Any, time: Optional[float]) -> Any:
    errors: List[str] = []

    def listen(_window: Any, _event: str, text: str) -> None:
        errors.append(_PREAMBLE.sub("", str(text)).strip())

    setattr(listen, "CallDataType", VTK_STRING)
    # What failed in an earlier update must run again to say why.
    for each in _failed(proxy.SMProxy):
        each.GetClientSideObject().Modified()
        each.MarkModified(each)
    window = vtkOutputWindow.GetInstance()
    observer = window.AddObserver("ErrorEvent", listen)
    try:
        proxy.UpdatePipeline(time)
    finally:
        window.RemoveObserver(observer)
    algorithm = proxy.GetClientSideObject()
    output = algorithm.GetOutputDataObject(0)
    if algorithm.GetErrorCode() or _is_empty(output):
        culprit = next(_failed(proxy.SMProxy), proxy)
        raise Error(f"{culprit.GetXMLLabel()} gave no result: "
                    + ("\n".join(dict.fromkeys(errors)) or "Its output has no points."))
    return output
