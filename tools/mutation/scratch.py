"""A scratch copy of the kernel's source."""

from pathlib import Path

KERNEL = "kernel/check"


def kernel_sources(root: Path) -> dict[str, str]:
    files = sorted(path for path in (root / KERNEL).rglob("*") if path.suffix in (".h", ".cpp"))
    return {str(path.relative_to(root)): path.read_text(encoding="utf-8") for path in files}


def write_scratch(folder: Path, sources: dict[str, str], prologue: str) -> list[Path]:
    """Returns one translation unit for each folder of the sources. Each begins with `prologue`."""
    units: dict[Path, str] = {}
    for file, source in sources.items():
        path = folder / file
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(source, encoding="utf-8")
        if path.suffix == ".cpp":
            unit = folder / "kernel" / f"{path.parent.name}.cpp"
            units[unit] = units.get(unit, prologue) + f'#include "{file}"\n'
    for unit, text in units.items():
        unit.write_text(text, encoding="utf-8")
    return list(units)
