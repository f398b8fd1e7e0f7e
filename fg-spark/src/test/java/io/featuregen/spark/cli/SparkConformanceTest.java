package io.featuregen.spark.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.featuregen.core.testing.ConformanceCase;
import io.featuregen.core.testing.Shared;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.catalyst.SqlText;
import io.featuregen.spark.connector.ColumnMatch;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * The recorded cases on the production path: Parquet in, {@code featuregen run}, our writer out.
 */
class SparkConformanceTest extends CommandTest {
  @TestFactory
  Stream<DynamicTest> givesTheValuesOfPyfg() throws IOException {
    try (Stream<Path> files = Files.list(Shared.path("conformance/resources"))) {
      for (Path file : files.toList()) {
        Files.createSymbolicLink(folder.resolve(file.getFileName()), file);
      }
    }
    return ConformanceCase.all().stream()
        .map(sample -> dynamicTest(sample.id(), () -> run(sample)));
  }

  private void run(ConformanceCase sample) throws IOException {
    write("fg.json", sample.json().get("config").toString());
    writeInput(sample);
    String onlyBinning = sample.json().get("bucketize_only").asBoolean() ? " --bucketize-only" : "";
    run("--overwrite --allow-empty --reserves= --hash "
            + sample.json().get("hash").asText()
            + onlyBinning)
        .succeeds();

    Dataset<Row> features = SharedSpark.spark().read().parquet(folder.resolve("out").toString());
    StructType schema = features.schema();
    Map<String, String> types = sample.handler().tableSchema();
    assertThat(ColumnMatch.types(schema, field -> field.dataType().catalogString()))
        .containsExactlyEntriesOf(types);
    List<InternalRow> rows = Datasets.rows(features).map(row -> row.copy()).collect();
    sample.verify(
        types,
        name ->
            rows.stream()
                .map(
                    row ->
                        PlainValues.of(row, schema.fieldIndex(name), schema.apply(name).dataType()))
                .toList());
  }

  private void writeInput(ConformanceCase sample) throws IOException {
    StructType schema =
        StructType.fromDDL(
            sample.schema().entrySet().stream()
                .map(column -> SqlText.identifier(column.getKey()) + " " + column.getValue())
                .collect(joining(",")));
    List<List<?>> columns = List.copyOf(sample.columns().values());
    Path file = folder.resolve("in");
    Files.deleteIfExists(file);
    try (SparkFileFormat.RowFile input =
        SparkFileFormat.parquet()
            .writer(SharedSpark.spark(), schema)
            .open(
                new org.apache.hadoop.fs.Path(file.toUri()),
                SparkFileFormat.parquet().writeConf(SharedSpark.spark(), schema))) {
      for (int row = 0; row < columns.get(0).size(); row++) {
        int index = row;
        input.write(
            (InternalRow)
                PlainValues.toInternal(
                    columns.stream().map(column -> column.get(index)).toList(), schema));
      }
    }
  }
}
