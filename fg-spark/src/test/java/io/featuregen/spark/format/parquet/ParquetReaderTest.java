package io.featuregen.spark.format.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.error.FgException;
import io.featuregen.core.exec.DictionaryIds;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.catalyst.SparkBatches;
import io.featuregen.spark.catalyst.SparkFileFormat;
import io.featuregen.spark.catalyst.SparkSessions;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.format.DataFile;
import io.featuregen.spark.format.FileSplit;
import io.featuregen.spark.task.BatchColumn;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.testing.DuckDb;
import io.featuregen.spark.testing.Parts;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds our decoder to Spark's reader. */
@ExtendWith(SharedSpark.class)
class ParquetReaderTest {
  private static final String[] COLUMNS = {
    "id",
    "if(id % 7 = 0, null, int(hash(id) % 100)) i",
    "if(id % 5 = 0, null, id / 8) d",
    "float(id % 9) f",
    "if(id % 3 = 0, null, id % 2 = 0) b",
    "tinyint(id % 100) t",
    "if(id % 11 = 0, null, if(id < 900, string(id % 3), repeat(id, 9))) s",
    "string(null) nothing",
    "if(id % 6 = 0, null, transform(array_repeat(0, int(id % 4 * (id % 97))), (x, j) -> if(j % 5 ="
        + " 1, null, string(j + id)))) list",
    "if(id % 4 = 0, null, map_filter(map('a', 1F, string(id), if(id % 3 = 0, null, id)), (k, v) ->"
        + " id % 5 > 0)) m",
    "slice(array(array(id, null), null, array(), array(1, 2, 3)), 1, int(id % 5)) lists",
    "slice(array(map(id, 'x', -1, null), null, map(7, string(id))), 1, int(id % 4)) maps",
    "id / 4.0BD dec",
    "struct(id, date'2020-01-01' day) st"
  };

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "snappy,PARQUET_1_0",
    "gzip,PARQUET_2_0",
    "zstd,PARQUET_1_0",
    "lz4,PARQUET_1_0",
    "lz4raw,PARQUET_2_0",
    "none,PARQUET_2_0"
  })
  void readsSparksFilesAsSparkDoes(String codec, String version) {
    assertSameAsSpark(write(codec, version, 2500, "false"));
  }

  @Test
  void readsTheLegacyLayout() {
    assertSameAsSpark(write("snappy", "PARQUET_1_0", 300, "true"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"V1", "V2"})
  void readsDuckDbsFilesAsSparkDoes(String version) throws SQLException {
    Path file = folder.resolve("duck.parquet");
    try (var connection = DuckDb.connect();
        var statement = connection.createStatement()) {
      // Spark 3.5 cannot read the encoding that version 2 gives to floats.
      statement.execute(
          "COPY (SELECT * EXCLUDE (d, f, m) FROM '"
              + write("snappy", "PARQUET_1_0", 5000, "false")
              + "') TO '"
              + file
              + "' (ROW_GROUP_SIZE 2048, PARQUET_VERSION "
              + version
              + ")");
    }
    assertSameAsSpark(file);
  }

  /**
   * With checksums, a damaged file gives an error that names it, or else the right rows. Without,
   * it must still do no worse than an error.
   */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void damagedFileIsNamed(boolean checksums) throws IOException {
    SparkSession spark =
        SharedSpark.sparkWith("parquet.page.write-checksum.enabled", String.valueOf(checksums));
    spark
        .range(0, 40, 1, 1)
        .selectExpr(COLUMNS)
        .write()
        .option("compression", checksums ? "snappy" : "none")
        .parquet(folder + "/in");
    byte[] whole = Files.readAllBytes(Parts.in(folder.resolve("in")).get(0));
    StructType schema = spark.read().parquet(folder + "/in").schema();
    Random random = new Random(14);
    List<String> files = new ArrayList<>();
    for (int i = 0; i < 600; i++) {
      byte[] damaged =
          Arrays.copyOf(whole, i % 10 == 0 ? 1 + random.nextInt(whole.length - 1) : whole.length);
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      files.add(Files.write(folder.resolve("damaged-" + i), damaged).toString());
    }
    List<String> outcomes =
        SparkSessions.context(spark)
            .parallelize(files, 2)
            .map(file -> outcome(Path.of(file), schema))
            .collect();
    assertThat(outcomes)
        .containsOnly("40 rows", "named")
        .filteredOn("named"::equals)
        .hasSizeGreaterThan(150);
  }

  /**
   * The file has no checksums, so a flipped bit may pass for data, but only where it does so for
   * Spark.
   */
  @Test
  void damageThatSparkNoticesIsNoticed() throws IOException {
    // Spark's vectorized reader never returns from some damage, so its row reader is the judge.
    SparkSession spark =
        SharedSpark.sparkWith(
            "parquet.page.write-checksum.enabled",
            "false",
            "spark.sql.parquet.enableVectorizedReader",
            "false");
    spark
        .range(0, 30, 1, 1)
        .selectExpr(
            "id",
            "if(id % 5 = 0, null, string(id % 3)) s",
            "slice(array(id % 2, null, 1), 1, int(id % 4)) list",
            "map(id % 2, id) m")
        .write()
        .option("compression", "none")
        .parquet(folder + "/in");
    Path whole = Parts.in(folder.resolve("in")).get(0);
    StructType schema = spark.read().parquet(whole.toString()).schema();
    SparkFileFormat.Reader sparks = SparkFileFormat.parquet().reader(spark, schema, schema, 16);
    byte[] bytes = Files.readAllBytes(whole);
    Random random = new Random(21);
    List<String> files = new ArrayList<>();
    for (int i = 0; i < Integer.getInteger("flips", 500); i++) {
      byte[] damaged = bytes.clone();
      int bit = random.nextInt(Byte.SIZE * bytes.length);
      damaged[bit / Byte.SIZE] ^= (byte) (1 << bit % Byte.SIZE);
      files.add(Files.write(folder.resolve("bit-" + bit), damaged).toString());
    }
    String intact = whole.toString();
    List<String> outcomes =
        SparkSessions.context(spark)
            .parallelize(files, 2)
            .map(
                file -> {
                  try {
                    describe(
                        sparks
                            .read(
                                new org.apache.hadoop.fs.Path(file), 0, bytes.length, bytes.length)
                            .batches(),
                        schema);
                    return "unnoticed";
                  } catch (Exception | OutOfMemoryError noticed) {
                    boolean harmless =
                        outcome(Path.of(file), schema).equals("named")
                            || cells(Path.of(file), schema, 16, true)
                                .equals(cells(Path.of(intact), schema, 16, true));
                    return harmless ? "noticed" : file + ": " + noticed;
                  }
                })
            .collect();
    assertThat(outcomes.stream().distinct()).containsOnly("noticed", "unnoticed");
  }

  private static String outcome(Path file, StructType schema) {
    try {
      return cells(file, schema, 16, true).size() + " rows";
    } catch (FgException e) {
      return e.getMessage().contains(file.toString()) || e.getMessage().startsWith("Column '")
          ? "named"
          : e.getMessage();
    }
  }

  private Path write(String codec, String version, int rows, String legacy) {
    SharedSpark.sparkWith(
            "parquet.writer.version",
            version,
            "parquet.page.size",
            "600",
            "parquet.dictionary.page.size",
            "2000",
            "parquet.block.size",
            "200000",
            "parquet.page.size.row.check.min",
            "7",
            "spark.sql.parquet.writeLegacyFormat",
            legacy)
        .range(0, rows, 1, 1)
        .selectExpr(COLUMNS)
        .write()
        .option("compression", codec)
        .parquet(folder + "/in");
    return Parts.in(folder.resolve("in")).get(0);
  }

  private static void assertSameAsSpark(Path file) {
    Dataset<Row> data = SharedSpark.spark().read().parquet(file.toString());
    StructType schema = data.schema();
    List<String> expected =
        Datasets.rows(data)
            .map(InternalRow::copy)
            .mapPartitions(
                rows -> describe(new SparkBatches(schema).of(rows, 100), schema).iterator())
            .collect();
    String name = file.toString();
    for (int batchRows : List.of(1, 333)) {
      assertThat(
              SparkSessions.context(SharedSpark.spark())
                  .parallelize(List.of(name), 1)
                  .flatMap(path -> cells(Path.of(path), schema, batchRows, false).iterator())
                  .collect())
          .isEqualTo(expected);
    }
  }

  private static List<String> cells(Path file, StructType schema, int batchRows, boolean whole) {
    DataFile data =
        new DataFile(new org.apache.hadoop.fs.Path(file.toUri()), file.toFile().length(), Map.of());
    Configuration conf = new Configuration(false);
    return FileSplit.of(
            data,
            whole ? Long.MAX_VALUE : 50_000,
            new ParquetRangeReader(
                schema,
                schema,
                batchRows,
                ZoneOffset.UTC,
                (unusual, start, end, unused) -> {
                  throw new IOException("It is left to Spark.");
                }))
        .stream()
        .flatMap(split -> describe(split.read(conf), schema).stream())
        .toList();
  }

  /**
   * Each row in all the forms that a batch gives: as cells, as the engine's vectors, and through
   * dictionaries.
   */
  private static List<String> describe(Iterator<InputBatch> batches, StructType schema) {
    List<String> lines = new ArrayList<>();
    batches.forEachRemaining(
        batch -> {
          List<StringBuilder> rows =
              Stream.generate(StringBuilder::new).limit(batch.rows()).toList();
          for (int i = 0; i < schema.size(); i++) {
            describe(batch.column(i), schema.fields()[i].dataType(), rows);
          }
          rows.forEach(row -> lines.add(row.toString()));
        });
    return lines;
  }

  private static void describe(BatchColumn column, DataType type, List<StringBuilder> rows) {
    VectorType engineType = SparkTypes.toEngine(type);
    ValueVector vector = engineType == null ? null : ValueVector.unbounded(engineType);
    DictionaryIds encoded = column.dictionary();
    if (vector != null) {
      column.load(0, rows.size(), vector);
    }
    for (int row = 0; row < rows.size(); row++) {
      Object loaded = vector == null ? null : vector.plain(row);
      rows.get(row)
          .append(
              Arrays.asList(
                  PlainValues.of(column.get(row), type),
                  loaded,
                  encoded == null ? loaded : encoded.dictionary().plain(encoded.ids()[row])));
    }
  }
}
