"""The flags that set the filter's properties."""
import argparse
from typing import Any, Callable, Dict, NamedTuple, Sequence


class Option(NamedTuple):
    flag: str
    property: str
    help: str
    parsing: Dict[str, Any]


def _flag_form(text: str) -> str:
    return text.lower().replace(" ", "-")


def _choice(*texts: str) -> Dict[str, Any]:
    """Takes cell-average, or 'Cell Average' as ParaView writes it."""
    by_form = {_flag_form(text): text for text in texts}

    def parse(given: str) -> str:
        if _flag_form(given) not in by_form:
            raise argparse.ArgumentTypeError(f"{given!r} is not among {', '.join(by_form)}")
        return by_form[_flag_form(given)]
    return {"type": parse, "metavar": "{" + ",".join(by_form) + "}"}


def whole_number(least: int) -> Callable[[str], int]:
    def parse(given: str) -> int:
        if not given.isdecimal() or not least <= int(given) < 2**31:
            raise argparse.ArgumentTypeError(f"{given!r} is not a whole number from {least} up")
        return int(given)
    return parse


def _count(least: int, metavar: str = "N") -> Dict[str, Any]:
    return {"type": whole_number(least), "metavar": metavar}


_SWITCH: Dict[str, Any] = {"action": "store_const", "const": 1}

READING = [
    Option("--array", "Arrays", "an array to take; repeatable (default: all that hold DG data)",
           {"action": "append", "metavar": "NAME"}),
    Option("--degree", "Degree", "the solver's degree (default: from the file)", _count(0, "K")),
    Option("--basis", "Basis", "of modal input (default: from the file, else legendre)",
           _choice("Auto", "Legendre", "Orthonormal Legendre", "Unit Legendre", "Monomial",
                   "Gauss Nodes", "Lobatto Nodes", "Equispaced Nodes")),
    Option("--space", "Space", "of modal input (default: from the file, else tensor)",
           _choice("Auto", "Tensor", "Total Degree", "Serendipity")),
    Option("--tuple-order", "TupleOrder", "of modal input (default: from the file, else x-fastest)",
           _choice("Auto", "X Fastest", "Last Axis Fastest", "By Total Degree", "VTK Corners",
                   "Components Then X", "Components Then Last Axis",
                   "Components Then Total Degree", "Components Then VTK Corners")),
    Option("--samples-in-input", "SamplesInInput",
           "cells an element along each axis, for cell-centred samples", _count(0)),
    *(Option(f"--periodic-{axis}", f"Periodic{axis.upper()}", f"the domain wraps along {axis}",
             _SWITCH) for axis in "xyz")]

FILTERING = [
    Option("--method", "Method", "(default: adaptive)", _choice("Adaptive", "SIAC", "Compact")),
    Option("--boundary", "Boundary", "the treatment of walls (default: auto)",
           _choice("Auto", "Stable", "Low Moments", "Cell Average", "Position Dependent",
                   "One Sided")),
    Option("--keep-in-range", "KeepInRange", "keep each component within its input's range",
           _SWITCH),
    *(Option(f"--interface-{axis}", f"Interfaces{axis.upper()}",
             "an element edge that is a wall for both sides; repeatable",
             {"action": "append", "type": float, "metavar": axis.upper()}) for axis in "xyz"),
    Option("--kernel-scale", "KernelScale", "the knot spacing, in elements (default: 1)",
           {"type": float, "metavar": "H"}),
    Option("--spline-count", "SplineCount", "B-splines in the kernel (default: 2k+1)", _count(0)),
    Option("--spline-order", "SplineOrder", "their order (default: k+1)", _count(0))]

RESULTS = [
    Option("--samples-per-element", "SamplesPerElement",
           "along each axis; 0 takes enough for the degree (default: 4)", _count(0)),
    Option("--output-grid", "OutputGrid", "unstructured gives a .vtu for any mesh, lagrange one "
           "with a high-order cell for each element, and rectilinear a .vtr for any boxes "
           "(default: rectilinear for a .vtr, else auto)",
           _choice("Auto", "Unstructured", "Rectilinear", "Lagrange")),
    Option("--gradient", "ComputeGradient", "add NAME_gradient", _SWITCH),
    Option("--hessian", "ComputeHessian", "add NAME_hessian", _SWITCH),
    Option("--divergence", "ComputeDivergence", "add NAME_divergence", _SWITCH),
    Option("--vorticity", "ComputeVorticity", "add NAME_vorticity", _SWITCH),
    Option("--q-criterion", "ComputeQCriterion", "add NAME_q_criterion", _SWITCH),
    Option("--lambda2", "ComputeLambda2", "add NAME_lambda2, which is negative in a vortex",
           _SWITCH),
    Option("--keep-unfiltered", "KeepUnfiltered", "add NAME_unfiltered", _SWITCH),
    Option("--keep-weight", "KeepWeight", "add NAME_weight, the weight of SIAC", _SWITCH),
    Option("--keep-error-estimate", "KeepErrorEstimate",
           "add NAME_error, the input's estimated error in each element", _SWITCH),
    Option("--add-coordinates", "AddCoordinates", "add Points, for the axis of a chart", _SWITCH),
    Option("--output-precision", "OutputPrecision", "(default: float64)",
           _choice("Float64", "Float32"))]

ALL = READING + FILTERING + RESULTS
# The last two are those of `siac probe`, which parses them itself.
_FLAGS = {**{option.property: option.flag for option in ALL},
          "SamplingDimensions": "--grid", "SamplingBounds": "--bounds"}


def add_options(parser: argparse.ArgumentParser, title: str, options: Sequence[Option]) -> None:
    group = parser.add_argument_group(title)
    for option in options:
        group.add_argument(option.flag, dest=option.property, help=option.help, **option.parsing)


def given_properties(arguments: argparse.Namespace) -> Dict[str, Any]:
    """Only those that a flag set: the defaults stay the filter's."""
    values = {option.property: getattr(arguments, option.property, None) for option in ALL}
    return {name: value for name, value in values.items() if value is not None}


def name_flags(message: str) -> str:
    """Adds the flags of the properties that a message from the plugin speaks of."""
    words = {word.strip(".,;:()") for word in message.split()}
    flags = [flag for name, flag in _FLAGS.items() if name in words]
    return f"{message} [{', '.join(flags)}]" if flags else message
