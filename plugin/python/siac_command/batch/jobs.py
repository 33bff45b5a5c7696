"""`siac filter` and `siac info`."""
from pathlib import Path
from typing import Any, Dict, List, Optional, Tuple

from siac_command.batch.series import Series
from siac_command.batch.session import Session, nearest, times_of
from siac_command.batch.writing import suffix_of, write_result
from siac_command.protocol import Exit, Failure, Job, send


def _update(session: Session, proxy: Any, time: Optional[float]) -> List[Tuple[str, str]]:
    proxy.UpdatePipeline(time)
    messages = session.take_messages()
    session.wait_for_all()  # one rank shows the message of an error that all of them have
    if proxy.GetClientSideObject().GetErrorCode():
        raise Failure(Exit.INPUT, "The filter failed. Run `siac info` on the input to see why.")
    session.wait_for_all()
    return messages


def _filter_step(session: Session, proxy: Any, times: List[Optional[float]], step: int) -> None:
    algorithm = proxy.GetClientSideObject()

    def report(*_: Any) -> None:
        if session.rank == 0:
            send("progress", [step, len(times), algorithm.GetProgress()])

    observer = algorithm.AddObserver("ProgressEvent", report)
    try:
        for message in _update(session, proxy, times[step]):
            send("message", message)
    except Failure as failure:
        place = f"At step {step + 1}, time {times[step]:g}: " if len(times) > 1 else ""
        raise Failure(failure.code, place + str(failure)) from failure
    algorithm.RemoveObserver(observer)


def _filter_series(session: Session, proxy: Any, times: List[Optional[float]]) -> None:
    series = Series(session.job, times)
    missing = [step for step in range(len(times)) if not series.has(step)]
    leads = session.rank == 0
    if leads and len(missing) < len(times):
        send("note", f"resuming: {len(times) - len(missing)} of {len(times)} steps are done")
    for step in missing:
        _filter_step(session, proxy, times, step)
        path = series.path_of(step, suffix_of(proxy))
        if leads and step == missing[0]:
            series.begin()
        write_result(session, proxy, times[step], path)
        if leads:
            series.add(step, path)
            send("step", f"step {step + 1} of {len(times)}: {path.name}")
    if leads:
        series.finish()


def _filter(session: Session, reader: Any, proxy: Any) -> None:
    job = session.job
    output = Path(job.output)
    steps = times_of(reader)
    times: List[Optional[float]] = (
        [*steps] if steps and job.time is None else [nearest(steps, job.time)])
    if output.suffix == ".pvd":
        _filter_series(session, proxy, times)
    elif len(times) > 1:
        raise Failure(Exit.USAGE, f"The input has {len(times)} time steps. End the output's name "
                      "in .pvd, or choose a step with --time.")
    else:
        _filter_step(session, proxy, times, 0)
        write_result(session, proxy, times[0], output)
    if session.rank == 0:
        chosen = f", at time {times[0]:g}" if job.time is not None and steps else ""
        send("note", f"wrote {output}{chosen}")


def _rows(columns: Any) -> List[Dict[str, Any]]:
    arrays = [columns.GetAbstractArray(index) for index in range(columns.GetNumberOfArrays())]
    return [{array.GetName().lower(): array.GetValue(row) for array in arrays}
            for row in range(arrays[0].GetNumberOfValues())]


def _info(session: Session, reader: Any, proxy: Any) -> None:
    times = times_of(reader)
    time = nearest(times, session.job.time)
    messages = _update(session, proxy, time)
    table = proxy.GetClientSideObject().GetOutputDataObject(0)
    axes = [dict(name=row.pop("axis"), **row) for row in _rows(table.GetFieldData())]
    for axis in axes:
        axis.update(uniform=bool(axis["uniform"]), periodic=bool(axis["periodic"]))
    arrays = [dict(name=row.pop("array"), resolved=bool(row.pop("resolved")),
                   degree=[row.pop("degree" + axis["name"]) for axis in axes], **row)
              for row in _rows(table.GetRowData())]
    send("report", {"axes": axes, "arrays": arrays, "times": times, "time": time,
                    "messages": [{"level": level, "text": text} for level, text in messages]})


def _run(job: Job) -> None:
    session = Session(job)
    try:
        import siac
    except (ImportError, RuntimeError) as failure:
        raise Failure(Exit.PARAVIEW, str(failure)) from failure
    reader = session.open_input()
    if job.command == "filter":
        _filter(session, reader, siac.SIACFilter(Input=reader, **job.properties))
    else:
        _info(session, reader, siac.SIACInfo(Input=reader, **job.properties))
    if session.rank == 0:
        send("done", None)


def run_job(job_file: Path) -> None:
    try:
        _run(Job.load(job_file))
    except Failure as failure:
        send("failed", [failure.code, str(failure)])
    except OSError as failure:
        send("failed", [Exit.OUTPUT, f"The output cannot be written: {failure}."])
