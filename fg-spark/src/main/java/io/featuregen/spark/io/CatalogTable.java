package io.featuregen.spark.io;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Names;
import io.featuregen.spark.catalyst.Frames;
import io.featuregen.spark.fs.ConfigLocation;
import io.featuregen.spark.fs.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A table of Spark's catalog, written {@code table:db.name}. */
public final class CatalogTable {
  public static final String SCHEME = "table:";

  private final SparkSession spark;
  private final String name;

  CatalogTable(SparkSession spark, String location) {
    String written = location.substring(SCHEME.length());
    if (!written.matches("\\w+(\\.\\w+){0,2}")) {
      throw new FgException(
          Names.quote(location)
              + " is no table name. Write table:db.name, with letters, digits and '_'.");
    }
    this.spark = spark;
    this.name = written.contains(".") ? written : spark.catalog().currentDatabase() + "." + written;
  }

  String name() {
    return SCHEME + name.replaceFirst("^spark_catalog\\.", "");
  }

  String sql() {
    return Arrays.stream(name.split("\\.", -1)).map(Frames::quote).collect(joining("."));
  }

  boolean exists() {
    try {
      return rows().schema() != null;
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      if (e instanceof AnalysisException
          && String.valueOf(e.getMessage()).matches("(?is).*(not.found|cannot be found).*")) {
        return false;
      }
      throw e;
    }
  }

  Dataset<Row> rows() {
    return spark.table(sql());
  }

  /** The partition columns, in order. */
  List<String> partitionKeys() {
    List<String> keys = new ArrayList<>();
    String section = "";
    for (Row line : describe()) {
      String label = line.getString(0);
      if (label.isEmpty() || (label.startsWith("#") && !label.equals("# col_name"))) {
        section = label;
      } else if (section.startsWith("# Partition")
          && !label.startsWith("#")
          && !label.equals("Not partitioned")) {
        keys.add(label.matches("Part \\d+") ? line.getString(1) : label);
      }
    }
    return keys;
  }

  /** A detail such as Provider or Location; empty if the table has none. */
  String detail(String label) {
    return describe().stream()
        .filter(line -> line.getString(0).equals(label))
        .map(line -> line.getString(1))
        .reduce((column, detail) -> detail)
        .orElse("");
  }

  /** The table's folder, if it has one. */
  @Nullable Path location() throws IOException {
    String location = detail("Location");
    return ConfigLocation.hasScheme(location)
        ? Storage.resolve(location, Frames.hadoopConf(spark))
        : null;
  }

  private List<Row> describe() {
    return spark.sql("DESCRIBE TABLE EXTENDED " + sql()).collectAsList();
  }
}
