package io.featuregen.spark.connector.catalog;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyMap;
import static java.util.Collections.singletonMap;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.catalyst.SparkTable;
import io.featuregen.spark.connector.Connector;
import io.featuregen.spark.connector.Target;
import io.featuregen.spark.connector.dataset.DatasetSource;
import io.featuregen.spark.connector.dataset.RetypedSource;
import io.featuregen.spark.exec.ExpectedColumns;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Tables of Spark's catalog, written {@code table:db.name}. */
public final class CatalogConnector implements Connector {
  @Override
  public boolean accepts(String location) {
    return location.startsWith(SparkTable.SCHEME);
  }

  @Override
  public SourceTable open(JobScope scope, String location, ExpectedColumns expected) {
    SparkTable table = new SparkTable(scope.spark(), nameParts(location));
    if (!table.exists()) {
      throw new FgException("The input " + table.location() + " does not exist.");
    }
    Dataset<Row> rows = table.rows();
    scope
        .options()
        .partition()
        .checkKeysOf(table.location(), table.partitionKeys(), asList(rows.columns()), scope::warn);
    return RetypedSource.of(scope, DatasetSource.ofTable(scope, rows, table.partitionKeys()));
  }

  @Override
  public Target target(JobScope scope, String location) {
    return new CatalogTarget(scope, location, nameParts(location));
  }

  @Override
  public Map<String, String> startSettings() {
    boolean hasHive =
        getClass()
                .getClassLoader()
                .getResource("org/apache/spark/sql/hive/HiveExternalCatalog.class")
            != null;
    return hasHive ? singletonMap("spark.sql.catalogImplementation", "hive") : emptyMap();
  }

  private static List<String> nameParts(String location) {
    String name = location.substring(SparkTable.SCHEME.length());
    if (!name.matches("\\w+(\\.\\w+)*")) {
      throw new FgException(
          Messages.quote(location)
              + " is no table name. Write table:db.name, with letters, digits and '_'.");
    }
    return asList(name.split("\\.", -1));
  }
}
