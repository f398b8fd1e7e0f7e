package io.featuregen.spark.format.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.FgHandler;
import io.featuregen.core.testing.Fg;
import io.featuregen.spark.FgJob;
import io.featuregen.spark.FgSpark;
import io.featuregen.spark.testing.DuckDb;
import io.featuregen.spark.testing.Parts;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds our files to those that Spark's own writer makes of the same rows. */
@ExtendWith(SharedSpark.class)
class ParquetOutputTest {
  private static final FgHandler FEATURES =
      Fg.handler(
          """
          {feature_name: 'i32', feature_type: 'raw_feature', expression: 'user:n', value_type: 'int32'},
          {feature_name: 'i64', feature_type: 'raw_feature', expression: 'user:id', value_type: 'int64'},
          {feature_name: 'f32', feature_type: 'raw_feature', expression: 'user:x'},
          {feature_name: 'f64', feature_type: 'raw_feature', expression: 'user:x', value_type: 'double'},
          {feature_name: 'nothing', feature_type: 'raw_feature', expression: 'const:'},
          {feature_name: 'word', feature_type: 'id_feature', expression: 'user:w', value_dim: 1},
          {feature_name: 'unique', feature_type: 'combo_feature', expression: ['user:w', 'user:id'], value_dim: 1},
          {feature_name: 'late', feature_type: 'id_feature', expression: 'user:late', value_dim: 1},
          {feature_name: 'list', feature_type: 'id_feature', expression: 'user:s', separator: ';', value_dim: 3, hash_bucket_size: 50},
          {feature_name: 'steps', feature_type: 'sequence_id_feature', expression: 'user:s', value_dim: 1},
          {feature_name: 'nested', feature_type: 'sequence_id_feature', expression: 'user:s', separator: ','},
          {feature_name: 'map', feature_type: 'id_feature', expression: 'user:m', weighted: true},
          {feature_name: 'maps', feature_type: 'sequence_id_feature', expression: 'user:s', separator: ',', weighted: true, hash_bucket_size: 9}
          """);

  @TempDir static Path folder;
  private static SparkSession spark;

  @BeforeAll
  static void writeBothWays() throws IOException {
    spark = SharedSpark.sparkWith("parquet.block.size", "2500000", "parquet.page.size", "8192");
    Dataset<Row> samples =
        spark
            .range(0, 40_000, 1, 1)
            .selectExpr(
                "id",
                "if(id % 7 = 0 OR id BETWEEN 5000 AND 9000, null, hash(id) % 100) n",
                "if(id % 5 = 0, null, (id - 20000) / 8) x",
                "element_at(array('é', 'z', '中文', '', 'a prefix they share 1', 'a prefix they share"
                    + " 2'), pmod(hash(id), 6) + 1) w",
                "if(id < 3000, 'early', repeat(id, 30)) late",
                "substr('a,b;;c;d,e,f;', 1, pmod(hash(id, 1), 14)) s",
                "if(id % 3 = 0, null, map(string(id % 11), id / 3, 'k', 1)) m",
                "struct(id % 2 = 0 even, array(id, null) pair) extra");
    FgJob.create(spark)
        .config(FEATURES)
        .input(samples)
        .option("reserves", "id,x,w,extra")
        .output(folder.resolve("ours").toString())
        .run();
    FgSpark.transform(samples, FEATURES, List.of("id", "x", "w", "extra"))
        .write()
        .parquet(folder.resolve("sparks").toString());
  }

  @Test
  void oursHasManyRowGroupsAndPages() throws IOException {
    org.apache.hadoop.fs.Path file =
        new org.apache.hadoop.fs.Path(Parts.in(folder.resolve("ours")).get(0).toUri());
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromPath(file, new Configuration()))) {
      assertThat(reader.getRowGroups()).hasSizeGreaterThan(1);
      assertThat(reader.getRowGroups().get(0).getColumns())
          .anyMatch(
              chunk ->
                  chunk.getEncodingStats().hasDictionaryEncodedPages()
                      && chunk.getEncodingStats().hasNonDictionaryEncodedPages());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "true",
        "i64 BETWEEN 12345 AND 12400",
        "f32 < -2490.5F",
        "f64 >= 2499",
        "i32 IS NULL AND id < 6000",
        "i32 = -99",
        "word = '中文' AND id < 900",
        "`unique` >= '中文_999'",
        "late = 'early'",
        "nothing IS NULL AND id = 1"
      })
  void bothReadersSeeTheSameRows(String filter) throws SQLException {
    List<String> expected =
        SharedSpark.json(spark.read().parquet(folder.resolve("sparks").toString()).where(filter));
    assertThat(expected).isNotEmpty();
    assertThat(
            SharedSpark.json(spark.read().parquet(folder.resolve("ours").toString()).where(filter)))
        .isEqualTo(expected);
    String standardSql = filter.replace('`', '"').replace("5F", "5");
    assertThat(duckDb("ours", standardSql))
        .hasSameSizeAs(expected)
        .isEqualTo(duckDb("sparks", standardSql));
  }

  @Test
  void rowReaderAgreesToo() {
    SparkSession plain = SharedSpark.sparkWith("spark.sql.parquet.enableVectorizedReader", "false");
    assertThat(SharedSpark.json(plain.read().parquet(folder.resolve("ours").toString())))
        .isEqualTo(SharedSpark.parquet(folder.resolve("sparks")));
  }

  /** 400 rows share each text, so the dictionary fills up while its ids stand for 448 MB. */
  @ParameterizedTest
  @ValueSource(strings = {"text", "array(text)"})
  void sharedLongTextsStayWithinSmallPages(String reserve) throws IOException {
    Path output = folder.resolve("long-" + reserve.length());
    Dataset<Row> samples =
        spark
            .range(0, 24_000, 1, 1)
            .selectExpr("id", "repeat(md5(string(id div 400)), 640) text")
            .selectExpr("id", reserve + " note");
    FgJob.create(SharedSpark.spark())
        .config(Fg.handler(Fg.feature("raw_feature", "expression: 'item:id'")))
        .input(samples)
        .option("reserves", "note")
        .output(output.toString())
        .run();
    org.apache.hadoop.fs.Path file = new org.apache.hadoop.fs.Path(Parts.in(output).get(0).toUri());
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromPath(file, new Configuration()))) {
      PageReader pages =
          reader
              .readNextRowGroup()
              .getPageReader(reader.getFileMetaData().getSchema().getColumns().get(0));
      assertThat(
              Stream.generate(pages::readPage)
                  .takeWhile(Objects::nonNull)
                  .map(DataPage::getUncompressedSize))
          .isNotEmpty()
          .allMatch(size -> size < 3 << 20);
    }
    assertThat(
            SharedSpark.sparkWith("spark.sql.parquet.columnarReaderBatchSize", "64")
                .read()
                .parquet(output.toString())
                .where(
                    "note = " + reserve.replace("text", "repeat(md5(string(int(f) div 400)), 640)"))
                .count())
        .isEqualTo(24_000);
  }

  private static List<String> duckDb(String name, String filter) throws SQLException {
    try (var connection = DuckDb.connect();
        var query =
            connection.prepareStatement(
                "SELECT t::VARCHAR FROM read_parquet(?) t WHERE " + filter + " ORDER BY id")) {
      query.setString(1, folder.resolve(name) + "/*.parquet");
      List<String> rows = new ArrayList<>();
      for (var result = query.executeQuery(); result.next(); ) {
        rows.add(result.getString(1));
      }
      return rows;
    }
  }
}
