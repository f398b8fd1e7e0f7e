"""The ``featuregen`` command, which hands its arguments to the job jar through spark-submit."""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path

from featuregen._errors import FgError
from featuregen._install import PACKAGE, job_jar, spark_defaults, spark_home

MAIN_CLASS = "io.featuregen.spark.cli.Main"


def main(name: str | None = None) -> None:
    """Replaces this process with Spark. Messages call the command ``name``, or as it was typed."""
    try:
        _require_java()
        command = _spark_submit(sys.argv[1:])
        os.execve(command[0], command, _environment(name or _name_as_called(), sys.argv[1:]))
    except FgError as error:
        sys.exit(f"Error: {error}")


def _name_as_called() -> str:
    called = Path(sys.argv[0])
    return called.name if shutil.which(called.name) == sys.argv[0] else sys.argv[0]


def _require_java() -> None:
    home = os.environ.get("JAVA_HOME")
    java = f"{home}/bin/java" if home else "java"
    if shutil.which(java) is None:
        raise FgError(f"Java is needed, and '{java}' was not found. Install it, or set JAVA_HOME.")


def _master() -> str:
    return os.environ.get("FG_MASTER") or spark_defaults().get("spark.master", "local[*]")


def _spark_submit(arguments: list[str]) -> list[str]:
    program = spark_home() / "bin" / "spark-submit"
    if not os.access(program, os.X_OK):
        raise FgError(f"{program} was not found. SPARK_HOME must name Spark's folder.")
    memory = os.environ.get("FG_MEMORY") or spark_defaults().get("spark.driver.memory", "4g")
    options = ["--master", _master(), "--deploy-mode", "client", "--driver-memory", memory]
    if _master().startswith("local"):
        options += ["--conf", "spark.ui.enabled=false"]
    plug_ins, others = _split_jars(arguments)
    if plug_ins:
        jars = [spark_defaults().get("spark.jars"), *plug_ins]
        options += ["--jars", ",".join(filter(None, jars))]
    return [str(program), *options, "--class", MAIN_CLASS, job_jar().as_uri(), *others]


def _split_jars(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Separates the values of ``--jars``, which Spark takes, from the arguments for the job."""
    jars, others = [], []
    remaining = iter(arguments)
    for argument in remaining:
        if argument == "--jars":
            jars.append(next(remaining, ""))
        elif argument.startswith("--jars="):
            jars.append(argument[len("--jars=") :])
        else:
            others.append(argument)
    if "" in jars:
        raise FgError("--jars needs a list of jar files.")
    return jars, others


def _environment(name: str, arguments: list[str]) -> dict[str, str]:
    environment = {**os.environ, "SPARK_HOME": str(spark_home())}
    properties = {
        "fg.command": name,
        "fg.log.level": "info" if "--verbose" in arguments else "off",
        "log4j2.configurationFile": (PACKAGE / "log4j2.properties").as_uri(),
    }
    # Unlike --driver-java-options, this variable leaves the cluster's own options in force.
    environment["SPARK_SUBMIT_OPTS"] = " ".join(
        [_quote(f"-D{key}={value}") for key, value in properties.items()]
        + [os.environ.get("SPARK_SUBMIT_OPTS", "")]
    )
    if _master().startswith("local"):
        environment.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    # Under the C locale, Java cannot open a file whose name is not ASCII.
    locale = next(filter(None, map(os.environ.get, ["LC_ALL", "LC_CTYPE", "LANG"])), "C")
    if locale in ("C", "POSIX"):
        environment["LC_ALL"] = "C.UTF-8"
    return environment


def _quote(option: str) -> str:
    """Quotes a JVM option for Spark's launcher, which splits its variables as a shell does."""
    return '"' + option.replace("\\", "\\\\").replace('"', '\\"') + '"'
