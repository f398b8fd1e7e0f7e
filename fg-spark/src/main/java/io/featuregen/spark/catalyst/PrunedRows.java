package io.featuregen.spark.catalyst;

import java.util.Arrays;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.PrunedScan;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** A dataset whose rows are made only once Spark says which columns it needs. */
public final class PrunedRows extends BaseRelation implements PrunedScan {
  private final SparkSession spark;
  private final StructType schema;
  private final Function<StructType, JavaRDD<InternalRow>> scan;

  private PrunedRows(
      SparkSession spark, StructType schema, Function<StructType, JavaRDD<InternalRow>> scan) {
    this.spark = spark;
    this.schema = schema;
    this.scan = scan;
  }

  public static Dataset<Row> dataset(
      SparkSession spark, StructType schema, Function<StructType, JavaRDD<InternalRow>> scan) {
    return spark.baseRelationToDataFrame(new PrunedRows(spark, schema, scan));
  }

  @Override
  public SQLContext sqlContext() {
    return spark.sqlContext();
  }

  @Override
  public StructType schema() {
    return schema;
  }

  @Override
  public boolean needConversion() {
    return false;
  }

  @Override
  @SuppressWarnings("unchecked") // Without conversion, Spark expects internal rows under this type.
  public RDD<Row> buildScan(String[] columns) {
    StructType wanted =
        new StructType(Arrays.stream(columns).map(schema::apply).toArray(StructField[]::new));
    return (RDD<Row>) (RDD<?>) scan.apply(wanted).rdd();
  }
}
