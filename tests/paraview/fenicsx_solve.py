"""Solves (1, 0.5).grad u + u = f by upwind DG in FEniCSx, and writes it with VTXWriter.

    [mpirun -n RANKS] python3 fenicsx_solve.py FOLDER

The exact solution is fields.sample_field. The second time step holds twice the first.
"""
import sys
from pathlib import Path

import numpy as np
import ufl
from dolfinx import fem, io, mesh
from dolfinx.fem.petsc import LinearProblem
from mpi4py import MPI


def solve(domain, degree):
    space = fem.functionspace(domain, ("DG", degree))
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    x, wind = ufl.SpatialCoordinate(domain), ufl.as_vector([1, 0.5])
    exact = ufl.sin(5 * x[0] + 0.3) * ufl.cos(4 * x[1] - 0.2)
    across = ufl.dot(wind, ufl.FacetNormal(domain))
    out = (across + abs(across)) / 2
    form = (u * (v - ufl.dot(wind, ufl.grad(v))) * ufl.dx + out * u * v * ufl.ds
            + ufl.jump(out * u) * ufl.jump(v) * ufl.dS)
    source = ((ufl.dot(wind, ufl.grad(exact)) + exact) * v * ufl.dx
              + (out - across) * exact * v * ufl.ds)
    return LinearProblem(form, source, u=fem.Function(space, name="u"), petsc_options={
        "ksp_type": "preonly", "pc_type": "lu", "pc_factor_mat_solver_type": "mumps"}).solve()


def write(path, u):
    with io.VTXWriter(MPI.COMM_WORLD, path, [u]) as writer:
        writer.write(0.0)
        u.x.array[:] *= 2
        writer.write(0.5)


def main(folder):
    corners = [[0, 0], [1, 0.75]]
    write(folder / "squares.bp", solve(mesh.create_rectangle(
        MPI.COMM_WORLD, corners, [20, 16], mesh.CellType.quadrilateral), 2))
    bent = mesh.create_rectangle(MPI.COMM_WORLD, corners, [20, 16], mesh.CellType.triangle)
    x, y, _ = bent.geometry.x.T
    x += 0.03 * np.sin(2 * np.pi * x) * np.sin(7 * y)
    write(folder / "triangles.bp", solve(bent, 2))

    # VTKFile cannot write these in older versions. The vector is interpolated, not solved for.
    box = mesh.create_unit_cube(MPI.COMM_WORLD, 4, 4, 4, mesh.CellType.hexahedron)
    w = fem.Function(fem.functionspace(box, ("DG", 3, (3,))), name="w")
    w.interpolate(lambda x: [x[0]**3 * x[1], x[1] * x[2]**2, x[2]**3 - x[0]])
    w.x.scatter_forward()
    write(folder / "hexahedra.bp", w)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
