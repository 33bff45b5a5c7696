"""Files that only name other files: the steps of a series, or the pieces of a step."""
import glob
import json
import math
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import List, Optional, Sequence, Tuple
from xml.etree import ElementTree

from siac_command.names import ending
from siac_command.protocol import Exit, Failure

SERIES_SUFFIXES = (".pvd", ".series")
_SUFFIXES = (*SERIES_SUFFIXES, ".pvtu", ".pvti", ".pvtr", ".pvts", ".pvtp", ".vtm", ".vtpc",
             ".vtpd")
_DAMAGE = (OSError, ValueError, LookupError, TypeError, AttributeError, OverflowError,
           RecursionError, ElementTree.ParseError)
_STRING = r'("(?:\\.|[^"\\])*")'

Entry = Tuple[Optional[float], str]


def is_index(path: str) -> bool:
    return ending(path) in _SUFFIXES


def named_path(index: str, name: str) -> str:
    """An index from Windows has backslashes between its folders."""
    if b"\0" in os.fsencode(name):
        raise ValueError(f"{name!r} cannot be a file's name")
    paths = [os.path.normpath(os.path.join(os.path.dirname(index), each))
             for each in (name, name.replace("\\", "/"))]
    return paths[0] if os.path.exists(paths[0]) else paths[1]


def naming_nodes(tree: ElementTree.ElementTree) -> List[Tuple[ElementTree.Element, str]]:
    """The nodes that name a file, each with the attribute that does."""
    return [(node, key) for node in tree.iter() for key in ("file", "Source") if node.get(key)]


def _strict_json(text: str) -> str:
    """ParaView takes comments and trailing commas, and so solvers write them."""
    for extra in r"//[^\n]*|/\*.*?\*/", r",(?=\s*[\]}])":
        text = re.sub(f"{_STRING}|{extra}", r"\1", text, flags=re.S)
    return text


def _entries(path: str) -> List[Entry]:
    if ending(path) == ".series":
        steps = json.loads(_strict_json(Path(path).read_text("utf-8-sig")))["files"]
        listed = [(step.get("time", place), step["name"]) for place, step in enumerate(steps)]
    else:
        listed = [(node.get("timestep"), node.attrib[key])
                  for node, key in naming_nodes(ElementTree.parse(path))]
    return [(None if time is None else float(time), named_path(path, name))
            for time, name in listed]


def entries(path: str) -> List[Entry]:
    """The time, if any, and the path of each file that a .pvd or .series names."""
    try:
        found = list(dict.fromkeys(_entries(path)))
        if not all(math.isfinite(time or 0) for time, _ in found):
            raise ValueError("a time is not a finite number")
    except _DAMAGE as failure:
        cause = f"it lacks {failure}" if isinstance(failure, KeyError) else failure
        raise Failure(Exit.INPUT, f"'{path}' cannot be read as a list of steps: {cause}. Mend "
                      "it, or give the steps' own files.") from failure
    if not found:
        raise Failure(Exit.INPUT, f"'{path}' names no files. Give the steps' own files.")
    return found


def with_named_files(inputs: Sequence[str]) -> List[str]:
    """The inputs, and the steps and pieces that they name, however deep."""
    found = dict.fromkeys(inputs)
    pending = list(inputs)
    for path in pending:
        try:
            named = [name for _, name in _entries(path)] if is_index(path) else []
        except _DAMAGE:
            continue  # whatever reads it will say what is wrong
        pending += [name for name in dict.fromkeys(named) if name not in found]
        found.update(dict.fromkeys(named))
    return list(found)


def index_of_piece(path: str) -> Optional[Tuple[str, List[str]]]:
    """A .pvtu or the like beside the file that lists it, and all the pieces that it lists."""
    folder, name = os.path.split(path)
    for index in glob.iglob(os.path.join(glob.escape(folder), "*.p" + Path(path).suffix[1:])):
        with suppress(OSError):
            if is_index(index) and os.fsencode(name) in Path(index).read_bytes():
                pieces = with_named_files([index])[1:]
                if path in pieces:
                    return index, pieces
    return None
