"""Edits that put a seeded fault into a copy of the kernel's source, behind a run-time switch.

An edit finds its place by an anchor: a piece of the source, in any layout, that occurs just once in
its file. If a part of the anchor stands between « and », the edit applies to that part alone. Edits
only insert text, in which `@` is the switch, so any number of them can share a place.
"""

import re
from dataclasses import dataclass


class StaleEdit(Exception):
    """The source has changed, and the edit must follow it."""


@dataclass(frozen=True)
class Edit:
    file: str  # below kernel/check
    anchor: str
    before: str
    after: str = ""

    def span_in(self, source: str) -> tuple[int, int]:
        anchor = self.anchor if "«" in self.anchor else f"«{self.anchor}»"
        pattern = r"\s*".join(re.escape(token) for token in re.findall(r"\w+|\S", anchor))
        pattern = pattern.replace(r"«\s*", "(").replace(r"\s*»", ")")
        found = list(re.finditer(pattern, source))
        if len(found) != 1:
            raise StaleEdit(f"`{self.anchor}` occurs {len(found)} times in {self.file}, not once")
        return found[0].span(1)


@dataclass(frozen=True)
class Fault:
    name: str
    description: str
    edits: tuple[Edit, ...]


def fault(name: str, description: str, *edits: Edit) -> Fault:
    return Fault(name, description, edits)


def first(file: str, statement: str, code: str) -> Edit:
    """Runs `code` before the statement."""
    return Edit(file, statement, f"if (@) {{ {code}; }} ")


def skip(file: str, statement: str, when: str = "true") -> Edit:
    """Leaves out the statement that begins so."""
    return Edit(file, statement, f"if (!(@ && ({when}))) ")


def instead(file: str, expression: str, other: str, when: str = "true") -> Edit:
    return Edit(file, expression, f"(@ && ({when}) ? ({other}) : (", "))")


def holds(file: str, condition: str, when: str = "true") -> Edit:
    return instead(file, condition, "true", when)


def fails(file: str, condition: str, when: str = "true") -> Edit:
    return instead(file, condition, "false", when)


def with_insertions(source: str, insertions: list[tuple[int, int, str, str]]) -> str:
    """Each is a start, an end, and the text for either. Those around a longer span go outside."""
    pieces = []
    for order, (start, end, before, after) in enumerate(insertions):
        pieces += [(start, 1, -end, order, before), (end, 0, -start, -order, after)]
    for position, *_, text in sorted(pieces, reverse=True):
        source = source[:position] + text + source[position:]
    return source
