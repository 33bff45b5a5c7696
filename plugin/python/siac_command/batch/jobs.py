"""`siac filter`, `siac probe` and `siac info`."""
import math
import signal
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any, Callable, Dict, Iterator, List, Optional

from siac_command import protocol
from siac_command.batch.pipeline import Pipeline
from siac_command.batch.series import Series
from siac_command.batch.session import Session, text_of
from siac_command.batch.writing import suffix_of, whole_result, write_result
from siac_command.files import RECTILINEAR_SUFFIXES
from siac_command.names import ending, shown
from siac_command.point_table import PointTable
from siac_command.protocol import Exit, Failure, Job
from siac_command.steps import Step, find_steps, nearest


def _no_cells(steps: List[Step]) -> Failure:
    return Failure(Exit.INPUT, f"The input is empty: {shown(steps[0].files)} has no cells"
                   + (", nor has any later step" if len(steps) > 1 else "")
                   + ". Check what the solver wrote, or choose another --time or --reader.")


def _origin(step: Step) -> str:
    return shown(step.files) + ("" if step.time is None else f", at time {step.time:g}")


@contextmanager
def _placed(steps: List[Step], index: int) -> Iterator[None]:
    try:
        yield
    except Failure as failure:
        place = f"At step {index + 1}, from {_origin(steps[index])}: " if len(steps) > 1 else ""
        raise Failure(failure.code, place + str(failure)) from failure


def _filter_step(pipeline: Pipeline, steps: List[Step], index: int) -> bool:
    with _placed(steps, index):
        return pipeline.update(steps[index], partial(pipeline.session.progress, index, len(steps)))


def _leave_out(session: Session, steps: List[Step], index: int) -> None:
    session.warn(f"Step {index + 1}, from {_origin(steps[index])}, has no cells and is left out.")


def _tabulate(pipeline: Pipeline, steps: List[Step], listed: Optional[PointTable]) -> None:
    # Only tables need NumPy, which is slow to import.
    from siac_command.batch.probing import check_inside
    from siac_command.batch.tables import Table
    session = pipeline.session
    table, written = Table(session, len(steps) > 1, listed), 0
    for index, step in enumerate(steps):
        if not _filter_step(pipeline, steps, index):
            if len(steps) > 1:
                _leave_out(session, steps, index)
            continue
        with _placed(steps, index):
            if session.job.command == "probe" and not session.job.on_grid:
                result = pipeline.proxy.GetClientSideObject().GetOutputDataObject(0)
                check_inside(session, result)
            else:
                result = whole_result(session, pipeline.proxy)
            table.add(result, step.time)
        written += 1
    if not written:
        raise _no_cells(steps)
    table.finish()
    session.note(f"wrote {session.job.output} from "
                 + (f"{written} steps" if len(steps) > 1 else _origin(steps[0])))


def _filter_series(pipeline: Pipeline, steps: List[Step]) -> None:
    session = pipeline.session
    series = Series(session.job, steps)
    missing = [index for index in range(len(steps)) if not series.has(index)]
    kept = len(steps) - len(missing)
    if kept:
        session.note(f"resuming: {kept} of {len(steps)} steps are done")
    if kept and series.may_be_cropped:
        session.note("They are from siac 0.1, which cropped the steps of a mesh that changes. If "
                     "this one does, use --overwrite.")
    written = 0
    for index in missing:
        if not _filter_step(pipeline, steps, index):
            _leave_out(session, steps, index)
            continue
        path = series.path_of(index, suffix_of(pipeline.proxy))
        if session.rank == 0 and not written:
            series.begin()
        write_result(session, pipeline.proxy, steps[index].time, path)
        written += 1
        if session.rank == 0:
            series.add(index, path)
        session.note(f"step {index + 1} of {len(steps)}: {path.name} from {_origin(steps[index])}")
    if not kept + written:
        raise _no_cells(steps)
    if session.rank == 0:
        series.finish()
    session.note(f"wrote {session.job.output}")


