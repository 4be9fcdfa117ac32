"""`pumpwright station`."""

from pumpwright.app.cli.command import Command
from pumpwright.app.cli.flags import Flag, pairs
from pumpwright.jobs.station import StationTable, station_case

STATION = Command(
    "Run an automatic station over time, and size its tank.",
    station_case,
    (
        Flag("--duration", 'Time to simulate, like "1 year".', table="station"),
        pairs("--set", "Change a key of the station."),
    ),
    settable={"station": StationTable},
)
