package io.featuregen.spark.init;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What becomes of one column, and why. */
final class ColumnChoice implements Serializable {
  static final String RESERVE = "reserve";
  static final String LEFT_OUT = "left out";

  private static final long serialVersionUID = 1L;

  final ColumnName name;
  String kind;
  String reason;

  /** Null if the column gives no feature. */
  @Nullable ObjectNode feature;

  /** For a feature of ids, whose binner is still to be chosen. */
  @Nullable IdSpace ids;

  /**
   * The text that would have to be {@code --null-value} for the column to be numbers, or empty
   * text.
   */
  String nullMark = "";

  /** Features that the user may want to add, each with a sentence before it. */
  String offer = "";

  boolean determinesLabel;

  ColumnChoice(ColumnName name, String kind, String reason) {
    this.name = name;
    this.kind = kind;
    this.reason = reason;
  }

  /** The keys that every feature of a column has. */
  static ObjectNode keys(String featureName, String type) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("feature_name", featureName)
        .put("feature_type", type);
  }

  /** Makes the column a feature of a type, and returns the feature's keys. */
  ObjectNode become(String type) {
    feature = keys(name.plain, type).put("expression", name.input());
    return feature;
  }

  /** Makes the column a feature of ids, and returns the feature's keys. */
  ObjectNode becomeIds(String type, Tokens values) {
    ids = new IdSpace(values);
    return become(type);
  }

  void addReason(String more) {
    reason += (reason.isEmpty() ? "" : "; ") + more;
  }
}
