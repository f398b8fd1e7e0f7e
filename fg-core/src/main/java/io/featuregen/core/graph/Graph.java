package io.featuregen.core.graph;

import static java.util.Collections.singletonList;
import static java.util.Collections.unmodifiableMap;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.bucket.HashFunction;
import io.featuregen.core.config.Config;
import io.featuregen.core.config.ConfigFiles;
import io.featuregen.core.config.Entry;
import io.featuregen.core.config.Findings;
import io.featuregen.core.config.Side;
import io.featuregen.core.operator.Definition;
import io.featuregen.core.operator.Operators;
import io.featuregen.core.stage.Tail;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A compiled config. It exists even if the config is wrong, so that faults of the config and of the
 * input's columns can be listed together; only a graph without {@link #errors} may run.
 */
public final class Graph {
  /** The key by which a feature asks {@code fg fit} for a binner. */
  public static final String FIT = "fit";

  private final Findings findings = new Findings();
  private final Config config;
  private final Map<String, Feature> features = new LinkedHashMap<>();
  private final List<String> unfitted = new ArrayList<>();
  private final List<Feature> outputs;
  private final List<Feature> order;
  private final List<Feature> inDependencyOrder;

  /** {@code selection} names the outputs, stubs included; if it is empty, all but stubs are. */
  Graph(
      String json, ConfigFiles files, HashFunction hash, Binning binning, List<String> selection) {
    config = new Config(json, files, findings);
    Map<String, Entry> entries = new LinkedHashMap<>();
    for (Entry entry : config.entries()) {
      if (entries.putIfAbsent(entry.featureName(), entry) != null) {
        entry.error(
            "the name is used twice: by features #"
                + (config.entries().indexOf(entries.get(entry.featureName())) + 1)
                + " and #"
                + (config.entries().indexOf(entry) + 1)
                + ".");
      }
    }
    for (Entry entry : config.entries()) {
      features.putIfAbsent(entry.featureName(), compile(entry, entries, hash));
    }
    features.forEach(
        (name, feature) -> PyfgLimits.check(requireNonNull(entries.get(name)), feature, features));
    inDependencyOrder = DependencyOrder.of(features.values(), features, findings);
    outputs = chooseOutputs(binning, new HashSet<>(selection));
    order = DependencyOrder.of(outputs, features, new Findings());
    if (outputs.isEmpty() && !features.isEmpty()) {
      findings.error("Config: every feature is a stub, so there is nothing to write.");
    }
  }

  private Feature compile(Entry entry, Map<String, Entry> entries, HashFunction hash) {
    Definition definition = Operators.define(entry);
    Tail tail = Tail.read(entry, definition.output(), hash);
    List<Source> sources =
        new SourceResolver(entry, definition, entries, config.aliases()).resolve();
    boolean stub = entry.flag("stub_type", false);
    if (!entry.separator().equals(Delimiter.STANDARD)
        && !definition.splitsText()
        && !entry.type().equals("custom_feature")) {
      entry.ignore("separator", "this feature takes its text whole");
    }
    if (entry.has(FIT) && tail.binner() == null) {
      unfitted.add(entry.featureName());
    }
    entry.checkUnreadKeys();
    return new Feature(entry, definition, sources, entry.sequence(), tail, stub);
  }

  private List<Feature> chooseOutputs(Binning binning, Set<String> selection) {
    return features.values().stream()
        .filter(
            feature -> selection.isEmpty() ? !feature.isStub() : selection.contains(feature.name()))
        .map(feature -> binning == Binning.OFF ? feature.withoutBinner() : feature)
        .map(feature -> binning == Binning.ONLY ? feature.onlyBinner() : feature)
        .collect(toList());
  }

  public Config config() {
    return config;
  }

  public List<String> errors() {
    return findings.errors();
  }

  public List<String> warnings() {
    return findings.warnings();
  }

  /** One line for each feature that asks for a binner and has none yet. */
  public List<String> unfitted() {
    return unfitted.stream()
        .map(
            name ->
                Findings.about(name)
                    + "'fit' asks for a binner. Run 'fg fit', and use the config that it writes.")
        .collect(toList());
  }

  /** All features by name, in config order, as {@code feature:} inputs see them. */
  public Map<String, Feature> features() {
    return unmodifiableMap(features);
  }

  /** All features, each after those that it reads. */
  public List<Feature> inDependencyOrder() {
    return inDependencyOrder;
  }

  /** The features that are written, in config order. */
  public List<Feature> outputs() {
    return outputs;
  }

  /** The features that are written, in the order of their columns. */
  public List<Feature> outputsByName() {
    return outputs.stream()
        .sorted(Comparator.comparing(Feature::name, Names::compareBytes))
        .collect(toList());
  }

  /** The outputs and all that they need, each after the features that it reads. */
  public List<Feature> executionOrder() {
    return order;
  }

  /** A feature, after all that it needs. */
  public List<Feature> withDependencies(Feature feature) {
    return DependencyOrder.of(singletonList(feature), features, new Findings());
  }

  /** The outputs in config order, and then the stubs that they need. */
  public List<Feature> reported() {
    Map<String, Feature> byName = new LinkedHashMap<>();
    Stream.concat(outputs.stream(), order.stream())
        .forEach(feature -> byName.putIfAbsent(feature.name(), feature));
    return new ArrayList<>(byName.values());
  }

  /** The names of the columns that the outputs need from one side, sorted. */
  public SortedSet<String> inputs(Side side) {
    SortedSet<String> names = new TreeSet<>(Names::compareBytes);
    order.forEach(
        feature ->
            feature.sources().stream()
                .filter(source -> source.side() == side)
                .forEach(source -> names.add(source.name())));
    return names;
  }
}
