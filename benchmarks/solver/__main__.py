import sys

from benchmarks.solver.command import main

try:
    sys.exit(main())
except KeyboardInterrupt:
    print("Interrupted. The same command goes on from the last finished run.", file=sys.stderr)
    sys.exit(130)
