"""The packages under test: those in SIAC_PACKAGES, or else those made now of SIAC_LIBRARY."""
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def packages(request, tmp_path_factory):
    """A folder with the wheel and the zip that the module's PLATFORM names, and the zip's files."""
    folder = tmp_path_factory.mktemp("any whére")
    if "SIAC_PACKAGES" in os.environ:
        for path in Path(os.environ["SIAC_PACKAGES"]).glob(f"*{request.module.PLATFORM}*"):
            shutil.copy(path, folder)
    else:
        pack = Path(__file__).resolve().parents[2] / "tools/lib/pack.py"
        subprocess.check_call([sys.executable, "-B", pack, os.environ["SIAC_LIBRARY"], folder])
    zipfile.ZipFile(*folder.glob("*.zip")).extractall(folder)
    return folder
