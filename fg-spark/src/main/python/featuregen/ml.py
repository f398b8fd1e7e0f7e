"""Stages for a Spark ML pipeline.

A stage reads its config, and the files that the config names, when it is created. A saved stage
holds them all, so it can be loaded on another machine.
"""

from __future__ import annotations

import json
from collections.abc import Mapping

from pyspark.ml import Estimator, Model
from pyspark.ml.param import Param, Params
from pyspark.ml.util import DefaultParamsReadable, DefaultParamsWritable
from pyspark.sql import DataFrame

from featuregen._call import Call, Config, Location, OptionValue, PackedConfig, option_text
from featuregen._errors import FgError

__all__ = ["FgEstimator", "FgTransformer"]


def _texts(options: Mapping[str, OptionValue]) -> dict[str, str]:
    return {name: option_text(value) for name, value in options.items() if value is not None}


class _Stage(Params):
    """The parameters of both stages. Spark creates a stage without them when it loads one."""

    config: Param[str] = Param(Params._dummy(), "config", "the config, packed with its files")
    options: Param[str] = Param(Params._dummy(), "options", "the options of transform, as JSON")

    def _pack(self, config: Config | None, options: Mapping[str, OptionValue]) -> None:
        if config is not None:
            texts = _texts(options)
            self._set(
                config=Call(config, None, texts, lazy=True).invoke("pack"),
                options=json.dumps(texts),
            )

    def setOptions(self, **options: OptionValue) -> None:  # noqa: N802 - Spark ML's spelling.
        """Replaces some options. For example, ``reserves=[]`` suits samples that have no label."""
        self._set(options=json.dumps({**self._options(), **_texts(options)}))

    def _options(self) -> dict[str, str]:
        return dict(json.loads(self.getOrDefault(self.options)))

    def _config(self) -> PackedConfig:
        if not self.isSet(self.config):
            raise FgError(f"The stage has no config. Pass one to {type(self).__name__}.")
        return PackedConfig(self.getOrDefault(self.config))


class FgTransformer(Model, _Stage, DefaultParamsReadable["FgTransformer"], DefaultParamsWritable):
    """Replaces the samples by their reserves and features, as ``featuregen.transform`` does."""

    def __init__(self, config: Config | None = None, **options: OptionValue) -> None:
        super().__init__()
        self._pack(config, options)

    def export(self, output: Location, **options: OptionValue) -> None:
        """Saves the config and its files for serving, as ``featuregen.convert`` does."""
        call = Call(self._config(), None, {**options, "output": output})
        call.invoke("convert")
        call.warn()

    def _transform(self, dataset: DataFrame) -> DataFrame:
        call = Call(self._config(), dataset, self._options(), lazy=True)
        features = call.frame("transform")
        call.warn()
        return features


class FgEstimator(
    Estimator[FgTransformer], _Stage, DefaultParamsReadable["FgEstimator"], DefaultParamsWritable
):
    """Fits the features that have a ``fit`` key, and gives an ``FgTransformer``."""

    def __init__(self, config: Config | None = None, **options: OptionValue) -> None:
        super().__init__()
        self._pack(config, options)

    def _fit(self, dataset: DataFrame) -> FgTransformer:
        call = Call(self._config(), dataset, self._options())
        fitted = call.invoke("fitPacked")
        call.warn()
        return FgTransformer()._set(config=fitted, options=self.getOrDefault(self.options))
