"""Reads an ordinary command line. Anything else, and so all help and every error, is typer's."""

import os
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, get_args, get_origin

from wfst_tagger.cli.options import Argument, Value


class Parameter(NamedTuple):
    name: str
    kind: type
    is_list: bool
    option: Value

    def value(self, text: str) -> object:
        """Raises ValueError unless the text is plainly a value."""
        value, settings = self.kind(text), self.option.settings
        if not settings.get("min", value) <= value <= settings.get("max", value):
            raise ValueError(text)
        return value


def parameters(command: Callable[..., None]) -> Iterator[Parameter]:
    for name, annotated in command.__annotations__.items():
        if name != "return":
            kind, option = get_args(annotated)
            kind = kind if get_origin(kind) in (None, list) else get_args(kind)[0]
            is_list = get_origin(kind) is list
            yield Parameter(name, get_args(kind)[0] if is_list else kind, is_list, option)


def arguments_for(command: Callable[..., None], words: Sequence[str]) -> dict[str, object] | None:
    """The command's arguments; None if typer should read the words instead."""
    flags, positional = dict[str, Parameter](), list[Parameter]()
    for parameter in parameters(command):
        if str(parameter.option.settings.get("envvar")) in os.environ:
            return None
        if isinstance(parameter.option, Argument):
            positional.append(parameter)
        else:
            flags |= dict.fromkeys(parameter.option.names_for(parameter.name), parameter)
    found, lists, rest = dict[str, object](), dict[str, list[object]](), iter(words)
    try:
        for word in rest:
            if word.startswith("-") and word != "-":
                parameter = flags[word]
                value = True if parameter.kind is bool else parameter.value(next(rest))
            else:
                parameter = positional[0] if positional[0].is_list else positional.pop(0)
                value = parameter.value(word)
            if parameter.is_list:
                lists.setdefault(parameter.name, []).append(value)
            found[parameter.name] = lists.get(parameter.name, value)
    except (LookupError, ValueError, StopIteration):
        return None
    code = command.__code__
    required = code.co_varnames[: code.co_argcount - len(command.__defaults__ or ())]
    return found if found.keys() >= set(required) else None
