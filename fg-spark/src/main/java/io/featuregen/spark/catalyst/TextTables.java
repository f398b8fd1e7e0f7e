package io.featuregen.spark.catalyst;

import static java.util.Arrays.asList;

import io.featuregen.core.plan.ReservedText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import scala.Product;

/**
 * Finds the text that a table stored as lines cannot hold, because the table's reader would split
 * rows or cells there.
 */
final class TextTables {
  private static final String LINE_BREAKS = "\n\r";

  /** Hive's fixed separators for deeper levels of nesting than a table can configure. */
  private static final String DEEPER_SEPARATORS = "\u0004\u0005\u0006\u0007\b";

  private final CatalogTable table;
  private final Map<String, String> properties = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  TextTables(CatalogTable table) {
    this.table = table;
    for (Object map : asList(table.properties(), table.storage().properties())) {
      for (Product pair : Reflection.elements(Product.class, map)) {
        properties.put((String) pair.productElement(0), (String) pair.productElement(1));
      }
    }
  }

  List<ReservedText> reservedText() {
    String serde = Reflection.optional(table.storage().serde()).orElse("");
    String provider = Reflection.optional(table.provider()).orElse("hive");
    boolean hive = provider.equalsIgnoreCase("hive");
    boolean inLines =
        hive
            ? Reflection.optional(table.storage().outputFormat()).orElse("").contains("Text")
                && !serde.contains("Json")
            : provider.equalsIgnoreCase("text")
                || (provider.equalsIgnoreCase("csv")
                    && !Boolean.parseBoolean(properties.get("multiLine")));
    List<ReservedText> rules = new ArrayList<>();
    if (inLines) {
      String breaks = LINE_BREAKS + properties.getOrDefault("lineSep", "");
      rules.add(
          new ReservedText(
              breaks,
              "",
              null,
              "holds a line break, which would start a new row in the text table "
                  + table.qualifiedName()));
    }
    if (hive && serde.matches(".*\\.(LazySimple|Columnar|MultiDelimit)SerDe")) {
      rules.add(delimiters());
    }
    return rules;
  }

  private ReservedText delimiters() {
    boolean escaped = properties.containsKey("escape.delim");
    String cells = delimiter("field.delim", delimiter("serialization.format", "\u0001"));
    // Hive before version 3 misspells the key.
    String elements =
        delimiter("collection.delim", delimiter("colelction.delim", "\u0002"))
            + delimiter("mapkey.delim", "\u0003")
            + DEEPER_SEPARATORS;
    String nullMark = properties.getOrDefault("serialization.null.format", "\\N");
    return new ReservedText(
        escaped ? "" : cells,
        escaped ? "" : elements,
        nullMark,
        "holds a delimiter of the text table "
            + table.qualifiedName()
            + ", or is its mark for null, and so would be read back as something else");
  }

  /**
   * Returns the delimiter that a table property sets, or else {@code fallback}. Hive reads a number
   * as the code of a byte, and takes the first character of any other text.
   */
  private String delimiter(String key, String fallback) {
    String text = properties.getOrDefault(key, "");
    return text.isEmpty()
        ? fallback
        : String.valueOf(
            (char) ((text.matches("-?\\d{1,3}") ? Integer.parseInt(text) : text.charAt(0)) & 0xFF));
  }
}
