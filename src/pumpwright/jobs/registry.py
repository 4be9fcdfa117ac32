"""The jobs. What an entry names is imported on first use, so that no job waits for another's."""

from importlib import import_module

from pumpwright.core.result import Result
from pumpwright.views.blocks import View

_VIEWS = {
    "design": "design:design_view",
    "families": "families:overview_view",
    "curve": "curve:curve_result_view",
    "test": "test.certificate:certificate",
    "operation": "operation:operation_view",
    "operations": "sweep:sweep_view",
    "selection": "select:selection_view",
    "scale": "scale:scale_view",
    "optimum": "optimize:optimum_view",
    "tolerance": "tolerance:tolerance_view",
    "calibration": "calibrate:calibration_view",
    "station": "station:station_view",
}


def view_of(result: Result) -> View:
    module, function = _VIEWS[result.format].split(":")
    view: View = getattr(import_module(f"pumpwright.views.{module}"), function)(result)
    return view
