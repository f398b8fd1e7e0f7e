package io.featuregen.spark.catalyst;

import io.featuregen.spark.task.PullIterator;
import java.util.Collections;
import java.util.Iterator;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.CatalystTypeConverters;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import scala.Function1;

/**
 * Structured Streaming, whose datasets have no RDD and so are mapped through Spark's external rows.
 */
public final class Streams {
  /** The property in which Spark gives a task the number of its micro-batch. */
  private static final String MICRO_BATCH = "streaming.sql.batchId";

  private Streams() {}

  /**
   * Maps the rows of each partition of a stream. The function may reuse the row that it returns.
   */
  public static Dataset<Row> mapPartitions(
      Dataset<Row> stream,
      FlatMapFunction<Iterator<InternalRow>, InternalRow> function,
      StructType output) {
    StructType input = stream.schema();
    // The factories of row encoders differ between versions of Spark.
    Encoder<Row> encoder =
        stream.sparkSession().createDataFrame(Collections.<Row>emptyList(), output).encoder();
    MapPartitionsFunction<Row, Row> mapper =
        rows -> {
          Function1<Object, Object> toInternal =
              CatalystTypeConverters.createToCatalystConverter(input);
          Function1<Object, Object> toExternal =
              CatalystTypeConverters.createToScalaConverter(output);
          return PullIterator.map(
              function.call(PullIterator.map(rows, row -> (InternalRow) toInternal.apply(row))),
              row -> (Row) toExternal.apply(row));
        };
    return stream.mapPartitions(mapper, encoder);
  }

  /**
   * Returns the number of the micro-batch that the current task belongs to, or 0 outside a stream.
   */
  public static long microBatch() {
    String number = TaskContext.get().getLocalProperty(MICRO_BATCH);
    return number == null ? 0 : Long.parseLong(number);
  }
}
