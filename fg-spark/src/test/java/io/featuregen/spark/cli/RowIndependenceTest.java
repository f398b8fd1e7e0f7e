package io.featuregen.spark.cli;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.spark.FgSpark;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Given the columns' types, a row has the same features whichever rows stand beside it, in each
 * format and front end. The reference is the row alone, in a request.
 */
class RowIndependenceTest extends CommandTest {
  private static final String SCHEMA =
      "id int, price double, count string, tag string, history array<double>, clicks"
          + " map<string,double>";
  private static final String FEATURES =
      """
      {feature_name: 'binned', feature_type: 'raw_feature', expression: 'item:price', boundaries: [-1, 1],
       normalizer: 'method=zscore,mean=0.1,standard_deviation=0.3'},
      {feature_name: 'crossed', feature_type: 'combo_feature', expression: ['item:tag', 'item:price'], hash_bucket_size: 99},
      {feature_name: 'found', feature_type: 'lookup_feature', map: 'user:clicks', key: 'item:tag'},
      {feature_name: 'parsed', feature_type: 'raw_feature', expression: 'item:count', boundaries: [2]},
      {feature_name: 'steps', feature_type: 'sequence_raw_feature', expression: 'user:history', boundaries: [-1, 1]},
      {feature_name: 'sum', feature_type: 'expr_feature', expression: 'price + count', variables: ['item:price', 'item:count']}
      """;
  private static final Map<String, List<?>> CELLS =
      Map.of(
          "price", Arrays.asList(0.4, 5.0, -3.25, null),
          "count", Arrays.asList("1", "2.5", "7", null, "n.a."),
          "tag", Arrays.asList("a", "b", "a\u001db", "7", null),
          "history", Arrays.asList(List.of(), List.of(0.4, 5.0), Arrays.asList(null, -2.0), null),
          "clicks", Arrays.asList(Map.of(), Map.of("a", 1.5), Map.of("a", 2.0, "b", 3.0), null));

  private final StructType schema = StructType.fromDDL(SCHEMA);

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc", "json", "csv"})
  void inARun(String format) throws IOException {
    Random random = new Random(format.hashCode());
    for (String mode : List.of("quarantine", "default", "quarantine --output-merged-str")) {
      List<Map<String, Object>> rows = randomRows(random);
      Dataset<Row> data = dataset(rows);
      (format.equals("csv")
              ? data.selectExpr(
                  "id",
                  "price",
                  "count",
                  "tag",
                  "to_json(history) history",
                  "to_json(clicks) clicks")
              : data)
          .write()
          .mode("overwrite")
          .option("header", true)
          .option("escape", "\"")
          .format(format)
          .save(folder + "/in");
      run(
              "--overwrite --batch-size " + (1 + random.nextInt(40)) + " --on-bad-value " + mode,
              "--input-schema",
              SCHEMA)
          .succeeds();
      List<Map<String, Object>> kept =
          rows.stream()
              .filter(row -> mode.equals("default") || !"n.a.".equals(row.get("count")))
              .toList();
      if (mode.endsWith("str")) {
        // The counts of the report, too, are those of the good rows alone.
        JsonNode features = report().get("features").findValue("units");
        dataset(kept).write().parquet(folder + "/good");
        fg("run --config @fg.json --input @good --output @calm --output-merged-str").succeeds();
        assertThat(rows("out")).isEqualTo(rows("calm"));
        assertThat(features)
            .isEqualTo(
                new ObjectMapper()
                    .readTree(read("calm/_fg_report.json"))
                    .get("features")
                    .findValue("units"));
      } else {
        assertThat(rows("out")).isEqualTo(eachAlone(kept));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void inADatasetAViewAndARequest(int seed) {
    List<Map<String, Object>> rows = randomRows(new Random(seed));
    List<String> expected = eachAlone(rows);
    assertThat(SharedSpark.json(FgSpark.transform(dataset(rows), handler()))).isEqualTo(expected);
    dataset(rows).createOrReplaceTempView("independent");
    assertThat(
            SharedSpark.json(
                SharedSpark.spark()
                    .read()
                    .format("fg")
                    .option("config", folder + "/fg.json")
                    .option("input", "independent")
                    .option("on_bad_value", "default")
                    .load()))
        .isEqualTo(expected);
    assertThat(json(process(rows))).isEqualTo(expected);
  }

  /** Runs of equal rows, so that dictionaries and runs are met too. */
  private List<Map<String, Object>> randomRows(Random random) {
    config("'id'", FEATURES);
    List<Map<String, Object>> rows = new ArrayList<>();
    Map<String, Object> row = new HashMap<>();
    for (int id = 0, count = 30 + random.nextInt(90), run = 1 + random.nextInt(6);
        id < count;
        id++) {
      for (String column : new TreeSet<>(CELLS.keySet())) {
        if (id == 0 || random.nextInt(run) == 0) {
          row.put(column, CELLS.get(column).get(random.nextInt(CELLS.get(column).size())));
        }
      }
      row.put("id", id);
      rows.add(new HashMap<>(row));
    }
    return rows;
  }

  private FgHandler handler() {
    return FgHandler.load(
        folder.resolve("fg.json"),
        FgOptions.defaults().withOnBadValue(FgOptions.OnBadValue.DEFAULT));
  }

  private List<String> eachAlone(List<Map<String, Object>> rows) {
    return json(rows.stream().flatMap(row -> process(List.of(row)).stream()).toList());
  }

  private List<Row> process(List<Map<String, Object>> rows) {
    Map<String, List<?>> columns = new HashMap<>();
    CELLS
        .keySet()
        .forEach(name -> columns.put(name, rows.stream().map(row -> row.get(name)).toList()));
    Map<String, List<Object>> features =
        handler()
            .withInputTypes(
                Stream.of(schema.fields())
                    .collect(toMap(StructField::name, field -> field.dataType().sql())))
            .process(columns)
            .lists();
    return IntStream.range(0, rows.size())
        .mapToObj(
            i ->
                RowFactory.create(
                    Stream.concat(
                            Stream.of(rows.get(i).get("id")),
                            features.values().stream().map(list -> list.get(i)))
                        .toArray()))
        .toList();
  }

  private List<String> json(List<Row> features) {
    String columns =
        handler().tableSchema().entrySet().stream()
            .map(pair -> pair.getKey() + " " + pair.getValue())
            .collect(joining(", "));
    return SharedSpark.json(
        SharedSpark.spark().createDataFrame(features, StructType.fromDDL("id int, " + columns)));
  }

  private Dataset<Row> dataset(List<Map<String, Object>> rows) {
    return SharedSpark.spark()
        .createDataFrame(
            rows.stream()
                .map(
                    row ->
                        RowFactory.create(Stream.of(schema.fieldNames()).map(row::get).toArray()))
                .toList(),
            schema);
  }
}
