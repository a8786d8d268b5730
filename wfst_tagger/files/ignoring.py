"""Which files git ignores, as `git check-ignore` would say. The patterns need no git."""

import os
import re
from itertools import pairwise
from typing import NamedTuple

_CLASSES = {
    "alnum": "a-zA-Z0-9", "alpha": "a-zA-Z", "blank": r" \t", "cntrl": r"\0-\x1f\x7f",
    "digit": "0-9", "graph": "!-~", "lower": "a-z", "print": " -~", "punct": r"!-/:-@\[-`{-~",
    "space": r" \t\n\r", "upper": "A-Z", "xdigit": "0-9a-fA-F",
}  # fmt: skip
_PART = re.compile(
    r"(?P<folders>(?<![^/])\*\*+/(?:\*\*+/)*)|(?P<rest>(?<![^/])\*\*+\Z)|(?P<star>\*+)|(?P<one>\?)"
    r"|\[(?P<negated>[!^])?+(?P<members>\]?+(?:\[:[^\]]*:\]|\\.|[^\]\\])*+)\]"
    r"|\\(?P<escaped>.)|(?P<broken>[\[\\])|.",
    re.DOTALL,
)
_MEMBER = re.compile(r"\[:(?P<name>[^\]]*):\]|\\?(?P<low>.)(?:-\\?(?P<high>.))?", re.DOTALL)
_WILDCARDS = {"folders": "(?:[^/]+/)*", "rest": ".*", "star": "[^/]*", "one": "[^/]"}
_NOTHING = "(?!)"


class Rule(NamedTuple):
    """Patterns and paths are bytes, each as one letter: to git, `?` is a byte."""

    folder: str  # that its pattern starts from, with a slash at its end
    pattern: re.Pattern[str]
    allows: bool
    needs_folder: bool


class Ignoring:
    """The rules that hold in one folder, and the files that git tracks in spite of them."""

    def __init__(self, rules: list[Rule], tracked: frozenset[str] = frozenset()):
        self._rules, self._tracked = rules, tracked

    @classmethod
    def above(cls, folder: str) -> "Ignoring":
        """Nothing, if the folder is ignored itself: the user has asked for it."""
        steps = [os.path.abspath(folder)]
        while not _is_repository(steps[0]):
            if steps[0] == os.path.dirname(steps[0]):
                return cls([])
            steps.insert(0, os.path.dirname(steps[0]))
        ignoring = cls([])
        for parent, child in pairwise(steps):
            ignoring = ignoring.inside(parent)
            if ignoring.matches(child, is_folder=True):
                return cls([])
        return ignoring

    def inside(self, folder: str) -> "Ignoring":
        """With the folder's own rules. A repository, even within another, has no others."""
        folder = os.path.abspath(folder)
        own = _rules_in(os.path.join(folder, ".gitignore"), folder)
        if _is_repository(folder):
            return _of_repository(folder, own)
        if self.matches(folder, is_folder=True):  # it was entered for its tracked files alone
            own = [Rule(_as_bytes(folder + "/"), re.compile("(?s).*"), False, False)]
        return Ignoring([*self._rules, *own], self._tracked)

    def ignores(self, path: str, is_folder: bool) -> bool:
        if not self._rules:
            return False
        path = os.path.abspath(path)
        return path not in self._tracked and self.matches(path, is_folder)

    def matches(self, path: str, is_folder: bool) -> bool:
        """The last rule that has a say decides."""
        path = _as_bytes(path)
        for folder, pattern, allows, needs_folder in reversed(self._rules):
            if (is_folder or not needs_folder) and pattern.fullmatch(path, len(folder)):
                return not allows
        return False


def _is_repository(folder: str) -> bool:
    return os.path.exists(os.path.join(folder, ".git"))


def _of_repository(root: str, own: list[Rule]) -> Ignoring:
    settings = os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")
    personal = _ask_git(root, "config", "--path", "core.excludesFile").rstrip("\n")
    local = _ask_git(root, "rev-parse", "--git-path", "info/exclude").rstrip("\n")
    files = personal or os.path.join(settings, "git", "ignore"), local or ".git/info/exclude"
    rules = [rule for file in files for rule in _rules_in(os.path.join(root, file), root)]
    tracked = set()
    for name in _ask_git(root, "ls-files", "-z", "-ci", "--exclude-standard").split("\0"):
        while name:
            tracked.add(os.path.join(root, name))
            name = os.path.dirname(name)
    return Ignoring([*rules, *own], frozenset(tracked))


def _ask_git(root: str, *arguments: str) -> str:
    """Nothing, where there is no git. The repository's settings may start no program."""
    import subprocess

    command = ["git", "-c", "core.fsmonitor=", *arguments]
    try:
        done = subprocess.run(command, cwd=root, stdin=subprocess.DEVNULL, capture_output=True)
    except OSError:
        return ""
    return "" if done.returncode else os.fsdecode(done.stdout)


def _rules_in(path: str, folder: str) -> list[Rule]:
    try:
        with open(path, "rb") as file:
            text = file.read().removeprefix(b"\xef\xbb\xbf").decode("latin-1")
    except OSError:
        return []
    start, rules = _as_bytes(os.path.join(folder, "")), []
    for line in re.split(r"\r?\n", text):
        line = re.sub(r"(\\.)| +\Z", r"\1", line)
        if line and not line.startswith("#"):
            glob = line.removeprefix("!").removesuffix("/")
            anywhere = "" if "/" in glob else _WILDCARDS["folders"]
            parts = map(_translated, _PART.finditer(glob.removeprefix("/")))
            pattern = re.compile(anywhere + "".join(parts), re.DOTALL)
            rules.append(Rule(start, pattern, line.startswith("!"), line.endswith("/")))
    return rules


def _translated(part: re.Match[str]) -> str:
    """A pattern that git cannot read matches nothing."""
    if part.lastgroup in _WILDCARDS:
        return _WILDCARDS[part.lastgroup]
    if part["members"] is None:
        return _NOTHING if part["broken"] else re.escape(part["escaped"] or part[0])
    members = ""
    for name, low, high in _MEMBER.findall(part["members"]):
        if not low and name not in _CLASSES:
            return _NOTHING
        members += re.escape(low) or _CLASSES[name]
        members += f"-{re.escape(high)}" if high > low else ""
    return f"(?!/)[{'^' if part['negated'] else ''}{members}]"


def _as_bytes(path: str) -> str:
    return os.fsencode(path).decode("latin-1")
