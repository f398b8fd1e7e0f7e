"""Carries one call over Py4J, and its errors back."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, Union

from py4j.java_gateway import JavaPackage  # type: ignore[import-untyped]
from py4j.protocol import Py4JJavaError  # type: ignore[import-untyped]
from pyspark.sql import DataFrame, SparkSession

# These are evaluated on import, also by the Python 3.7 of older clusters.
Location = Union[str, "os.PathLike[str]"]
Config = Union[Location, "Mapping[str, Any]"]
OptionValue = Union[Location, bool, int, float, "Sequence[str]", "Mapping[str, object]", None]


class FgError(Exception):
    """A mistake in the config, the options, the data or the set-up."""

    __module__ = "featuregen"


class Call:
    """The JVM's side of one call."""

    def __init__(
        self,
        config: Config,
        samples: DataFrame | Location | None,
        options: Mapping[str, OptionValue],
    ) -> None:
        self.spark = _session(samples)
        self._class = _java_class(self.spark)
        self._call = self._class(self.spark._jsparkSession)
        given = dict(options)
        if isinstance(config, Mapping):
            self._call.configJson(_json(config))
        else:
            given["config"] = config
        if isinstance(samples, DataFrame):
            self._call.samples(samples._jdf)
        elif samples is not None:
            given["input"] = samples
        for name, value in given.items():
            if value is not None:
                self._call.option(name, _text(value))

    def invoke(self, method: str) -> Any:
        try:
            return getattr(self._call, method)()
        except Py4JJavaError as error:
            message = self._class.mistakeIn(error.java_exception)
            if message is None:
                raise
        # Outside the handler, so that the Java trace is not even its context.
        raise FgError(message)

    def warn(self) -> None:
        for message in json.loads(self._call.warnings()):
            warnings.warn(message, stacklevel=3)


def _session(samples: object) -> SparkSession:
    if samples is None or isinstance(samples, (str, os.PathLike)):
        spark = SparkSession.getActiveSession()
    else:
        spark = getattr(samples, "sparkSession", None)
        if spark is None:
            raise FgError(
                f"The samples must be a Spark DataFrame or a path, not {type(samples).__name__}."
            )
    if spark is None:
        raise FgError("There is no active Spark session. Start one first.")
    if ".connect." in type(spark).__module__:
        raise FgError(
            "featuregen needs the driver's JVM, which a Spark Connect session hides. Use"
            " spark-submit, or, with the jar on the server, CREATE TEMP VIEW ... USING fg."
        )
    return spark


def _java_class(spark: SparkSession) -> Any:
    jvm: Any = spark._jvm
    found = jvm.io.featuregen.spark.python.PythonCall
    if isinstance(found, JavaPackage):
        raise FgError(
            "Spark does not have featuregen's jar. Start it with --jars JAR --py-files JAR, where"
            " JAR is fg-spark-VERSION-all.jar."
        )
    return found


def _json(config: Mapping[str, Any]) -> str:
    try:
        return json.dumps(dict(config))
    except (TypeError, ValueError) as error:
        raise FgError(f"The config cannot be written as JSON: {error}.") from None


def _text(value: object) -> str:
    if isinstance(value, Mapping):
        return ",".join(f"{key}={part}" for key, part in value.items())
    if isinstance(value, (list, tuple)):
        return ",".join(map(str, value))
    return str(os.fspath(value) if isinstance(value, os.PathLike) else value)
