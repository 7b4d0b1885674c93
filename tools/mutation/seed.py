"""Writes a copy of kernel/check that has all the seeded faults, for the program leantwin-faults.

usage, from tools/: python3 -m mutation.seed FOLDER
"""

import sys
from pathlib import Path

from .edits import Fault, StaleEdit, with_insertions
from .faults import FAULTS
from .scratch import KERNEL, kernel_sources, write_scratch

ROOT = Path(__file__).resolve().parents[2]


def seeded(sources: dict[str, str], faults: list[Fault]) -> dict[str, str]:
    """Raises StaleEdit, which names every edit that no longer applies."""
    insertions: dict[str, list[tuple[int, int, str, str]]] = {file: [] for file in sources}
    stale = []
    for index, fault in enumerate(faults):
        for edit in fault.edits:
            file = f"{KERNEL}/{edit.file}"
            try:
                start, end = edit.span_in(sources.get(file, ""))
            except StaleEdit as error:
                stale.append(f"{fault.name}: {error}")
                continue
            before = edit.before.replace("@", f"(faults::active == {index})")
            insertions[file].append((start, end, before, edit.after))
    if stale:
        raise StaleEdit("\n".join(stale))
    return {file: with_insertions(source, insertions[file]) for file, source in sources.items()}


def main(folder: Path) -> None:
    try:
        sources = seeded(kernel_sources(ROOT), FAULTS)
    except StaleEdit as error:
        sys.exit(f"these edits of tools/mutation/faults.py no longer fit the kernel:\n{error}")
    names = ", ".join(f'"{fault.name}"' for fault in FAULTS)
    prologue = f'#define FAULT_NAMES {names}\n#include "tools/mutation/fault_helpers.h"\n'
    write_scratch(folder, sources, prologue)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
