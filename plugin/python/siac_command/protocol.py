"""What passes between the command and pvbatch: a job one way, and events the other."""
import json
import os
from dataclasses import asdict, dataclass, field
from enum import IntEnum
from pathlib import Path
from typing import Any, Dict, List, NamedTuple, Optional, Tuple

_EVENT_MARK = "\x1esiac "


class Exit(IntEnum):
    OK = 0
    INPUT = 1
    USAGE = 2
    OUTPUT = 3
    PARAVIEW = 4
    INTERRUPTED = 130


class Failure(Exception):
    """Ends the command. The message names the cause and the remedy."""

    def __init__(self, code: Exit, message: str) -> None:
        super().__init__(message)
        self.code = code


def unwritable(failure: OSError) -> Failure:
    place = f" ('{failure.filename2 or failure.filename}')" if failure.filename else ""
    return Failure(Exit.OUTPUT, f"The output cannot be written: {failure.strerror}{place}. Choose "
                   "another name or folder, or make room.")


class Reading(NamedTuple):
    """What a rank is about to do, for the command to know should it crash."""

    path: str
    reader: str
    has_fallback: bool  # another reader claims the file, and has not crashed
    printed: str  # the file that takes its standard error meanwhile


@dataclass
class Job:
    command: str
    inputs: List[str]
    properties: Dict[str, Any]
    reader_properties: Dict[str, Any]
    time: Optional[float] = None
    strict: bool = False
    resume: bool = False
    output: str = ""
    scratch: str = ""  # a folder on the output's file system, which the command removes
    sources: List[str] = field(default_factory=list)  # the inputs and the files they name
    reader: str = ""
    pieces: str = ""
    points: str = ""  # a file of the points to probe
    line: List[Any] = field(default_factory=list)  # or else their first, their last and their count
    crashed_readers: List[str] = field(default_factory=list)

    @property
    def on_grid(self) -> bool:
        return "SamplingDimensions" in self.properties

    def save(self, path: Path) -> None:
        path.write_text(json.dumps(asdict(self)))

    @staticmethod
    def load(path: Path) -> "Job":
        return Job(**json.loads(path.read_text()))


def send(kind: str, value: Any) -> None:
    # One write, so that the lines of several ranks do not mix.
    os.write(1, f"{_EVENT_MARK}{json.dumps([kind, value])}\n".encode())


def parse_event(line: str) -> Optional[Tuple[str, Any]]:
    _, mark, text = line.partition(_EVENT_MARK)
    if not mark:
        return None
    kind, value = json.loads(text)
    return kind, value
