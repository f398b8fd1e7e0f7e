package io.featuregen.spark.fit;

import static java.util.Collections.emptyList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.config.Entry;
import io.featuregen.core.config.Findings;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.graph.Binning;
import io.featuregen.core.graph.Feature;
import io.featuregen.core.graph.Graph;
import io.featuregen.core.graph.Recipe;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.text.Names;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.job.Binding;
import io.featuregen.spark.job.FeatureJob;
import io.featuregen.spark.job.Policy;
import io.featuregen.spark.job.Rejects;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Fits all features in one pass over the input. Only a fitted feature that reads another needs a
 * further pass, because it sees that one's buckets.
 */
public final class Fitter {
  private final FgHandler handler;
  private final FittedConfig config;
  private final Map<String, Request> pending = new LinkedHashMap<>();
  private final Map<String, String> outcomes = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();

  /** Reads the {@code fit} keys, and adds their faults to the handler's. */
  public Fitter(FgHandler handler) {
    this.handler = handler;
    requests(handler.recipe().graph()).forEach(request -> pending.put(request.feature, request));
    ConfigException.throwIfAny(handler.problems());
    if (pending.isEmpty()) {
      throw new FgException(
          "No feature asks to be fitted. Add \"fit\": {\"boundaries\": 10} or \"fit\": {\"vocab\":"
              + " {}} to one.");
    }
    config = new FittedConfig(handler.recipe());
  }

  /** Adds the faults of a graph's {@code fit} keys to its errors. */
  public static void checkRequests(Graph graph) {
    requests(graph);
  }

  private static List<Request> requests(Graph graph) {
    return graph.config().entries().stream()
        .filter(entry -> entry.has(Graph.FIT))
        .map(Request::new)
        .collect(toList());
  }

  /** Keeps every id and boundary of an earlier result. */
  public void extend(FgHandler old) {
    for (Entry entry : old.recipe().graph().config().entries()) {
      Request request = pending.get(entry.featureName());
      if (request != null) {
        request.extend(entry);
      }
    }
  }

  /** Returns the fitted config. */
  public Recipe fit(Dataset<Row> samples, Policy policy) {
    List<String> problems = new ArrayList<>();
    while (!pending.isEmpty()) {
      List<Request> round = takeReady();
      List<String> names = round.stream().map(request -> request.feature).collect(toList());
      FgHandler unbinned =
          new FgHandler(
              new Recipe(config.json(), config, handler.recipe().hash(), Binning.OFF, names),
              handler.options());
      Binding binding =
          new Binding(samples.schema(), unbinned, emptyList(), Layout.COLUMNS).checked();
      try (Census census =
          new Census(
              new FeatureJob(
                  samples, binding, policy, null, policy == Policy.FAIL ? null : Rejects.DISCARDED),
              round)) {
        Map<Request, List<Float>> quantiles =
            round.stream().allMatch(Request::isVocabulary)
                ? Collections.emptyMap()
                : census.quantiles();
        Map<Request, List<String>> words =
            round.stream().noneMatch(Request::isVocabulary)
                ? Collections.emptyMap()
                : census.words();
        for (Request request : round) {
          String problem =
              request.isVocabulary()
                  ? setVocabulary(request, words.getOrDefault(request, emptyList()))
                  : setBoundaries(request, quantiles.getOrDefault(request, emptyList()));
          if (problem != null) {
            problems.add(
                Findings.about(request.feature)
                    + problem
                    + " Remove its 'fit', or fit on other data.");
          }
        }
      }
      ConfigException.throwIfAny(problems);
    }
    Recipe fitted = new Recipe(config.json(), config, handler.recipe().hash(), Binning.ON);
    ConfigException.throwIfAny(fitted.problems());
    return fitted;
  }

  /** What each feature got. */
  public Map<String, String> outcomes() {
    return outcomes;
  }

  public List<String> warnings() {
    return warnings;
  }

  /** The requests that wait for no other, in the order of their columns. */
  private List<Request> takeReady() {
    Set<String> waiting = new HashSet<>();
    Graph graph = handler.recipe().graph();
    for (Feature feature : graph.inDependencyOrder()) {
      if (feature.dependencies().stream()
          .anyMatch(name -> pending.containsKey(name) || waiting.contains(name))) {
        waiting.add(feature.name());
      }
    }
    List<Request> ready =
        pending.values().stream()
            .filter(request -> !waiting.contains(request.feature))
            .sorted(Comparator.comparing(request -> request.feature, Names::compareBytes))
            .collect(toList());
    pending.values().removeAll(ready);
    return ready;
  }

  private @Nullable String setBoundaries(Request request, List<Float> quantiles) {
    float[] old = request.oldBoundaries;
    if (old.length > 0) {
      config.setBoundaries(
          request.feature, IntStream.range(0, old.length).mapToObj(i -> old[i]).collect(toList()));
      outcomes.put(request.feature, old.length + 1 + " buckets, kept");
      return null;
    }
    if (quantiles.size() < 2) {
      return quantiles.isEmpty()
          ? "it has no finite value in any row, so there are no boundaries to fit."
          : "it is constant, "
              + NumberText.of(quantiles.get(0))
              + " in every row that has a value, so there are no boundaries to fit.";
    }
    config.setBoundaries(request.feature, quantiles.subList(1, quantiles.size()));
    outcomes.put(
        request.feature,
        quantiles.size()
            + " buckets"
            + (quantiles.size() < request.buckets
                ? ", fewer than asked for because values repeat"
                : ""));
    return null;
  }

  private @Nullable String setVocabulary(Request request, List<String> added) {
    Map<String, Long> words = new LinkedHashMap<>(request.oldWords);
    IntStream.range(0, added.size()).forEach(i -> words.put(added.get(i), request.nextId + i));
    if (words.isEmpty()) {
      return request.minCount > 1
          ? "no value occurs 'min_count' ("
              + request.minCount
              + ") times, so the vocabulary would be empty."
          : "it has no value in any row, so the vocabulary would be empty.";
    }
    if (words.size() == 1) {
      warnings.add(
          Findings.about(request.feature)
              + "its vocabulary has a single word, so it is constant or nearly so.");
    }
    config.setVocabulary(request.feature, words, request.unknownId);
    outcomes.put(
        request.feature,
        words.size()
            + " words"
            + (request.oldWords.isEmpty() ? "" : ", " + added.size() + " of them new")
            + "; ids below "
            + (request.nextId + added.size())
            + ", and "
            + request.unknownId
            + " for unseen values");
    return null;
  }
}
