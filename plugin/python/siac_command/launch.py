"""Starting ParaView or pvbatch, and listening to pvbatch."""
import os
import re
import shlex
import signal
import subprocess
from collections import deque
from contextlib import suppress
from pathlib import Path
from typing import Any, Callable, Deque, Dict, List, NoReturn, Optional

from siac_command import damage, installation
from siac_command.protocol import Exit, Failure, Job, Reading, parse_event

_LINES_KEPT = 40
_SECONDS_TO_STOP = 10


class _NotStarted(Failure):
    """ParaView ended before it came to any file."""


def _forget_callers_mpi() -> None:
    """pvpython starts MPI, and leaves variables to its children that make mpirun fail silently."""
    if os.environ.get("OMPI_MCA_ess") == "singleton":
        for name in list(os.environ):
            if name.startswith(("PMIX_", "OMPI_APP_", "OMPI_MCA_ess", "OMPI_MCA_orte_",
                                "OMPI_MCA_pmix", "ORTE_")):
                del os.environ[name]


def _mpi_command(ranks: int) -> List[str]:
    _forget_callers_mpi()
    if os.environ.get("SIAC_MPIRUN"):
        return [*shlex.split(os.environ["SIAC_MPIRUN"]), "-n", str(ranks)]
    # Open MPI refuses root and more ranks than cores, and pins a rank's threads to one core.
    # Other MPIs ignore these variables.
    os.environ.setdefault("OMPI_ALLOW_RUN_AS_ROOT", "1")
    os.environ.setdefault("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1")
    os.environ.setdefault("OMPI_MCA_rmaps_base_oversubscribe", "1")
    os.environ.setdefault("OMPI_MCA_hwloc_base_binding_policy", "none")
    os.environ.setdefault("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe")  # Open MPI 5
    os.environ.setdefault("PRTE_MCA_hwloc_default_binding_policy", "none")
    return ["mpirun", "-n", str(ranks)]


def _batch_command(ranks: int, job_file: Path, with_mpi: bool = False) -> List[str]:
    # Launchers differ in which variables they hand to the ranks, so these go on the command line.
    variables = [f"{name}={value}" for name, value in installation.batch_variables().items()]
    pvbatch = ["env", *variables, installation.program("pvbatch"), "--disable-registry"]
    script = [str(Path(__file__).with_name("run_batch.py")), str(job_file)]
    if ranks == 1 and with_mpi:
        _forget_callers_mpi()
        return [*pvbatch, "--mpi", *script]
    if ranks == 1:
        return [*pvbatch, "--no-mpi", *script]
    return [*_mpi_command(ranks), *pvbatch, "--symmetric", *script]


def _stop(process: "subprocess.Popen[str]") -> None:
    process.terminate()
    try:
        process.communicate(timeout=_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        process.kill()


def _listen(command: List[str], on_event: Callable[[str, Any], None]) -> Optional[Reading]:
    """Returns None once the job is done, or else what was being read when it crashed.

    The first rank to fail stops them all.
    """
    try:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                   stderr=subprocess.STDOUT, text=True, errors="replace")
    except OSError as failure:
        raise Failure(Exit.PARAVIEW, f"Cannot start '{command[0]}': {failure.strerror}. Install "
                      "it, or set SIAC_PVBATCH or SIAC_MPIRUN.") from failure
    other_lines: Deque[str] = deque(maxlen=_LINES_KEPT)
    readings: Dict[int, Optional[Reading]] = {}
    done = False
    with process:
        try:
            for line in process.stdout or []:
                event = parse_event(line)
                if event is None:
                    other_lines.append(line)
                elif event[0] == "failed":
                    raise Failure(Exit(event[1][0]), event[1][1])
                elif event[0] == "done":
                    done = True
                elif event[0] == "reading":
                    readings[event[1][0]] = event[1][1] and Reading(*event[1][1])
                else:
                    on_event(*event)
        except BaseException:
            _stop(process)
            raise
    if done:
        return None
    if process.returncode in (-signal.SIGKILL, 128 + signal.SIGKILL):
        raise Failure(Exit.PARAVIEW, "ParaView was killed, most likely for want of memory. Lower "
                      "--samples-per-element or --grid, take fewer arrays, or use --ranks on "
                      "several nodes.")
    reading = next(filter(None, readings.values()), None)
    if reading is None or process.returncode in (-signal.SIGTERM, 128 + signal.SIGTERM):
        kind = Failure if readings else _NotStarted
        raise kind(Exit.PARAVIEW, f"ParaView ended early, with status {process.returncode}. "
                   f"It last said:\n{''.join(other_lines).rstrip()}")
    return reading


def run(job: Job, ranks: int, on_event: Callable[[str, Any], None]) -> None:
    """Starts again without a reader that crashes, as long as another claims the file.

    One process starts sooner without MPI, and can on machines where MPI cannot. But some readers,
    such as those of ADIOS2, call MPI regardless, so a first crash gets another try with it.
    """
    job_file = Path(job.scratch, "job.json")
    command, may_need_mpi = _batch_command(ranks, job_file), ranks == 1

    def pass_on(kind: str, value: Any) -> None:
        nonlocal may_need_mpi
        may_need_mpi = may_need_mpi and kind != "progress"
        on_event(kind, value)

    while True:
        job.save(job_file)
        crash = _listen(command, pass_on)
        if crash and may_need_mpi and not damage.is_evident(crash.path):
            may_need_mpi, with_mpi = False, _batch_command(ranks, job_file, with_mpi=True)
            with suppress(_NotStarted):
                crash, command = _listen(with_mpi, pass_on), with_mpi
        if crash is None:
            return
        if not crash.has_fallback:
            thrown = re.search(r"what\(\): *(.*)", Path(crash.printed).read_text(errors="replace"))
            raise damage.unreadable([crash.path], f"{crash.reader} crashed on it"
                                    + (f", saying: {thrown[1]}" if thrown else ""))
        job.crashed_readers.append(crash.reader)


def become_paraview(words: List[str]) -> NoReturn:
    paraview = installation.program("paraview")
    try:
        os.execvpe(paraview, [paraview, *words],
                   {**os.environ, **installation.interactive_variables()})
    except OSError as failure:
        raise Failure(Exit.PARAVIEW, f"Cannot start '{paraview}': {failure.strerror}.") from failure
