package io.featuregen.spark.connector.maxcompute;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.catalyst.SqlText;
import io.featuregen.spark.option.PartitionSpec;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The parsed location of a MaxCompute table: {@code odps://project/table}, {@code
 * odps://project/schema/table}, or TorchEasyRec's {@code
 * odps://project/tables/schema.table/dt=1/hr=2&dt=1/hr=3}. The characters of the names are safe in
 * SQL and in URLs.
 */
final class TableName implements Serializable {
  static final String SCHEME = "odps://";

  private static final long serialVersionUID = 1L;
  private static final Pattern SYNTAX =
      Pattern.compile(
          SCHEME
              + "(\\w{1,128})/(?:(?:schemas/)?(\\w{1,128})/)??(?:tables/)?(?:(\\w{1,128})\\.)?(\\w{1,128})(?:/|/(\\w+=[^,]*?)/?)?");

  final String project;
  final @Nullable String schema;
  final String table;

  /** The partitions that the location names, if any. */
  final ArrayList<PartitionSpec> partitions = new ArrayList<>();

  TableName(String location) {
    Matcher parts = SYNTAX.matcher(location);
    if (!parts.matches() || (parts.group(2) != null && parts.group(3) != null)) {
      throw invalid(location);
    }
    project = parts.group(1);
    schema = parts.group(2) != null ? parts.group(2) : parts.group(3);
    table = parts.group(4);
    try {
      for (String partition :
          parts.group(5) == null ? new String[0] : parts.group(5).split("&", -1)) {
        partitions.add(PartitionSpec.parse(partition.replace('/', ',')));
      }
    } catch (IllegalArgumentException e) {
      throw invalid(location);
    }
  }

  /** Another table in the same project and schema. */
  TableName sibling(String other) {
    return new TableName(
        SCHEME
            + project
            + "/"
            + (schema == null ? "" : "schemas/" + schema + "/")
            + "tables/"
            + other);
  }

  /**
   * Returns a string that identifies the table, whether or not its location spells out the default
   * schema.
   */
  String identity() {
    return SCHEME + project + "/" + (schema == null ? "default" : schema) + "/" + table;
  }

  String sql() {
    return parts().map(SqlText::identifier).collect(joining("."));
  }

  @Override
  public String toString() {
    return parts().collect(joining("/", SCHEME, ""));
  }

  private Stream<String> parts() {
    return schema == null ? Stream.of(project, table) : Stream.of(project, schema, table);
  }

  private static FgException invalid(String location) {
    return new FgException(
        Messages.quote(location)
            + " is no MaxCompute table. Write odps://project/table or odps://project/schema/table,"
            + " with letters, digits and '_'. A partition may follow, as in"
            + " odps://project/tables/name/dt=20260101.");
  }
}
