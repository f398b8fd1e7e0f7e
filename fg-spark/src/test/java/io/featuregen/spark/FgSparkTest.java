package io.featuregen.spark;

import static io.featuregen.spark.testing.SharedSpark.json;
import static io.featuregen.spark.testing.SharedSpark.spark;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.featuregen.core.FgHandler;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.testing.Fg;
import io.featuregen.spark.testing.SharedSpark;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(SharedSpark.class)
class FgSparkTest {
  private static final FgHandler PRICE =
      Fg.handler("{feature_name: 'price', feature_type: 'raw_feature', expression: 'item:price'}");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"rows", "parquet", "orc"})
  void readsEveryInputType(String source) {
    String values =
        "true b, 1Y t, 2S s, 3 i, 4L l, 0.1F f, 0.1D d, 12.50 n, '中' x, array(1, null, 2) a";
    Dataset<Row> samples =
        stored(
            spark()
                .sql(
                    "SELECT "
                        + values
                        + ", map(1, 0.5D, 2, null) m, array(array('p', null), null, array('q'))"
                        + " nested, array(map('k', 2)) maps"),
            source);
    FgHandler handler =
        Fg.handler(
            """
            {feature_name: 'all', feature_type: 'combo_feature', expression: ['user:b', 'user:t', 'user:s', 'user:i', 'user:l', 'user:f', 'user:d', 'user:n', 'user:X', 'user:a']},
            {feature_name: 'hits', feature_type: 'sequence_lookup_feature', map: 'user:m', key: 'item:a'},
            {feature_name: 'steps', feature_type: 'sequence_id_feature', expression: 'user:nested'},
            {feature_name: 'weights', feature_type: 'sequence_id_feature', expression: 'user:maps', weighted: true}
            """);
    assertThat(json(FgSpark.transform(samples, handler)))
        .containsExactly(
            "{'all':['1_1_2_3_4_0.1_0.1_12.5_中_1','1_1_2_3_4_0.1_0.1_12.5_中_2'],'hits':[0.5,null,null],'steps':[['p'],[],['q']],'weights':[{'k':2.0}]}");
  }

  @Test
  void listsAllErrorsOfTheColumnsBeforeAnyTask() {
    Dataset<Row> samples = spark().sql("SELECT 1 prise, current_date() day, 2 f");
    FgHandler handler =
        Fg.handler(Fg.feature("combo_feature", "expression: ['item:price', 'user:day']"));
    assertThatThrownBy(() -> FgSpark.transform(samples, handler, List.of("f", "dya")))
        .isInstanceOf(ConfigException.class)
        .hasMessageContainingAll(
            "column 'price', which the input lacks. Did you mean 'prise'?",
            "column 'day' of type date",
            "Reserve 'dya' is not a column of the input. Did you mean 'day'?",
            "transform(samples, handler, asList(\"f as raw_f\"))");
  }

  @Test
  void reservesKeepInputOrderAndCanBeRenamed() {
    Dataset<Row> samples = spark().sql("SELECT 'x' `a.b`, 2 price, 3 unused");
    assertThat(json(FgSpark.transform(samples, PRICE, List.of("price as raw_price", "a.b"))))
        .containsExactly("{'a.b':'x','raw_price':2,'price':2.0}");
  }

  @Test
  void readsOnlyTheColumnsThatItNeeds() {
    Dataset<Row> samples = spark().range(3).selectExpr("id price", "raise_error('read') other");
    assertThat(FgSpark.transform(samples, PRICE).collectAsList()).hasSize(3);
  }

  @Test
  void badValueNamesTheOptionOfAHandler() {
    Dataset<Row> features = FgSpark.transform(spark().sql("SELECT 'x' price"), PRICE);
    assertThatThrownBy(features::collectAsList)
        .rootCause()
        .hasMessageContaining("FgOptions.withOnBadValue(DEFAULT)")
        .hasMessageNotContaining("--");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc"})
  void filterOnADataColumnKeepsSparksRows(String format) {
    String path = folder.resolve("in").toString();
    spark()
        .range(0, 9000, 1, 1)
        .selectExpr(
            "id",
            "id % 2 dt",
            "if(id % 7 = 0, null, id % 50) price",
            "array(id, null) a",
            "string(id % 3) s")
        .write()
        .partitionBy("dt")
        .format(format)
        .save(path);
    FgHandler handler =
        Fg.handler(
            "{feature_name: 'f', feature_type: 'combo_feature', expression: ['user:price',"
                + " 'user:a', 'user:dt']}, {feature_name: 'g', feature_type: 'id_feature',"
                + " expression: 'user:price'}");
    for (String condition :
        List.of(
            "s = '1' AND dt = 1",
            "price IS NULL OR a[0] > 8990",
            "id > (SELECT 8990)",
            "s = 'none'")) {
      Dataset<Row> samples = spark().read().format(format).load(path).where(condition);
      assertThat(json(FgSpark.transform(samples, handler, List.of("id", "dt"))))
          .isEqualTo(
              json(FgSpark.transform(samples.localCheckpoint(), handler, List.of("id", "dt"))));
    }
  }

  @Test
  void eachMicroBatchOfAStreamDrawsOtherRandomNumbers(@TempDir Path folder) throws Exception {
    SparkSession spark = SharedSpark.spark();
    for (int file = 0; file < 2; file++) {
      spark.range(0, 5, 1, 1).write().mode("append").parquet(folder.toString());
    }
    Dataset<Row> stream =
        spark
            .readStream()
            .schema("id long")
            .option("maxFilesPerTrigger", 1)
            .parquet(folder.toString());
    FgHandler handler =
        Fg.handler(Fg.feature("expr_feature", "expression: 'id + rnd()', variables: ['item:id']"));
    StreamingQuery query =
        FgSpark.transform(stream, handler)
            .writeStream()
            .format("memory")
            .queryName("drawn")
            .start();
    try {
      query.processAllAvailable();
    } finally {
      query.stop();
    }
    assertThat(spark.table("drawn").distinct().count()).isEqualTo(10);
  }

  @Test
  void resultDoesNotDependOnPartitioningOrSource() {
    FgHandler handler = FgHandler.load(Path.of("../conf/shop/torcheasyrec.json"));
    Dataset<Row> samples = spark().read().option("header", true).csv("../conf/shop/samples.csv");
    List<String> expected = json(FgSpark.transform(samples, handler));
    assertThat(expected).hasSize(200);
    assertThat(json(FgSpark.transform(samples.repartition(7), handler))).isEqualTo(expected);
    assertThat(json(FgSpark.transform(stored(samples.repartition(3), "parquet"), handler)))
        .isEqualTo(expected);
    assertThat(json(FgSpark.transform(stored(samples, "orc").where("request_id > 0"), handler)))
        .isEqualTo(expected);
  }

  @Test
  void twoThousandFeaturesAreOneJobAndLeaveTheSettingsAlone() {
    Dataset<Row> samples =
        stored(
            spark()
                .range(50)
                .selectExpr(
                    IntStream.range(0, 150)
                        .mapToObj(i -> "id + " + i + " c" + i)
                        .toArray(String[]::new)),
            "parquet");
    FgHandler handler =
        Fg.handler(
            IntStream.range(0, 2000)
                .mapToObj(
                    i ->
                        "{feature_name: 'f"
                            + i
                            + "', feature_type: 'raw_feature', expression: 'user:c"
                            + i % 150
                            + "'}")
                .collect(joining(",")));
    Object before = spark().conf().getAll();
    spark().sparkContext().setJobGroup("wide", "", false);
    List<Row> rows = FgSpark.transform(samples, handler).collectAsList();
    spark().sparkContext().clearJobGroup();
    assertThat(rows.stream().mapToDouble(row -> row.<Float>getAs("f1999")).sum())
        .isEqualTo(49 * 25 + 49 * 50);
    assertThat(spark().sparkContext().statusTracker().getJobIdsForGroup("wide")).hasSize(1);
    assertThat(spark().conf().getAll()).isEqualTo(before);
  }

  @Test
  void hugeRowsDoNotExhaustTheHeap() {
    // More text than the heap holds, were it taken as one batch.
    Dataset<Row> samples =
        stored(
            spark()
                .range(0, 2200, 1, 1)
                .selectExpr("repeat('x', 1000000) big", "repeat('7;', 9999) steps"),
            "parquet");
    FgHandler handler =
        Fg.handler(
            """
            {feature_name: 'b', feature_type: 'id_feature', expression: 'user:big', hash_bucket_size: 9},
            {feature_name: 's', feature_type: 'sequence_raw_feature', expression: 'user:steps', default_value: '0'}
            """);
    assertThat(
            FgSpark.transform(samples, handler)
                .selectExpr("sum(size(s) + size(b))")
                .first()
                .getLong(0))
        .isEqualTo(2200L * 10_001);
  }

  private Dataset<Row> stored(Dataset<Row> data, String format) {
    if (format.equals("rows")) {
      return data;
    }
    String path = folder.resolve(UUID.randomUUID().toString()).toString();
    data.write().format(format).save(path);
    return spark().read().format(format).load(path);
  }
}
