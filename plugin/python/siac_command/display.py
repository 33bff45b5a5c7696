"""What the command shows: messages and progress on standard error, and the report of `info`."""
import sys
import textwrap
from typing import Any, Dict, List, Set

_BAR_WIDTH = 30
_TEXT_WIDTH = 80


class Display:
    """Writes lines, and on a terminal draws a bar below them."""

    def __init__(self, quiet: bool) -> None:
        self._quiet = quiet
        self._bar = ""
        self._shown: Set[str] = set()

    def progress(self, step: int, steps: int, fraction: float) -> None:
        if self._quiet or not sys.stderr.isatty():
            return
        done = (step + fraction) / steps
        filled = "#" * int(done * _BAR_WIDTH)
        self._bar = f"[{filled:.<{_BAR_WIDTH}}] {done:4.0%}  step {step + 1} of {steps}"
        print("\r" + self._bar, end="", file=sys.stderr, flush=True)

    def note(self, text: str) -> None:
        if not self._quiet:
            self.line(text)

    def message(self, level: str, text: str) -> None:
        """Each is shown once, however many steps and ranks repeat it."""
        if text not in self._shown and not (self._quiet and level == "hint"):
            self._shown.add(text)
            self.line(f"siac: {level}: {text}")

    def line(self, text: str) -> None:
        self.clear()
        print(text, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._bar:
            print("\r" + " " * len(self._bar) + "\r", end="", file=sys.stderr, flush=True)
            self._bar = ""


def _describe_axis(axis: Dict[str, Any]) -> str:
    rounding = 1e-12 * (axis["upper"] - axis["lower"])
    lower, upper = (axis[end] if abs(axis[end]) > rounding else 0 for end in ("lower", "upper"))
    span = f"  {axis['name']} from {lower:g} to {upper:g}"
    if not axis["elements"]:
        return span
    return (f"{span}, "
            f"{'uniform' if axis['uniform'] else 'of several sizes'}, "
            f"{'periodic' if axis['periodic'] else 'with walls'}")


def _describe_array(array: Dict[str, Any]) -> List[str]:
    degrees = array["degree"] if len(set(array["degree"])) > 1 else array["degree"][:1]
    kind = "scalar" if array["components"] == 1 else f"{array['components']} components"
    share = f", {array['jump'] / array['size']:.1e} of the field" if array["size"] > 0 else ""
    return [f"array '{array['name']}': {kind}, degree {'/'.join(map(str, degrees))}, "
            f"basis {array['basis']}, space {array['space']}",
            f"  rms jump {array['jump']:.1e}{share}; relative rounding {array['rounding']:.0e}",
            f"  estimated rms error {array['estimated_error']:.1e}: "
            f"{'resolved' if array['resolved'] else 'not resolved'}; "
            f"the filter is sure of {array['kernel_fraction']:.0%} of the domain",
            *textwrap.wrap(f"{array['action']} {array['outlook']}", _TEXT_WIDTH,
                           initial_indent="  ", subsequent_indent="  ")]


def format_report(report: Dict[str, Any]) -> str:
    axes, times = report["axes"], report["times"]
    kind, count = report["mesh"]["kind"], report["mesh"]["elements"]
    boxes = " x ".join(str(axis["elements"]) for axis in axes)
    lines = ["mesh: " + {"Cartesian": f"{boxes} elements",
                         "Split Boxes": f"{boxes} boxes, split into {count} elements",
                         "General": f"{count} elements, not Cartesian"}[kind]]
    lines += map(_describe_axis, axes)
    if len(times) > 1:
        lines.append(f"time: {len(times)} steps from {times[0]:g} to {times[-1]:g}; "
                     f"this is {report['time']:g}")
    for array in report["arrays"]:
        lines += _describe_array(array)
    uniform = all(axis["uniform"] for axis in axes)
    suffix = ".vtu" if kind == "General" else ".vti" if uniform else ".vtr"
    lines.append(f"output: {'.pvd, or one step as ' if len(times) > 1 else ''}{suffix}")
    lines += [f"{each['level']}: {each['text']}" for each in report["messages"]]
    return "\n".join(lines)
