"""Running other programs from a test."""
import os
import subprocess

from support import BUILD

MODULES = BUILD / "lib/python3/dist-packages"


def on_a_screen(size="1280x900"):
    """The words before a command that draws."""
    # Xvfb would restart, and refuse connections, whenever VTK closed its first one.
    return "xvfb-run", "-a", "-s", f"-screen 0 {size}x24 -noreset"


def attempt(*command, cwd=None, **variables):
    environment = {**os.environ, **{name: str(value) for name, value in variables.items()}}
    return subprocess.run([str(word) for word in command], cwd=cwd, env=environment, timeout=900,
                          stdin=subprocess.DEVNULL, capture_output=True, text=True)


def run(*command, cwd=None, **variables):
    """The standard output of a command that must succeed."""
    result = attempt(*command, cwd=cwd, **variables)
    assert result.returncode == 0, f"{command} failed:\n{result.stdout}{result.stderr}"
    return result.stdout
