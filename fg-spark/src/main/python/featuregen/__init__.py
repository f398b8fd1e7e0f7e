"""Applies a PAI-Rec fg.json to a PySpark DataFrame.

The package lies in the job jar: ``spark-submit --jars JAR --py-files JAR job.py``. A config is a
path, a Hadoop URI or a dict. Options are those of ``fg run``, with ``_`` for ``-``.
"""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any

from pyspark.sql import DataFrame

from featuregen._call import Call, Config, FgError, Location, OptionValue

__all__ = ["FgError", "RunResult", "fit", "inputs", "run", "schema", "transform"]


@dataclass(frozen=True)
class RunResult:
    """What a run has written. For a range of days, the counts are those of all days."""

    rows_in: int
    rows_out: int
    rows_rejected: int
    warnings: list[str]
    summary: str


def transform(samples: DataFrame, config: Config, **options: OptionValue) -> DataFrame:
    """The reserves and the features of the samples.

    The result is lazy. A mistake in the config or the columns raises FgError at once, but a bad
    value fails the action that meets it, with Spark's own exception.
    """
    call = Call(config, samples, options)
    features = call.invoke("transform")
    call.warn()
    return DataFrame(features, call.spark)


def run(
    samples: DataFrame | Location, config: Config, output: Location, **options: OptionValue
) -> RunResult:
    """Does what ``fg run`` does: computes the features, and publishes them with a report."""
    call = Call(config, samples, {**options, "output": output})
    return RunResult(**json.loads(call.invoke("run")))


def fit(
    samples: DataFrame | Location,
    config: Config,
    output: Location | None = None,
    **options: OptionValue,
) -> dict[str, Any]:
    """Fits boundaries and vocabularies, and returns the fitted config.

    With ``output`` it is saved there, with large vocabularies in files beside it: pass that path
    on, not the dict. Without, the dict holds them all.
    """
    call = Call(config, samples, {**options, "output": output})
    fitted: dict[str, Any] = json.loads(call.invoke("fit"))
    call.warn()
    return fitted


def inputs(config: Config, **options: OptionValue) -> dict[str, list[str]]:
    """The columns that a config reads, under ``user``, ``item`` and ``context``."""
    return dict(json.loads(Call(config, None, options).invoke("describe"))["inputs"])


def schema(config: Config, **options: OptionValue) -> dict[str, str]:
    """The SQL type of each feature, in the order of the output's columns."""
    return dict(json.loads(Call(config, None, options).invoke("describe"))["schema"])
