"""A free-flow pump has no further results: its method fits the whole pump, not the flow in it."""


def details(*_: object) -> None:
    return None
