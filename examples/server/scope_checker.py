#!/usr/bin/env python3
"""A server of leantwin's protocol (docs/protocol.md), around a toy checker.

The toy checks only that each constant is declared once, and before it is used. It types
nothing, so a campaign against it has findings at once:

    leantwin fuzz --against-server 'python3 examples/server/scope_checker.py'
"""

import json
import sys
from typing import Any

Record = dict[str, Any]
Name = tuple[str | int, ...]

SUBTERMS = ("fn", "arg", "type", "value", "body", "struct")


class Rejected(Exception):
    """The declaration is wrong, and the message says how."""


class Export:
    """The tables of one export. Of a term, the toy keeps only the constants in it."""

    def __init__(self) -> None:
        self.names: list[Name] = [()]
        self.terms: list[frozenset[Name]] = []

    def define(self, record: Record) -> None:
        if "in" in record:
            last = record["str"]["str"] if "str" in record else record["num"]["i"]
            parent = record["str" if "str" in record else "num"]["pre"]
            self.names.append((*self.names[parent], last))
        elif "const" in record:
            self.terms.append(frozenset([self.names[record["const"]["name"]]]))
        elif "ie" in record:
            node: Record = next((v for v in record.values() if isinstance(v, dict)), {})
            parts = (self.terms[node[key]] for key in SUBTERMS if key in node)
            self.terms.append(frozenset().union(*parts))


def add_declaration(environment: frozenset[Name], export: Export, record: Record) -> frozenset[Name]:
    """Your checker goes here. It returns the new environment, and leaves the old one as it was."""
    ((kind, body),) = record.items()
    members = body["types"] + body["ctors"] + body["recs"] if kind == "inductive" else [body]
    declared = frozenset(export.names[member["name"]] for member in members)
    visible = environment | declared if kind == "inductive" else environment
    for name in declared & environment:
        raise Rejected(f"{'.'.join(map(str, name))} is already declared")
    for member in members:
        for key in ("type", "value"):
            for name in export.terms[member[key]] - visible if key in member else ():
                raise Rejected(f"unknown constant {'.'.join(map(str, name))}")
    return environment | declared


def answer(record: Record) -> None:
    print(json.dumps(record), flush=True)


def serve() -> None:
    """This is all that the protocol asks for."""
    base = environment = frozenset[Name]()
    export = Export()
    answer({"protocol": 1, "name": "scope checker"})
    for line in sys.stdin.buffer:
        record = json.loads(line)
        if "meta" in record:
            environment, export = base, Export()
        elif "keep" in record:
            base = environment
        elif record.keys() & {"in", "il", "ie"}:
            export.define(record)
        else:
            try:
                environment = add_declaration(environment, export, record)
                answer({"verdict": "accept"})
            except Rejected as rejection:
                answer({"verdict": "reject", "message": str(rejection)})


if __name__ == "__main__":
    serve()
