package io.featuregen.spark.catalyst;

import static java.util.Arrays.asList;

import io.featuregen.core.error.FgException;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Between datasets and Spark's internal rows. Methods that moved in Spark 4 go by reflection. */
public final class Frames {
  private Frames() {}

  /** The rows are reused: copy those that are kept. */
  public static JavaRDD<InternalRow> rows(Dataset<Row> data) {
    return data.queryExecution().toRdd().toJavaRDD();
  }

  /** The rows, kept on the executors' disks once they have been computed. */
  public static JavaRDD<InternalRow> storedRows(Dataset<Row> data) {
    return rows(data).map(row -> row.copy()).persist(StorageLevel.DISK_ONLY());
  }

  public static Dataset<Row> of(SparkSession spark, JavaRDD<InternalRow> rows, StructType schema) {
    return ((Dataset<?>) call(spark, "internalCreateDataFrame", rows.rdd(), schema, false)).toDF();
  }

  /** A row over cells in Spark's internal form. It shows later changes of the array. */
  public static InternalRow row(@Nullable Object[] cells) {
    return new GenericInternalRow(cells);
  }

  public static JavaSparkContext context(SparkSession spark) {
    return JavaSparkContext.fromSparkContext(spark.sparkContext());
  }

  /** A session with the same settings and catalog, whose settings can be changed freely. */
  public static SparkSession cloneSession(SparkSession spark) {
    return (SparkSession) call(spark, "cloneSession");
  }

  /** Hadoop's configuration with the session's SQL settings, as a new object. */
  public static Configuration hadoopConf(SparkSession spark) {
    return spark.sessionState().newHadoopConf();
  }

  /** How much of a file one task reads. */
  public static long maxPartitionBytes(SparkSession spark) {
    return spark.sessionState().conf().filesMaxPartitionBytes();
  }

  /** The value that a partition folder's name stands for. */
  public static String unescapeFolderName(String value) {
    return ExternalCatalogUtils.unescapePathName(value);
  }

  /** Work that runs Spark jobs. */
  public interface Jobs {
    void run() throws IOException;
  }

  /** Runs jobs on RDDs so that their tasks see the session's SQL settings, as a query's do. */
  public static void withSqlSettings(SparkSession spark, Jobs jobs) throws IOException {
    SparkContext context = spark.sparkContext();
    Map<String, @Nullable String> before = new HashMap<>();
    scala.collection.Iterator<Tuple2<String, String>> settings = spark.conf().getAll().iterator();
    while (settings.hasNext()) {
      Tuple2<String, String> setting = settings.next();
      if (setting._1().startsWith("spark.sql.")) {
        before.put(setting._1(), context.getLocalProperty(setting._1()));
        context.setLocalProperty(setting._1(), setting._2());
      }
    }
    try {
      jobs.run();
    } finally {
      before.forEach(context::setLocalProperty);
    }
  }

  /** The column of exactly this name, dots and all. */
  public static Column column(String name) {
    return functions.col(quote(name));
  }

  /** A name as an SQL identifier, in Spark and MaxCompute alike. */
  public static String quote(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  /** The dataset with only these columns. */
  public static Dataset<Row> select(Dataset<Row> data, List<String> names) {
    return names.equals(asList(data.columns()))
        ? data
        : data.select(names.stream().map(Frames::column).toArray(Column[]::new));
  }

  static Object call(Object target, String name, Object... arguments) {
    Method method =
        Arrays.stream(target.getClass().getMethods())
            .filter(
                one -> one.getName().equals(name) && one.getParameterCount() == arguments.length)
            .findFirst()
            .orElseThrow(
                () ->
                    new FgException(
                        "This version of Spark is not supported: it lacks " + name + "."));
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot call " + method, e);
    }
  }
}
