package io.featuregen.spark.fit;

import static java.util.Collections.emptyList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.exec.Binding;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.RejectSink;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.Options;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  private final JobScope scope;

  /** {@code handler} leaves out its binners. */
  public Fitter(JobScope scope, FgHandler handler) {
    this.scope = scope;
    this.handler = handler;
    FitRequests requests = new FitRequests(handler);
    ConfigException.throwIfAny(
        Stream.concat(handler.problems().stream(), requests.errors().stream()).collect(toList()));
    requests.warnings().forEach(scope::warn);
    requests.all().forEach(request -> pending.put(request.feature, request));
    if (pending.isEmpty()) {
      throw new FgException(
          "No feature asks to be fitted. Add \"fit\": {\"boundaries\": 10} or \"fit\": {\"vocab\":"
              + " {}} to one.");
    }
    config =
        new FittedConfig(
            handler,
            scope.options().has(Options.OUTPUT)
                ? FittedConfig.MAX_INLINE_WORDS
                : Integer.MAX_VALUE);
  }

  /** Keeps every id and boundary of an earlier result. */
  public void extend(FgHandler old) {
    FitRequests.readers(old, new Diagnostics())
        .filter(spec -> pending.containsKey(spec.featureName()))
        .forEach(spec -> requireNonNull(pending.get(spec.featureName())).extend(spec));
  }

  /** Returns the fitted config. */
  public FgHandler fit(SourceTable samples) throws IOException {
    List<String> problems = new ArrayList<>();
    while (!pending.isEmpty()) {
      List<Request> round = takeReady();
      List<String> names = round.stream().map(request -> request.feature).collect(toList());
      Binding binding =
          new Binding(
                  samples,
                  FgHandler.draft(config.json(), config, handler.options())
                      .withInputTypes(handler.inputTypes())
                      .recompiled(handler.options(), names))
              .checked();
      binding.typeWarnings().forEach(scope::warn);
      try (Census census =
          new Census(scope, new FeatureJob(scope, samples, binding, RejectSink.DISCARDED), round)) {
        Map<Request, List<Float>> quantiles =
            round.stream().allMatch(Request::isVocabulary)
                ? Collections.emptyMap()
                : census.quantiles();
        Map<Request, List<WordBlock>> words =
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
                Messages.about(request.feature)
                    + problem
                    + " Remove its 'fit', or fit on other data.");
          }
        }
      }
      ConfigException.throwIfAny(problems);
    }
    return FgHandler.draft(
            config.json(), config, handler.options().withBucketize(FgOptions.Bucketize.ON))
        .withInputTypes(handler.inputTypes())
        .checked();
  }

  /** What each feature got. */
  public Map<String, String> outcomes() {
    return outcomes;
  }

  /** The requests that wait for no other, in the order of their columns. */
  private List<Request> takeReady() {
    Set<String> waiting = new HashSet<>();
    Graph graph = handler.graph();
    for (Feature feature : graph.inDependencyOrder()) {
      if (feature.dependencies().stream()
          .anyMatch(name -> pending.containsKey(name) || waiting.contains(name))) {
        waiting.add(feature.name());
      }
    }
    List<Request> ready =
        pending.values().stream()
            .filter(request -> !waiting.contains(request.feature))
            .sorted(Comparator.comparing(request -> request.feature, ColumnNames::compareBytes))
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

  private @Nullable String setVocabulary(Request request, List<WordBlock> blocks) {
    long added = WordBlock.count(blocks);
    long size = request.oldWords.size() + added;
    if (size == 0) {
      return request.minCount > 1
          ? "no value occurs 'min_count' ("
              + request.minCount
              + ") times, so the vocabulary would be empty."
          : "it has no value in any row, so the vocabulary would be empty.";
    }
    if (size == 1) {
      scope.warn(
          Messages.about(request.feature)
              + "its vocabulary has a single word, so it is constant or nearly so.");
    }
    config.setVocabulary(request, blocks);
    outcomes.put(
        request.feature,
        size
            + " words"
            + (added == size ? "" : ", " + added + " of them new")
            + "; ids below "
            + (request.nextId + added)
            + ", and "
            + request.unknownId
            + " for unseen values");
    return null;
  }
}
