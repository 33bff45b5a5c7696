"""libsiac's messages in ParaView's words. A test holds the table to the compiled plugin's."""
import re

# A property is named as libsiac's option is, in camel case, unless it is listed here.
NAMES = {
    "ghosts": "the vtkGhostType array", "metadata": "field data", "options": "filter's properties",
    "type": "OutputPrecision", "rectilinear": "OutputGrid 'Rectilinear'",
    **{f"{term}[{axis}]": term.title() + letter
       for term in ("periodic", "interfaces") for axis, letter in enumerate("XYZ")},
    "clipping": "Clip", "connecting points": "Delaunay 2D or Delaunay 3D",
    "resampling": "Resample To Image",
    "triangulating": "Tetrahedralize (Triangulate, for polygonal data)",
    "extracting a block": "Extract Block", "extracting cells by type": "Extract Cells By Type",
    "merging points": "Clean to Grid", "redistributing cells": "Redistribute DataSet",
    "shrinking": "Shrink", "thresholding": "Threshold", "probing": "SIAC Probe",
    "merging blocks": "Merge Blocks with Merge Points off"}


def in_paraview_terms(text: str) -> str:
    return re.sub("`([^`]*)`", lambda term: NAMES.get(term[1]) or "".join(
        word[:1].upper() + word[1:] for word in term[1].split("_")), text)
