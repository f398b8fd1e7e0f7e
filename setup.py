"""Builds the job jar with Maven, and puts it into the wheel. pyproject.toml has all else."""

from __future__ import annotations

import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).absolute().parent
BUILD = Path("target/wheel")


class BuildWithJar(build_py):
    """Adds the job jar, and the files that go with it, to the package."""

    def run(self) -> None:
        if self.editable_mode:
            sys.exit("Error: featuregen cannot be installed with -e, because it holds a built jar.")
        package = Path(self.build_lib, "featuregen")
        shutil.rmtree(package, ignore_errors=True)
        super().run()
        for file in [
            build_jar(),
            ROOT / "conf/log4j2.properties",
            ROOT / "fg-spark/target/classes/featuregen/py.typed",
            ROOT / "fg-spark/target/classes/featuregen/version.txt",
            ROOT / "fg-spark/target/classes/META-INF/THIRD-PARTY.txt",
        ]:
            shutil.copy(file, package)


def build_jar() -> Path:
    script = "source scripts/lib.sh && job_jar"
    built = subprocess.run(["bash", "-euc", script], cwd=ROOT, stdout=subprocess.PIPE, text=True)
    if built.returncode != 0:
        sys.exit("Error: the job jar could not be built.")
    return Path(built.stdout.strip())


BUILD.mkdir(parents=True, exist_ok=True)
setup(
    version=ElementTree.parse(ROOT / "pom.xml").findtext("{*}version"),
    cmdclass={"build_py": BuildWithJar},
    options={"build": {"build_base": str(BUILD)}, "egg_info": {"egg_base": str(BUILD)}},
)
