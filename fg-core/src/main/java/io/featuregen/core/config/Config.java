package io.featuregen.core.config;

import com.fasterxml.jackson.databind.JsonNode;
import io.featuregen.core.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The outline of an fg.json: its entries, with groups unfolded, and its top-level settings. */
public final class Config {
  private final List<Entry> entries = new ArrayList<>();
  private final List<String> reserves;
  private final Map<String, String> aliases;
  private final Findings findings;
  private final ConfigFiles files;

  public Config(String json, ConfigFiles files, Findings findings) {
    this.findings = findings;
    this.files = files;
    Section root = new Section(Json.parseConfig(json), "Config: ", findings);
    reserves = root.strings("reserves");
    aliases = root.map("input_alias");
    readFeatures(root, null);
    if (root.spells("separator")) {
      root.warn("the legacy top-level key 'separator' is not honoured.");
    }
    root.checkUnreadKeys();
  }

  /** All features in config order, stubs included. */
  public List<Entry> entries() {
    return entries;
  }

  public List<String> reserves() {
    return reserves;
  }

  /** From a name in the config to the column that it stands for. */
  public Map<String, String> aliases() {
    return aliases;
  }

  /** Whether an element of {@code features} is a sequence group. */
  public static boolean isGroup(JsonNode element) {
    return element.has("features")
        || (element.has("sequence_name") && !element.has("feature_type"));
  }

  private void readFeatures(Section parent, @Nullable SequenceSpec group) {
    JsonNode list = parent.node("features");
    if (!list.isArray() || list.isEmpty()) {
      parent.reject("features", "must be a list of at least one feature");
      return;
    }
    for (int i = 0; i < list.size(); i++) {
      JsonNode element = list.get(i);
      String place = "#" + (i + 1);
      if (!element.isObject()) {
        parent.reject("features", "holds something other than an object at " + place);
      } else if (!isGroup(element)) {
        String name = (group == null ? "" : group.prefix()) + name(element, "feature_name", place);
        entries.add(new Entry(element, name, group, findings, files));
      } else if (group == null) {
        readGroup(element, name(element, "sequence_name", place));
      } else {
        parent.reject("features", "holds another group at " + place + "; groups do not nest");
      }
    }
  }

  private void readGroup(JsonNode element, String name) {
    Section group = new Section(element, "Sequence " + Names.quote(name) + ": ", findings);
    group.string("sequence_name");
    readFeatures(group, SequenceSpec.read(group, name + "__"));
    group.checkUnreadKeys();
  }

  private static String name(JsonNode element, String key, String place) {
    String name = element.path(key).asText("");
    return name.isEmpty() ? place : name;
  }
}
