"""The peripheral family."""

from pumpwright.pumps.family import Factors, Family
from pumpwright.pumps.regenerative.peripheral import performance, sizing
from pumpwright.pumps.regenerative.peripheral.geometry import PeripheralGeometry, PeripheralOptions


class Peripheral(Family[PeripheralOptions, PeripheralGeometry]):
    title = "Peripheral pump"
    methods = ("momentum",)
    options = PeripheralOptions
    factors = (Factors(("loss_factor",), ("mechanical_efficiency",)),)
    size = staticmethod(sizing.size)
    build = staticmethod(sizing.build)
    predict = staticmethod(performance.predict)
