package io.featuregen.core.dialect;

import static java.util.Collections.unmodifiableMap;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.spec.ConfigSpec;
import io.featuregen.core.spec.FeatureSpec;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The JSON of a valid config, for tools that write a changed copy of it. */
public final class ConfigDocument {
  private final ObjectNode root;
  private final Map<String, ObjectNode> features = new LinkedHashMap<>();

  /** {@code spec} is what {@code json} was parsed into. */
  public ConfigDocument(String json, ConfigSpec spec) {
    root = Json.parseTree(json);
    Iterator<FeatureSpec> specs = spec.features().iterator();
    for (JsonNode element : root.path("features")) {
      members(element).forEach(member -> features.put(specs.next().name(), (ObjectNode) member));
    }
  }

  /** The object of each feature, by name. Changing it changes the document. */
  public Map<String, ObjectNode> features() {
    return unmodifiableMap(features);
  }

  /** Returns a config with only the named features, and no reserves. */
  public ObjectNode with(Collection<String> names) {
    Set<JsonNode> kept = Collections.newSetFromMap(new IdentityHashMap<>());
    names.forEach(name -> kept.add(features.get(name)));
    ObjectNode reduced = withoutFeatures(root).without("reserves");
    for (JsonNode element : root.path("features")) {
      List<JsonNode> members = members(element).stream().filter(kept::contains).collect(toList());
      if (kept.contains(element)) {
        reduced.withArray("features").add(element);
      } else if (!members.isEmpty()) {
        ObjectNode group = withoutFeatures((ObjectNode) element);
        group.putArray("features").addAll(members);
        reduced.withArray("features").add(group);
      }
    }
    return reduced;
  }

  public String json() {
    return Json.pretty(root);
  }

  private static List<JsonNode> members(JsonNode element) {
    List<JsonNode> members = new ArrayList<>();
    if (PyfgDialect.isGroup(element::has)) {
      element.path("features").forEach(members::add);
    } else {
      members.add(element);
    }
    return members;
  }

  private static ObjectNode withoutFeatures(ObjectNode node) {
    return node.objectNode().<ObjectNode>setAll(node).without("features");
  }
}
