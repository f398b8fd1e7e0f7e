"""Applies a PAI-Rec fg.json to a PySpark DataFrame.

Start a session with ``featuregen.configure(SparkSession.builder).getOrCreate()``. A config is a
path, a Hadoop URI or a dict. The options are those of the ``featuregen`` command, with ``_`` for
``-``. Relative paths start from Python's working directory.
"""

from __future__ import annotations

import json
import sys
from typing import TYPE_CHECKING, Any

from featuregen._call import Call, Config, Location, OptionValue
from featuregen._errors import FgError
from featuregen._install import configure, version
from featuregen._results import CheckResult, Draft, RunResult

# The command must start without PySpark, since SPARK_HOME may stand in for it.
if TYPE_CHECKING:
    from pyspark.sql import DataFrame

__all__ = [
    "CheckResult",
    "Draft",
    "FgError",
    "RunResult",
    "check",
    "configure",
    "convert",
    "fit",
    "init",
    "inputs",
    "run",
    "schema",
    "transform",
]
__version__ = version()


def transform(samples: DataFrame, config: Config, **options: OptionValue) -> DataFrame:
    """Returns the reserves and the features of the samples, which may be a stream.

    The result is lazy. A mistake in the config or the columns raises FgError at once, but a bad
    value fails the action that meets it, with Spark's own exception.
    """
    call = Call(config, samples, options, lazy=True)
    features = call.frame("transform")
    call.warn()
    return features


def run(
    samples: DataFrame | Location, config: Config, output: Location, **options: OptionValue
) -> RunResult:
    """Computes the features, and publishes them in ``output`` together with a report."""
    call = Call(config, samples, {**options, "output": output})
    try:
        return RunResult(**json.loads(call.invoke("run")))
    finally:
        if options.get("debug"):
            print(call.invoke("notes"), file=sys.stderr)


def init(
    samples: DataFrame | Location, output: Location | None = None, **options: OptionValue
) -> Draft:
    """Drafts a config from a sample of the rows. With ``output``, the draft is saved there too."""
    call = Call(None, samples, {**options, "output": output})
    drafted = json.loads(call.invoke("init"))
    call.warn()
    return Draft(json.loads(drafted["config"]), drafted["summary"])


def fit(
    samples: DataFrame | Location,
    config: Config,
    output: Location | None = None,
    **options: OptionValue,
) -> dict[str, Any]:
    """Fits boundaries, vocabularies, normalizers and defaults, and returns the fitted config.

    With ``output``, the config is saved there, and large vocabularies go into files beside it. In
    that case pass the path on, and not the dict. Without ``output``, the dict holds every word.
    """
    call = Call(config, samples, {**options, "output": output})
    fitted: dict[str, Any] = json.loads(call.invoke("fit"))
    call.warn()
    return fitted


def check(
    config: Config, samples: DataFrame | Location | None = None, **options: OptionValue
) -> CheckResult:
    """Checks a config, and the columns of the samples if they are given. It computes nothing."""
    call = Call(config, samples, options)
    try:
        return CheckResult(**json.loads(call.invoke("check")))
    except FgError:
        call.warn()
        raise


def convert(config: Config, output: Location, **options: OptionValue) -> None:
    """Saves a config as an fg.json or a pipeline.config, as the extension of ``output`` says."""
    call = Call(config, None, {**options, "output": output})
    call.invoke("convert")
    call.warn()


def inputs(config: Config, **options: OptionValue) -> dict[str, list[str]]:
    """Returns the columns that a config reads, under ``user``, ``item`` and ``context``."""
    return dict(json.loads(Call(config, None, options).invoke("describe"))["inputs"])


def schema(config: Config, **options: OptionValue) -> dict[str, str]:
    """Returns the SQL type of each feature, in the order of the output's columns."""
    return dict(json.loads(Call(config, None, options).invoke("describe"))["schema"])
