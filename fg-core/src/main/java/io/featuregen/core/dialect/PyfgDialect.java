package io.featuregen.core.dialect;

import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;

import io.featuregen.core.spec.ConfigSpec;
import io.featuregen.core.spec.ConfigValue;
import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.spec.FeatureSpec;
import io.featuregen.core.spec.InputLocation;
import io.featuregen.core.spec.KeyReader;
import io.featuregen.core.spec.SequenceSpec;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads an fg.json as pyfg does. */
public final class PyfgDialect {
  private static final String SEQUENCE = "sequence_";

  private static final InputLocation.Finder OWN_COLUMN =
      (ref, column, perStep) -> singletonList(InputLocation.whole(column));

  private final Diagnostics diagnostics;
  private final List<FeatureSpec> features = new ArrayList<>();

  /** Finds the input locations of the sequence group that is being read. */
  private InputLocation.Finder columns = OWN_COLUMN;

  private PyfgDialect(Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
  }

  /** Parses a config into specs. Errors and warnings go to {@code diagnostics}. */
  public static ConfigSpec parse(ConfigValue config, Diagnostics diagnostics) {
    PyfgDialect dialect = new PyfgDialect(diagnostics);
    KeyReader root = new KeyReader(config, "Config: ", diagnostics);
    dialect.readFeatures(root, null);
    ConfigSpec spec =
        new ConfigSpec(dialect.features, root.strings("reserves"), root.map("input_alias"));
    root.checkUnreadKeys();
    return spec;
  }

  /** Whether an element of {@code features} is a sequence group, given the keys that it has. */
  static boolean isGroup(Predicate<String> hasKey) {
    return hasKey.test("features")
        || (hasKey.test("sequence_name") && !hasKey.test("feature_type"));
  }

  private void readFeatures(KeyReader parent, @Nullable SequenceSpec group) {
    List<ConfigValue> elements = parent.value("features").elements();
    if (elements.isEmpty()) {
      parent.reject("features", "must be a list of at least one feature");
    }
    for (int i = 0; i < elements.size(); i++) {
      ConfigValue element = elements.get(i);
      String position = "#" + (i + 1);
      if (!element.isObject()) {
        parent.reject("features", "holds something other than an object at " + position);
      } else if (!isGroup(element.members()::containsKey)) {
        features.add(readFeature(element, nameOr(position, element.get("feature_name")), group));
      } else if (group == null) {
        readGroup(element, nameOr(position, element.get("sequence_name")));
      } else {
        parent.reject("features", "holds another group at " + position + "; groups do not nest");
      }
    }
  }

  private void readGroup(ConfigValue element, String name) {
    KeyReader group =
        new KeyReader(element, "Sequence " + Messages.quote(name) + ": ", diagnostics);
    group.require("sequence_name");
    SequenceSpec sequence = SequenceSpec.read(group, name + "__");
    columns = group.has("sequence_column") ? packed(group, sequence) : OWN_COLUMN;
    readFeatures(group, sequence);
    columns = OWN_COLUMN;
    group.checkUnreadKeys();
  }

  /**
   * Returns the finder for a group with a {@code sequence_column}. A per-step input without a
   * column of its own is read from a field of each step of that column, as in {@code
   * item__id:11#item__price:5;...}.
   */
  private static InputLocation.Finder packed(KeyReader group, SequenceSpec sequence) {
    String packed = group.string("sequence_column");
    String delimiter = group.string("attribute_delim", "");
    Delimiter betweenFields = Delimiter.exactly(delimiter.isEmpty() ? "#" : delimiter);
    return (ref, column, perStep) ->
        perStep
            ? asList(
                InputLocation.whole(column),
                InputLocation.stepField(
                    packed, ref.sideAndName(), betweenFields, sequence.delimiter()))
            : OWN_COLUMN.find(ref, column, false);
  }

  private FeatureSpec readFeature(ConfigValue element, String name, @Nullable SequenceSpec group) {
    KeyReader keys =
        new KeyReader(
            element, Messages.about(group == null ? name : group.prefix() + name), diagnostics);
    keys.require("feature_name");
    String written = keys.string("feature_type");
    boolean flat = written.startsWith(SEQUENCE);
    String type = flat ? written.substring(SEQUENCE.length()) : written;
    // A flat bool_mask_feature has no other mark of a sequence than these keys.
    flat |=
        type.equals("bool_mask_feature")
            && (keys.has("sequence_delim") || keys.has("sequence_length"));
    flat |= keys.flag("is_sequence", false);
    SequenceSpec sequence = group == null && flat ? SequenceSpec.read(keys, "") : group;
    return new FeatureSpec(name, type, sequence, element, keys.readKeys(), columns);
  }

  private static String nameOr(String position, ConfigValue name) {
    return name.text().isEmpty() ? position : name.text();
  }
}
