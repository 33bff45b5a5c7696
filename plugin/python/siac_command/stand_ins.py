"""Copies of sound files that ParaView would not read as they are."""
import codecs
import os
import shutil
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from siac_command.indexes import is_index, named_path, naming_nodes


def _room_for(path: str, folder: Path) -> Path:
    folder.mkdir(exist_ok=True)
    return Path(tempfile.mkdtemp(dir=folder), os.path.basename(path))


def _mended_index(path: str, folder: Path) -> str:
    try:
        tree = ElementTree.parse(path)
    except (OSError, ValueError, LookupError, ElementTree.ParseError):
        return path  # whatever reads it will say what is wrong
    nodes = naming_nodes(tree)
    if not any("\\" in node.attrib[key] for node, key in nodes):
        return path
    for node, key in nodes:
        node.set(key, named_path(path, node.attrib[key]))
    copy = _room_for(path, folder)
    tree.write(copy, "utf-8")
    return str(copy)


def _without_mark(path: str, folder: Path) -> str:
    """Editors on Windows put a byte order mark first, which only XML readers expect."""
    if not (os.path.isfile(path) and os.access(path, os.R_OK)):
        return path
    with open(path, "rb") as file:
        if file.read(8) != codecs.BOM_UTF8 + b"# vtk":
            return path
        file.seek(len(codecs.BOM_UTF8))
        with _room_for(path, folder).open("wb") as copy:
            shutil.copyfileobj(file, copy)
        return copy.name


def readable(path: str, folder: Path) -> str:
    """The file itself, or a mended copy within the folder."""
    return _mended_index(path, folder) if is_index(path) else _without_mark(path, folder)
