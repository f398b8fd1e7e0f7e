"""The Python package on real PySpark. PySparkIT submits this file, with the job jar."""

import json
import os
import shutil
import tempfile
import unittest
import warnings
from pathlib import Path

import featuregen
import pyarrow.parquet
from featuregen.ml import FgEstimator, FgTransformer
from pyspark.ml import Pipeline, PipelineModel
from pyspark.sql import SparkSession

SHOP = os.path.abspath("conf/shop/torcheasyrec.json")
SAMPLES = os.path.abspath("conf/shop/samples.csv")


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
        self.addCleanup(os.chdir, os.getcwd())
        self.folder = Path(folder.name)
        self.out = self.folder / "out"

    def enter(self, name):
        (self.folder / name).mkdir()
        os.chdir(self.folder / name)

    def values(self, frame):
        return [row.p for row in frame.collect()]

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
            "config must be a path, not a pyspark DataFrame": lambda: featuregen.check(cheap),
            "not a list": lambda: featuregen.transform([1], price()),
            'separator=";" has no effect': lambda: featuregen.fit(
                cheap, price(fit={"boundaries": 2}), separator=";"
            ),
            "input is given twice": lambda: featuregen.transform(cheap, price(), input="other"),
            "A run takes it": lambda: featuregen.transform(cheap, price(), rejected="bad"),
        }
        for part, mistake in mistakes.items():
            with self.subTest(part), self.assertRaises(featuregen.FgError) as raised:
                mistake()
            self.assertIn(part, str(raised.exception))
            self.assertLess(len(str(raised.exception).splitlines()), 6)
            self.assertIsNone(raised.exception.__context__)

    def test_advice_of_transform_leads_somewhere(self):
        cheap = self.spark.sql("SELECT 1 id, 'cheap' price")
        for mode in ("fail", "quarantine"):
            with self.subTest(mode), self.assertRaises(Exception) as raised:
                featuregen.transform(cheap, price(), on_bad_value=mode).collect()
            self.assertIn('pass on_bad_value="default"', str(raised.exception))
            self.assertIn("use featuregen.run", str(raised.exception))
            self.assertNotIn("pass rejected", str(raised.exception))

    def test_relative_paths_follow_pythons_working_directory(self):
        for name, rows in (("first", 1), ("second", 2)):
            self.enter(name)
            Path("in.csv").write_text("id,price\n" + "1,5\n2,6\n" * rows + "3,cheap\n")
            Path("fg.json").write_text(json.dumps(price(fit={"boundaries": 2})))
            featuregen.fit("in.csv", "fg.json", "fitted.json", on_bad_value="default")
            featuregen.convert("fitted.json", "pipeline.config", label="id")
            featuregen.run(
                "in.csv",
                "fitted.json",
                "out",
                overwrite=True,
                on_bad_value="quarantine",
                report="report",
                rejected="bad",
            )
        for name, rows in (("first", 1), ("second", 2)):
            self.assertEqual(
                pyarrow.parquet.read_table(self.folder / name / "out").num_rows, 2 * rows
            )
            self.assertLessEqual(
                {"bad", "fitted.json", "pipeline.config", "report"},
                set(os.listdir(self.folder / name)),
            )

    def test_files_of_a_dict_are_in_pythons_working_directory(self):
        self.enter("words")
        Path("words.txt").write_text("a\nb\n")
        config = price(feature_type="id_feature", vocab_file="words.txt", value_dim=1)
        words = self.spark.sql("SELECT 1 id, 'b' price")
        self.assertEqual(self.values(featuregen.transform(words, config)), [1])

    def test_input_schema_converts_a_dataframe(self):
        texts = self.spark.sql("SELECT '7' id, '1.50' price")
        config = price(feature_type="id_feature", value_dim=1)
        typed = featuregen.transform(texts, config, input_schema="id int, price double")
        self.assertEqual([tuple(row) for row in typed.collect()], [(7, "1.5")])
        featuregen.run(texts, config, self.out, input_schema=self.prices.schema)
        self.assertEqual(pyarrow.parquet.read_table(self.out).to_pylist(), [{"id": 7, "p": "1.5"}])

    def test_init_gives_a_draft_that_fits_and_checks(self):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            draft = featuregen.init(self.spark.read.csv(SAMPLES, header=True), label="clicked")
            checked = featuregen.check(featuregen.fit(SAMPLES, draft), SAMPLES)
        self.assertIn("clicked", draft["reserves"])
        self.assertRegex(draft.summary, "age +number")
        self.assertIn("history__item_id", checked.summary)

    def test_strict_check_shows_its_warnings(self):
        config = price(boundries=[1])
        self.assertIn("boundaries", featuregen.check(config).warnings[0])
        with self.assertWarnsRegex(UserWarning, "boundries"), self.assertRaises(featuregen.FgError):
            featuregen.check(config, strict=True)

    def test_result_shows_its_report_and_version(self):
        result = featuregen.run(self.prices, price(feature_name="<p>"), self.out)
        self.assertEqual(result.report_html, (self.out / "_fg_report.html").read_text())
        self.assertIn("&amp;lt;p&amp;gt;", result._repr_html_())
        report = json.loads((self.out / "_fg_report.json").read_text())
        self.assertEqual(report["run"]["featuregen_version"], featuregen.__version__)
        self.assertRegex(featuregen.__version__, r"^\d+\.\d+\.\d+$")

    def test_pipeline_is_saved_before_and_after_its_fit(self):
        stage = FgEstimator(price(fit={"boundaries": 2}), reserves=[])
        Pipeline(stages=[stage]).save(str(self.folder / "pipeline"))
        Pipeline.load(str(self.folder / "pipeline")).fit(self.prices).save(str(self.out))
        model = PipelineModel.load(str(self.out))
        self.assertEqual(
            [tuple(row) for row in model.transform(self.prices).collect()], [(0,), (0,), (1,), (1,)]
        )
        model.stages[0].export(self.folder / "fg.json")
        exported = json.loads((self.folder / "fg.json").read_text())
        self.assertEqual(exported["features"][0]["boundaries"], [15])
        model.stages[0].setOptions(reserves=["id"])
        self.assertEqual(model.transform(self.prices).columns, ["id", "p"])

    def test_saved_stage_holds_the_files_of_its_config(self):
        shutil.copytree(os.path.dirname(SHOP), self.folder / "shop")
        samples = self.spark.read.csv(SAMPLES, header=True)
        stage = FgEstimator(self.folder / "shop/torcheasyrec.json")
        stage.fit(samples).save(str(self.out))
        shutil.rmtree(self.folder / "shop")
        self.assertEqual(
            FgTransformer.load(str(self.out)).transform(samples).collect(),
            featuregen.transform(samples, SHOP).collect(),
        )

    def test_stream_gives_the_rows_of_a_batch(self):
        samples = self.spark.read.csv(SAMPLES, header=True)
        samples.write.parquet(str(self.out))
        stream = self.spark.readStream.schema(samples.schema).parquet(str(self.out))
        features = featuregen.transform(stream, SHOP, input_schema="clicked int")
        query = features.writeStream.format("memory").queryName("streamed").start()
        self.addCleanup(query.stop)
        query.processAllAvailable()
        self.assertEqual(
            self.spark.table("streamed").collect(),
            featuregen.transform(samples, SHOP, input_schema="clicked int").collect(),
        )
        with self.assertRaisesRegex(featuregen.FgError, "foreachBatch"):
            featuregen.run(stream, SHOP, self.folder / "run")


if __name__ == "__main__":
    unittest.main()
