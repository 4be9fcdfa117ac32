"""What the families' geometries share: options that may be left open, and whether they fit."""

from functools import partial
from typing import Literal

from pumpwright.core.errors import Conflict
from pumpwright.core.message import joined, keyword, phrase
from pumpwright.core.schema import quantity
from pumpwright.core.units import ANGLE, DIMENSION, NUMBER

# Each takes the label, and the limits that `quantity` takes.
dimension = partial(quantity, DIMENSION, default=None)
degrees = partial(quantity, ANGLE, default=None)
number = partial(quantity, NUMBER, default=None)


def require(
    geometry: object,
    name: str,
    relation: Literal["more", "less"],
    what: str,
    limit: float,
    *setting_it: str,
    besides: str = "",
) -> None:
    """Refuse unless the dimension `name` is more, or less, than `limit`, which is `what`."""
    size, more = getattr(geometry, name), relation == "more"
    if size <= limit if more else size >= limit:
        why = phrase(
            "it is {:dimension}, but must be {} than {}, {:dimension}", size, relation, what, limit
        )
        change = "Enlarge it, or give a smaller " if more else "Reduce it, or give a larger "
        others = joined(" or ", map(keyword, setting_it))
        raise Conflict(name, why, phrase("{}{}{}.", change, others, besides))
