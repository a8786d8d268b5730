"""Classes with named fields, for the modules that tagging imports.

They are written as dataclasses are, and stand in for them: importing `dataclasses`, and compiling
each class's methods, would take a seventh of the time to the first sentence.
"""

from collections.abc import Callable
from typing import Any, ClassVar, Self, TypeVar, cast, dataclass_transform

T = TypeVar("T")


class _Factory:
    def __init__(self, make: Callable[[], object]):
        self.make = make


def field(*, default_factory: Callable[[], T]) -> T:
    """A default that is made anew for each record."""
    return cast(T, _Factory(default_factory))


@dataclass_transform(field_specifiers=(field,))
class Record:
    """A subclass's annotations are its fields. `__post_init__` may check them, and add to them."""

    field_names: ClassVar[tuple[str, ...]]
    _required: ClassVar[set[str]]
    _factories: ClassVar[dict[str, Callable[[], object]]]

    def __init_subclass__(cls) -> None:
        cls.field_names, defaults = tuple(cls.__annotations__), vars(cls)
        cls._required = set(cls.field_names) - defaults.keys()
        cls._factories = {n: d.make for n, d in defaults.items() if isinstance(d, _Factory)}

    def __init__(self, *values: object, **named: object):
        for name in named:
            if name not in self.field_names[len(values) :]:
                raise TypeError(f"{type(self).__name__} got an unexpected field {name!r}")
        if len(values) > len(self.field_names):
            raise TypeError(f"{type(self).__name__} has only {len(self.field_names)} fields")
        named.update(zip(self.field_names, values, strict=False))
        if missing := self._required.difference(named):
            raise TypeError(f"{type(self).__name__} lacks the field {min(missing)!r}")
        for name, make in self._factories.items():
            if name not in named:
                named[name] = make()
        vars(self).update(named)
        self.__post_init__()

    def __post_init__(self) -> None:
        pass

    def fields(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.field_names}

    def replace(self, **changes: object) -> Self:
        """A new record, with these fields changed."""
        return type(self)(**self.fields() | changes)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.fields() == other.fields()

    def __repr__(self) -> str:
        listed = ", ".join(f"{name}={value!r}" for name, value in self.fields().items())
        return f"{type(self).__name__}({listed})"
