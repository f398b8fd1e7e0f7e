package io.featuregen.spark.run;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.joining;

import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.text.Messages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Draws the feature graph. Users' names appear only as escaped labels, never as ids. */
final class Mermaid {
  private final Map<String, String> ids = new HashMap<>();
  private final List<String> lines = new ArrayList<>(singletonList("flowchart LR"));

  private Mermaid() {}

  static List<String> of(Graph graph) {
    Mermaid chart = new Mermaid();
    for (Feature feature : graph.features().values()) {
      chart.node(
          "feature:" + feature.name(),
          "[",
          escape(feature.name()) + "<br>" + feature.operator() + (feature.isStub() ? ", stub" : ""),
          "]");
    }
    for (Feature feature : graph.features().values()) {
      feature.inputs().stream()
          .map(source -> Messages.name(source.side()) + ":" + source.name())
          .distinct()
          .map(input -> chart.node(input, "([", escape(input), "])"))
          .forEach(
              id ->
                  chart.lines.add(
                      "  " + id + " --> " + chart.ids.get("feature:" + feature.name())));
    }
    return chart.lines;
  }

  private String node(String key, String open, String label, String close) {
    String id = ids.get(key);
    if (id == null) {
      id = "n" + ids.size();
      ids.put(key, id);
      lines.add("  " + id + open + '"' + label + '"' + close);
    }
    return id;
  }

  private static String escape(String text) {
    return text.codePoints()
        .mapToObj(
            c ->
                Character.isLetterOrDigit(c) || "_:. -".indexOf(c) >= 0
                    ? new String(Character.toChars(c))
                    : "#" + c + ";")
        .collect(joining());
  }
}
