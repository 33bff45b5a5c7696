"""Which files make which time step."""
import math
from collections import defaultdict
from functools import lru_cache
from typing import Callable, Dict, List, NamedTuple, Optional, Protocol, Sequence, Tuple

from siac_command import indexes, names
from siac_command.protocol import Job

Box = List[Tuple[float, float]]
Warn = Callable[[str], None]

_FILES_TRIED = 8  # in the search for two that have cells


class Step(NamedTuple):
    time: Optional[float]
    files: List[str]  # its pieces


class Survey(Protocol):
    """What only a reader can tell."""

    def times_in(self, path: str) -> List[float]:
        """Those that the file stores."""

    def box_of(self, path: str) -> Optional[Box]:
        """None if the file is empty or unreadable."""


def _listed_steps(index: str, warn: Warn) -> List[Step]:
    files: Dict[Optional[float], List[str]] = defaultdict(list)
    for time, path in indexes.entries(index):
        files[time].append(path)
    if None in files and len(files) > 1:
        warn(f"{names.shown([index])} gives no timestep for {names.shown(files.pop(None))}, which "
             "is left out. Give it one.")
    return [Step(time, files[time]) for time in sorted(files, key=lambda time: time or 0)]


def _relation(one: Box, other: Box) -> str:
    """"apart", "same" or "unclear". Ghost cells make pieces overlap, and a finer mesh's cell
    centres reach a little further.
    """
    same = True
    for (a, b), (c, d) in zip(one, other):
        common = min(b, d) - max(a, c)
        if common < 0.5 * min(b - a, d - c):
            return "apart"
        same = same and common >= 0.8 * max(b - a, d - c)
    return "same" if same else "unclear"


def _detect_pieces(paths: List[str], survey: Survey, warn: Warn) -> str:
    """Names cannot tell rank 1 of step 11 from the time 11.001, so this looks where files lie."""
    @lru_cache(maxsize=None)
    def look_at(path: str) -> Tuple[Optional[Box], List[float]]:
        box = survey.box_of(path)
        return box, survey.times_in(path) if box else []

    def compare(files: List[str]) -> Tuple[str, List[str]]:
        """The relation of the first two files that have cells, and those files."""
        seen = []
        # The first file comes last, to be still open for the first step.
        for path in [*files[1::-1], *files[2:_FILES_TRIED]] if len(files) > 1 else []:
            box, times = look_at(path)
            if box:
                seen.append((box, times, path))
            if len(seen) == 2:
                boxes, stored, pair = zip(*seen)
                return _relation(*boxes) if stored[0] == stored[1] else "same", sorted(pair)
        return "same", []

    found = {pieces: compare(names.grouped(paths, pieces)[0]) for pieces in ("first", "last")}
    for wanted in "apart", "unclear":
        fitting = [pieces for pieces in found if found[pieces][0] == wanted]
        if not fitting:
            continue
        pieces = "all" if len(fitting) == 2 else fitting[0]
        one, other = (names.shown([path]) for path in found[fitting[0]][1])
        if wanted == "apart":
            warn(f"{one} and {other} lie in different places, so such files are joined as pieces "
                 f"of one step. Add --pieces {pieces} to confirm it, or --pieces none if each is "
                 "a time step.")
            return pieces
        warn(f"{one} and {other} cover different regions, and each is taken for a time step. Add "
             f"--pieces none to confirm it, or --pieces {pieces} to join them as pieces of one.")
    return "none"


def _numbered(groups: List[List[str]]) -> List[Step]:
    """The times that ParaView gives such a series: positions, but Gkeyll's frame numbers."""
    numbers = [names.last_number(files[0]) for files in groups]
    if not (names.ending(groups[0][0]) == ".gkyl" and all(map(math.isfinite, numbers))
            and len(set(numbers)) == len(numbers)):
        numbers = [float(place) for place in range(len(groups))]
    return sorted(map(Step, numbers, groups))


def _timed(groups: List[List[str]], survey: Survey, warn: Warn) -> List[Step]:
    # To ask every file would be to read the series twice, so the first speaks for the untimed.
    first = survey.times_in(groups[0][0])
    if not first:
        return _numbered(groups) if len(groups) > 1 else [Step(None, groups[0])]
    files_at: Dict[float, List[str]] = {}
    for files in groups:
        times = first if files is groups[0] else survey.times_in(files[0])
        if not times or (len(times) == len(first) == 1 and times[0] in files_at):
            cause = (f"has the same time as {names.shown(files_at[times[0]])}" if times
                     else "stores no time")
            warn(f"{names.shown(files)} {cause}, so the steps are numbered instead. Give the "
                 "steps of one field of one run.")
            return _numbered(groups)
        files_at.update(dict.fromkeys(times, files))  # a restart replaces what it repeats
    return [Step(*step) for step in sorted(files_at.items())]


def find_steps(job: Job, survey: Survey, warn: Warn) -> List[Step]:
    """In the order of their times."""
    paths = job.inputs
    if names.ending(paths[0]) in indexes.SERIES_SUFFIXES and job.reader.lower() != "pvdreader":
        return _listed_steps(paths[0], warn)
    pieces = job.pieces or (_detect_pieces(paths, survey, warn) if len(paths) > 1 else "none")
    groups = names.grouped(paths, pieces)
    fewest, most = min(groups, key=len), max(groups, key=len)
    if len(fewest) < len(most):
        warn(f"The step of {names.shown(fewest[:1])} has {len(fewest)} of the {len(most)} pieces "
             "that another has. Check that none is missing.")
    listing = None if job.pieces else indexes.index_of_piece(paths[0])
    if listing and (others := [path for path in listing[1] if path not in groups[0]]):
        warn(f"{names.shown(listing[:1])} lists {names.shown(paths[:1])} with "
             f"{names.shown(others)}, without which the domain ends at walls. Give that list "
             f"instead, or add --pieces {pieces} to confirm the part.")
    if examples := names.several_series([files[0] for files in groups]):
        warn(f"{names.shown(examples[:1])} and {names.shown(examples[1:2])} seem to be of "
             "different series, which are filtered as one. Run siac once for each.")
    return _timed(groups, survey, warn)


def nearest(steps: Sequence[Step], wanted: float, warn: Warn) -> Step:
    times = [step.time for step in steps if step.time is not None]
    if not times:
        warn(f"The input has no times, so --time {wanted:g} is ignored.")
        return steps[0]
    time, step = min(zip(times, steps), key=lambda each: abs(each[0] - wanted))
    slack = 1e-6 * max(abs(times[0]), abs(times[-1]))  # for times that were rounded to print
    if not times[0] - slack <= wanted <= times[-1] + slack:
        span = f"runs from {times[0]:g} to {times[-1]:g}" if times[1:] else f"is at {time:g} only"
        warn(f"--time {wanted:g} is outside the series, which {span}. The step at {time:g} is "
             "taken.")
    return step
