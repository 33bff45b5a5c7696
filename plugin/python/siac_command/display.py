"""What the command shows: messages and progress on standard error, and the report of `info`."""
import sys
from typing import Any, Dict, List, Set

_BAR_WIDTH = 30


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


def format_report(report: Dict[str, Any], summary: List[str]) -> str:
    """The summary is SIAC Info's, which knows nothing of files and their times."""
    times, lines = report["times"], list(summary)
    if len(times) > 1:
        lines.append(f"time: {len(times)} steps from {times[0]:g} to {times[-1]:g}; "
                     f"this is {report['time']:g}")
    uniform = all(axis["uniform"] for axis in report["axes"])
    suffix = ".vtu" if report["mesh"]["kind"] == "General" else ".vti" if uniform else ".vtr"
    lines.append(f"output: {'.pvd, or one step as ' if len(times) > 1 else ''}{suffix}")
    lines += [f"{each['level']}: {each['text']}" for each in report["messages"]]
    return "\n".join(lines)
