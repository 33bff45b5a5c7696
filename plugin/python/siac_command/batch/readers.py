"""Choosing a reader, opening each file with one of its own, and believing its complaints."""
import math
import os
import re
import shutil
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Dict, Iterator, List, Optional, Sequence, Set

from paraview import make_name_valid, servermanager, simple
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Keys

from siac_command import damage, stand_ins
from siac_command.batch import formats, plain_readers
from siac_command.batch.plain_readers import Feeder, PlainReader
from siac_command.batch.session import Message, Session
from siac_command.encoding import hidden_fault
from siac_command.indexes import with_named_files
from siac_command.names import shown
from siac_command.protocol import Exit, Failure, Reading
from siac_command.steps import Box, Step

# The legacy reader only warns of missing values, and leaves whatever was in memory.
_DAMAGE_WARNING = re.compile("error|mismatch|premature|unexpected|fail|invalid|cannot read", re.I)
# The XDMF library prints its errors past VTK's log, and the reader then yields no cells.
_PRINTED_ERROR = re.compile(r"^XDMF Error in .* line \d+ \((.*)\)$", re.M)
# Scripts name the properties of the .pvd reader, whose files are opened by their own readers.
_OTHER_NAMES = {"PointArrays": "PointArrayStatus", "CellArrays": "CellArrayStatus"}


def _set_property(reader: Any, given: str, value: Any) -> None:
    names = reader.ListProperties()
    name = given if given in names else _OTHER_NAMES.get(given, given)
    if name not in names:
        raise Failure(Exit.USAGE, f"The reader has no property '{given}'. "
                      f"It has {', '.join(names)}.")
    try:
        setattr(reader, name, value)
    except (RuntimeError, TypeError, ValueError) as failure:
        raise Failure(Exit.USAGE, f"The reader's {given} cannot be {value!r}.") from failure


def _output_of(proxy: Any) -> Any:
    return proxy.GetClientSideObject().GetOutputDataObject(0)


def _delete(reader: Any) -> None:
    if reader and not isinstance(reader, PlainReader):
        simple.Delete(reader)


def _is_empty(data: Any) -> bool:
    return not data or not any(map(data.GetNumberOfElements, (vtkDataObject.CELL,
                                                              vtkDataObject.ROW)))


def _has_empty_extent(reader: Any) -> bool:
    """Under MPI, ParaView 5.13 crashes if asked to read such an XML file."""
    extent = reader.GetClientSideObject().GetOutputInformation(0).Get(Keys.WHOLE_EXTENT())
    return bool(reader.GetXMLName().startswith("XML") and extent and extent[1] < extent[0])


@contextmanager
def _standard_error_in(path: Path) -> Iterator[None]:
    kept = os.dup(2)
    try:
        with path.open("wb") as file:
            os.dup2(file.fileno(), 2)
        yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)


