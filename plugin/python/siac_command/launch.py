"""Starting pvbatch, and listening to it."""
import os
import shlex
import subprocess
from collections import deque
from pathlib import Path
from typing import Any, Callable, Deque, List

from siac_command.protocol import Exit, Failure, parse_event

_LINES_KEPT = 40
_SECONDS_TO_STOP = 10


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
    return ["mpirun", "-n", str(ranks)]


def batch_command(pvbatch: str, ranks: int, job_file: Path) -> List[str]:
    script = [str(Path(__file__).with_name("run_batch.py")), str(job_file)]
    if ranks == 1:
        return [pvbatch, "--disable-registry", "--no-mpi", *script]
    return [*_mpi_command(ranks), pvbatch, "--disable-registry", "--symmetric", *script]


def _stop(process: "subprocess.Popen[str]") -> None:
    process.terminate()
    try:
        process.communicate(timeout=_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        process.kill()


def run(command: List[str], on_event: Callable[[str, Any], None]) -> None:
    """Returns once the job has said that it is done. The first rank to fail stops them all."""
    try:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                   stderr=subprocess.STDOUT, text=True, errors="replace")
    except OSError as failure:
        raise Failure(Exit.PARAVIEW, f"Cannot start '{command[0]}': {failure.strerror}. Install "
                      "it, or set SIAC_PVBATCH or SIAC_MPIRUN.") from failure
    other_lines: Deque[str] = deque(maxlen=_LINES_KEPT)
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
                else:
                    on_event(*event)
        except BaseException:
            _stop(process)
            raise
    if not done:
        raise Failure(Exit.PARAVIEW, f"{command[0]} ended early, with status {process.returncode}. "
                      f"It last said:\n{''.join(other_lines).rstrip()}")
