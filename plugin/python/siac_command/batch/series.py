"""A .pvd file, the folder of its steps, and the record that lets a run be resumed."""
import json
import os
from pathlib import Path
from typing import Any, Dict, List, Optional
from xml.etree import ElementTree

from siac_command.batch.writing import publish
from siac_command.files import companion_folder, is_index, with_named_files
from siac_command.protocol import Exit, Failure, Job


def _stamp(path: str) -> List[int]:
    status = os.stat(path)
    return [status.st_size, status.st_mtime_ns]


def _files_by_time(job: Job, times: List[Optional[float]]) -> Dict[Optional[float], List[str]]:
    """The files behind each step, where that is certain."""
    if len(job.inputs) > 1 and times == list(range(len(job.inputs))):
        return {time: with_named_files([path]) for time, path in zip(times, job.inputs)}
    found: Dict[Optional[float], List[str]] = {}
    if job.inputs[0].endswith(".pvd"):
        try:
            for node in ElementTree.parse(job.inputs[0]).iter("DataSet"):
                path = os.path.normpath(Path(job.inputs[0]).parent / node.attrib["file"])
                found.setdefault(float(node.attrib["timestep"]), []).extend(
                    with_named_files([path]))
        except (KeyError, ValueError, ElementTree.ParseError):
            return {}
    return found


class Series:
    """Every rank reads the record; only the first writes."""

    def __init__(self, job: Job, times: List[Optional[float]]) -> None:
        self._job = job
        self._index = Path(job.output)
        self._record = companion_folder(self._index) / "siac-resume.json"
        files = _files_by_time(job, times)
        self._origins: List[Dict[str, Any]] = [
            {"time": time, "files": files.get(time)} for time in times]
        # An index has no stamp: it changes whenever the solver adds a step.
        self._state: Dict[str, Any] = {
            "settings": [job.properties, job.reader_properties, job.strict],
            "stamps": {path: _stamp(path) for path in job.sources if not is_index(path)},
            "steps": {}}
        if job.resume and (self._record.exists() or self._index.exists()):
            self._keep_finished_steps()

    def _keep_finished_steps(self) -> None:
        advice = "Add --overwrite in place of --resume to start afresh."
        try:
            old = json.loads(self._record.read_text())
            if old["settings"] != self._state["settings"]:
                raise Failure(Exit.OUTPUT, f"Cannot resume: the options changed. {advice}")
            changed = {path for path, stamp in old["stamps"].items()
                       if self._state["stamps"].get(path) != stamp}
            for step, origin in enumerate(self._origins):
                entry = old["steps"].get(str(step))
                if (entry and entry["origin"] == origin
                        and changed.isdisjoint(origin["files"] or changed)
                        and self._record.with_name(entry["output"]).exists()):
                    self._state["steps"][str(step)] = entry
        except (OSError, ValueError, LookupError, TypeError, AttributeError) as failure:
            raise Failure(Exit.OUTPUT, f"Cannot resume: '{self._record}' is missing or damaged. "
                          + advice) from failure

    def has(self, step: int) -> bool:
        return str(step) in self._state["steps"]

    def path_of(self, step: int, suffix: str) -> Path:
        return self._record.with_name(f"{self._index.stem}_{step:04d}{suffix}")

    def _write(self, target: Path, content: bytes) -> None:
        staged = Path(self._job.scratch, "staged")
        staged.write_bytes(content)
        publish(staged, target)

    def _save(self) -> None:
        self._write(self._record, json.dumps(self._state).encode())

    def begin(self) -> None:
        """Nothing may vouch for an earlier run's steps once they start to be replaced."""
        self._index.unlink(missing_ok=True)
        self._save()

    def add(self, step: int, path: Path) -> None:
        self._state["steps"][str(step)] = {"origin": self._origins[step], "output": path.name}
        self._save()

    def finish(self) -> None:
        root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
        collection = ElementTree.SubElement(root, "Collection")
        for step, origin in enumerate(self._origins):
            name = f"{self._record.parent.name}/{self._state['steps'][str(step)]['output']}"
            ElementTree.SubElement(collection, "DataSet", timestep=repr(origin["time"] or 0.0),
                                   file=name)
        ElementTree.indent(root)
        self._write(self._index, ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n")
