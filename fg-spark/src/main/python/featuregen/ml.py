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

from featuregen._call import Call, Config, OptionValue, PackedConfig, option_text

__all__ = ["FgEstimator", "FgTransformer"]


class _Stage(Params):
    """The parameters of both stages. Spark creates a stage without them when it loads one."""

    config: Param[str] = Param(Params._dummy(), "config", "the config, packed with its files")
    options: Param[str] = Param(Params._dummy(), "options", "the options of transform, as JSON")

    def _pack(self, config: Config | None, options: Mapping[str, OptionValue]) -> None:
        if config is not None:
            texts = {name: option_text(v) for name, v in options.items() if v is not None}
            self._set(
                config=Call(config, None, texts, lazy=True).invoke("pack"),
                options=json.dumps(texts),
            )

    def _call(self, samples: DataFrame) -> Call:
        config = PackedConfig(self.getOrDefault(self.config))
        return Call(config, samples, json.loads(self.getOrDefault(self.options)), lazy=True)


class FgTransformer(Model, _Stage, DefaultParamsReadable["FgTransformer"], DefaultParamsWritable):
    """Replaces the samples by their reserves and features, as ``featuregen.transform`` does."""

    def __init__(self, config: Config | None = None, **options: OptionValue) -> None:
        super().__init__()
        self._pack(config, options)

    def fg_json(self) -> str:
        """Returns the text of the config. After a fit, it holds the fitted values for serving."""
        return str(json.loads(self.getOrDefault(self.config))["config"])

    def _transform(self, dataset: DataFrame) -> DataFrame:
        call = self._call(dataset)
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
        call = self._call(dataset)
        fitted = call.invoke("fitPacked")
        call.warn()
        return FgTransformer()._set(config=fitted, options=self.getOrDefault(self.options))
