"""Each kind of mutant and of edit changes a small program as its name says, and only when it is
switched on. The seeded faults fit the kernel."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tools"))
from mutation.build import SWITCH
from mutation.edits import StaleEdit, fails, fault, first, holds, instead, skip
from mutation.faults import FAULTS
from mutation.scratch import kernel_sources
from mutation.seed import ROOT, seeded
from mutation.sites import mutated, sites_in

COMPILER = sys.argv.pop() if len(sys.argv) > 1 else "c++"
PROGRAM = """
int checks = 0;
void check_one() { ++checks; }
int main() {
  check_one();  // if (checks < 1 && checks > 2)
  static_assert(1 < 2 && 2 > 1);
  int rounds = 0;
  for (int i = 0; i < 4 - 1; ++i) ++rounds;
  if (rounds > 3 || (checks && rounds == 9)) return 99;
  return 10 * checks + rounds;
}
"""


class Mutation(unittest.TestCase):
    def test_each_mutant_has_its_effect(self):
        sites = list(sites_in("main.cpp", PROGRAM))
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder) / "program"
            text = SWITCH + mutated(PROGRAM, sites)
            command = [COMPILER, "-std=c++20", "-xc++", "-", "-o", program]
            subprocess.run(command, input=text.encode(), check=True)
            self.assertEqual(subprocess.run([program], env={}).returncode, 13)
            effects = {
                (site.operator, PROGRAM[site.start : site.end].strip()): subprocess.run(
                    [program], env={"LEANTWIN_MUTANT": site.id}
                ).returncode
                for site in sites
            }
        condition = "rounds > 3 || (checks && rounds == 9)"
        expected = {
            ("drop call", "check_one()"): 3,
            ("start at one", "0"): 12,
            ("drop one", "1"): 99,
            ("flip bound (right)", "<"): 99,
            ("flip bound (left)", ">"): 99,
            ("negate condition", condition): 99,
            ("drop branch", condition): 13,
            ("drop disjunct", "rounds > 3"): 13,
            ("drop disjunct", "(checks && rounds == 9)"): 13,
            ("drop conjunct", "checks"): 13,
            ("drop conjunct", "rounds == 9"): 99,
        }
        self.assertEqual(effects, expected)


class Seeding(unittest.TestCase):
    SOURCES = {"kernel/check/main.cpp": PROGRAM}

    def test_each_edit_has_its_effect(self):
        effects = [
            (first("main.cpp", "int rounds", "checks = 4"), 43),
            (skip("main.cpp", "check_one();  //"), 3),
            (instead("main.cpp", "i<«4» -", "3"), 12),
            (holds("main.cpp", "rounds > 3"), 99),
            (holds("main.cpp", "rounds > 3", when="checks == 7"), 13),
            (fails("main.cpp", "i < 4 - 1"), 10),
        ]
        (text,) = seeded(self.SOURCES, [fault("name", "", edit) for edit, _ in effects]).values()
        switch = "namespace faults { int active = std::atoi(std::getenv(\"ON\")); }"
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder) / "program"
            command = [COMPILER, "-std=c++20", "-xc++", "-", "-o", program]
            subprocess.run(command, input=f"#include <cstdlib>\n{switch}{text}".encode(), check=True)
            statuses = [
                subprocess.run([program], env={"ON": str(index)}).returncode
                for index in range(-1, len(effects))
            ]
        self.assertEqual(statuses, [13] + [status for _, status in effects])

    def test_an_anchor_must_occur_just_once(self):
        for anchor, count in (("absent", 0), ("return", 2)):
            with self.assertRaisesRegex(StaleEdit, f"name: `{anchor}` occurs {count} times"):
                seeded(self.SOURCES, [fault("name", "", skip("main.cpp", anchor))])

    def test_every_fault_fits_the_kernel(self):
        text = "".join(seeded(kernel_sources(ROOT), FAULTS).values())
        for index, each in enumerate(FAULTS):
            self.assertTrue(f"(faults::active == {index})" in text, each.name)


if __name__ == "__main__":
    unittest.main()
