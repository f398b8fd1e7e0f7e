package io.featuregen.spark.init;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The decision whether one column becomes a feature, becomes a reserve or is left out, with the
 * reason.
 */
final class ColumnChoice implements Serializable {
  static final String RESERVE = "reserve";
  static final String LEFT_OUT = "left out";

  private static final long serialVersionUID = 1L;

  final ColumnName name;
  String kind;
  String reason;

  /** The JSON of the column's feature, or null if the column gives no feature. */
  @Nullable ObjectNode feature;

  /**
   * The sampled ids from which the binner is chosen later, or null unless the feature is one of
   * ids.
   */
  @Nullable IdSpace ids;

  /**
   * The text that, passed as {@code --null-value}, would make this a column of numbers. It is empty
   * if there is no such text.
   */
  String nullMark = "";

  /** Suggested features that the user may want to add, each introduced by a sentence. */
  String offer = "";

  boolean determinesLabel;

  ColumnChoice(ColumnName name, String kind, String reason) {
    this.name = name;
    this.kind = kind;
    this.reason = reason;
  }

  /** Returns a new JSON object with the two keys that every feature has: its name and its type. */
  static ObjectNode keys(String featureName, String type) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("feature_name", featureName)
        .put("feature_type", type);
  }

  /** Makes the column a feature of the given type, and returns the feature's JSON object. */
  ObjectNode become(String type) {
    feature = keys(name.plain, type).put("expression", name.input());
    return feature;
  }

  /** Makes the column a feature of ids, and returns the feature's JSON object. */
  ObjectNode becomeIds(String type, Tokens values) {
    ids = new IdSpace(values);
    return become(type);
  }

  void addReason(String more) {
    reason += (reason.isEmpty() ? "" : "; ") + more;
  }
}
