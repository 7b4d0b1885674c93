"""Finds the places where C++ laid out by clang-format can be mutated.

A mutant is a pair of insertions that does nothing until mutant_is(id) is true, so that one build holds
any number of them.
"""

import hashlib
import re
from dataclasses import dataclass

from .edits import with_insertions

# For each operator: what goes before and after the text. `@` is the switch.
INSERTIONS = {
    "negate condition": ("(@ != bool(", "))"),
    "drop branch": ("(!@ && bool(", "))"),
    "drop conjunct": ("(@ || bool(", "))"),
    "drop disjunct": ("(!@ && bool(", "))"),
    "drop call": ("if (!@) ", ""),
    "flip bound (left)": ("+ @ ", ""),  # a > b to a >= b, and a <= b to a < b
    "flip bound (right)": ("", " @ +"),  # a < b to a <= b, and a >= b to a > b
    "start at one": ("@ + ", ""),
    "drop one": ("!@ * ", ""),
}


@dataclass(frozen=True)
class Site:
    file: str
    line: int
    operator: str
    start: int
    end: int
    shown: str
    id: str  # stays the same when other lines change


def closing(code, opening):
    """The position of the bracket that closes the one at `opening`."""
    depth = 0
    for at in range(opening, len(code)):
        depth += (code[at] in "([{") - (code[at] in ")]}")
        if depth == 0:
            return at
    return len(code)


def blanked(source):
    """`source` with spaces for comments, strings, directives and static assertions."""
    inert = r'//.*|"(?:\\.|[^"\\\n])*"|(?<!\w)\'(?:\\.|[^\'\\\n])\'|^#.*'
    code = re.sub(inert, lambda found: " " * len(found[0]), source, flags=re.M)
    for found in re.finditer(r"\bstatic_assert\(", code):
        end = closing(code, found.end() - 1) + 1
        code = code[: found.start()] + " " * (end - found.start()) + code[end:]
    return code


def operand_end(code, at, step):
    """How far an operand of && or || reaches from `at`, in the direction `step`."""
    inward, outward = ("([{", ")]}") if step > 0 else (")]}", "([{")
    depth = 0
    while True:
        char, around = code[at], code[at - 1 : at + 2]
        depth += (char in inward) - (char in outward)
        parted = (
            char in ",;"
            or char in "&|" and char * 2 in around
            or re.fullmatch(r"\s[?:=]\s|[&|]=\s", around)
            or code.endswith("return", 0, at + 1)
        )
        if depth < 0 or depth == 0 and parted:
            return at
        at += step


def conditions(code):
    for found in re.finditer(r"\bif \(", code):
        end = closing(code, found.end() - 1)
        start = max(found.end(), code.rfind(";", 0, end) + 1)
        if " = " not in code[start:end] and "}" not in code[start:end]:
            yield "negate condition", start, end
            yield "drop branch", start, end


def operands(code):
    found_so_far = set()
    for found in re.finditer(r"(?<= )(&&|\|\|)(?=\s)", code):
        operator = "drop conjunct" if found[0] == "&&" else "drop disjunct"
        left = (operand_end(code, found.start() - 1, -1) + 1, found.start())
        right = (found.end(), operand_end(code, found.end(), 1))
        for span in (left, right):
            if span not in found_so_far:
                found_so_far.add(span)
                yield (operator, *span)


def calls(code):
    for found in re.finditer(r"[;{}]\s+((?:\w+\.)?(?:check|require)\w*\()", code):
        end = closing(code, found.end() - 1) + 1
        if code[end] == ";":
            yield "drop call", found.start(1), end


def bounds(code):
    patterns = {
        "flip bound (left)": r"(?<= )(?:>|<=)(?=\s)",
        "flip bound (right)": r"(?<= )(?:<|>=)(?=\s)",
        "start at one": r"(?<== )0(?=; \w+ <)",
        "drop one": r"(?<= [+-] )1U?\b",
    }
    for operator, pattern in patterns.items():
        for found in re.finditer(pattern, code):
            yield (operator, *found.span())


def sites_in(file, source):
    code = blanked(source)
    seen = {}
    for finder in (conditions, operands, calls, bounds):
        for operator, start, end in finder(code):
            start += len(code[start:end]) - len(code[start:end].lstrip())
            text = " ".join(source[start:end].split())
            if not text:
                continue
            line = source.count("\n", 0, start) + 1
            whole_line = source.splitlines()[line - 1].strip()
            key = (file, operator, text, whole_line)
            seen[key] = seen.get(key, 0) + 1
            digest = hashlib.sha256(repr((key, seen[key])).encode()).hexdigest()[:8]
            shown = f"`{text}` in {whole_line}" if finder is bounds else text
            yield Site(file, line, operator, start, end, shown, digest)


def mutated(source, sites):
    """`source` with a switch for each of `sites`, and every line where it was."""
    edits = []
    for site in sites:
        before, after = (
            part.replace("@", f"mutant_is(0x{site.id})") for part in INSERTIONS[site.operator]
        )
        edits.append((site.start, site.end, before, after))
    return with_insertions(source, edits)
