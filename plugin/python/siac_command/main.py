"""The command: checks what can be checked without ParaView, then runs the job in pvbatch."""
import argparse
import json
import os
import signal
import tempfile
from pathlib import Path
from typing import Any, Callable, Dict

from siac_command import files, launch
from siac_command.arguments import make_parser
from siac_command.display import Display, format_report
from siac_command.options import given_properties
from siac_command.protocol import Exit, Failure, Job


def _make_job(arguments: argparse.Namespace) -> Job:
    inputs = files.expand_inputs(arguments.inputs)
    job = Job(arguments.command, inputs, given_properties(arguments), dict(arguments.reader_option),
              arguments.time, arguments.strict, sources=files.with_named_files(inputs))
    if job.command == "filter":
        job.output, job.resume = os.path.abspath(arguments.output), arguments.resume
        if job.resume and not job.output.endswith(".pvd"):
            raise Failure(Exit.USAGE, "--resume is for a series, whose output ends in .pvd.")
        files.check_output(Path(job.output), job.sources, arguments.overwrite or job.resume)
    return job


def _run(arguments: argparse.Namespace, pvbatch: str, display: Display) -> None:
    def show_report(report: Dict[str, Any]) -> None:
        print(json.dumps(report, indent=2) if arguments.json else format_report(report))

    handlers: Dict[str, Callable[[Any], None]] = {
        "progress": lambda value: display.progress(*value),
        "message": lambda value: display.message(*value),
        "step": display.step_done, "note": display.note, "report": show_report}
    job = _make_job(arguments)
    beside = os.path.dirname(job.output) or None
    with tempfile.TemporaryDirectory(prefix=".siac-", dir=beside) as job.scratch:
        job_file = Path(job.scratch, "job.json")
        job.save(job_file)
        launch.run(launch.batch_command(pvbatch, arguments.ranks, job_file),
                   lambda kind, value: handlers[kind](value))


def main() -> int:
    installation = json.loads((Path(__file__).parents[1] / "siac/installation.json").read_text())
    arguments = make_parser(installation["version"]).parse_args()
    recorded = installation["pvbatch"] if os.path.exists(installation["pvbatch"]) else "pvbatch"
    display = Display(arguments.quiet)
    # A scheduler's signal, or a closed terminal, must clean up as Ctrl-C does.
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, signal.default_int_handler)
    try:
        _run(arguments, os.environ.get("SIAC_PVBATCH") or recorded, display)
    except Failure as failure:
        display.message("error", str(failure))
        return failure.code
    except OSError as failure:
        display.line(f"siac: error: Cannot write: {failure}. Choose another folder.")
        return Exit.OUTPUT
    except KeyboardInterrupt:
        resumable = getattr(arguments, "output", "").endswith(".pvd")
        display.line("siac: interrupted" + ("; add --resume to go on" if resumable else ""))
        return Exit.INTERRUPTED
    display.clear()
    return Exit.OK
