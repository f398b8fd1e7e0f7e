"""Finds what is installed: the package's version, the job jar, and Spark."""

from __future__ import annotations

import importlib.util
import os
import pkgutil
import re
from pathlib import Path
from typing import TYPE_CHECKING

from featuregen._errors import FgError

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

PACKAGE = Path(__file__).absolute().parent


def configure(builder: SparkSession.Builder) -> SparkSession.Builder:
    """Adds featuregen's jar to the jars of a session that has yet to start."""
    given = builder._options.get("spark.jars") or spark_defaults().get("spark.jars", "")
    jars = dict.fromkeys([*given.split(","), job_jar().as_uri()])
    return builder.config("spark.jars", ",".join(filter(None, jars)))


def version() -> str:
    return (pkgutil.get_data("featuregen", "version.txt") or b"").decode().strip()


def job_jar() -> Path:
    """Returns the jar that the package was imported from, or else the one that it holds."""
    return PACKAGE.parent if PACKAGE.parent.is_file() else PACKAGE / f"fg-spark-{version()}-all.jar"


def spark_home() -> Path:
    """Returns SPARK_HOME if it is set, or else the folder of PySpark."""
    if os.environ.get("SPARK_HOME"):
        return Path(os.environ["SPARK_HOME"])
    pyspark = importlib.util.find_spec("pyspark")
    if pyspark is None or pyspark.origin is None:
        raise FgError("Spark was not found. Run 'pip install pyspark', or set SPARK_HOME.")
    return Path(pyspark.origin).parent


def spark_defaults() -> dict[str, str]:
    """Returns the settings in spark-defaults.conf, which a setting of ours would replace."""
    file = Path(os.environ.get("SPARK_CONF_DIR") or spark_home() / "conf") / "spark-defaults.conf"
    text = file.read_text(encoding="utf-8", errors="replace") if file.is_file() else ""
    lines = re.sub(r"\\\n\s*", "", text)
    return dict(re.findall(r"^[ \t]*(spark\.[\w.]+)[ \t=:]+(\S.*?)\s*$", lines, re.MULTILINE))
