package io.featuregen.spark.fit;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.config.Findings;
import io.featuregen.core.error.BadValueException;
import io.featuregen.core.text.Names;
import io.featuregen.core.text.NumberParser;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.job.Chunk;
import io.featuregen.spark.job.FeatureJob;
import io.featuregen.spark.job.Pull;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The values that binners would see, as rows of feature number and either number or word. */
final class Observations extends Pull<InternalRow> {
  static final StructType SCHEMA =
      new StructType()
          .add("feature", DataTypes.IntegerType)
          .add("number", DataTypes.FloatType)
          .add("word", DataTypes.StringType);

  private final Chunk chunk;
  private final boolean[] vocabularies;
  private final String[] names;
  private final NumberParser number = new NumberParser();
  private final @Nullable Object[] cells = new Object[SCHEMA.size()];
  private final InternalRow row = Frames.row(cells);
  private int feature;
  private int unit = -1;
  private int next;
  private int end;

  private Observations(Chunk chunk, boolean[] vocabularies, String[] names) {
    this.chunk = chunk;
    this.vocabularies = vocabularies;
    this.names = names;
  }

  /** {@code requests} are in the order of the job's feature columns, which numbers them. */
  static Dataset<Row> of(FeatureJob job, List<Request> requests) {
    boolean[] vocabularies = new boolean[requests.size()];
    IntStream.range(0, vocabularies.length)
        .forEach(i -> vocabularies[i] = requests.get(i).isVocabulary());
    String[] names = requests.stream().map(request -> request.feature).toArray(String[]::new);
    return Frames.of(
        job.spark(),
        job.chunks().flatMap(chunk -> new Observations(chunk, vocabularies, names)),
        SCHEMA);
  }

  @Override
  protected @Nullable InternalRow pull() {
    while (feature < names.length) {
      Column column = chunk.features().get(feature).column();
      if (next < end) {
        if (observe(column.values(), next++)) {
          return row;
        }
      } else if (++unit < column.rows()) {
        next = column.start(unit);
        end = column.end(unit);
      } else {
        feature++;
        unit = -1;
      }
    }
    return null;
  }

  private boolean observe(Values values, int index) {
    cells[0] = feature;
    cells[1] = null;
    cells[2] = null;
    if (vocabularies[feature]) {
      cells[2] = UTF8String.fromString(NumberText.of(values, index));
      return true;
    }
    if (!number.read(values, index, ValueType.FLOAT)) {
      throw new BadValueException(
          Findings.about(names[feature])
              + "cannot fit boundaries to "
              + Names.quote(values.stringAt(index))
              + ", which is not a number.");
    }
    cells[1] = (float) number.doubleValue();
    return Double.isFinite(number.doubleValue());
  }
}
