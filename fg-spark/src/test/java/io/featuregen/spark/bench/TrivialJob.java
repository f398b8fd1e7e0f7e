package io.featuregen.spark.bench;

import org.apache.spark.sql.SparkSession;

/** Reads a CSV file and writes it as Parquet: the least that a cold Spark job can take. */
public final class TrivialJob {
  private TrivialJob() {}

  public static void main(String[] arguments) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    spark
        .read()
        .option("header", true)
        .csv(arguments[0])
        .write()
        .mode("overwrite")
        .parquet(arguments[1]);
    spark.stop();
  }
}
