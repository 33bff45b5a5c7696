"""Steady flow round a cylinder at Reynolds number 40, by DG of degree 2 on curved triangles.

Writes u.pvd and p.pvd, and prints the drag by the scheme's own flux.
Needs FEniCSx 0.5 and gmsh: python3-dolfinx and python3-gmsh.
Convection is upwinded, viscosity has an interior penalty, and the pressure has a degree less.
"""
import argparse
from pathlib import Path
from typing import Any

import gmsh
import numpy as np
import ufl
from dolfinx import fem, io
from dolfinx.fem.petsc import LinearProblem
from dolfinx.io import gmshio
from mpi4py import MPI
from ufl import avg, div, dot, dS, ds, dx, grad, inner, jump, outer

VISCOSITY = 1 / 40

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parent)
parser.add_argument("--degree", type=int, default=2)
parser.add_argument("--refine", type=float, default=1, help="divides the elements' size")
parser.add_argument("--exact", action="store_true", help="forces a known flow, in a small box")
options = parser.parse_args()
DEGREE = options.degree
HALF_WIDTH, OUTLET = (1.5, 2) if options.exact else (4, 9)

gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
shapes = gmsh.model.occ
fluid = shapes.cut([(2, shapes.addRectangle(-HALF_WIDTH, -HALF_WIDTH, 0, HALF_WIDTH + OUTLET,
                                            2 * HALF_WIDTH))],
                   [(2, shapes.addDisk(0, 0, 0, 0.5, 0.5))])[0][0][1]
shapes.synchronize()
gmsh.model.addPhysicalGroup(2, [fluid], 1)
gmsh.model.mesh.setSizeCallback(
    lambda _dimension, _tag, x, y, *_: (0.12 + 0.2 * np.hypot(min(x, 0.3 * x), y)) / options.refine)
gmsh.model.mesh.generate(2)
gmsh.model.mesh.setOrder(DEGREE)
mesh = gmshio.model_to_mesh(gmsh.model, MPI.COMM_WORLD, 0, gdim=2)[0]

space = fem.FunctionSpace(mesh, ufl.VectorElement("DG", mesh.ufl_cell(), DEGREE)
                          * ufl.FiniteElement("DG", mesh.ufl_cell(), DEGREE - 1))
(u, p), (v, q) = ufl.TrialFunctions(space), ufl.TestFunctions(space)
last = fem.Function(space)
w = ufl.split(last)[0]
x, n = ufl.SpatialCoordinate(mesh), ufl.FacetNormal(mesh)
size = fem.Function(fem.FunctionSpace(mesh, ("DG", 0)))
size.x.array[:] = np.sqrt(fem.assemble_vector(
    fem.form(ufl.TestFunction(size.function_space) * dx)).array)
penalty = 5 * DEGREE**2 / size
given = ufl.conditional(x[0] < OUTLET - 1e-6, 1, 0)  # the outlet is free of stress
stream = ufl.as_vector([ufl.conditional(dot(x, x) > 1, 1, 0), 0])


def tensor_jump(field: Any) -> Any:
    return 2 * avg(outer(field, n))


def stress(velocity: Any, pressure: Any) -> Any:
    return VISCOSITY * grad(velocity) - pressure * ufl.Identity(2)


def at_boundary(velocity: Any) -> Any:
    inflow = (abs(dot(w, n)) - dot(w, n)) / 2
    return given * dot(velocity, (VISCOSITY * penalty + inflow) * v - stress(v, q) * n) * ds


load = at_boundary(stream)
if options.exact:
    # Lamb's creeping flow, which a body force makes a solution with inertia too. Its wall has the
    # vorticity -8 y and the pressure -8 VISCOSITY x, and so the drag 4 pi VISCOSITY.
    r2 = dot(x, x)
    psi = x[1] * (ufl.ln(4 * r2) - 1 + 1 / (4 * r2)) / 2
    flow = ufl.as_vector([psi.dx(1), -psi.dx(0)])
    load = (at_boundary(ufl.conditional(r2 > 1, 1, 0) * flow) + dot(grad(flow) * flow, v) * dx
            + (1 - given) * dot(stress(flow, -2 * VISCOSITY * x[0] / r2) * n, v) * ds)

across = dot(avg(w), n("+"))
form = ((VISCOSITY * inner(grad(u), grad(v)) + dot(grad(u) * w, v) - p * div(v) - q * div(u)) * dx
        + (VISCOSITY * avg(penalty) * inner(tensor_jump(u), tensor_jump(v))
           - inner(avg(stress(u, p)), tensor_jump(v)) - inner(avg(stress(v, q)), tensor_jump(u))
           + dot(jump(u), abs(across) / 2 * jump(v) - across * avg(v))) * dS
        + at_boundary(u) - given * dot(stress(u, p) * n, v) * ds)
problem = LinearProblem(form, load, form_compiler_params={"quadrature_degree": 3 * DEGREE},
                        petsc_options={"ksp_type": "preonly", "pc_type": "lu",
                                       "pc_factor_mat_solver_type": "mumps"})
change = np.inf
while change > 1e-8:
    solution = problem.solve().x.array
    change = np.abs(solution - last.x.array).max()
    last.x.array[:] = solution

flux = VISCOSITY * penalty * w - stress(*ufl.split(last)) * n
print("Drag:", fem.assemble_scalar(fem.form(ufl.conditional(dot(x, x) < 1, flux[0], 0) * ds)))
# The pressure gets the velocity's nodes, since its own would lose the curved sides.
for part, (name, kind, path) in enumerate([("velocity", fem.VectorFunctionSpace, "u.pvd"),
                                           ("pressure", fem.FunctionSpace, "p.pvd")]):
    field = fem.Function(kind(mesh, ("DG", DEGREE)), name=name)
    field.interpolate(last.sub(part).collapse())
    with io.VTKFile(MPI.COMM_WORLD, str(options.folder / path), "w") as file:
        file.write_function(field)
