"""Writing a result in the scratch folder, and moving it into place when it is whole."""
import html
import os
import re
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator, List, NamedTuple, Optional

from vtkmodules import vtkIOParallelXML, vtkIOXML
from vtkmodules.vtkCommonCore import vtkIntArray
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkTable
from vtkmodules.vtkFiltersCore import vtkStaticCleanUnstructuredGrid

from siac_command.batch.session import Session, text_of
from siac_command.damage import visible_damage
from siac_command.files import companion_folder
from siac_command.indexes import with_named_files
from siac_command.names import ending
from siac_command.protocol import Exit, Failure, unwritable


class _Format(NamedTuple):
    suffix: str
    description: str
    parallel_reader: Any
    parallel_writer: Any


_FORMATS = {
    "vtkImageData": _Format(".vti", "an image", vtkIOXML.vtkXMLPImageDataReader,
                            vtkIOParallelXML.vtkXMLPImageDataWriter),
    "vtkRectilinearGrid": _Format(".vtr", "a rectilinear grid",
                                  vtkIOXML.vtkXMLPRectilinearGridReader,
                                  vtkIOParallelXML.vtkXMLPRectilinearGridWriter),
    "vtkUnstructuredGrid": _Format(".vtu", "an unstructured grid",
                                   vtkIOXML.vtkXMLPUnstructuredGridReader,
                                   vtkIOParallelXML.vtkXMLPUnstructuredGridWriter)}


def publish(finished: Path, target: Path) -> None:
    # Without this, a crash of the machine could leave an empty file under the final name.
    with finished.open("rb") as file:
        os.fsync(file.fileno())
    target.parent.mkdir(exist_ok=True)
    finished.replace(target)


def _dataset_of(proxy: Any) -> Any:
    return proxy.GetClientSideObject().GetOutputDataObject(0)


def suffix_of(proxy: Any) -> str:
    return _FORMATS[_dataset_of(proxy).GetClassName()].suffix


def _is_rotated(dataset: Any) -> bool:
    """A .pvti does not record this."""
    return bool(dataset.IsA("vtkImageData") and not dataset.GetDirectionMatrix().IsIdentity())


def _writer_escapes() -> bool:
    table, column, writer = vtkTable(), vtkIntArray(), vtkIOXML.vtkXMLTableWriter()
    column.SetName("&")
    column.InsertNextValue(0)
    table.AddColumn(column)
    writer.SetInputData(table)
    writer.SetDataModeToAscii()
    writer.WriteToOutputStringOn()
    writer.Write()
    return "&amp;" in writer.GetOutputString()


@contextmanager
def _names_fit_for_xml(dataset: Any) -> Iterator[None]:
    """VTK's writers may copy a name such as a<b into the file as it is, which ruins the file."""
    arrays = [data.GetAbstractArray(index)
              for data in (dataset.GetPointData(), dataset.GetFieldData())
              for index in range(data.GetNumberOfArrays())]
    awkward = [(array, array.GetName()) for array in arrays
               if re.search(r'[^ -~]|[<&"]', text_of(array.GetName()))]
    for array, name in awkward:
        text = re.sub(r"[\x00-\x1f]", " ", text_of(name))  # XML has no way to write most of these
        array.SetName(text if _writer_escapes() else html.escape(text))
    yield
    for array, name in awkward:
        array.SetName(name)


def _check_written(session: Session, paths: List[Path], dataset: Any, failed: bool) -> None:
    """VTK's writers do not say why they failed, and may not notice, so this asks the system."""
    messages = session.take_messages()
    errors = [message.text for message in messages if message.level == "error"]
    if not (failed or errors or any(visible_damage(str(path)) for path in paths)):
        session.report(messages, Exit.OUTPUT)
        return
    try:
        paths[0].touch()
        with Path(session.job.scratch, f"room-{session.rank}").open("wb") as file:
            kibibytes = 2 * dataset.GetActualMemorySize() * session.ranks  # base64 adds a third
            os.posix_fallocate(file.fileno(), 0, 1024 * kibibytes)
    except OSError as failure:
        raise unwritable(OSError(failure.errno, failure.strerror, session.job.output)) from failure
    raise Failure(Exit.OUTPUT, f"ParaView failed to write '{session.job.output}'. "
                  + "".join(errors[:1]))


