"""How a command declares its flags. typer is slow to import, so these stand in for its own."""


class Option:
    """The arguments are those of `typer.Option`."""

    def __init__(self, *names: str, **settings: object):
        self.names, self.settings = names, settings


class Argument(Option):
    """The arguments are those of `typer.Argument`."""
