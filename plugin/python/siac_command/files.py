"""Finding the inputs, and keeping the output clear of them."""
import glob
import os
from pathlib import Path
from typing import Iterable, List, Sequence, Set

from siac_command.indexes import SERIES_SUFFIXES, is_index
from siac_command.names import ending, in_order
from siac_command.protocol import Exit, Failure

OUTPUT_SUFFIXES = (".vti", ".vtr", ".vtu", ".pvti", ".pvtr", ".pvtu", ".pvd")
RECTILINEAR_SUFFIXES = (".vtr", ".pvtr")
_LOST_IN_AN_INDEX = {".pvd": "\\", ".pvti": '\\<&"', ".pvtr": '\\<&"', ".pvtu": '\\<&"'}


def expand_inputs(names: Sequence[str]) -> List[str]:
    """Absolute paths, in the order of the numbers in them."""
    paths: Set[str] = set()
    for name in names:
        matches = [name] if os.path.exists(name) else glob.glob(name)
        if not matches:
            raise Failure(Exit.INPUT, f"No file is named or matches '{name}'.")
        paths.update(os.path.abspath(match) for match in matches)
    suffixes = sorted(set(map(ending, paths)))
    if len(suffixes) > 1 or (len(paths) > 1 and suffixes[0] in SERIES_SUFFIXES):
        raise Failure(Exit.USAGE, "Several inputs must be the steps of one series, in one format. "
                      f"These are {' and '.join(suffixes)} files: run siac once for each series.")
    return in_order(list(paths))


def check_sources(sources: Sequence[str]) -> None:
    """A reader may pass over a missing piece, and leave a smaller mesh."""
    for path in sources:
        if not os.path.exists(path):
            raise Failure(Exit.INPUT, f"The input names '{path}', which does not exist.")


def companion_folder(output: Path) -> Path:
    """Where the steps of a .pvd, or the pieces of a .pvti, .pvtr or .pvtu, go."""
    return output.with_suffix("")


def _existing(output: Path) -> Iterable[Path]:
    """What writing the output could replace."""
    if os.path.lexists(output):
        yield output
    if is_index(output.name):
        yield from companion_folder(output).glob(glob.escape(output.stem) + "_*.vt[irum]")


def check_output(output: Path, sources: Sequence[str], may_replace: bool) -> None:
    suffixes = (*OUTPUT_SUFFIXES, ".csv")
    if ending(output) not in suffixes:
        raise Failure(Exit.USAGE, f"The output must end in one of {', '.join(suffixes)}.")
    for letter in _LOST_IN_AN_INDEX.get(ending(output), ""):
        if letter in output.name:
            raise Failure(Exit.USAGE, f"ParaView cannot reopen a {ending(output)} with {letter} in "
                          "its name. Choose another.")
    if not output.parent.is_dir():
        raise Failure(Exit.OUTPUT, f"The folder '{output.parent}' does not exist. Create it.")
    inputs = {(status.st_dev, status.st_ino)
              for status in map(os.stat, filter(os.path.exists, sources))}
    for path in _existing(output):
        if path.exists() and (path.stat().st_dev, path.stat().st_ino) in inputs:
            raise Failure(Exit.OUTPUT, f"'{path}' is an input, and the output could replace it. "
                          "Choose another name.")
        if not may_replace:
            raise Failure(Exit.OUTPUT, f"'{path}' exists. Choose another name, or add --overwrite"
                          + (" or --resume." if ending(output) == ".pvd" else "."))
