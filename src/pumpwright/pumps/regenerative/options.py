"""What the options of both families share. Each declares its fields, whose limits differ."""

from pumpwright.pumps.family import Options


class WheelOptions(Options):
    channel_sides: int | None

    @property
    def sides(self) -> int:
        return self.channel_sides or 2
