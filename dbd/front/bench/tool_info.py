"""The tool-info module for BenchExec: `<benchmark tool="dbd.bench.tool_info">`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from benchexec import result  # type: ignore[import-untyped]
from benchexec.tools.template import BaseTool2  # type: ignore[import-untyped]

from dbd.front.bench.statuses import MODELLED, REFUTED, read_status

_RESULTS = {
    **dict.fromkeys(REFUTED, result.RESULT_TRUE_PROP),
    **dict.fromkeys(MODELLED, result.RESULT_FALSE_PROP),
    "Timeout": result.RESULT_TIMEOUT,
    "MemoryOut": "OUT OF MEMORY",
    "GaveUp": result.RESULT_UNKNOWN,
}


class Tool(BaseTool2):  # type: ignore[misc]
    """dbd, a TPTP theorem prover. As for Vampire, a refutation is `true` and a model is `false`."""

    def name(self) -> str:
        return "dbd"

    def executable(self, tool_locator: Any) -> str:
        return str(tool_locator.find_executable("dbd"))

    def version(self, executable: str) -> str:
        return str(self._version_from_tool(executable, line_prefix="dbd"))

    def environment(self, executable: str) -> dict[str, dict[str, int]]:
        return {"keepEnv": {"TPTP": 1}}

    def cmdline(self, executable: str, options: list[str], task: Any, rlimits: Any) -> list[str]:
        limits = {
            "--time-limit": rlimits.walltime,
            "--cpu-limit": rlimits.cputime,
            "--memory-limit": rlimits.memory and max(1, rlimits.memory >> 20),
            "--cores": rlimits.cpu_cores,
        }
        words = [word for flag, value in limits.items() if value for word in (flag, str(value))]
        # The last of two equal options holds, so the definition's own come second.
        return [executable, *words, *options, "--", task.single_input_file]

    def determine_result(self, run: Any) -> str:
        status = read_status(run.output)
        return str(_RESULTS.get(status, f"{result.RESULT_ERROR} ({status})") if status else result.RESULT_ERROR)

    def get_value_from_output(self, output: Iterable[str], identifier: str) -> str | None:
        """`status` is the SZS status; any other identifier names a line of `--stats`, such as `engine`."""
        if identifier == "status":
            return read_status(output)
        prefix = f"% {identifier}: "
        return next((line.removeprefix(prefix).strip() for line in output if line.startswith(prefix)), None)
