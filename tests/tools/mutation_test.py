"""Each kind of mutant changes a small program as its name says, and only when it is switched on."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tools"))
from mutation.build import SWITCH
from mutation.sites import mutated, sites_in

COMPILER = sys.argv.pop() if len(sys.argv) > 1 else "c++"
PROGRAM = """
#define SEED(...)
int checks = 0;
void check_one() { ++checks; }
int main() {
  check_one();  // if (checks < 1 && checks > 2)
  SEED(name, if (checks) return 1);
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


if __name__ == "__main__":
    unittest.main()
