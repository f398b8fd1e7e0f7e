"""What the package's functions return, and how a notebook shows it."""

from __future__ import annotations

import html
from dataclasses import dataclass, field
from typing import Any, Dict


@dataclass(frozen=True)
class RunResult:
    """What a run has written.

    For a range of days, the counts are those of all days, and ``report_html`` is the report of
    the last day that was written. It is empty if the run has skipped every day.
    """

    rows_in: int
    rows_out: int
    rows_rejected: int
    warnings: list[str]
    summary: str
    report_html: str = field(default="", repr=False)

    def _repr_html_(self) -> str:
        shown = _preformatted(self.summary, self.warnings)
        if not self.report_html:
            return shown
        # The frame keeps the report's styles and script apart from those of the notebook.
        return (
            f'{shown}<iframe sandbox="allow-scripts" title="Run report" width="100%" height="600"'
            f' style="border: 0" srcdoc="{html.escape(self.report_html)}"></iframe>'
        )


@dataclass(frozen=True)
class CheckResult:
    """What a check has found in a config that can run. ``summary`` lists its inputs and outputs."""

    summary: str
    warnings: list[str]

    def _repr_html_(self) -> str:
        return _preformatted(self.summary, self.warnings)


class Draft(Dict[str, Any]):
    """A drafted config. ``summary`` says what each column has become, and why."""

    def __init__(self, config: dict[str, Any], summary: str) -> None:
        super().__init__(config)
        self.summary = summary

    def _repr_html_(self) -> str:
        return _preformatted(self.summary, [])


def _preformatted(summary: str, warnings: list[str]) -> str:
    lines = [*(f"Warning: {warning}" for warning in warnings), summary]
    return '<pre style="white-space: pre-wrap">' + html.escape("\n".join(lines)) + "</pre>"