class Readers:
    """Holds one step's readers at a time. Every rank makes the same calls.

    ParaView's own series keep the first file's extent for all, and pass over files that they
    cannot read.
    """

    def __init__(self, session: Session) -> None:
        self._session = session
        self._known = formats.prototypes()
        self._copies = Path(session.job.scratch, f"copies-{session.rank}")
        self._chosen: Dict[str, str] = {}  # for each suffix
        self._checked: Set[str] = set()
        self._open: Dict[str, Any] = {}
        self._group: Any = None
        self.feeder = Feeder()
        self._remarks: List[Message] = []  # what the open readers said, and was not yet reported

    def close(self) -> None:
        self._release()
        self.feeder.close()

    def _release(self) -> None:
        for reader in [self._group, *self._open.values()]:
            _delete(reader)
        self.feeder.empty()
        self._group, self._open, self._remarks = None, {}, []
        shutil.rmtree(self._copies, ignore_errors=True)

    @contextmanager
    def _watched(self, path: str, name: str, has_fallback: bool = False) -> Iterator[None]:
        """Raises the reader's complaint, and tells the command whom to blame for a crash."""
        session = self._session
        printed = Path(session.job.scratch, f"rank-{session.rank}.err")
        session.send("reading", [session.rank, Reading(path, name, has_fallback, str(printed))])
        try:
            with _standard_error_in(printed):
                yield
        finally:
            session.send("reading", [session.rank, None])
            messages = session.take_messages()
        messages += [Message("error", text, False)
                     for text in _PRINTED_ERROR.findall(printed.read_text(errors="replace"))]
        for level, text, ours in messages:
            if ours and level == "error":
                raise Failure(Exit.INPUT, text)
            if not ours and (level == "error" or _DAMAGE_WARNING.search(text)):
                raise damage.unreadable([path], f"{name} says: {text}")
        self._remarks += [each if each.ours else each._replace(text=f"{shown([path])}: {each.text}")
                          for each in messages]

    def _is_plain(self, name: str) -> bool:
        session = self._session
        return (name in plain_readers.NAMES and session.ranks == 1
                and not session.job.reader_properties)

    def _create(self, path: str, name: str) -> None:
        file_property = servermanager.vtkSMCoreUtilities.GetFileNameProperty(self._known[name])
        readable = stand_ins.readable(path, self._copies)
        reader = self._open[path] = (PlainReader(name, readable) if self._is_plain(name)
                                     else getattr(simple, name)(**{file_property: readable}))
        for given, value in self._session.job.reader_properties.items():
            _set_property(reader, given, value)
        reader.UpdatePipelineInformation()

    def _candidates(self, path: str) -> List[str]:
        job = self._session.job
        if job.reader:
            wanted = make_name_valid(job.reader).lower()
            named = [name for name, prototype in self._known.items()
                     if wanted in (name.lower(), prototype.GetXMLName().lower())]
            if named:
                return named[:1]
        with self._watched(path, "ParaView"):
            claiming = list(formats.prototypes(stand_ins.readable(path, self._copies)))
        if job.reader:
            raise Failure(Exit.USAGE, f"ParaView has no reader '{job.reader}'. Choose among "
                          f"{', '.join(claiming or sorted(self._known))}.")
        if not claiming:
            raise formats.unclaimed(path)
        return [name for name in claiming if name not in job.crashed_readers] or claiming

    def _first_that_works(self, path: str, names: Sequence[str]) -> str:
        """If none yields cells, ParaView's choice, which then says why."""
        for name in names:
            works = False
            try:
                with self._watched(path, name, has_fallback=len(names) > 1):
                    self._create(path, name)
                    self._open[path].UpdatePipeline()
                works = True
            except Failure:
                pass
            failed, has_cells = self._session.largest(
                [not works, works and not _is_empty(_output_of(self._open[path]))])
            if has_cells and not failed:
                return name
            _delete(self._open.pop(path, None))
        return names[0]

    def _check_numbers(self, path: str) -> None:
        """Before a reader does: it can crash on bad numbers, or never return."""
        if path in self._checked:
            return
        files, session = with_named_files([path]), self._session
        if session.largest([any(map(hidden_fault, files[session.rank::session.ranks]))])[0]:
            damage.check_numbers(files)  # so that every rank fails alike
        self._checked.add(path)

    def _reader(self, path: str) -> Any:
        suffix = Path(path).suffix
        if suffix not in self._chosen:
            self._check_numbers(path)
            names = self._candidates(path)
            name = self._first_that_works(path, names) if len(names) > 1 else names[0]
            self._chosen[suffix] = name
            if failed := [*self._session.job.crashed_readers, *names[:names.index(name)]]:
                self._session.report([Message(
                    "hint", f"{' and '.join(failed)} failed on {shown([path])}, so {name} is "
                    f"used. Add --reader {name} to start with it.")])
        if path not in self._open:
            with self._watched(path, self._chosen[suffix]):
                self._create(path, self._chosen[suffix])
        return self._open[path]

    def _hold_only(self, paths: Sequence[str]) -> None:
        if list(self._open) != list(paths):
            self._release()

    def _update(self, path: str, time: Optional[float]) -> Any:
        self._check_numbers(path)
        reader = self._reader(path)
        with self._watched(path, self._chosen[Path(path).suffix]):
            if self._session.ranks == 1 or not _has_empty_extent(reader):
                reader.UpdatePipeline(time)
        return reader

    def times_in(self, path: str) -> List[float]:
        self._hold_only([path])
        reader = self._reader(path)
        if isinstance(reader, PlainReader):
            return reader.times()
        steps = reader.SMProxy.GetProperty("TimestepValues")
        return [steps.GetElement(i) for i in range(steps.GetNumberOfElements())] if steps else []

    def data_in(self, path: str) -> Any:
        """This rank's piece, which need not have cells."""
        self._hold_only([path])
        return _output_of(self._update(path, None))

    def box_of(self, path: str) -> Optional[Box]:
        self._hold_only([path])
        bounds, failed = [math.inf, -math.inf] * 3, False
        try:
            data = _output_of(self._update(path, None))
            if not _is_empty(data) and hasattr(data, "GetBounds"):
                data.GetBounds(bounds)
        except Failure:
            failed = True
        *ends, any_failed = self._session.largest([*(-low for low in bounds[::2]), *bounds[1::2],
                                                   failed])
        if any_failed:
            self._release()  # it must complain again when its step is read
        box = [(-low, high) for low, high in zip(ends[:3], ends[3:])]
        return None if any_failed or box[0][0] > box[0][1] else box

    def read(self, step: Step) -> Any:
        """An updated source of the whole step, or None if it has no cells."""
        self._hold_only(step.files)
        readers = [self._update(path, step.time) for path in step.files]
        remarks, self._remarks = self._remarks, []
        self._session.report(remarks)
        own_files = with_named_files(step.files)[self._session.rank::self._session.ranks]
        for path in filter(damage.may_end_within_a_number, own_files):
            self._session.warn(f"{shown([path])} has no end to its last line. If it was cut short "
                               "there, its last value is wrong.")
        if not self._session.largest([not all(map(_is_empty, map(_output_of, readers)))])[0]:
            return None
        if any(isinstance(reader, PlainReader) for reader in readers):
            return self.feeder.feed(readers)
        if len(readers) == 1:
            return readers[0]
        self._group = self._group or simple.GroupDatasets(Input=readers)
        self._group.UpdatePipeline(step.time)
        return self._group
