package io.featuregen.spark.catalyst;

import static java.util.Arrays.asList;

import io.featuregen.spark.task.PullIterator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Between datasets and Spark's internal rows. */
public final class Datasets {
  private Datasets() {}

  /**
   * Returns a dataset's internal rows. Spark reuses the row objects, so copy any that must be kept.
   */
  public static JavaRDD<InternalRow> rows(Dataset<Row> data) {
    return data.queryExecution().toRdd().toJavaRDD();
  }

  public static Dataset<Row> of(SparkSession spark, JavaRDD<InternalRow> rows, StructType schema) {
    return ((Dataset<?>)
            Reflection.call(spark, "internalCreateDataFrame", rows.rdd(), schema, false))
        .toDF();
  }

  /** A row over cells in Spark's internal form. It shows later changes of the array. */
  public static InternalRow row(@Nullable Object[] cells) {
    return new GenericInternalRow(cells);
  }

  /** Copies of the rows, compact and serializable. */
  public static Iterator<InternalRow> copies(Iterator<InternalRow> rows, StructType schema) {
    UnsafeProjection projection = UnsafeProjection.create(schema);
    return PullIterator.<InternalRow, InternalRow>map(rows, row -> projection.apply(row).copy());
  }

  /**
   * A compact and serializable copy of one row. This generates no code, and so suits a few rows of
   * many columns.
   */
  public static InternalRow compact(InternalRow row, StructType schema) {
    return row(
        IntStream.range(0, schema.size())
            .mapToObj(
                i -> {
                  DataType type = PlainValues.stored(schema.fields()[i].dataType());
                  return PlainValues.toInternal(PlainValues.of(row, i, type), type);
                })
            .toArray());
  }

  /** The column of exactly this name, dots and all. */
  public static Column column(String name) {
    return functions.col(SqlText.identifier(name));
  }

  /**
   * The dataset with only these columns. They go by position, so names that differ only in case
   * stay apart.
   */
  public static Dataset<Row> select(Dataset<Row> data, List<String> names) {
    List<String> all = asList(data.columns());
    if (names.equals(all)) {
      return data;
    }
    boolean distinct =
        all.stream().map(name -> name.toLowerCase(Locale.ROOT)).distinct().count() == all.size();
    if (distinct) {
      return data.select(names.stream().map(Datasets::column).toArray(Column[]::new));
    }
    return data.toDF(IntStream.range(0, all.size()).mapToObj(i -> "c" + i).toArray(String[]::new))
        .select(
            names.stream()
                .map(name -> column("c" + all.indexOf(name)).as(name))
                .toArray(Column[]::new));
  }
}
