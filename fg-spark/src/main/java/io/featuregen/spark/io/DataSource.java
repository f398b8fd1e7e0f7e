package io.featuregen.spark.io;

import java.io.IOException;
import org.apache.spark.sql.SparkSession;

/** A table of samples. */
public interface DataSource {
  /** Opens it. Rows are read only when a job runs. */
  Samples open(SparkSession spark) throws IOException;
}
