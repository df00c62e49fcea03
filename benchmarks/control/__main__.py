"""``python -m benchmarks.control``."""

from benchmarks.control.command import main

raise SystemExit(main())
