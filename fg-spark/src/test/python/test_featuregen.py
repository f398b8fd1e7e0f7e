"""The Python package on real PySpark. PySparkIT submits this file, with the job jar."""

import tempfile
import unittest
from pathlib import Path

import featuregen
import pyarrow.parquet
from pyspark.sql import SparkSession

SHOP = "conf/shop/torcheasyrec.json"
SAMPLES = "conf/shop/samples.csv"


def price(**keys):
    feature = {"feature_name": "p", "feature_type": "raw_feature", "expression": "item:price"}
    return {"reserves": ["id"], "features": [{**feature, **keys}]}


class FeaturegenTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.spark = SparkSession.builder.getOrCreate()
        cls.prices = cls.spark.sql("SELECT id, 10.0D * id AS price FROM range(4)")

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.out = Path(folder.name) / "out"

    def test_transform_takes_a_dict_and_options(self):
        config = price(boundaries=[15])
        binned = featuregen.transform(self.prices, config)
        self.assertEqual([row.p for row in binned.collect()], [0, 0, 1, 1])
        plain = featuregen.transform(self.prices, config, no_bucketize=True, reserves=[])
        self.assertEqual([tuple(row) for row in plain.collect()], [(0,), (10,), (20,), (30,)])

    def test_pyarrow_reads_what_a_run_writes(self):
        result = featuregen.run(SAMPLES, SHOP, self.out)
        self.assertEqual((result.rows_in, result.rows_out, result.rows_rejected), (200, 200, 0))
        by_spark = self.spark.read.parquet(str(self.out)).collect()
        self.assertEqual(
            pyarrow.parquet.read_table(self.out).to_pylist(maps_as_pydicts="strict"),
            [row.asDict() for row in by_spark],
        )

    def test_fit_gives_a_config_that_runs(self):
        fitted = featuregen.fit(self.prices, price(fit={"boundaries": 2}))
        featuregen.run(self.prices, fitted, self.out)
        self.assertEqual(
            sorted(pyarrow.parquet.read_table(self.out)["p"].to_pylist()), [0, 0, 1, 1]
        )

    def test_describes_a_config(self):
        self.assertEqual(featuregen.inputs(price()), {"user": [], "item": ["price"], "context": []})
        self.assertEqual(featuregen.schema(price()), {"p": "float"})

    def test_mistakes_are_short_and_in_pythons_spelling(self):
        featuregen.run(self.prices, price(), self.out)
        cheap = self.spark.sql("SELECT 1 id, 'cheap' price")
        mistakes = {
            "overwrite=True": lambda: featuregen.run(self.prices, price(), self.out),
            "'cheap'": lambda: featuregen.run(cheap, price(), self.out, overwrite=True),
            "'price'": lambda: featuregen.transform(self.spark.range(1), price()),
            "on_bad_value": lambda: featuregen.transform(cheap, price(), on_bad_valu="default"),
            "absent.json": lambda: featuregen.schema("absent.json"),
            "not list": lambda: featuregen.transform([1], price()),
        }
        for part, mistake in mistakes.items():
            with self.subTest(part), self.assertRaises(featuregen.FgError) as raised:
                mistake()
            self.assertIn(part, str(raised.exception))
            self.assertLess(len(str(raised.exception).splitlines()), 6)
            self.assertIsNone(raised.exception.__context__)


if __name__ == "__main__":
    unittest.main()
