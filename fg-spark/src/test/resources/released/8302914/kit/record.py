"""Runs the test rows of this kit through pyfg, and records what it gives.

Usage: python record.py        Afterwards: fg probe --compare KIT

It needs Python 3.8 or later and pyfg. pyfg can abort its process, so it runs in a child process,
which is replaced whenever that happens.
"""

from __future__ import annotations

import hashlib
import importlib
import importlib.metadata
import json
import multiprocessing
import os
import resource
import signal
import sys
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any, Dict, List

KIT = Path(__file__).resolve().parent
VERSION = 1
HASH_SWITCH = "USE_FARM_HASH_TO_BUCKETIZE"
TIMEOUT_SECONDS = 120

Inputs = Dict[str, List[Any]]
Outcome = Dict[str, Any]


class RefusedError(Exception):
    """pyfg gave no result. The message says why."""


def plain(value: Any) -> Any:
    """Returns a result as JSON holds it. Weighted ids become pairs, to keep the ids' type."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return [[plain(key), plain(weight)] for key, weight in value.items()]
    if isinstance(value, (list, tuple)):
        return [plain(element) for element in value]
    return value.decode(errors="replace") if isinstance(value, bytes) else value


def serve(pyfg: Any, feature: dict[str, Any], pipe: Connection) -> None:
    """In the child: builds the feature, and then answers each batch with (error, values)."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    log = os.open(KIT / "pyfg.log", os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600)
    os.dup2(log, 1)
    os.dup2(log, 2)
    try:
        handler = pyfg.FgHandler(feature["config"])
    except Exception as error:
        pipe.send((repr(error), None))
        return
    pipe.send((None, None))
    while True:
        inputs = pipe.recv()
        try:
            outputs, status = handler(inputs)
            if status.ok():
                pipe.send((None, plain(outputs[feature["name"]])))
            else:
                pipe.send((str(getattr(status, "message", str)()) or "not ok", None))
        except Exception as error:
            pipe.send((repr(error), None))


class Worker:
    """pyfg's handler of one feature, in a process of its own."""

    def __init__(self, pyfg: Any, feature: dict[str, Any]) -> None:
        self._arguments = (pyfg, feature)
        self._process: BaseProcess | None = None

    def start(self) -> None:
        """Raises RefusedError if pyfg does not take the config."""
        context = multiprocessing.get_context("fork")
        self._pipe, child_end = context.Pipe()
        self._process = context.Process(target=serve, args=(*self._arguments, child_end))
        self._process.start()
        child_end.close()
        self._receive()

    def compute(self, inputs: Inputs, rows: list[int]) -> list[Any]:
        """Returns the values of some rows of a batch, or raises RefusedError."""
        if self._process is None:
            self.start()
        self._pipe.send({name: [column[row] for row in rows] for name, column in inputs.items()})
        values = self._receive()
        if not isinstance(values, list) or len(values) != len(rows):
            raise RefusedError("it gave no list with a value for each row")
        return values

    def stop(self) -> int:
        """Ends the process, and returns its exit code."""
        process, self._process = self._process, None
        if process is None:
            return 0
        process.kill()
        process.join()
        self._pipe.close()
        return process.exitcode or 0

    def _receive(self) -> Any:
        if not self._pipe.poll(TIMEOUT_SECONDS):
            self.stop()
            raise RefusedError(f"it gave no answer in {TIMEOUT_SECONDS} s")
        try:
            error, values = self._pipe.recv()
        except (EOFError, ConnectionError):
            code = self.stop()
            cause = signal.strsignal(-code) if code < 0 else f"exit status {code}"
            raise RefusedError(f"its process died ({cause}); see pyfg.log") from None
        if error is not None:
            raise RefusedError(error)
        return values


def record_batch(worker: Worker, inputs: Inputs, size: int) -> list[Outcome]:
    """Tries all rows at once, and if that fails, each on its own."""
    try:
        return [{"value": value} for value in worker.compute(inputs, list(range(size)))]
    except RefusedError:
        pass
    outcomes: list[Outcome] = []
    # pyfg infers types from values, so a row goes with one that passed and has no missing value.
    companion: list[int] = []
    for row in range(size):
        call = [*companion, row]
        try:
            outcomes.append({"value": worker.compute(inputs, call)[-1], "call": call})
            if not companion and all(column[row] is not None for column in inputs.values()):
                companion = [row]
        except RefusedError as refusal:
            outcomes.append({"refused": str(refusal), "call": call})
    return outcomes


def record_feature(pyfg: Any, feature: dict[str, Any]) -> list[list[Outcome]]:
    """Returns the outcome of each row of each batch."""
    worker = Worker(pyfg, feature)
    batches = feature["batches"]
    try:
        worker.start()
        return [record_batch(worker, batch["inputs"], len(batch["rules"])) for batch in batches]
    except RefusedError as refusal:
        outcome = {"refused": f"it refused the feature's config: {refusal}", "config": True}
        return [[outcome] * len(batch["rules"]) for batch in batches]
    finally:
        worker.stop()


def version_of(pyfg: Any) -> str:
    """Returns the version that the module or its package gives."""
    try:
        return str(getattr(pyfg, "__version__", None) or importlib.metadata.version("pyfg"))
    except importlib.metadata.PackageNotFoundError:
        return "of unknown version"


def main() -> None:
    """Writes recorded.json."""
    content = (KIT / "rows.json").read_bytes()
    kit = json.loads(content)
    if kit["hash"] == "farm":
        os.environ.setdefault(HASH_SWITCH, "true")
    farm = os.environ.get(HASH_SWITCH, "").strip().lower() in ("true", "1")
    try:
        pyfg = importlib.import_module("pyfg")
    except ImportError as error:
        sys.exit(f"Error: cannot import pyfg ({error}). Install it for {sys.executable}.")
    # The config names its files from here.
    os.chdir(KIT)
    features = {feature["name"]: record_feature(pyfg, feature) for feature in kit["features"]}
    recording = {
        "version": VERSION,
        "pyfg_version": version_of(pyfg),
        "hash": "farm" if farm else "std",
        "rows_sha256": hashlib.sha256(content).hexdigest(),
        "features": features,
    }
    (KIT / "recorded.json").write_text(json.dumps(recording, default=repr), encoding="utf-8")
    outcomes = [row for batches in features.values() for batch in batches for row in batch]
    refused = sum("refused" in outcome for outcome in outcomes)
    print(f"Recorded {len(outcomes):,} rows, of which pyfg refused {refused:,}.")
    print(f"Next: fg probe --compare {KIT}")


if __name__ == "__main__":
    main()