def _filter(pipeline: Pipeline, steps: List[Step], listed: Optional[PointTable]) -> None:
    session, output = pipeline.session, Path(pipeline.session.job.output)
    if ending(output) == ".pvd":
        _filter_series(pipeline, steps)
        return
    if ending(output) == ".csv":
        _tabulate(pipeline, steps, listed)
        return
    if len(steps) > 1:
        raise Failure(Exit.USAGE, f"The input has {len(steps)} time steps. End the output's name "
                      "in .pvd, or choose a step with --time.")
    try:
        if not _filter_step(pipeline, steps, 0):
            raise _no_cells(steps)
    except Failure as failure:
        if ending(output) in RECTILINEAR_SUFFIXES and "OutputGrid" in str(failure):
            raise Failure(Exit.USAGE, f"{failure} The ending {ending(output)} asks for that grid, "
                          "so give the one that `siac info` names.") from failure
        raise
    write_result(session, pipeline.proxy, steps[0].time, output)
    session.note(f"wrote {output} from {_origin(steps[0])}")


def _rows(columns: Any) -> List[Dict[str, Any]]:
    arrays = [columns.GetAbstractArray(index) for index in range(columns.GetNumberOfArrays())]
    return [{array.GetName().lower(): (array.GetValue(row) if array.IsNumeric()
                                       else text_of(array.GetValue(row))) for array in arrays}
            for row in range(arrays[0].GetNumberOfValues() if arrays else 0)]


def _info(pipeline: Pipeline, steps: List[Step], times: List[float]) -> None:
    step = next(filter(pipeline.update, steps), None)
    if step is None:
        raise _no_cells(steps)
    table = pipeline.proxy.GetClientSideObject().GetOutputDataObject(0)
    axes = [dict(name=row.pop("axis"), **row) for row in _rows(table.GetFieldData())]
    for axis in axes:
        axis.update(uniform=bool(axis["uniform"]), periodic=bool(axis["periodic"]))
    rows = _rows(table.GetRowData())
    mesh = [{"kind": row.pop("mesh"), "elements": row.pop("elementcount")} for row in rows][0]
    arrays = [dict(name=row.pop("array"), resolved=bool(row.pop("resolved")),
                   kernel_fraction=row.pop("kernelfraction"),
                   estimated_error=row.pop("estimatederror"),
                   degree=[row.pop("degree" + axis["name"]) for axis in axes], **row)
              for row in rows]
    summary = pipeline.proxy.GetClientSideObject().GetOutputDataObject(2)
    pipeline.session.send("report", [{
        "axes": axes, "arrays": arrays, "mesh": mesh,
        "times": times, "time": step.time, "files": step.files,
        "messages": [{"level": level, "text": text} for level, text, _ in pipeline.session.said]},
        [row["summary"] for row in _rows(summary.GetRowData())]])


def _resample(siac: Any, **properties: Any) -> Any:
    """Bounds that are left out are NaN, which stands for the mesh's."""
    given = properties.pop("SamplingBounds", [])
    return siac.SIACResampleToImage(SamplingBounds=(given + [math.nan] * 6)[:6], **properties)


def _run_in(session: Session, siac: Any) -> None:
    job, listed = session.job, None
    constructor = siac.SIACFilter if job.command == "filter" else siac.SIACInfo
    if job.on_grid:
        constructor = partial(_resample, siac)
    elif job.command == "probe":
        from siac_command.batch.probing import listed_points, make_destination
        listed = listed_points(session)
        constructor = partial(siac.SIACProbe, Destination=make_destination(session, listed))
    with closing(Pipeline(session, constructor)) as pipeline:
        steps = find_steps(job, pipeline.readers, session.warn)
        chosen = steps if job.time is None else [nearest(steps, job.time, session.warn)]
        if job.command != "info":
            _filter(pipeline, chosen, listed)
        else:
            _info(pipeline, chosen, [step.time for step in steps if step.time is not None])
        if session.rank == 0:
            session.send("done", None)


def run(job: Job, send: Callable[[str, Any], None]) -> None:
    try:
        import siac
    except (ImportError, RuntimeError) as failure:
        raise Failure(Exit.PARAVIEW, str(failure)) from failure
    with closing(Session(job, send)) as session:
        _run_in(session, siac)


def run_job(job_file: Path) -> None:
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)  # so that a limit on size fails the write instead
    try:
        run(Job.load(job_file), protocol.send)
    except Failure as failure:
        protocol.send("failed", [failure.code, str(failure)])
    except OSError as failure:
        protocol.send("failed", [Exit.OUTPUT, str(protocol.unwritable(failure))])
