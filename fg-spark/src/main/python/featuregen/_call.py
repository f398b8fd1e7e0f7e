"""Carries one call over Py4J, and its errors back."""

from __future__ import annotations

import json
import os
import shlex
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Union

from featuregen._errors import FgError
from featuregen._install import job_jar

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession

# These are evaluated on import, also by the Python 3.7 of older clusters.
Location = Union[str, "os.PathLike[str]"]
Config = Union[Location, "Mapping[str, Any]"]
OptionValue = Union[Location, bool, int, float, "Sequence[str]", "Mapping[str, object]", None]

PATHS = ("config", "extend", "input", "output", "rejected", "report")
CONFIGURE = "featuregen.configure(SparkSession.builder).getOrCreate()"


@dataclass(frozen=True)
class PackedConfig:
    """A config together with the files that it names, in a text that only the JVM reads."""

    text: str


class Call:
    """The JVM's side of one call. A lazy call words its advice for ``transform``."""

    def __init__(
        self,
        config: Config | PackedConfig | None,
        samples: DataFrame | Location | None,
        options: Mapping[str, OptionValue],
        *,
        lazy: bool = False,
    ) -> None:
        self._spark = _session(samples)
        self._call = _java_class(self._spark)(
            self._spark._jsparkSession, os.getcwd(), "PYTHON_TRANSFORM" if lazy else "PYTHON"
        )
        given = dict(options)
        if isinstance(config, PackedConfig):
            self.invoke("configPacked", config.text)
        elif isinstance(config, Mapping):
            self._call.configJson(_json(config))
        elif isinstance(config, str) and config.lstrip().startswith("{"):
            self._call.configJson(config)
        elif config is not None:
            _add(given, "config", config)
        if isinstance(samples, (str, os.PathLike)):
            _add(given, "input", samples)
        elif samples is not None:
            _add(given, "input", None)
            self._call.samples(samples._jdf)
        for name, value in given.items():
            if value is not None:
                self._call.option(name, _path(name, value) if name in PATHS else option_text(value))

    def invoke(self, method: str, *arguments: object) -> Any:
        from py4j.protocol import Py4JJavaError  # type: ignore[import-untyped]

        try:
            return getattr(self._call, method)(*arguments)
        except Py4JJavaError as error:
            message = self._call.mistakeIn(error.java_exception)
            if message is None:
                raise
        # Raised outside the handler, so that the Java trace is not even its context.
        raise FgError(message)

    def frame(self, method: str) -> DataFrame:
        from pyspark.sql import DataFrame

        return DataFrame(self.invoke(method), self._spark)

    def warn(self) -> None:
        """Shows the call's warnings as Python's, at the line that has called the package."""
        for message in json.loads(self._call.warnings()):
            warnings.warn(message, stacklevel=3)


def option_text(value: object) -> str:
    """Writes the value of an option as the command line has it."""
    from pyspark.sql.types import StructType

    if isinstance(value, StructType):
        return ", ".join(
            "`{}` {}".format(field.name.replace("`", "``"), field.dataType.simpleString())
            for field in value
        )
    if isinstance(value, Mapping):
        return ",".join(f"{key}={part}" for key, part in value.items())
    if isinstance(value, (list, tuple, set)):
        return ",".join(map(str, value))
    return str(os.fspath(value) if isinstance(value, os.PathLike) else value)


def _path(name: str, value: object) -> str:
    if not isinstance(value, (str, os.PathLike)):
        raise FgError(f"{name} must be a path, not a {_kind(value)}.")
    return os.path.expanduser(value)


def _kind(value: object) -> str:
    package = type(value).__module__.partition(".")[0]
    return ("" if package == "builtins" else f"{package} ") + type(value).__name__


def _add(options: dict[str, OptionValue], name: str, value: Location | None) -> None:
    """Sets the option that stands for an argument of the call."""
    if options.get(name) is not None:
        raise FgError(f"The {name} is given twice. Leave out {name}=.")
    options[name] = value


def _session(samples: object) -> SparkSession:
    from pyspark.sql import SparkSession

    if samples is None or isinstance(samples, (str, os.PathLike)):
        # The active session belongs to one thread.
        spark = SparkSession.getActiveSession() or SparkSession._instantiatedSession
    else:
        spark = getattr(samples, "sparkSession", None)
        if spark is None:
            raise FgError(
                f"The samples must be a Spark DataFrame or a path, not a {_kind(samples)}."
            )
    if spark is None:
        raise FgError(f"There is no active Spark session. Start one with {CONFIGURE}.")
    if ".connect." in type(spark).__module__:
        raise FgError(
            "featuregen needs the driver's JVM, which a Spark Connect session hides. Use"
            " spark-submit, or, with the jar on the server, CREATE TEMP VIEW ... USING fg."
        )
    return spark


def _java_class(spark: SparkSession) -> Any:
    from py4j.protocol import Py4JJavaError

    jvm: Any = spark._jvm
    name = "io.featuregen.spark.python.PythonCall"
    try:
        # ADD JAR reaches only the session's class loader, and not the one that the driver's
        # other threads use to read the results of tasks.
        _driver_loader(spark).loadClass(name)
        return getattr(jvm, name)
    except Py4JJavaError:
        pass
    raise FgError(
        "Spark was started without featuregen's jar, which cannot be added later. Restart"
        f" Python and create the session with {CONFIGURE}. With spark-submit or pyspark, pass"
        f" --jars {shlex.quote(str(job_jar()))}."
    )


def _driver_loader(spark: SparkSession) -> Any:
    return spark._jsparkSession.sharedState().jarClassLoader().getParent()


def _json(config: Mapping[str, Any]) -> str:
    try:
        return json.dumps(dict(config))
    except (TypeError, ValueError) as error:
        raise FgError(f"The config cannot be written as JSON: {error}.") from None
