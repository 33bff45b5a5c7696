"""The ranks, the reader, and what ParaView has to say."""
import re
from pathlib import Path
from typing import Any, List, Optional, Tuple

from paraview import servermanager, simple
from vtkmodules.vtkCommonCore import vtkLogger

from siac_command.options import name_flags
from siac_command.protocol import Exit, Failure, Job

_LEVELS = {"ERR": "error", "WARN": "warning", "INFO": "hint"}
_RECORD = re.compile(r"^\( *[\d.]+s\) \[.*?\] .*?:\d+ +(ERR|WARN|INFO)\| ", re.MULTILINE)
_SPEAKER = re.compile(r"^vtk\w+( \(0x[0-9a-f]+\))?: ")


def _for_the_command_line(message: str) -> str:
    text = _SPEAKER.sub("", message)
    if message.startswith("vtkSIAC"):
        return name_flags(text)
    if "Set the reader" in text:
        return text + "\n[--reader-option NAME=VALUE]"
    if "parsing XML" in text or "parsing input" in text:
        return (f"{text.rstrip('.')}. The file is damaged, or has AppendedData, which this "
                "ParaView may not read: write its data inline.")
    return text


class Session:
    def __init__(self, job: Job) -> None:
        self.job = job
        processes = servermanager.vtkProcessModule.GetProcessModule()
        self._controller = processes.GetGlobalController()
        self.rank: int = processes.GetPartitionId()
        self.ranks: int = processes.GetNumberOfLocalPartitions()
        # The log, unlike the output window, has the plugin's hints too.
        log = Path(job.scratch, f"rank-{self.rank}.log")
        vtkLogger.LogToFile(str(log), vtkLogger.TRUNCATE, vtkLogger.VERBOSITY_INFO)
        self._log = log.open(errors="replace")

    def wait_for_all(self) -> None:
        """A rank that failed never arrives, so what follows happens only if none did."""
        self._controller.Barrier()

    def take_messages(self, failure_code: Exit = Exit.INPUT) -> List[Tuple[str, str]]:
        """The warnings and hints since the last call. Raises the first error."""
        parts = _RECORD.split(self._log.read())[1:]
        messages = [(_LEVELS[level], _for_the_command_line(text.strip()))
                    for level, text in zip(parts[::2], parts[1::2])
                    if level != "INFO" or _SPEAKER.match(text)]
        for level, text in messages:
            if level == "error":
                raise Failure(failure_code, text)
        for level, text in messages:
            if level == "warning" and self.job.strict:
                raise Failure(failure_code, text + " (A warning, which --strict makes a failure.)")
        return messages

    def open_input(self) -> Any:
        inputs = self.job.inputs
        # A reader may pass over a missing piece, and leave a smaller mesh.
        for path in self.job.sources:
            if not Path(path).exists():
                raise Failure(Exit.INPUT, f"The input names '{path}', which does not exist.")
        try:
            reader = simple.OpenDataFile(inputs if len(inputs) > 1 else inputs[0])
        except RuntimeError as failure:
            raise Failure(Exit.INPUT, f"ParaView cannot open '{inputs[0]}': it is unreadable, "
                          "damaged, or of an unknown format.") from failure
        for name, value in self.job.reader_properties.items():
            _set_reader_property(reader, name, value)
        reader.UpdatePipelineInformation()
        if len(inputs) > 1 and len(times_of(reader)) < len(inputs):
            self.take_messages()
            raise Failure(Exit.INPUT, f"The {len(inputs)} files make only {len(times_of(reader))} "
                          "time steps. Leave out those that are damaged or repeat a time.")
        return reader


def _set_reader_property(reader: Any, name: str, value: Any) -> None:
    names = reader.ListProperties()
    if name not in names:
        raise Failure(Exit.USAGE, f"The reader has no property '{name}'. "
                      f"It has {', '.join(names)}.")
    try:
        setattr(reader, name, value)
    except (RuntimeError, TypeError, ValueError) as failure:
        raise Failure(Exit.USAGE, f"The reader's {name} cannot be {value!r}.") from failure


def times_of(reader: Any) -> List[float]:
    steps = reader.SMProxy.GetProperty("TimestepValues")
    return [steps.GetElement(i) for i in range(steps.GetNumberOfElements())] if steps else []


def nearest(times: List[float], wanted: Optional[float]) -> Optional[float]:
    """The first step, if none is wanted; None, if the input has no time."""
    if not times:
        return None
    aim = times[0] if wanted is None else wanted
    return min(times, key=lambda time: abs(time - aim))
