"""The command: checks what can be checked without ParaView, then runs the job in pvbatch."""
import argparse
import json
import os
import signal
import sys
import tempfile
from pathlib import Path
from typing import Any, Callable, Dict, List

from siac_command import files, installation, launch
from siac_command.arguments import parse
from siac_command.display import Display, format_report
from siac_command.indexes import with_named_files
from siac_command.names import ending
from siac_command.options import given_properties
from siac_command.probes import choose_points
from siac_command.protocol import Exit, Failure, Job, unwritable


def _make_job(arguments: argparse.Namespace) -> Job:
    inputs = files.expand_inputs(arguments.inputs)
    job = Job(arguments.command, inputs, given_properties(arguments), dict(arguments.reader_option),
              arguments.time, arguments.strict, sources=with_named_files(inputs),
              reader=arguments.reader, pieces=arguments.pieces)
    sources = job.sources
    if job.command == "probe":
        choose_points(job, arguments)
        sources = sources + with_named_files([job.points] if job.points else [])
    if job.command != "info":
        job.output, job.resume = os.path.abspath(arguments.output), arguments.resume
        if job.resume and ending(job.output) != ".pvd":
            raise Failure(Exit.USAGE, "--resume is for a series, whose output ends in .pvd.")
        if ending(job.output) in files.RECTILINEAR_SUFFIXES:
            job.properties.setdefault("OutputGrid", "Rectilinear")
        files.check_output(Path(job.output), sources, arguments.overwrite or job.resume)
    files.check_sources(job.sources)
    return job


def _print(text: str) -> None:
    """A reader such as `head` may have seen enough, and that is no failure."""
    try:
        print(text, flush=True)
    except BrokenPipeError:  # Python flushes again as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _run(arguments: argparse.Namespace, display: Display) -> None:
    def show_report(report: Dict[str, Any], summary: List[str]) -> None:
        _print(json.dumps(report, indent=2) if arguments.json else format_report(report, summary))

    handlers: Dict[str, Callable[[Any], None]] = {
        "progress": lambda value: display.progress(*value),
        "message": lambda value: display.message(*value),
        "note": display.note, "report": lambda value: show_report(*value)}
    job = _make_job(arguments)
    beside = os.path.dirname(job.output) or None
    with tempfile.TemporaryDirectory(prefix=".siac-", dir=beside) as job.scratch:
        launch.run(job, arguments.ranks, lambda kind, value: handlers[kind](value))


def execute(words: List[str]) -> int:
    """Returns the exit status."""
    arguments = parse(words, installation.recorded("version"))
    display = Display(arguments.quiet)
    try:
        if arguments.command == "paraview":
            launch.become_paraview(arguments.words)
        _run(arguments, display)
    except Failure as failure:
        display.message("error", str(failure))
        return failure.code
    except OSError as failure:
        display.message("error", str(unwritable(failure)))
        return Exit.OUTPUT
    except KeyboardInterrupt:
        resumable = ending(getattr(arguments, "output", "")) == ".pvd"
        display.line("siac: interrupted" + ("; add --resume to go on" if resumable else ""))
        return Exit.INTERRUPTED
    display.clear()
    return Exit.OK


def main() -> int:
    # A scheduler's signal, or a closed terminal, must clean up as Ctrl-C does.
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, signal.default_int_handler)
    return execute(sys.argv[1:])
