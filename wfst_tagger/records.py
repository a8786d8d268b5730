"""Classes with named fields, and attributes that are made on first use, for tagging's modules.

Records are written as dataclasses are, and stand in for them: importing `dataclasses`, and
compiling each class's methods, would take a seventh of the time to the first sentence.
"""

import os
import threading
from collections.abc import Callable
from typing import Any, ClassVar, Generic, Self, TypeVar, cast, dataclass_transform

T = TypeVar("T")

# A fork waits for this. Otherwise its child could inherit half an import, and wait for it for ever.
NO_FORK = threading.RLock()
os.register_at_fork(
    before=NO_FORK.acquire, after_in_parent=NO_FORK.release, after_in_child=NO_FORK.release
)


class lazy(Generic[T]):
    """As `functools.cached_property`, but safe where one thread forks while another is in it."""

    def __init__(self, make: Callable[[Any], T]):
        self._make, self.__doc__ = make, make.__doc__

    def __get__(self, owner: object, _: type | None = None) -> T:
        if owner is None:
            return cast(T, self)
        with NO_FORK:
            if (name := self._make.__name__) not in vars(owner):
                vars(owner)[name] = self._make(owner)
            return cast(T, vars(owner)[name])


class _Factory:
    """Makes a record's default when it is first asked for. Most records never ask."""

    def __init__(self, make: Callable[[], object]):
        self._make = make

    def __set_name__(self, _: type, name: str) -> None:
        self._name = name

    def __get__(self, record: object, _: type) -> object:
        return self if record is None else vars(record).setdefault(self._name, self._make())


def field(*, default_factory: Callable[[], T]) -> T:
    """A default that is made anew for each record."""
    return cast(T, _Factory(default_factory))


@dataclass_transform(field_specifiers=(field,))
class Record:
    """A subclass's annotations are its fields. `__post_init__` may check them, and add to them."""

    field_names: ClassVar[tuple[str, ...]]
    _required: ClassVar[set[str]]
    _names: ClassVar[set[str]]

    def __init_subclass__(cls) -> None:
        cls.field_names, cls._names = tuple(cls.__annotations__), set(cls.__annotations__)
        cls._required = cls._names - vars(cls).keys()

    def __init__(self, *values: object, **named: object):
        given = len(values) + len(named)
        named.update(zip(self.field_names, values, strict=False))
        if len(named) != given or not self._required <= named.keys() <= self._names:
            raise TypeError(f"{type(self).__name__} takes the fields {', '.join(self.field_names)}")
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
