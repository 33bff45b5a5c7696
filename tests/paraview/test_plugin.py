"""The plugin as a shared library."""
import subprocess

from support import PLUGIN


def test_libsiac_stays_inside_the_plugin():
    listing = subprocess.run(["nm", "--dynamic", "--defined-only", str(PLUGIN)], check=True,
                             capture_output=True, text=True).stdout
    symbols = [line.split()[-1] for line in listing.splitlines()]
    assert "pv_plugin_instance" in symbols
    assert [symbol for symbol in symbols if symbol.startswith("siac_")] == []