def _write(writer: Any, dataset: Any, path: Path) -> bool:
    """True if the writer noticed a failure."""
    writer.SetFileName(str(path))
    # Not every ParaView can read appended data. Doubles hardly compress.
    writer.SetDataModeToBinary()
    writer.SetCompressorTypeToNone()
    writer.SetHeaderTypeToUInt64()
    with _names_fit_for_xml(dataset):
        return not writer.Write() or bool(writer.GetErrorCode())


def _write_whole(session: Session, dataset: Any, time: Optional[float], path: Path) -> None:
    if time is not None:  # the writer stores it as TimeValue
        dataset.GetInformation().Set(vtkDataObject.DATA_TIME_STEP(), time)
    writer = vtkIOXML.vtkXMLDataSetWriter()
    writer.SetInputData(dataset)
    _check_written(session, [path], dataset, _write(writer, dataset, path))


def _write_pieces(session: Session, proxy: Any, index: Path) -> None:
    """ParaView's proxy of this writer would first have the range of every array found."""
    writer = _FORMATS[_dataset_of(proxy).GetClassName()].parallel_writer()
    writer.SetInputConnection(proxy.GetClientSideObject().GetOutputPort())
    writer.SetNumberOfPieces(session.ranks)
    writer.SetStartPiece(session.rank)
    writer.SetEndPiece(session.rank)
    writer.SetUseSubdirectory(True)
    failed = _write(writer, _dataset_of(proxy), index)
    session.wait_for_all()
    _check_written(session, [*map(Path, with_named_files([str(index)]))], _dataset_of(proxy),
                   failed)
    session.wait_for_all()


def _with_shared_points(pieces: Any) -> Any:
    """Neighbouring ranks compute the points between them to the same bits."""
    merging = vtkStaticCleanUnstructuredGrid()
    merging.ToleranceIsAbsoluteOn()
    merging.SetAbsoluteTolerance(0.0)
    merging.SetInputData(pieces)
    merging.Update()
    return merging.GetOutput()


def _join_pieces(index: Path, own: Any) -> Any:
    reader = _FORMATS[own.GetClassName()].parallel_reader()
    reader.SetFileName(str(index))
    reader.Update()
    whole = reader.GetOutput()
    if whole.IsA("vtkUnstructuredGrid"):
        whole = _with_shared_points(whole)
    whole.SetFieldData(own.GetFieldData())
    if _is_rotated(own):
        whole.SetDirectionMatrix(own.GetDirectionMatrix())
    return whole


def whole_result(session: Session, proxy: Any) -> Any:
    """Called on every rank. The first gets all of the result, and the others None."""
    if session.ranks == 1:
        return _dataset_of(proxy)
    index = Path(session.job.scratch, "result.p" + suffix_of(proxy)[1:])
    _write_pieces(session, proxy, index)
    return _join_pieces(index, _dataset_of(proxy)) if session.rank == 0 else None


def write_result(session: Session, proxy: Any, time: Optional[float], target: Path) -> None:
    """Called on every rank, once the proxy is up to date."""
    suffix = suffix_of(proxy)
    parallel_suffix = ".p" + suffix[1:]
    if ending(target) not in (suffix, parallel_suffix):
        kind = _FORMATS[_dataset_of(proxy).GetClassName()].description
        other = ", or add --output-grid unstructured" if ending(target).endswith("vtu") else ""
        raise Failure(Exit.USAGE,
                      f"The result is {kind}: end the output's name in {suffix}{other}.")
    in_pieces = ending(target) == parallel_suffix
    own = _dataset_of(proxy)
    if in_pieces and _is_rotated(own):
        raise Failure(Exit.USAGE, "The result is a rotated image, which a .pvti cannot place in "
                      "space: end the output's name in .vti.")
    staged = Path(session.job.scratch, target.name if in_pieces else "result" + suffix)
    if in_pieces:
        _write_pieces(session, proxy, staged)
    else:
        whole = whole_result(session, proxy)
    if session.rank != 0:
        return
    if in_pieces:
        target.unlink(missing_ok=True)  # it must never name a mixture of old and new pieces
        for piece in companion_folder(staged).iterdir():
            publish(piece, companion_folder(target) / piece.name)
    else:
        _write_whole(session, whole, time, staged)
    publish(staged, target)
