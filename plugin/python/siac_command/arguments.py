"""The command line."""
import argparse
import json
import math
import re
from typing import Any, List, Tuple

from siac_command import options

_EXIT_CODES = """exit status:
  0    done
  1    an input cannot be read or filtered
  2    the command line is wrong
  3    the output was refused, or cannot be written
  4    ParaView or MPI did not start, or crashed
  130  interrupted"""


def _setting(given: str) -> Tuple[str, Any]:
    name, equals, text = given.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"{given!r} is not of the form NAME=VALUE")
    try:
        return name, json.loads(text)
    except ValueError:
        return name, text


def _finite(given: str) -> float:
    try:
        if math.isfinite(float(given)):
            return float(given)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{given!r} is not a finite number")


def _add_command(commands: Any, name: str, summary: str, usage: str) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = commands.add_parser(
        name, help=summary, description=summary[0].upper() + summary[1:] + ".",
        usage=f"siac {name} {usage} [options]", prog=f"siac {name}", epilog=_EXIT_CODES,
        allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("inputs", nargs="+", metavar="INPUT",
                        help="a file, or the files or quoted pattern of one time series")
    parser.add_argument("--time", type=_finite, metavar="T", help="take the step nearest this time")
    parser.add_argument("--pieces", choices=["first", "last", "all", "none"], default="",
                        help="which of the numbers that differ in the files' names counts the "
                        "pieces of a step (default: seen from where the files lie)")
    parser.add_argument("--reader", default="", metavar="NAME",
                        help="a reader, such as XDMFReader (default: the first that works)")
    parser.add_argument("--reader-option", type=_setting, action="append", default=[],
                        metavar="NAME=VALUE", help="set a property of the reader; repeatable")
    parser.add_argument("--strict", action="store_true", help="treat a warning as a failure")
    options.add_options(parser, "reading the input", options.READING)
    return parser


def _add_output(parser: argparse.ArgumentParser, formats: str) -> None:
    parser.add_argument("-o", "--output", required=True, help=formats)
    existing = parser.add_mutually_exclusive_group()
    existing.add_argument("--overwrite", action="store_true", help="replace an existing output")
    existing.add_argument("--resume", action="store_true",
                          help="keep the steps of a .pvd that an earlier run finished")


def _add_filtering(parser: argparse.ArgumentParser, results: List[options.Option]) -> None:
    parser.add_argument("--ranks", type=options.whole_number(1), default=1, metavar="N",
                        help="run on N MPI processes")
    parser.add_argument("-q", "--quiet", action="store_true", help="show only warnings and errors")
    options.add_options(parser, "filtering", options.FILTERING)
    options.add_options(parser, "results", results)


def _add_probe(commands: Any) -> None:
    probe = _add_command(
        commands, "probe", "give the filtered field along a line, at points or on a uniform grid",
        "INPUT... -o OUTPUT (--from X [Y [Z]] --to X [Y [Z]] | --points FILE | --grid NX NY [NZ])")
    _add_output(probe, "a .csv file; with --grid also a .vti or .pvti, or a .pvd for a series")
    for flag, name in ("--from", "start"), ("--to", "end"):
        probe.add_argument(flag, dest=name, nargs="+", type=_finite, metavar="X",
                           help=f"the coordinates of the line's {name}; those left out are 0")
    probe.add_argument("--count", type=options.whole_number(2), metavar="N",
                       help="the points on the line, its ends included (default: 1001)")
    probe.add_argument("--points", metavar="FILE",
                       help="a text file with a point on each line, or any mesh")
    probe.add_argument("--grid", nargs="+", type=options.whole_number(1), metavar="N",
                       help="the points of a uniform grid along each axis; over a whole period, "
                       "the end that would repeat the start is left out")
    probe.add_argument("--bounds", nargs="+", type=_finite, metavar="MIN MAX",
                       help="of the grid along x, then y, then z; two equal ones give a slice "
                       "(default: the mesh's)")
    # Python before 3.13 takes -1e-3 for a flag.
    setattr(probe, "_negative_number_matcher", re.compile(r"-\.?\d"))
    of_the_grid = "SamplesPerElement", "OutputGrid", "AddCoordinates"
    _add_filtering(probe, [each for each in options.RESULTS if each.property not in of_the_grid])


def make_parser(version: str) -> argparse.ArgumentParser:
    # Abbreviations are off so that a new flag cannot break a script.
    parser = argparse.ArgumentParser(
        prog="siac", description="Smooths discontinuous Galerkin data and raises their accuracy.",
        epilog="`siac COMMAND --help` lists a command's options.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"siac {version}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    run = _add_command(commands, "filter", "filter a file or a time series", "INPUT... -o OUTPUT")
    _add_output(run, "a .vti, .vtr or .vtu file, their .pvti, .pvtr or .pvtu, or a .pvd for a "
                "series")
    _add_filtering(run, options.RESULTS)
    _add_probe(commands)

    info = _add_command(commands, "info", "say how a file would be read", "INPUT...")
    info.add_argument("--json", action="store_true", help="print the report as JSON")
    info.set_defaults(ranks=1, quiet=False)

    commands.add_parser(
        "paraview", help="start ParaView with the plugin loaded", usage="siac paraview [FILE...]",
        description="Starts ParaView with the plugin loaded, and able to read appended data. "
        "Files and options are passed on to it.", allow_abbrev=False)
    return parser


def parse(words: List[str], version: str) -> argparse.Namespace:
    if words[:1] == ["paraview"] and words[1:] not in (["-h"], ["--help"]):
        return argparse.Namespace(command="paraview", words=words[1:], quiet=False)
    return make_parser(version).parse_args(words)
