"""Where things are, and running other programs."""
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SIAC_BUILD", ROOT / "build"))
MODULES = BUILD / "lib/python3/dist-packages"


def attempt(*command, cwd=None, **variables):
    environment = {**os.environ, **{name: str(value) for name, value in variables.items()}}
    return subprocess.run([str(word) for word in command], cwd=cwd, env=environment, timeout=550,
                          stdin=subprocess.DEVNULL, capture_output=True, text=True)


def run(*command, cwd=None, **variables):
    """The standard output of a command that must succeed."""
    result = attempt(*command, cwd=cwd, **variables)
    assert result.returncode == 0, f"{command} failed:\n{result.stdout}{result.stderr}"
    return result.stdout
