"""SIAC filtering of VTK's and PyVista's datasets.

    smooth = libsiac.vtk.filter(mesh, arrays=["u", "p"], quantities=["gradient"])

The results are those of SIAC Filter and SIAC Probe in ParaView.
"""
import logging
import re
import sys
import threading
from typing import Any, Callable, Optional

from libsiac import _vtk_results as _results
from libsiac._messages import Error, in_python_terms, warn
from libsiac._vtk_request import Request
from libsiac._vtk_session import Progress, Session

__all__ = ["Filter", "filter"]

_TERMS = {"arrays": "arrays", "probing": "Filter.probe", "metadata": "field data",
          "ghosts": "the vtkGhostType array", "rectilinear": "output_grid='Rectilinear'",
          "merging blocks": "vtkAppendFilter"}


def _in_our_terms(text: str) -> str:
    return in_python_terms(re.sub("`([^`]*)`", lambda term: _TERMS.get(term[1], term[0]),
                                  text).encode())


def _say(severity: str, code: int, text: str) -> None:
    if severity == "Warning":
        warn(_in_our_terms(text), code)
    else:
        level = logging.INFO if severity == "Hint" else logging.DEBUG
        logging.getLogger("libsiac").log(level, "%s", _in_our_terms(text))


class Filter:
    """Filters one dataset after another, and reuses a general mesh while its cells stay.

    arrays: the names of the arrays to filter; by default, all that hold DG data.
    quantities: any of gradient, hessian, divergence, vorticity, q_criterion, lambda2, weight, error
        and unfiltered. Each adds an array such as u_gradient.
    progress: called with the share of the work done. What it raises ends the call.

    The other keywords are those of libsiac.Options, and samples_per_element, output_grid, degree,
    basis, space, tuple_order, samples_in_input and periodic (one flag, or three).
    """

    def __init__(self, *, progress: Optional[Progress] = None, **options: Any) -> None:
        self._request = Request(**options)
        self._session = Session(_say, progress)
        self._lock = threading.Lock()

    def __call__(self, dataset: Any) -> Any:
        """Returns one new dataset with the field's samples, even for composite input."""
        return self._run(dataset, _results.sample, dataset)

    def probe(self, dataset: Any, destination: Any) -> Any:
        """Returns a copy of the destination, with the field and vtkValidPointMask at its points."""
        return self._run(dataset, _results.probe, destination)

    def _run(self, dataset: Any, make: Callable[[Session, Request, Any], Any], model: Any) -> Any:
        with self._lock:
            try:
                self._session.load(dataset, self._request, _results.LOADING)
                output = make(self._session, self._request, model)
            except Error as error:
                error.args = (_in_our_terms(str(error)),)
                raise
            finally:
                self._session.release()
        pyvista = sys.modules.get("pyvista")
        return pyvista.wrap(output) if pyvista and isinstance(model, pyvista.DataObject) else output


def filter(dataset: Any, **options: Any) -> Any:
    """Filters one dataset, with the keywords of Filter. PyVista's datasets give one of its own."""
    return Filter(**options)(dataset)
