package io.featuregen.core.plan;

import static java.util.Collections.singletonList;
import static java.util.Collections.unmodifiableList;
import static java.util.Collections.unmodifiableMap;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.error.Mentions;
import io.featuregen.core.files.ConfigFiles;
import io.featuregen.core.hash.HashFunction;
import io.featuregen.core.spec.ConfigSpec;
import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.spec.DialectKeys;
import io.featuregen.core.spec.FeatureSpec;
import io.featuregen.core.spec.Side;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A compiled config. It exists even if the config is wrong, so that errors of the config and of the
 * input's columns can be listed together; only a graph without {@link #errors} may run.
 */
public final class Graph {
  /** The key by which a feature asks {@code featuregen fit} for a binner. */
  public static final String FIT = "fit";

  private final ConfigSpec config;
  private final Map<String, Feature> features = new LinkedHashMap<>();
  private final List<Feature> outputs;
  private final List<Feature> order;
  private final List<Feature> inDependencyOrder;
  private final List<String> errors;
  private final List<String> warnings;

  /**
   * Compiles the specs.
   *
   * @param diagnostics holds the errors and warnings of the dialect, and receives those of
   *     compiling
   * @param outputs selects the features to write from all features
   */
  public Graph(
      ConfigSpec config,
      ConfigFiles files,
      HashFunction hash,
      Diagnostics diagnostics,
      UnaryOperator<Stream<Feature>> outputs) {
    this.config = config;
    Map<String, FeatureSpec> specs = byName(config.features(), diagnostics);
    for (FeatureSpec spec : config.features()) {
      SpecReader keys = new SpecReader(spec, files, diagnostics);
      features.putIfAbsent(spec.name(), new Feature(spec, keys, specs, config.aliases(), hash));
    }
    for (Feature feature : features.values()) {
      if (feature.spec().keys().get(DialectKeys.ASSUMPTION).isAbsent()) {
        PyfgLimits.check(new SpecReader(feature.spec(), files, diagnostics), feature, features);
      }
    }
    inDependencyOrder = DependencyOrder.of(features.values(), features, diagnostics);
    this.outputs = unmodifiableList(outputs.apply(features.values().stream()).collect(toList()));
    order = DependencyOrder.of(this.outputs, features, new Diagnostics());
    if (this.outputs.isEmpty() && !features.isEmpty()) {
      diagnostics.error("Config: ", "every feature is a stub, so there is nothing to write.");
    }
    errors = unmodifiableList(diagnostics.errors());
    warnings = unmodifiableList(diagnostics.warnings());
  }

  private static Map<String, FeatureSpec> byName(List<FeatureSpec> specs, Diagnostics diagnostics) {
    Map<String, FeatureSpec> byName = new LinkedHashMap<>();
    for (FeatureSpec spec : specs) {
      FeatureSpec first = byName.putIfAbsent(spec.name(), spec);
      if (first != null) {
        diagnostics.error(
            Messages.about(spec.name()),
            "the name is used twice: by features #"
                + (specs.indexOf(first) + 1)
                + " and #"
                + (specs.indexOf(spec) + 1)
                + ".");
      }
    }
    return byName;
  }

  public ConfigSpec config() {
    return config;
  }

  public List<String> errors() {
    return errors;
  }

  public List<String> warnings() {
    return warnings;
  }

  /** An error message for each feature that has yet to be fitted. */
  public List<String> unfitted() {
    return unfitted(Feature::isUnfitted);
  }

  /**
   * An error message for each feature whose normalizer or default has yet to be fitted, which even
   * a run without binners needs.
   */
  public List<String> unfittedValues() {
    return unfitted(Feature::waitsForValues);
  }

  private List<String> unfitted(Predicate<Feature> test) {
    return features.values().stream()
        .filter(test)
        .map(
            feature ->
                Messages.about(feature.name())
                    + "'fit' asks for "
                    + (feature.waitsForValues() ? "a normalizer or a default" : "a binner")
                    + ". Run '"
                    + Mentions.command("fit")
                    + "', and use the config that it writes.")
        .collect(toList());
  }

  /** All features by name, in config order, as {@code feature:} inputs see them. */
  public Map<String, Feature> features() {
    return unmodifiableMap(features);
  }

  /** All features, each after the features that it reads. */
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
        .sorted(Comparator.comparing(Feature::name, ColumnNames::compareBytes))
        .collect(toList());
  }

  /** The outputs and all that they need, each after the features that it reads. */
  public List<Feature> executionOrder() {
    return order;
  }

  /**
   * Returns all features that {@code feature} depends on, in dependency order, followed by the
   * feature itself.
   */
  public List<Feature> withDependencies(Feature feature) {
    return DependencyOrder.of(singletonList(feature), features, new Diagnostics());
  }

  /**
   * The features that the run report covers: the outputs in config order, and then the stubs that
   * they need.
   */
  public List<Feature> reported() {
    Map<String, Feature> byName = new LinkedHashMap<>();
    Stream.concat(outputs.stream(), order.stream())
        .forEach(feature -> byName.putIfAbsent(feature.name(), feature));
    return new ArrayList<>(byName.values());
  }

  /** The names of the columns that the outputs need from one side, sorted. */
  public SortedSet<String> inputs(Side side) {
    SortedSet<String> names = new TreeSet<>(ColumnNames::compareBytes);
    order.forEach(
        feature ->
            feature.inputs().stream()
                .filter(source -> source.side() == side)
                .forEach(source -> names.add(source.name())));
    return names;
  }
}
