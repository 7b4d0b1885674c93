"""Changes to a scratch copy of the kernel: seeded faults, and mutants drawn at random."""
