"""Where `siac probe` is told to evaluate the field: along a line, at points, or on a grid."""
import argparse
import os

from siac_command.names import ending
from siac_command.protocol import Exit, Failure, Job

_MOST_POINTS = 10**7  # of a line
_GRID_SUFFIXES = (".vti", ".pvti", ".pvd", ".csv")


def _choose_grid(job: Job, arguments: argparse.Namespace) -> None:
    counts, bounds = arguments.grid, arguments.bounds or []
    if ending(arguments.output) not in _GRID_SUFFIXES:
        raise Failure(Exit.USAGE, "--grid gives an image: end the output's name in one of "
                      f"{', '.join(_GRID_SUFFIXES)}.")
    if len(counts) > 3:
        raise Failure(Exit.USAGE, "Give --grid one to three numbers of points.")
    if len(bounds) not in (0, 2, 4, 6) or any(
            lower > upper for lower, upper in zip(bounds[::2], bounds[1::2])):
        raise Failure(Exit.USAGE, "Give --bounds as XMIN XMAX [YMIN YMAX [ZMIN ZMAX]], with the "
                      "lower of each pair first.")
    job.properties["SamplingDimensions"] = (counts + [0, 0])[:3]
    if bounds:
        job.properties.update(UseInputBounds=0, SamplingBounds=bounds)


def _choose_line(job: Job, arguments: argparse.Namespace) -> None:
    ends = [arguments.start, arguments.end]
    if not all(ends) or not len(arguments.start) == len(arguments.end) <= 3:
        raise Failure(Exit.USAGE, "Give --from and --to the same one to three coordinates.")
    if (arguments.count or 0) > _MOST_POINTS:
        raise Failure(Exit.USAGE, f"--count is too large. Give at most {_MOST_POINTS}.")
    job.line = [*((end + [0.0, 0.0])[:3] for end in ends), arguments.count or 1001]


def choose_points(job: Job, arguments: argparse.Namespace) -> None:
    line = arguments.start or arguments.end or arguments.count
    if sum(map(bool, [line, arguments.points, arguments.grid])) != 1:
        raise Failure(Exit.USAGE, "Give either a line, with --from and --to, or --points FILE, or "
                      "--grid NX NY [NZ].")
    if arguments.grid:
        _choose_grid(job, arguments)
    elif arguments.bounds:
        raise Failure(Exit.USAGE, "--bounds is for a grid. Leave it out, or use --grid.")
    elif ending(arguments.output) != ".csv":
        raise Failure(Exit.USAGE, "Without --grid, siac probe writes a table: end the output's "
                      "name in .csv.")
    elif line:
        _choose_line(job, arguments)
    else:
        job.points = os.path.abspath(arguments.points)
        if not os.path.exists(job.points):
            raise Failure(Exit.INPUT, f"No file is named '{arguments.points}'.")
