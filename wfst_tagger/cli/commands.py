"""The commands. Each is a module with a function `command`, or with `COMMANDS` of its own."""

from importlib import import_module
from types import ModuleType

COMMANDS = (
    "train", "tag", "eval", "score", "explain", "spell", "grammar", "export", "info", "download",
    "segment", "mlu", "serve",
)  # fmt: skip


def module_of(name: str) -> ModuleType:
    return import_module(f"wfst_tagger.cli.{'evaluate' if name == 'eval' else name}")
