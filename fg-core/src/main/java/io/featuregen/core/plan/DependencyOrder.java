package io.featuregen.core.plan;

import static java.util.Collections.singletonList;
import static java.util.Collections.unmodifiableList;
import static java.util.stream.Collectors.joining;

import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.text.Messages;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Orders features so that each comes after the features that it reads. It uses no recursion,
 * because dependency chains can be long.
 */
final class DependencyOrder {
  private final Map<String, Feature> features;
  private final Diagnostics diagnostics;
  private final Set<Feature> ordered = new LinkedHashSet<>();

  private DependencyOrder(Map<String, Feature> features, Diagnostics diagnostics) {
    this.features = features;
    this.diagnostics = diagnostics;
  }

  /**
   * Returns the {@code wanted} features and all features that they depend on, in dependency order.
   * Each cycle is recorded as an error.
   */
  static List<Feature> of(
      Collection<Feature> wanted, Map<String, Feature> features, Diagnostics diagnostics) {
    DependencyOrder order = new DependencyOrder(features, diagnostics);
    wanted.forEach(order::visit);
    return unmodifiableList(new ArrayList<>(order.ordered));
  }

  private void visit(Feature start) {
    List<Feature> path = new ArrayList<>(singletonList(start));
    Map<Feature, Iterator<String>> pending = new HashMap<>();
    while (!path.isEmpty()) {
      Feature current = path.get(path.size() - 1);
      Iterator<String> rest =
          pending.computeIfAbsent(current, key -> key.dependencies().iterator());
      if (ordered.contains(current) || !rest.hasNext()) {
        ordered.add(path.remove(path.size() - 1));
        pending.remove(current);
        continue;
      }
      Feature next = features.get(rest.next());
      if (pending.containsKey(next)) {
        noteCycle(path.subList(path.indexOf(next), path.size()));
      } else if (next != null) {
        path.add(next);
      }
    }
  }

  private void noteCycle(List<Feature> cycle) {
    String first = cycle.get(0).name();
    String chain = cycle.stream().map(Feature::name).collect(joining(" -> "));
    diagnostics.error(
        Messages.about(first), "it depends on itself: " + chain + " -> " + first + ".");
  }
}
