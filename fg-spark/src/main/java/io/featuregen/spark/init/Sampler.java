package io.featuregen.spark.init;

import static java.util.Collections.emptyIterator;
import static java.util.Collections.singletonList;

import io.featuregen.core.text.NumberText;
import io.featuregen.spark.catalyst.PlainValues;
import io.featuregen.spark.catalyst.SparkTypes;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.task.InputBatch;
import io.featuregen.spark.task.PullIterator;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Reads a sample of an input once, and brings the cells of each column together in a task that
 * decides on the column.
 */
final class Sampler {
  /**
   * The most input partitions that are sampled. They are spread over the input, and the first rows
   * of each are taken.
   */
  private static final int SAMPLED_PARTS = 8;

  /**
   * The number of characters at which the sampling of a column stops, so a column of long texts is
   * sampled in fewer rows.
   */
  private static final int MAX_CHARACTERS = 8 << 20;

  /**
   * The column index under which the errors of malformed rows are shuffled, as if they were a
   * column.
   */
  private static final int MALFORMED = -1;

  final List<ColumnChoice> choices = new ArrayList<>();
  long rows;
  long malformedRows;
  String firstMalformed = "";

  /**
   * Samples the input, and decides what becomes of each of {@code columns}. {@code label} is the
   * column against which each is checked for a leak.
   */
  Sampler(
      SourceTable source,
      List<String> columns,
      ColumnSample.Declared[] declared,
      Optional<String> label,
      int sampleRows)
      throws IOException {
    List<String> read = new ArrayList<>(columns);
    label.ifPresent(read::add);
    StructType schema = SparkTypes.select(source.schema(), read);
    JavaRDD<InputBatch> batches = source.scan(read, 256);
    int stride = (batches.getNumPartitions() - 1) / SAMPLED_PARTS + 1;
    int parts = Math.max(1, (batches.getNumPartitions() - 1) / stride + 1);
    int count = columns.size();
    JavaPairRDD<Integer, Chunk> chunks =
        JavaPairRDD.fromJavaRDD(
            batches.mapPartitionsWithIndex(
                (part, own) ->
                    part % stride == 0
                        ? new Cutter(
                                own,
                                schema,
                                count,
                                (sampleRows - 1) / parts + 1,
                                MAX_CHARACTERS / parts,
                                part)
                            .chunks()
                        : emptyIterator(),
                false));
    Map<Integer, Object> results =
        chunks
            .groupByKey(
                Math.max(1, Math.min(count, count / 20 + batches.context().defaultParallelism())))
            .mapToPair(
                column ->
                    new Tuple2<>(column._1(), decide(column._1(), column._2(), schema, declared)))
            .collectAsMap();
    for (int i = 0; i < count && results.containsKey(i); i++) {
      choices.add((ColumnChoice) results.get(i));
    }
    Chunk errors = (Chunk) results.getOrDefault(MALFORMED, new Chunk(0));
    rows = errors.labels.size();
    malformedRows = errors.cells.size();
    firstMalformed = errors.cells.isEmpty() ? "" : String.valueOf(errors.cells.get(0));
  }

  private static Object decide(
      int column, Iterable<Chunk> chunks, StructType schema, ColumnSample.Declared[] declared) {
    Chunk all = new Chunk(0);
    StreamSupport.stream(chunks.spliterator(), false)
        .sorted(Comparator.comparingLong(chunk -> chunk.position))
        .forEach(all::append);
    if (column == MALFORMED) {
      return all;
    }
    boolean hasLabel = schema.size() > declared.length;
    ColumnChoice choice =
        ColumnChooser.choose(
            new ColumnSample(schema.fields()[column], declared[column], all.cells), hasLabel);
    choice.determinesLabel =
        hasLabel && choice.feature != null && LabelLeak.isLikely(all.cells, all.labels);
    return choice;
  }

  /**
   * Some cells of one column, with the labels of their rows. The chunk under {@link #MALFORMED}
   * holds the errors of the malformed rows instead of cells, and a label for each good row.
   */
  private static final class Chunk implements Serializable {
    private static final long serialVersionUID = 1L;

    final long position;
    final ArrayList<@Nullable Object> cells = new ArrayList<>();
    final ArrayList<String> labels = new ArrayList<>();

    Chunk(long position) {
      this.position = position;
    }

    void append(Chunk next) {
      cells.addAll(next.cells);
      labels.addAll(next.labels);
    }
  }

  /** Cuts the first batches of a part of the input into a chunk for each column. */
  private static final class Cutter extends PullIterator<List<Tuple2<Integer, Chunk>>> {
    private final Iterator<InputBatch> batches;
    private final StructType schema;
    private final long[] charactersLeft;
    private int rowsLeft;
    private long position;

    Cutter(
        Iterator<InputBatch> batches,
        StructType schema,
        int columns,
        int rows,
        int characters,
        int part) {
      this.batches = batches;
      this.schema = schema;
      charactersLeft = LongStream.generate(() -> characters).limit(columns).toArray();
      rowsLeft = rows;
      position = (long) part << Integer.SIZE;
    }

    Iterator<Tuple2<Integer, Chunk>> chunks() {
      return PullIterator.flatMap(this, List::iterator);
    }

    @Override
    protected @Nullable List<Tuple2<Integer, Chunk>> pull() {
      if (rowsLeft == 0 || !batches.hasNext()) {
        return null;
      }
      InputBatch batch = batches.next();
      int count = Math.min(rowsLeft, batch.rows());
      rowsLeft -= count;
      int[] good =
          IntStream.range(0, count).filter(row -> !batch.malformed().containsKey(row)).toArray();
      Chunk errors = new Chunk(position++);
      batch.malformed().headMap(count).values().forEach(error -> errors.cells.add(error.reason()));
      boolean hasLabel = schema.size() > charactersLeft.length;
      Arrays.stream(good)
          .forEach(
              row ->
                  errors.labels.add(
                      hasLabel ? String.valueOf(cell(batch, charactersLeft.length, row)) : ""));
      List<Tuple2<Integer, Chunk>> chunks =
          new ArrayList<>(singletonList(new Tuple2<>(MALFORMED, errors)));
      for (int column = 0; column < charactersLeft.length; column++) {
        Chunk chunk = new Chunk(position);
        for (int i = 0; i < good.length && charactersLeft[column] > 0; i++) {
          Object cell = cell(batch, column, good[i]);
          chunk.cells.add(cell);
          chunk.labels.add(errors.labels.get(i));
          charactersLeft[column] -= String.valueOf(cell).length();
        }
        chunks.add(new Tuple2<>(column, chunk));
      }
      return chunks;
    }

    /**
     * Returns a cell in the form in which it is shuffled: an array as a list, and any other value
     * as its text.
     */
    private @Nullable Object cell(InputBatch batch, int column, int row) {
      Object value =
          PlainValues.of(
              batch.column(column).asRead().get(row), schema.fields()[column].dataType());
      return value == null
              || (value instanceof List
                  && SparkTypes.toEngine(schema.fields()[column].dataType()) != null)
          ? value
          : NumberText.of(value);
    }
  }
}
