"""An outline's bodies as solids in mm, through build123d, and their STEP and STL files."""

import io
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import build123d as cad
import numpy as np
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.collections import List_TopoDS_Shape

from pumpwright.core.errors import Infeasible
from pumpwright.core.numerics import Array
from pumpwright.core.shapes import Body, Piece, Revolve, polar
from pumpwright.output.solid.mesh import Mesh, mesh_of
from pumpwright.output.solid.pieces import solid_piece

_PROBES = 24  # on each piece
_STRAYS = 2  # probes that a gap thinner than the mesh may misplace; a lost piece loses many more
# Chord error over the solid's size, and angle between chords [rad]; for STL, tried in turn.
_PROBED_MESH = (3e-4, 0.8)
_STL_MESHES = ((1e-4, 0.3), (5e-5, 0.2), (2e-4, 0.4), (3e-5, 0.25))


class KernelError(Exception):
    """The kernel's answer is not the shape that was asked for."""


class _Attempt(NamedTuple):
    """Settings that leave the shape as it is, but may decide whether the kernel copes with it."""

    fuzz: float  # [mm] within which it takes two faces for one
    seam_deg: float  # where a face of revolution closes on itself


_ATTEMPTS = (
    _Attempt(0, 11.3), _Attempt(0, 37.9), _Attempt(1e-4, 0), _Attempt(2e-3, 64.1),
    _Attempt(1e-4, 101.7),
)  # fmt: skip


class _Made(NamedTuple):
    """A solid, and points of it that come from all of its pieces."""

    solid: Any
    mesh: Mesh
    probes: Array


def solid_of(body: Body) -> Any | None:
    """One valid solid in which every piece is found again; None if the kernel cannot make it."""
    for attempt in _ATTEMPTS:
        # OpenCascade's errors share no narrower base.
        with suppress(Exception), warnings.catch_warnings(action="ignore"):
            return _combined(body, attempt).solid
    return None


def _combined(body: Body, attempt: _Attempt) -> _Made:
    added, cuts = (
        [one for piece in pieces for one in _copies(piece, attempt)]
        for pieces in (body.add, body.cut)
    )
    whole = _boolean(BRepAlgoAPI_Fuse, added[0].solid, added[1:], attempt.fuzz)
    solids = _boolean(BRepAlgoAPI_Cut, whole, cuts, attempt.fuzz).solids()
    if len(solids) != 1:
        raise KernelError(f"{len(solids)} solids")
    # Merging faces that lie on one surface can spoil a valid solid.
    choices = (cad.Solid(solids[0].wrapped).clean(), solids[0])
    if (solid := next((one for one in choices if one.is_valid), None)) is None:
        raise KernelError("not valid")
    # The kernel can drop a blade, or fail to cut one out, and still call the solid valid.
    mesh, kept = mesh_of(solid, *_PROBED_MESH), np.vstack([one.probes for one in added])
    if not len(mesh.triangles):
        raise KernelError("a face cannot be meshed")
    for cut in cuts:
        kept = kept[cut.mesh.sides(kept) < 0]
    if (mesh.sides(kept) < 0).sum() > _STRAYS:
        raise KernelError("a piece is lost")
    if any((mesh.sides(cut.probes) > 0).sum() > _STRAYS for cut in cuts):
        raise KernelError("a piece is not cut out")
    return _Made(solid, mesh, kept)


def _boolean(kind: Any, whole: Any, tools: list[_Made], fuzz: float) -> Any:
    if not tools:
        return whole
    arguments, others, operation = List_TopoDS_Shape(), List_TopoDS_Shape(), kind()
    arguments.Append(whole.wrapped)
    for tool in tools:
        others.Append(tool.solid.wrapped)
    operation.SetArguments(arguments)
    operation.SetTools(others)
    operation.SetFuzzyValue(fuzz)
    operation.SetUseOBB(True)
    operation.SetNonDestructive(True)
    operation.Build()
    return cad.Compound.cast(operation.Shape())


def _copies(piece: Piece, attempt: _Attempt) -> list[_Made]:
    if isinstance(piece, Body):
        return [_combined(piece, attempt)]
    if isinstance(piece, Revolve) and piece.sweep_deg == 360:
        piece = piece._replace(start_deg=attempt.seam_deg)
    solid = solid_piece(piece)
    mesh = mesh_of(solid, *_PROBED_MESH)
    probes, copies = mesh.sample(_PROBES), 1 if isinstance(piece, Revolve) else piece.copies

    def turned(angle_deg: float) -> _Made:
        cos, sin = polar(1.0, angle_deg)
        turn = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
        copy = solid.rotate(cad.Axis.Z, angle_deg)
        return _Made(copy, Mesh(mesh.triangles @ turn, mesh.error), probes @ turn)

    return [turned(360 * i / copies) for i in range(copies)]


def write(solid: Any, path: Path, name: str) -> None:
    """STL if the path says so, and otherwise STEP."""
    if path.suffix.lower() == ".stl":
        path.write_bytes(_watertight_mesh(solid).stl(f"{name}, in mm"))
        return
    solid.label, text = name, io.BytesIO()
    cad.export_step(solid, text)
    path.write_bytes(text.getvalue())


def _watertight_mesh(solid: Any) -> Mesh:
    for fineness in _STL_MESHES:
        if (mesh := mesh_of(solid, *fineness).mended()).is_watertight():
            return mesh
    raise Infeasible(
        "STL", "the CAD kernel's mesh of this solid has holes", "Write it as STEP, and mesh that."
    )
