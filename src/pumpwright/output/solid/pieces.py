"""The simple solids, in mm, that a body is put together from."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import build123d as cad
import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace
from OCP.collections import Array1_double, Array1_int, Array2_gp_Pnt
from OCP.Geom import Geom_BSplineSurface
from OCP.gp import gp_Pnt
from scipy.interpolate import make_interp_spline

from pumpwright.core.numerics import Array
from pumpwright.core.shapes import Loft, Point2, Point3, Prism, Revolve
from pumpwright.output.contours import runs

MM = 1000.0


def solid_piece(piece: Revolve | Prism | Loft) -> Any:
    """The first of its copies."""
    if isinstance(piece, Revolve):
        face = _face(piece.profile, lambda r, z: (r, 0.0, z))
        turned = cad.Solid.revolve(face, piece.sweep_deg, cad.Axis.Z)
        return turned.rotate(cad.Axis.Z, piece.start_deg)
    if isinstance(piece, Prism):
        face = _face(piece.polygon, lambda x, y: (x, y, MM * piece.z_from))
        return cad.Solid.extrude(face, (0, 0, MM * (piece.z_to - piece.z_from)))
    return _lofted(piece)


def _face(polygon: Sequence[Point2], place: Callable[[float, float], Point3]) -> Any:
    """With true lines and arcs, since CAD users can build on those."""
    edges = []
    for run in runs(polygon, closed=True):
        points = [place(*point) for point in (MM * run.points).tolist()]
        first, middle, last = points[0], points[len(points) // 2], points[-1]
        if run.kind == "line":
            edges.append(cad.Edge.make_line(first, last))
        elif run.kind == "arc":
            edges.append(cad.Edge.make_three_point_arc(first, middle, last))
        else:
            edges.append(cad.Edge.make_spline(points))
    return cad.Face(cad.Wire(edges))


def _lofted(loft: Loft) -> Any:
    """A spline surface for each side. The kernel's own loft has so many knots that it crawls."""
    loops = MM * np.array(loft.sections)
    count = loops.shape[1]
    corners = [*(loft.corners or range(count)), count]
    sides = [loops[:, np.arange(start, end + 1) % count] for start, end in pairwise(corners)]
    along = np.append(0, np.cumsum(np.linalg.norm(np.diff(loops, axis=0), axis=2).mean(axis=1)))
    spans = [slice(i, i + 2) for i in range(len(loops) - 1)] if loft.ruled else [slice(None)]
    faces = [_patch(side[span], along[span]) for side in sides for span in spans]
    faces += [_cap([side[end] for side in sides]) for end in (0, -1)]
    return cad.Solid(cad.Shell(faces))


def _cap(sides: list[Array]) -> Any:
    """Flat if the section is; otherwise ruled between its two sides with the most points."""
    points, ends = np.vstack(sides), np.arange(2.0)
    if np.linalg.svd(points - points.mean(axis=0), compute_uv=False)[-1] < 1e-7:
        curves = (_surface(np.array([side, side]), ends).UIso(0) for side in sides)
        return cad.Face(cad.Wire(cad.Edge(BRepBuilderAPI_MakeEdge(one).Edge()) for one in curves))
    one, other = sorted(sides, key=len)[-2:]
    return _patch(np.array([one, other[::-1]]), ends)


def _patch(grid: Array, along: Array) -> Any:
    return cad.Face(BRepBuilderAPI_MakeFace(_surface(grid, along), 1e-7).Face())


def _surface(grid: Array, along: Array) -> Any:
    """Through a grid of points whose rows lie at the distances `along`."""
    rows = _spline(along, grid)
    both = _spline(np.arange(float(grid.shape[1])), rows.c.swapaxes(0, 1))
    poles = Array2_gp_Pnt(1, grid.shape[0], 1, grid.shape[1])
    for row, column in np.ndindex(grid.shape[:2]):
        poles.SetValue(row + 1, column + 1, gp_Pnt(*both.c[column, row]))
    (u, u_times), (v, v_times) = (np.unique(one.t, return_counts=True) for one in (rows, both))
    knots = _listed(Array1_double, u), _listed(Array1_double, v)
    times = _listed(Array1_int, u_times), _listed(Array1_int, v_times)
    return Geom_BSplineSurface(poles, *knots, *times, rows.k, both.k)


def _spline(at: Array, points: Array) -> Any:
    return make_interp_spline((at - at[0]) / np.ptp(at), points, min(3, len(points) - 1))


def _listed(kind: Any, values: Any) -> Any:
    array = kind(1, len(values))
    for number, value in enumerate(values.tolist(), 1):
        array.SetValue(number, value)
    return array
