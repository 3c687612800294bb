"""The engines by name. Each is a module with `solve(task, deadline) -> Outcome`, imported when it first runs.

`solve` raises OutOfTimeError at the deadline and may then be called again to go on. It returns UNKNOWN only when
more time would not help.
"""

from __future__ import annotations

ENGINES = {
    "datalog": "dbd.evaluation.engine",
    "ctr": "dbd.saturation.engine",
    "sat": "dbd.grounding.engine",
    "finite": "dbd.grounding.finite",
    "completion": "dbd.completion.engine",
    "proper": "dbd.proper.engine",
    "local": "dbd.local.engine",
    "access": "dbd.access.engine",
}
