"""Steady flow round a cylinder at Reynolds number 40, by DG of degree 2 on curved triangles.

Writes u.pvd beside this file. Needs FEniCSx 0.5 and gmsh: python3-dolfinx and python3-gmsh.
Convection is upwinded, viscosity has an interior penalty, and the pressure has degree 1.
"""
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

VISCOSITY, OUTLET = 1 / 40, 9

gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
shapes = gmsh.model.occ
fluid = shapes.cut([(2, shapes.addRectangle(-4, -4, 0, 4 + OUTLET, 8))],
                   [(2, shapes.addDisk(0, 0, 0, 0.5, 0.5))])[0][0][1]
shapes.synchronize()
gmsh.model.addPhysicalGroup(2, [fluid], 1)
gmsh.model.mesh.setSizeCallback(
    lambda _dimension, _tag, x, y, *_: 0.12 + 0.2 * np.hypot(min(x, 0.3 * x), y))
gmsh.model.mesh.generate(2)
gmsh.model.mesh.setOrder(2)
mesh = gmshio.model_to_mesh(gmsh.model, MPI.COMM_WORLD, 0, gdim=2)[0]

space = fem.FunctionSpace(mesh, ufl.VectorElement("DG", mesh.ufl_cell(), 2)
                          * ufl.FiniteElement("DG", mesh.ufl_cell(), 1))
(u, p), (v, q) = ufl.TrialFunctions(space), ufl.TestFunctions(space)
last = fem.Function(space)
w = ufl.split(last)[0]
x, n = ufl.SpatialCoordinate(mesh), ufl.FacetNormal(mesh)
size = fem.Function(fem.FunctionSpace(mesh, ("DG", 0)))
size.x.array[:] = np.sqrt(fem.assemble_vector(
    fem.form(ufl.TestFunction(size.function_space) * dx)).array)
penalty = 20 / size
given = ufl.conditional(x[0] < OUTLET - 1e-6, 1, 0)  # the outlet is free of stress
stream = ufl.as_vector([ufl.conditional(dot(x, x) > 1, 1, 0), 0])


def tensor_jump(field: Any) -> Any:
    return 2 * avg(outer(field, n))


def stress(velocity: Any, pressure: Any) -> Any:
    return VISCOSITY * grad(velocity) - pressure * ufl.Identity(2)


def at_boundary(velocity: Any) -> Any:
    inflow = (abs(dot(w, n)) - dot(w, n)) / 2
    return given * dot(velocity, (VISCOSITY * penalty + inflow) * v - stress(v, q) * n) * ds


across = dot(avg(w), n("+"))
form = ((VISCOSITY * inner(grad(u), grad(v)) + dot(grad(u) * w, v) - p * div(v) - q * div(u)) * dx
        + (VISCOSITY * avg(penalty) * inner(tensor_jump(u), tensor_jump(v))
           - inner(avg(stress(u, p)), tensor_jump(v)) - inner(avg(stress(v, q)), tensor_jump(u))
           + dot(jump(u), abs(across) / 2 * jump(v) - across * avg(v))) * dS
        + at_boundary(u) - given * dot(stress(u, p) * n, v) * ds)
problem = LinearProblem(form, at_boundary(stream), form_compiler_params={"quadrature_degree": 6},
                        petsc_options={"ksp_type": "preonly", "pc_type": "lu",
                                       "pc_factor_mat_solver_type": "mumps"})
change = np.inf
while change > 1e-8:
    solution = problem.solve().x.array
    change = np.abs(solution - last.x.array).max()
    last.x.array[:] = solution

velocity = fem.Function(fem.VectorFunctionSpace(mesh, ("DG", 2)), name="velocity")
velocity.interpolate(last.sub(0).collapse())
with io.VTKFile(MPI.COMM_WORLD, str(Path(__file__).with_name("u.pvd")), "w") as file:
    file.write_function(velocity)
