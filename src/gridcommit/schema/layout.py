"""A network laid out for drawing."""

from gridcommit.schema.values import Answer


class Layout(Answer):
    """A place for each bus, in the problem's order: from 0 to 1 on one scale, with y upward."""

    geographic: bool
    """Whether the places come from latitudes and longitudes."""
    x: list[float]
    y: list[float]
