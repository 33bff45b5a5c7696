"""A .pvd file, the folder of its steps, and the record that lets a run be resumed."""
import json
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any, Dict, List, Tuple
from xml.etree import ElementTree

from siac_command.batch.writing import publish
from siac_command.files import companion_folder
from siac_command.indexes import is_index, with_named_files
from siac_command.protocol import Exit, Failure, Job
from siac_command.steps import Step


def _stamp(path: str) -> List[int]:
    status = os.stat(path)
    return [status.st_size, status.st_mtime_ns]


def _read_record(path: Path) -> Dict[str, Any]:
    """An unfinished run leaves a further line for each step, of which the last may be torn."""
    text = path.read_text().lstrip()
    record, end = json.JSONDecoder().raw_decode(text)
    with suppress(ValueError):
        for line in text[end:].strip().splitlines():
            record["steps"].update(json.loads(line))
    return dict(record)


def _layout(path: Path) -> Tuple[str, ...]:
    """The type and any extent of a step."""
    with path.open(errors="replace") as file:
        return (path.suffix, *re.findall('WholeExtent="(.*?)"', file.read(1024)))


class Series:
    """Every rank reads the record; only the first writes."""

    def __init__(self, job: Job, steps: List[Step]) -> None:
        self._job = job
        self._index = Path(job.output)
        self._record = companion_folder(self._index) / "siac-resume.json"
        self._origins: List[Dict[str, Any]] = [
            {"time": time, "files": with_named_files(files)} for time, files in steps]
        # An index has no stamp: it changes whenever the solver adds a step.
        self._state: Dict[str, Any] = {
            "format": 2,  # the records of version 0.1 have no such key
            "settings": [job.properties, job.reader_properties, job.strict,
                         *filter(None, [job.reader])],
            "stamps": {path: _stamp(path) for path in job.sources if not is_index(path)},
            "steps": {}}
        self.may_be_cropped = False
        if job.resume and (self._record.exists() or self._index.exists()):
            self._keep_finished_steps()

    def _keep_finished_steps(self) -> None:
        advice = "Add --overwrite in place of --resume to start afresh."
        try:
            old = _read_record(self._record)
            if old["settings"] != self._state["settings"]:
                raise Failure(Exit.OUTPUT, f"Cannot resume: the options changed. {advice}")
            changed = {path for path, stamp in old["stamps"].items()
                       if self._state["stamps"].get(path) != stamp}
            self.may_be_cropped = "format" not in old
            for step, origin in enumerate(self._origins):
                entry = old["steps"].get(str(step))
                # Version 0.1 did not always know a step's files. Then none may have changed.
                if (entry and entry["origin"] in (origin, {**origin, "files": None})
                        and changed.isdisjoint(entry["origin"]["files"] or changed)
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
        """The step is on the disk by now. If a crash loses this line, it is only done again."""
        entry = {str(step): {"origin": self._origins[step], "output": path.name}}
        self._state["steps"].update(entry)
        with self._record.open("a") as record:
            record.write("\n" + json.dumps(entry))

    def _write_index(self, target: Path, kind: str, datasets: List[Dict[str, str]]) -> None:
        root = ElementTree.Element("VTKFile", type=kind,
                                   version="0.1" if kind == "Collection" else "1.0")
        listing = ElementTree.SubElement(root, kind)
        for attributes in datasets:
            ElementTree.SubElement(listing, "DataSet", attributes)
        ElementTree.indent(root)
        self._write(target, ElementTree.tostring(root, "utf-8", xml_declaration=True) + b"\n")

    def finish(self) -> None:
        """A step without cells has no entry."""
        self._save()
        paths = {step: self._record.with_name(self._state["steps"][str(step)]["output"])
                 for step in range(len(self._origins)) if self.has(step)}
        # Within a .pvd, ParaView refuses a change of type, and some filters crop a step to the
        # extent of another. Neither befalls the block of a multiblock dataset.
        if len(set(map(_layout, paths.values()))) > 1:
            for step, path in paths.items():
                paths[step] = path.with_suffix(".vtm")
                self._write_index(paths[step], "vtkMultiBlockDataSet",
                                  [{"index": "0", "file": path.name}])
        self._write_index(self._index, "Collection", [
            {"timestep": repr(self._origins[step]["time"] or 0.0),
             "file": f"{path.parent.name}/{path.name}"} for step, path in paths.items()])
