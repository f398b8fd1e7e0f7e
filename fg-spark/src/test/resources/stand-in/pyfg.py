"""A stand-in for pyfg, with the calls of its quick start. It knows two kinds of feature.

Like pyfg, it aborts its process on some configs and values. STAND_IN_FAULT makes it disagree.
"""

import os
import struct

__version__ = "0.0-stand-in"
FAULT = os.environ.get("STAND_IN_FAULT", "")


class Status:
    def __init__(self, message=""):
        self._message = message

    def ok(self):
        return not self._message

    def message(self):
        return self._message


def float32(number):
    return struct.unpack("f", struct.pack("f", number))[0]


def word_ids(feature, cell):
    if cell == "abc":
        os.abort()
    if not isinstance(cell, (str, type(None))):
        raise TypeError("only text")
    with open(feature["vocab_file"], encoding="utf-8") as file:
        words = file.read().split()
    unknown = 0 if FAULT == "unknown_word" else len(words)
    parts = cell.split("\x1d") if cell else []
    kept = [part for part in parts if part or FAULT == "empty_parts"]
    return [words.index(part) if part in words else unknown for part in kept]


def bucket(feature, cell, numeric):
    if cell is None or cell == "":
        return bucket(feature, 0, True) if numeric else None
    value = float32(float(cell))
    if value != value:
        raise ValueError("NaN")
    if FAULT == "open_boundaries":
        return sum(float32(boundary) < value for boundary in feature["boundaries"])
    return sum(float32(boundary) <= value for boundary in feature["boundaries"])


class FgHandler:
    def __init__(self, config):
        self._feature = config["features"][-1]
        if self._feature.get("feature_type") not in ("id_feature", "raw_feature"):
            os.abort()

    def __call__(self, inputs):
        feature = self._feature
        cells = inputs[feature["expression"].split(":")[1]]
        numeric = any(isinstance(cell, (int, float)) for cell in cells)
        try:
            if "boundaries" in feature:
                values = [bucket(feature, cell, numeric) for cell in cells]
            else:
                values = [word_ids(feature, cell) for cell in cells]
        except (ValueError, OverflowError) as error:
            return {}, Status(str(error))
        return {feature["feature_name"]: values}, Status()
