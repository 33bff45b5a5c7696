"""Finding the inputs, and keeping the output clear of them."""
import glob
import json
import os
import re
from pathlib import Path
from typing import Iterable, List, Sequence, Set, Tuple
from xml.etree import ElementTree

from siac_command.protocol import Exit, Failure

OUTPUT_SUFFIXES = (".vti", ".vtr", ".pvti", ".pvtr", ".pvd")
_LOST_IN_AN_INDEX = {".pvd": "\\", ".pvti": '\\<&"', ".pvtr": '\\<&"'}
_XML_INDEXES = (".pvd", ".pvtu", ".pvti", ".pvtr", ".pvts", ".pvtp", ".vtm", ".vtpc", ".vtpd")


def is_index(path: str) -> bool:
    """Whether the file only names other files."""
    return path.endswith((*_XML_INDEXES, ".series"))


def _by_number(path: str) -> List[Tuple[int, str]]:
    return [(int(part), "") if part.isdecimal() else (0, part) for part in re.split(r"(\d+)", path)]


def expand_inputs(names: Sequence[str]) -> List[str]:
    """Absolute paths, in the order of the numbers in them: a shell puts u_10 before u_2."""
    paths: Set[str] = set()
    for name in names:
        matches = [name] if os.path.exists(name) else glob.glob(name)
        if not matches:
            raise Failure(Exit.INPUT, f"No file is named or matches '{name}'.")
        paths.update(os.path.abspath(match) for match in matches)
    suffixes = sorted({Path(path).suffix for path in paths})
    if len(suffixes) > 1 or (len(paths) > 1 and suffixes[0] in (".pvd", ".series")):
        raise Failure(Exit.USAGE, "Several inputs must be the steps of one series, in one format. "
                      f"These are {' and '.join(suffixes)} files: run siac once for each series.")
    return sorted(paths, key=_by_number)


def _named_in(path: str) -> List[str]:
    try:
        if path.endswith(".series"):
            return [str(step["name"]) for step in json.loads(Path(path).read_bytes())["files"]]
        nodes = ElementTree.parse(path).iter()
        return [name for node in nodes if (name := node.get("file") or node.get("Source"))]
    except (OSError, ValueError, LookupError, TypeError, ElementTree.ParseError):
        return []  # ParaView's reader will say what is wrong


def with_named_files(inputs: Sequence[str]) -> List[str]:
    """The inputs, and the steps and pieces that they name, however deep."""
    found = dict.fromkeys(inputs)
    pending = list(inputs)
    for path in pending:
        for name in _named_in(path) if is_index(path) else []:
            named = os.path.normpath(os.path.join(os.path.dirname(path), name))
            if named not in found:
                found[named] = None
                pending.append(named)
    return list(found)


def companion_folder(output: Path) -> Path:
    """Where the steps of a .pvd, or the pieces of a .pvti or .pvtr, go."""
    return output.with_suffix("")


def _existing(output: Path) -> Iterable[Path]:
    """What writing the output could replace."""
    if os.path.lexists(output):
        yield output
    if is_index(output.name):
        yield from companion_folder(output).glob(glob.escape(output.stem) + "_*.vt[ir]")


def check_output(output: Path, sources: Sequence[str], may_replace: bool) -> None:
    if output.suffix not in OUTPUT_SUFFIXES:
        raise Failure(Exit.USAGE, f"The output must end in one of {', '.join(OUTPUT_SUFFIXES)}.")
    for letter in _LOST_IN_AN_INDEX.get(output.suffix, ""):
        if letter in output.name:
            raise Failure(Exit.USAGE, f"ParaView cannot reopen a {output.suffix} with {letter} in "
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
                          + (" or --resume." if output.suffix == ".pvd" else "."))
