"""The ranks, and what ParaView has to say."""
import math
import re
import time
from pathlib import Path
from typing import Any, Callable, List, NamedTuple, Sequence

from paraview import servermanager
from vtkmodules.vtkCommonCore import vtkDoubleArray, vtkLogger
from vtkmodules.vtkParallelCore import vtkCommunicator

from siac_command.options import name_flags
from siac_command.protocol import Exit, Failure, Job

_SECONDS_BETWEEN_BARS = 0.1  # each wakes the command, and a small step has a dozen
_LEVELS = {"ERR": "error", "WARN": "warning", "INFO": "hint"}
_RECORD = re.compile(r"^\( *[\d.]+s\) \[.*?\] .*?:\d+ +(ERR|WARN|INFO)\| ", re.MULTILINE)
_SPEAKER = re.compile(r"^(vtk\w+)(?: \(0x[0-9a-f]+\))?: ")


class Message(NamedTuple):
    level: str
    text: str
    ours: bool = True  # from the plugin or the command, which word their own remedies


def text_of(name: Any) -> str:
    """VTK gives bytes for what is not UTF-8, such as a name that an old code wrote in Latin-1."""
    return name.decode("latin-1") if isinstance(name, bytes) else str(name)


def _message(level: str, record: str) -> Message:
    text = _SPEAKER.sub("", record)
    if record.startswith("vtkSIAC"):
        text = name_flags(text)
    elif "Set the reader" in text:
        text += "\n[--reader-option NAME=VALUE]"
    return Message(_LEVELS[level], text, record.startswith(("vtkSIAC", "vtkGkeyll")))


class Session:
    def __init__(self, job: Job, send: Callable[[str, Any], None]) -> None:
        self.job = job
        self.send = send
        processes = servermanager.vtkProcessModule.GetProcessModule()
        self._controller = processes.GetGlobalController()
        self.rank: int = processes.GetPartitionId()
        self.ranks: int = processes.GetNumberOfLocalPartitions()
        self.said: List[Message] = []
        self._next_bar = -math.inf
        self._step_shown = -1
        # The log, unlike the output window, has the plugin's hints too.
        log = Path(job.scratch, f"rank-{self.rank}.log")
        vtkLogger.LogToFile(str(log), vtkLogger.TRUNCATE, vtkLogger.VERBOSITY_INFO)
        self._log = log.open(errors="replace")

    def close(self) -> None:
        vtkLogger.EndLogToFile(self._log.name)
        self._log.close()

    def wait_for_all(self) -> None:
        """A rank that failed never arrives, so what follows happens only if none did."""
        self._controller.Barrier()

    def largest(self, values: Sequence[float]) -> List[float]:
        """Of each value, over the ranks."""
        if self.ranks == 1:
            return list(values)
        own, result = vtkDoubleArray(), vtkDoubleArray()
        for value in values:
            own.InsertNextValue(value)
        self._controller.AllReduce(own, result, vtkCommunicator.MAX_OP)
        return [result.GetValue(index) for index in range(len(values))]

    def progress(self, step: int, steps: int, fraction: float) -> None:
        last_begins = step == steps - 1 and step != self._step_shown  # however quick the series
        if self.rank == 0 and (last_begins or time.monotonic() >= self._next_bar):
            self._step_shown = step
            self._next_bar = time.monotonic() + _SECONDS_BETWEEN_BARS
            self.send("progress", [step, steps, fraction])

    def note(self, text: str) -> None:
        if self.rank == 0:
            self.send("note", text)

    def take_messages(self) -> List[Message]:
        """What ParaView has logged since the last call."""
        parts = _RECORD.split(self._log.read())[1:]
        return [_message(level, text.strip()) for level, text in zip(parts[::2], parts[1::2])
                if level != "INFO" or _SPEAKER.match(text)]

    def report(self, messages: Sequence[Message], failure_code: Exit = Exit.INPUT) -> None:
        """Raises the first error, or else passes the warnings and hints on."""
        for level, text, _ in messages:
            if level == "error":
                raise Failure(failure_code, text)
        for level, text, _ in messages:
            if level == "warning" and self.job.strict:
                raise Failure(failure_code, text + " (A warning, which --strict makes a failure.)")
        for message in messages:
            if self.job.command != "info":
                self.send("message", message[:2])
            elif message not in self.said:  # `info` has them in its report
                self.said.append(message)

    def warn(self, text: str) -> None:
        self.report([Message("warning", text)])
