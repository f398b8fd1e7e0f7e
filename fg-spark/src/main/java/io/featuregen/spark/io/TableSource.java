package io.featuregen.spark.io;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.fs.PartitionValues;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;

/** A table of Spark's catalog as a source. */
public final class TableSource implements DataSource {
  private final String location;
  private final PartitionValues partition;

  public TableSource(String location, PartitionValues partition) {
    this.location = location;
    this.partition = partition;
  }

  @Override
  public Samples open(SparkSession spark) throws IOException {
    CatalogTable table = new CatalogTable(spark, location);
    if (!table.exists()) {
      throw new FgException("The input " + table.name() + " does not exist.");
    }
    List<String> keys = table.partitionKeys();
    partition.requireKeyOf(table.name(), keys);
    Path folder = table.location();
    List<String> identities =
        folder == null ? singletonList(table.name()) : asList(table.name(), folder.toString());
    return Samples.ofTable(Samples.filter(table.rows(), partition), identities, keys);
  }
}
