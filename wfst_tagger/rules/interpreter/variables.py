"""The variables that rules and `<STREAMCMD:SETVAR:…>` set, and the commands that write them out."""

import re
from collections.abc import Callable, Iterator, Mapping

from wfst_tagger.rules.syntax.tags import parse_tag, precedence, text_of

ANY_VALUE = "*"
COMMAND = re.compile(r"<STREAMCMD:(SET|REM)VAR:([^>\]]*)>")


class Variables:
    """Commands take effect with the next window that opens. Windows are known by numbers."""

    def __init__(self, mapping_prefix: str):
        self.values: dict[str, str] = {}
        self._mapping_prefix, self._running = mapping_prefix, 0
        self._pending: dict[str, str | None] = {}  # None removes a variable
        self._changes: dict[int, dict[str, str | None]] = {}  # those that a window writes
        self._left_by: dict[int, dict[str, str]] = {}  # the values after a window has run

    def read(self, text: str) -> bool:
        """Take the commands in a text. Returns whether it has any."""
        commands = COMMAND.findall(text)
        for kind, listed in commands:
            for name, _, value in (item.partition("=") for item in listed.split(",") if item):
                self._pending[name or ANY_VALUE] = (value or ANY_VALUE) if kind == "SET" else None
        return bool(commands)

    def open(self, window: int) -> None:
        if self._pending:
            self._changes[window], self._pending = self._pending, {}

    def begin(self, window: int) -> None:
        self._running = window
        changed = self.values | self._changes.get(window, {}) | {"_MPREFIX": self._mapping_prefix}
        self.values = {name: value for name, value in changed.items() if value is not None}

    def end(self, window: int) -> None:
        self._left_by[window] = dict(self.values)

    def forget(self, window: int) -> None:
        self._changes.pop(window, None)
        self._left_by.pop(window, None)

    def assign(self, name: str, value: str | None, is_written: bool) -> None:
        if value is None:
            self.values.pop(name, None)
        else:
            self.values[name] = value
        if is_written:
            self._changes.setdefault(self._running, {})[name] = value

    def named(self, atom: str, matches: Callable[[str, str], bool]) -> str | None:
        return next((name for name in self.values if matches(atom, name)), None)

    def holds(self, atom: str, window: int | None, matches: Callable[[str, str], bool]) -> bool:
        """Whether `name` or `name=value` holds, in a window or now. Each may be a pattern."""
        values: Mapping[str, str | None] = self.values
        if window is not None and window != self._running:
            values = self._left_by.get(window) or self._changes.get(window, {})
        name, _, wanted = text_of(atom).partition("=")
        key = parse_tag(name or ANY_VALUE, has_escapes=False)
        value = values.get(key) or next(
            (v for n, v in values.items() if v and matches(key, n)), None
        )
        return bool(value and (not wanted or matches(parse_tag(wanted, has_escapes=False), value)))

    def commands(self, window: int | None) -> Iterator[str]:
        """The lines to write before a window; or, after the last one, for what is left over."""
        if window is None:
            values, self._pending = self._pending, {}
        else:
            left = self._left_by.get(window, {})
            values = {name: left.get(name) for name in self._changes.get(window, ())}
        for name in sorted(values, key=precedence):
            value = values[name]
            assigned = name if value in (None, ANY_VALUE) else f"{name}={value}"
            yield f"<STREAMCMD:{'REM' if value is None else 'SET'}VAR:{assigned}>\n"
