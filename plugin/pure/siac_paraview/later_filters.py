"""Telling later filters that this time step has another mesh.

VTK settles an output's type and extent before it asks for a time step, so a step with another mesh
must correct them afterwards. That is too late for filters that built on them.
"""
import re
from typing import Any, Iterator, List

from vtkmodules.vtkCommonCore import vtkInformation
from vtkmodules.vtkCommonDataModel import VTK_3D_EXTENT, vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkExecutive
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Keys

from siac_paraview.algorithm import passes_on


def _consumers(info: Any) -> List[Any]:
    """VTK's Python has no getter for them, but it prints their addresses, and takes those back."""
    alone = vtkInformation()
    alone.CopyEntry(info, vtkExecutive.CONSUMERS())
    return [vtkExecutive(f"_{address:0>16}_p_vtkExecutive")
            for address in re.findall(r"\((?:0x)?([0-9A-Fa-f]+)\) port \d", str(alone))]


def _has_extent(info: Any) -> bool:
    data = vtkDataObject.GetData(info)
    return bool(data is not None and data.GetExtentType() == VTK_3D_EXTENT
                and info.Has(Keys.WHOLE_EXTENT()))


def passed_on_outputs(info: Any) -> Iterator[Any]:
    """The output, and those of the filters that ParaView itself puts after it."""
    yield info
    for consumer in _consumers(info):
        if passes_on(consumer.GetAlgorithm()):
            yield from passed_on_outputs(consumer.GetOutputInformation(0))


def clear_copied_extents(info: Any) -> None:
    """Filters whose outputs have no extent copy their input's, and would ask for it again."""
    for consumer in _consumers(info):
        for theirs in map(consumer.GetOutputInformation, range(consumer.GetNumberOfOutputPorts())):
            if not _has_extent(theirs) and theirs.Has(Keys.UPDATE_EXTENT()):
                theirs.Remove(Keys.WHOLE_EXTENT())
                theirs.Remove(Keys.UPDATE_EXTENT())
                clear_copied_extents(theirs)


def is_extent_fixed(info: Any) -> bool:
    """Whether a filter that waits for this step has chosen its own extent by the old one."""
    whole, time = info.Get(Keys.WHOLE_EXTENT()), info.Get(Keys.UPDATE_TIME_STEP())
    if info.Has(Keys.UPDATE_EXTENT()) and info.Get(Keys.UPDATE_EXTENT()) != whole:
        return True
    outputs = [consumer.GetOutputInformation(0)
               for passed in passed_on_outputs(info) for consumer in _consumers(passed)
               if consumer.GetNumberOfOutputPorts() and not passes_on(consumer.GetAlgorithm())]
    return any(_has_extent(theirs) and theirs.Get(Keys.WHOLE_EXTENT()) == whole
               and theirs.Has(Keys.UPDATE_TIME_STEP())
               and theirs.Get(Keys.UPDATE_TIME_STEP()) == time for theirs in outputs)
