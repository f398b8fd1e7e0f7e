package io.featuregen.spark.maxcompute;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Names;
import java.io.Serializable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code odps://project/table}. Its characters are safe in SQL and in URLs. */
public final class TableName implements Serializable {
  public static final String SCHEME = "odps://";

  private static final long serialVersionUID = 1L;
  private static final Pattern SYNTAX =
      Pattern.compile(SCHEME + "(\\w{1,128})/(?:tables/)?(\\w{1,128})/?");

  final String project;
  final String table;

  public TableName(String location) {
    Matcher parts = SYNTAX.matcher(location);
    if (!parts.matches()) {
      throw new FgException(
          Names.quote(location)
              + " is no MaxCompute table. Write odps://project/table, with letters, digits and '_',"
              + " and name a partition with --partition.");
    }
    project = parts.group(1);
    table = parts.group(2);
  }

  @Override
  public String toString() {
    return SCHEME + project + "/" + table;
  }
}
