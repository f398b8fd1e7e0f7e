package io.featuregen.spark.fit;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.error.BadValueException;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberParser;
import io.featuregen.core.text.NumberText;
import io.featuregen.core.text.Utf8;
import io.featuregen.spark.catalyst.Datasets;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.OutputBatch;
import io.featuregen.spark.task.PullIterator;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * The values that binners would see, as rows. Each row has a feature's index and either a number or
 * a word. The row for a missing number has neither.
 */
final class Observations extends PullIterator<InternalRow> {
  static final StructType SCHEMA =
      new StructType()
          .add("feature", DataTypes.IntegerType)
          .add("number", DataTypes.FloatType)
          .add("word", DataTypes.StringType);

  private final List<ValueVector> features;
  private final boolean[] vocabularies;
  private final String[] names;
  private final int[] numbers;
  private final NumberParser number = new NumberParser();
  private final @Nullable Object[] cells = new Object[SCHEMA.size()];
  private final InternalRow row = Datasets.row(cells);
  private int feature;
  private int element = -1;
  private int next;
  private int end;

  private Observations(OutputBatch batch, boolean[] vocabularies, String[] names, int[] numbers) {
    this.numbers = numbers;
    this.features =
        batch.features().stream().map(vector -> vector.flatten(batch.rows())).collect(toList());
    this.vocabularies = vocabularies;
    this.names = names;
  }

  /**
   * Returns the observations of a job. {@code requests} are in the order of the job's feature
   * columns, and {@code numbers} has the index under which each request's values are counted.
   */
  static Dataset<Row> of(
      SparkSession spark, FeatureJob job, List<FitRequest> requests, int[] numbers)
      throws IOException {
    boolean[] vocabularies = new boolean[requests.size()];
    IntStream.range(0, vocabularies.length)
        .forEach(i -> vocabularies[i] = requests.get(i).vocabulary != null);
    String[] names = requests.stream().map(request -> request.feature).toArray(String[]::new);
    return Datasets.of(
        spark,
        job.batches().flatMap(batch -> new Observations(batch, vocabularies, names, numbers)),
        SCHEMA);
  }

  @Override
  protected @Nullable InternalRow pull() {
    while (feature < names.length) {
      ColumnBuffer column = features.get(feature).column();
      if (next < end) {
        if (observe(column.values(), next++)) {
          return row;
        }
      } else if (++element < column.rows()) {
        next = column.start(element);
        end = column.end(element);
        if (next == end && !vocabularies[feature]) {
          startRow();
          return row;
        }
      } else {
        feature++;
        element = -1;
      }
    }
    return null;
  }

  private void startRow() {
    cells[0] = numbers[feature];
    cells[1] = null;
    cells[2] = null;
  }

  private boolean observe(ValueBuffer values, int index) {
    startRow();
    if (vocabularies[feature]) {
      if (values.type() == ValueType.STRING
          && !Utf8.isValid(values.bytes(), values.start(index), values.end(index))) {
        throw new BadValueException(
            Messages.about(names[feature])
                + "cannot put "
                + Messages.quote(values.stringAt(index))
                + " into a vocabulary, because it is not valid UTF-8.");
      }
      cells[2] = UTF8String.fromString(NumberText.of(values, index));
      return true;
    }
    if (!number.read(values, index, ValueType.FLOAT)) {
      throw new BadValueException(
          Messages.about(names[feature])
              + "cannot fit anything to "
              + Messages.quote(values.stringAt(index))
              + ", which is not a number.");
    }
    cells[1] = (float) number.doubleValue();
    return Double.isFinite(number.doubleValue());
  }
}
