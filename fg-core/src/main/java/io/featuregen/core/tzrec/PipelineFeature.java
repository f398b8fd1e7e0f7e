package io.featuregen.core.tzrec;

import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.ConfigException;
import io.featuregen.core.prototext.TextField;
import io.featuregen.core.prototext.TextMessage;
import io.featuregen.core.text.Messages;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One feature of a pipeline.config: an entry of {@code feature_configs}, or a member of a sequence
 * group.
 */
public final class PipelineFeature {
  static final String FLAT = "sequence_";

  private final TextMessage entry;
  private final String field;
  private final @Nullable TextMessage group;

  /** {@code entry} holds one block, which is named after the feature's kind. */
  public PipelineFeature(TextMessage entry, @Nullable TextMessage group) {
    this.entry = entry;
    this.field = kindFieldOf(entry);
    this.group = group;
  }

  /** The name of the one block that an entry holds. */
  static String kindFieldOf(TextMessage entry) {
    List<String> names = entry.fields().stream().map(TextField::name).distinct().collect(toList());
    if (names.size() != 1) {
      throw TextMessage.error(
          entry.line(),
          "a feature must hold one block, such as id_feature, but this one holds "
              + (names.isEmpty() ? "none" : String.join(" and ", names))
              + ".");
    }
    return names.get(0);
  }

  /** The name of the feature's column, which for a member starts with its group's. */
  public String name() {
    return (group == null ? "" : group.string("sequence_name", "") + "__")
        + settings().string("feature_name", "");
  }

  /** The kind without {@code sequence_}, as in {@code id_feature}. */
  public String kind() {
    return isFlatSequence() ? field.substring(FLAT.length()) : field;
  }

  public boolean isFlatSequence() {
    return group == null && field.startsWith(FLAT);
  }

  public boolean isSequence() {
    return group != null || isFlatSequence();
  }

  /** Whether one of this feature's inputs is another feature. */
  public boolean readsFeature() {
    return settings().fields().stream()
        .anyMatch(value -> value.isString() && value.asString().startsWith("feature:"));
  }

  /** The block that holds {@link #settings}. */
  public TextMessage entry() {
    return entry;
  }

  public TextMessage settings() {
    return entry.block(field);
  }

  /** The {@code sequence_feature} of which this feature is a member, or null. */
  public @Nullable TextMessage group() {
    return group;
  }

  /**
   * The path of a file that a field names, relative to the working directory unless it is absolute.
   */
  public String path(String name) {
    String folder = settings().string("asset_dir", "");
    return folder.isEmpty() || name.startsWith("/")
        ? name
        : folder + (folder.endsWith("/") ? "" : "/") + name;
  }

  /**
   * Returns the feature's {@code default_value}, or {@code ifAbsent} if it has none. In a sequence,
   * an empty default becomes 0.
   */
  String defaultValue(String ifAbsent) {
    String written = settings().string("default_value", ifAbsent);
    return written.isEmpty() && isSequence() ? "0" : written;
  }

  ConfigException error(String message) {
    return TextMessage.error(settings().line(), Messages.about(name()) + message);
  }
}
