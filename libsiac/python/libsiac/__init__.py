"""SIAC filtering of discontinuous Galerkin data that are held in NumPy arrays.

    (x, y), u = libsiac.filter(coefficients, bounds=[(0, 1), (0, 2)])

    field = libsiac.Field.from_nodes((x, y), u)  # x[element, i, j]
    field(0.3, 0.4), field.gradient(x, y)

libsiac.vtk, which is imported apart, filters VTK's and PyVista's datasets.
"""
from libsiac._field import Field, filter
from libsiac._library import version as _version
from libsiac._messages import Error, InputError, OutOfMemory, ResultWarning
from libsiac._options import Options
from libsiac._results import Samples, Streamline, Verdict

__version__ = _version()
__all__ = ["Error", "Field", "InputError", "Options", "OutOfMemory", "ResultWarning", "Samples",
           "Streamline", "Verdict", "__version__", "filter"]
