package io.featuregen.spark.connector.maxcompute;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.catalyst.SqlText;
import java.io.Serializable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code odps://project/table}, or {@code odps://project/schema/table}. Its characters are safe in
 * SQL and in URLs.
 */
final class TableName implements Serializable {
  static final String SCHEME = "odps://";

  private static final long serialVersionUID = 1L;
  private static final Pattern SYNTAX =
      Pattern.compile(
          SCHEME + "(\\w{1,128})/(?:(?:schemas/)?(\\w{1,128})/)??(?:tables/)?(\\w{1,128})/?");

  final String project;
  final @Nullable String schema;
  final String table;

  TableName(String location) {
    Matcher parts = SYNTAX.matcher(location);
    if (!parts.matches()) {
      throw new FgException(
          Messages.quote(location)
              + " is no MaxCompute table. Write odps://project/table or"
              + " odps://project/schema/table, with letters, digits and '_', and name a partition"
              + " with --partition.");
    }
    project = parts.group(1);
    schema = parts.group(2);
    table = parts.group(3);
  }

  /** The same for both ways of naming a table of the default schema. */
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
}
