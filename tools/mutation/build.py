"""Builds leantwin with mutants in a scratch copy of kernel/check."""

import hashlib
import re
import shlex
import subprocess
import sys

from .scratch import KERNEL, kernel_sources, write_scratch
from .sites import mutated, sites_in

SWITCH = """#include <cstdlib>
inline const long active_mutant =
    std::getenv("LEANTWIN_MUTANT") ? std::strtol(std::getenv("LEANTWIN_MUTANT"), nullptr, 16) : -1;
inline bool mutant_is(long id) { return active_mutant == id; }
"""


class MutantBuild:
    def __init__(self, root, build, scratch):
        self.root, self.build, self.scratch = root, build, scratch
        self.sources = kernel_sources(root)
        self.sites = [site for item in self.sources.items() for site in sites_in(*item)]
        self.link = self._link_command()

    def _link_command(self):
        listed = subprocess.run(
            ["ninja", "-C", self.build, "-t", "commands", "-s", "leantwin"],
            capture_output=True,
            text=True,
        )
        links = [part for part in listed.stdout.split("&&") if " -o leantwin " in part]
        if not links or not (self.build / "leantwin").exists():
            sys.exit(f"tools/mutants: {self.build} holds no build of leantwin; run tools/build")
        return shlex.split(links[0])

    def _write(self, sites):
        """Writes the mutated sources, and returns one translation unit for each folder."""
        sources = {
            file: mutated(source, [site for site in sites if site.file == file])
            for file, source in self.sources.items()
        }
        return write_scratch(self.scratch, sources, SWITCH)

    def _compile(self, units, *flags):
        includes = [f"-I{self.scratch}", f"-I{self.root}"]
        command = [self.link[0], "-std=c++20", "-w", *includes, *flags, *units]
        return subprocess.run(command, cwd=self.scratch, capture_output=True, text=True)

    def draw(self, seed, count):
        """The first `count` sites, in an order that the seed gives, that compile."""
        ranked = sorted(self.sites, key=lambda s: hashlib.sha256(f"{seed} {s.id}".encode()).digest())
        while True:
            # With some to spare, one round of errors is usually enough.
            tried = ranked[: count + count // 4]
            result = self._compile(self._write(tried), "-fsyntax-only")
            errors = set(re.findall(rf"({KERNEL}/\S+?):(\d+):\d+: error", result.stderr))
            broken = {site for site in tried if (site.file, str(site.line)) in errors}
            if result.returncode == 0:
                return tried[:count]
            if not broken:
                sys.exit(result.stderr)
            ranked = [site for site in ranked if site not in broken]

    def program(self, sites):
        units = self._write(sites)
        result = self._compile(units, "-O1", "-DNDEBUG", "-c")
        if result.returncode != 0:
            sys.exit(result.stderr)
        program = self.scratch / "leantwin"
        link = [word for word in self.link if not word.endswith("libleantwin_check.a")]
        output = link.index("-o") + 1
        link[output : output + 1] = [program, *(self.scratch / f"{unit.stem}.o" for unit in units)]
        subprocess.run(link, cwd=self.build, check=True)
        return program
