package io.featuregen.spark.init;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.text.NumberText;
import io.featuregen.core.text.Numbers;
import io.featuregen.spark.catalyst.SparkTypes;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** What to make of one column, and why. */
final class ColumnChoice {
  private static final int MAX_VOCABULARY = 1000;
  private static final int MAX_STEPS = 100;
  private static final int BUCKETS = 10;

  /** Null if the column gives no feature. */
  @Nullable ObjectNode feature;

  String kind = "left out";
  String reason = "";

  private final String name;
  private final ColumnProfile profile;

  ColumnChoice(StructField column, ColumnProfile profile) {
    this.name = column.name();
    this.profile = profile;
    VectorType type = SparkTypes.toEngine(column.dataType());
    if (type == null) {
      reason = "no feature can read " + column.dataType().catalogString();
    } else if (profile.cells == 0) {
      reason = "it has no value in the sample";
    } else if (type.isMap()) {
      map();
    } else if (type.isStepped()) {
      array(type);
    } else {
      scalar(type.valueType().isFloating());
    }
  }

  private void scalar(boolean floating) {
    // A comma or a bar here and there is just punctuation.
    int split =
        IntStream.range(0, profile.parts.length - 1)
            .filter(i -> profile.parts[i].splitCells > (i == 1 ? 0 : profile.cells / 5))
            .findFirst()
            .orElse(-1);
    ColumnProfile.Parts parts = split < 0 ? profile.whole() : profile.parts[split];
    if (split == 0) {
      sequence(parts, profile.parts[1].splitCells > 0 ? 0 : 1);
    } else if (split > 0 && parts.pairs == parts.count) {
      map();
    } else if (split > 0) {
      list(parts, parts.fractions > 0).put("separator", ColumnProfile.DELIMITERS.get(split));
    } else if (parts.areNumbers() && (floating || parts.codes == 0) && !isNamedLikeId()) {
      number(parts);
    } else {
      id("id", "id_feature", parts).put("value_dimension", 1);
    }
  }

  private void array(VectorType type) {
    ColumnProfile.Parts parts = profile.whole();
    boolean floating = type.valueType().isFloating();
    if (type.isList()
        || name.matches("(?i).*(seq|hist).*")
        || (floating && parts.fewest != parts.most)) {
      sequence(parts, type.isList() ? 0 : 1);
    } else {
      list(parts, floating);
    }
  }

  private ObjectNode list(ColumnProfile.Parts parts, boolean floating) {
    if (!floating || !parts.areNumbers() || parts.fewest != parts.most) {
      return id("multi-value id", "id_feature", parts);
    }
    reason = parts.most + " numbers in every cell";
    return start("vector", "raw_feature")
        .put("value_dimension", parts.most)
        .put("default_value", "0");
  }

  private void sequence(ColumnProfile.Parts parts, int dimension) {
    boolean numeric = parts.areNumbers() && parts.fractions > 0 && dimension == 1;
    ObjectNode node =
        numeric
            ? start("sequence of numbers", "sequence_raw_feature")
            : id("sequence of ids", "sequence_id_feature", parts);
    node.put("value_type", numeric ? "float" : "string")
        .put("value_dimension", dimension)
        .put("sequence_delim", ";")
        .put("sequence_length", Math.min(MAX_STEPS, parts.most))
        .put("default_value", "0");
    reason = "up to " + parts.most + " steps" + (numeric ? "" : "; " + reason);
  }

  private void number(ColumnProfile.Parts parts) {
    ObjectNode node =
        start("number", "raw_feature")
            .put("default_value", parts.min >= 0 && profile.cells < profile.rows ? "-1" : "0");
    reason = "from " + NumberText.of((float) parts.min) + " to " + NumberText.of((float) parts.max);
    if (parts.min < parts.max) {
      node.putObject("fit").put("boundaries", BUCKETS);
      reason += ", so up to " + BUCKETS + " buckets are to be fitted";
    }
  }

  /**
   * A vocabulary suits few values that the sample has seen many times. For others, ten buckets a
   * value keep collisions near 5%.
   */
  private ObjectNode id(String newKind, String type, ColumnProfile.Parts parts) {
    ObjectNode node = start(newKind, type);
    long distinct = Math.min(parts.count, parts.distinct.estimate());
    reason = "about " + Numbers.count(distinct, "distinct value");
    if (distinct <= MAX_VOCABULARY && 10 * distinct <= parts.count) {
      node.putObject("fit").putObject("vocab");
      reason += ", so a vocabulary is to be fitted";
      return node;
    }
    boolean growing = 2 * distinct > parts.count;
    long size = roundUp(Math.max(100, distinct) * (growing ? 100 : 10));
    reason +=
        (growing ? " that seldom repeat" : "") + ", so " + Numbers.grouped(size) + " hash buckets";
    return node.put("hash_bucket_size", size);
  }

  private void map() {
    kind = "map";
    ObjectNode lookup =
        JsonNodeFactory.instance
            .objectNode()
            .put("feature_name", name + "_hit")
            .put("feature_type", "lookup_feature")
            .put("map", side() + ":" + name)
            .put("key", "item:KEY_COLUMN")
            .put("default_value", "0");
    reason = "to use it, complete and add " + lookup;
  }

  private ObjectNode start(String newKind, String type) {
    kind = newKind;
    feature =
        JsonNodeFactory.instance
            .objectNode()
            .put("feature_name", name)
            .put("feature_type", type)
            .put("expression", side() + ":" + name);
    return feature;
  }

  private String side() {
    return name.matches("(?i)(user|usr|u)_.*|uid|userid")
        ? "user"
        : name.matches("(?i)(item|i|ad|product|goods)_.*|itemid") ? "item" : "context";
  }

  private boolean isNamedLikeId() {
    return name.matches("(?i)(.*_)?(ids?|uid|code|zip)|id_.*|(user|item)id")
        || name.matches(".*[a-z]I[dD]");
  }

  /** To 1, 2 or 5 times a power of ten. */
  private static long roundUp(long number) {
    long power = 1;
    while (power * 10 <= number) {
      power *= 10;
    }
    long unit = power;
    return LongStream.of(1, 2, 5, 10)
        .map(factor -> factor * unit)
        .filter(size -> size >= number)
        .findFirst()
        .getAsLong();
  }
}
