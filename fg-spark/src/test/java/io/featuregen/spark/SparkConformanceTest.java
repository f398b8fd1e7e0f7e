package io.featuregen.spark;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.featuregen.core.FgHandler;
import io.featuregen.core.testing.ConformanceCase;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.catalyst.Plain;
import io.featuregen.spark.io.ColumnMatch;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(SharedSpark.class)
class SparkConformanceTest {
  @TestFactory
  Stream<DynamicTest> givesTheValuesOfPyfg() throws IOException {
    return ConformanceCase.all().stream()
        .map(sample -> dynamicTest(sample.id(), () -> run(sample)));
  }

  private static void run(ConformanceCase sample) {
    StructType schema =
        StructType.fromDDL(
            sample.schema().entrySet().stream()
                .map(column -> Frames.quote(column.getKey()) + " " + column.getValue())
                .collect(joining(",")));
    List<List<?>> columns = List.copyOf(sample.columns().values());
    List<InternalRow> rows =
        IntStream.range(0, columns.get(0).size())
            .mapToObj(
                row ->
                    (InternalRow)
                        Plain.toInternal(
                            columns.stream().map(column -> column.get(row)).toList(), schema))
            .toList();
    SparkSession spark = SharedSpark.spark();
    FgHandler handler = sample.handler();
    Dataset<Row> features =
        FgSpark.transform(
            Frames.of(spark, Frames.context(spark).parallelize(rows, 2), schema),
            handler,
            List.of());
    assertThat(ColumnMatch.types(features.schema(), field -> field.dataType().catalogString()))
        .containsExactlyEntriesOf(handler.tableSchema());
    List<InternalRow> results = Frames.rows(features).map(row -> row.copy()).collect();
    sample.verify(
        handler.tableSchema(),
        name ->
            results.stream()
                .map(
                    row ->
                        Plain.of(
                            row,
                            features.schema().fieldIndex(name),
                            features.schema().apply(name).dataType()))
                .toList());
  }
}
