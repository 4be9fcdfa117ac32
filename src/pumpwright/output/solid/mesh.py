"""A solid's surface as triangles: for STL files, and to tell what lies inside the solid."""

import tempfile
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.BRepTools import BRepTools
from OCP.IMeshTools import IMeshTools_Parameters
from OCP.StlAPI import StlAPI_Writer
from OCP.TopLoc import TopLoc_Location
from scipy.spatial import KDTree

from pumpwright.core.numerics import Array

_HEADER = 80
_ANY_ANGLE = 3.0  # [rad]
_WELD = 0.01  # of the mesh's error
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_SCATTER = np.array([0.7548777, 0.5698403])  # steps that fill the unit square evenly
_CUBE = np.array(list(product((-2.03, 1.97), (-1.99, 2.02), (-2.0, 2.0))))  # askew, to miss edges


class Mesh(NamedTuple):
    """`triangles` has the shape (n, 3, 3), and departs from the surface by about `error` [mm]."""

    triangles: Array
    error: float

    def sample(self, count: int) -> Array:
        """Points spread over the surface by area."""
        area = np.cumsum(np.linalg.norm(_normals(self.triangles), axis=1))
        chosen = np.searchsorted(area, area[-1] * (np.arange(count) + 0.5) / count)
        # A flat face has few triangles, so their centres alone would leave most of it unprobed.
        u, v = (0.5 + np.arange(count) * _SCATTER[:, None]) % 1
        weights = np.column_stack([1 - u**0.5, u**0.5 * (1 - v), u**0.5 * v])
        return np.asarray((weights[..., None] * self.triangles[chosen]).sum(axis=1))

    def sides(self, points: Array) -> Array:
        """1 for a point well inside, -1 for one well outside, and 0 near the surface."""
        low, high = self.triangles.min(axis=1), self.triangles.max(axis=1)
        sides, reach = -np.ones(len(points)), 3 * self.error
        left, front = (low[:, :2] - reach).T.copy()
        right, back = (high[:, :2] + reach).T.copy()
        boxed = ((low.min(axis=0) - reach < points) & (points < high.max(axis=0) + reach)).all(
            axis=1
        )
        for number in np.flatnonzero(boxed):
            x, y, z = points[number]
            near = self.triangles[(left < x) & (x < right) & (front < y) & (y < back)]
            # The cube alone can straddle a running clearance, and find nothing of it.
            if _touches(near, points[number], 2 * self.error):
                sides[number] = 0
                continue
            inside = _winding(near, (x, y, z) + self.error * _CUBE) > 0
            sides[number] = 1 if inside.all() else 0 if inside.any() else -1
        return sides

    def _numbered(self) -> tuple[Array, Any]:
        """The distinct points, and the numbers of each triangle's three."""
        points, numbers = np.unique(self.triangles.reshape(-1, 3), axis=0, return_inverse=True)
        return points, numbers.reshape(-1, 3).astype(np.int64)

    def mended(self) -> "Mesh":
        """With points that differ by rounding made one, and without facets that enclose nothing."""
        points, corners = self._numbered()
        first = np.arange(len(points))
        low, high = KDTree(points).query_pairs(_WELD * self.error, output_type="ndarray").T
        np.minimum.at(first, high, low)
        corners = first[first][corners]
        corners = corners[(corners != np.roll(corners, 1, axis=1)).all(axis=1)]
        # Where two faces meet at a glancing angle, both may get the same sliver, back to back.
        _, which, times = np.unique(
            np.sort(corners), axis=0, return_inverse=True, return_counts=True
        )
        return Mesh(points[corners[times[which.ravel()] == 1]], self.error)

    def is_watertight(self) -> bool:
        """Whether each edge is run once in either direction."""
        start = self._numbered()[1]
        end = np.roll(start, 1, axis=1)
        forth = np.sort(start * start.size + end, axis=None)
        back = np.sort(end * start.size + start, axis=None)
        return bool(len(forth) and np.array_equal(forth, back) and np.diff(forth).all())

    def stl(self, name: str) -> bytes:
        facets, normals = np.zeros(len(self.triangles), _FACET), _normals(self.triangles)
        facets["corners"] = self.triangles
        facets["normal"] = normals / np.maximum(np.linalg.norm(normals, axis=1), 1e-30)[:, None]
        header = name.encode("ascii").ljust(_HEADER)[:_HEADER]
        return header + len(facets).to_bytes(4, "little") + facets.tobytes()


def mesh_of(solid: Any, share: float, angle: float) -> Mesh:
    """Within `share` of the solid's size, with edges that turn by at most `angle` [rad].

    It is empty if the kernel cannot mesh every face.
    """
    BRepTools.Clean_s(solid.wrapped)
    error = share * solid.bounding_box(optimal=False).diagonal
    limits = IMeshTools_Parameters()
    limits.Deflection, limits.Angle = error, angle
    # Held to the angle inside its faces too, the kernel crowds a thin tail with folded slivers.
    limits.AngleInterior, limits.MinSize = _ANY_ANGLE, error
    BRepMesh_IncrementalMesh(solid.wrapped, limits)
    faces = (face.wrapped for face in solid.faces())
    if any(BRep_Tool.Triangulation_s(face, TopLoc_Location()) is None for face in faces):
        return Mesh(np.empty((0, 3, 3)), error)
    writer = StlAPI_Writer()
    writer.ASCIIMode = False
    with tempfile.TemporaryDirectory() as folder:  # far quicker than asking for each triangle
        path = Path(folder, "mesh.stl")
        writer.Write(solid.wrapped, str(path))
        triangles = np.frombuffer(path.read_bytes(), _FACET, offset=_HEADER + 4)["corners"]
    BRepTools.Clean_s(solid.wrapped)
    return Mesh(triangles.astype(float), error)


def _normals(triangles: Array) -> Array:
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])


def _touches(triangles: Array, point: Array, reach: float) -> bool:
    """Whether any triangle comes within `reach` of the point, on its face or at an edge."""
    corners = triangles - point
    corners = corners[((corners.min(axis=1) < reach) & (corners.max(axis=1) > -reach)).all(axis=1)]
    edges, normals = np.roll(corners, -1, axis=1) - corners, _normals(corners)
    along = -(corners * edges).sum(axis=2) / np.maximum((edges**2).sum(axis=2), 1e-30)
    nearest = corners + np.clip(along, 0, 1)[..., None] * edges
    over = ((np.cross(corners, edges) * normals[:, None]).sum(axis=2) > 0).all(axis=1)
    close = np.abs((corners[:, 0] * normals).sum(axis=1)) < reach * np.linalg.norm(normals, axis=1)
    return bool((over & close).any() or (np.linalg.norm(nearest, axis=2) < reach).any())


def _winding(triangles: Array, points: Array) -> Array:
    """How often a ray along z from each point leaves the solid, less how often it enters."""
    x, y, z = (triangles - points[:, None, None]).transpose(3, 0, 1, 2)
    weights = np.roll(x, 2, 2) * np.roll(y, 1, 2) - np.roll(x, 1, 2) * np.roll(y, 2, 2)
    above = (weights * z).sum(axis=2)
    leaves = (weights > 0).all(axis=2) & (above > 0)
    enters = (weights < 0).all(axis=2) & (above < 0)
    return np.asarray(leaves.sum(axis=1) - enters.sum(axis=1))
