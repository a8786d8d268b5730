"""How a command declares its flags. typer is slow to import, so these stand in for its own."""


class Value:
    """A flag that takes a value. It is named after its parameter, unless it has `names`.

    The settings are those of `typer.Option`.
    """

    def __init__(self, metavar: str, help: str, *names: str, **settings: object):
        self.names, self.settings = names, {"metavar": metavar or None, "help": help, **settings}

    def names_for(self, parameter: str) -> tuple[str, ...]:
        return self.names or ("--" + parameter.replace("_", "-"),)


class Flag(Value):
    def __init__(self, help: str, *names: str):
        super().__init__("", help, *names)


class Argument(Value):
    """A value that no flag comes before."""
