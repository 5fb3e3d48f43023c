"""`hilltop` with only its clock changed: python -m tests.benchmark.mid_contest TIME ARGS..."""

import sys
from datetime import datetime

from app import clock

real_now = clock.utc_now
ahead = datetime.fromisoformat(sys.argv[1]) - real_now()
clock.utc_now = lambda: real_now() + ahead

from app.cli.main import main  # noqa: E402 - its modules must import the clock that is set

sys.exit(main(sys.argv[2:]))
