package io.featuregen.spark.fit;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.dialect.ConfigDocument;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.stage.SourceType;
import io.featuregen.core.text.ColumnNames;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.exec.BoundJob;
import io.featuregen.spark.exec.FeatureJob;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.RejectSink;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.Options;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Fits all features in one pass over the input. A further pass is needed only where one fitted
 * feature reads another, because the reader sees the other's fitted result.
 */
public final class Fitter {
  private final FgHandler handler;
  private final FittedConfig config;
  private final Map<String, FitRequest> pending = new LinkedHashMap<>();
  private final Map<String, String> outcomes = new LinkedHashMap<>();
  private final JobScope scope;

  /**
   * Checks the config's {@code fit} keys. {@code handler} must have been compiled without its
   * binners.
   */
  public Fitter(JobScope scope, FgHandler handler) {
    this.scope = scope;
    this.handler = handler;
    FitRequests requests = new FitRequests(handler);
    List<String> problems = new ArrayList<>(handler.problems());
    problems.removeAll(handler.graph().unfitted());
    problems.addAll(requests.errors());
    ConfigException.throwIfAny(problems);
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

  /** Keeps every id, boundary, normalizer and default of an earlier result. */
  public void extend(FgHandler old) {
    FitRequests.readers(old, new Diagnostics())
        .filter(spec -> pending.containsKey(spec.featureName()))
        .forEach(spec -> requireNonNull(pending.get(spec.featureName())).extend(spec));
  }

  /** Fits the requested features to the samples, and returns the fitted config. */
  public FgHandler fit(SourceTable samples) throws IOException {
    while (!pending.isEmpty()) {
      fitInOnePass(takeReady(), samples);
    }
    return config
        .compile(config.copy(), handler.options().withBucketize(FgOptions.Bucketize.ON))
        .checked();
  }

  /** Returns a description of what was fitted, by feature name. */
  public Map<String, String> outcomes() {
    return outcomes;
  }

  private void fitInOnePass(List<FitRequest> requests, SourceTable samples) throws IOException {
    ConfigDocument observed = config.copy();
    requests.stream()
        .filter(request -> request.vocabulary == null)
        .forEach(
            request ->
                numberFit(request)
                    .prepare(requireNonNull(observed.features().get(request.feature))));
    List<String> names = requests.stream().map(request -> request.feature).collect(toList());
    BoundJob bound =
        new BoundJob(
                samples,
                config.compile(observed, handler.options()).recompiled(handler.options(), names))
            .checked();
    bound.typeWarnings().forEach(scope::warn);
    List<String> problems = new ArrayList<>();
    try (ValueCounts counts =
        new ValueCounts(
            scope, new FeatureJob(scope, samples, bound, RejectSink.DISCARDED), requests)) {
      for (FitRequest request : requests) {
        try {
          if (request.vocabulary == null) {
            SourceType input =
                bound
                    .plan()
                    .sourceType(
                        requireNonNull(bound.handler().graph().features().get(request.feature)));
            outcomes.put(
                request.feature,
                numberFit(request)
                    .apply(counts.numbersOf(request), counts.missingOf(request), input));
          } else if (!outcomes.containsKey(request.feature)) {
            setVocabulary(request.vocabulary, counts.newWordsOf(request.vocabulary));
          }
        } catch (FgException e) {
          problems.add(e.template() + " Remove its 'fit', or fit on other data.");
        }
      }
    }
    ConfigException.throwIfAny(problems.stream().distinct().collect(toList()));
  }

  private NumberFit numberFit(FitRequest request) {
    return new NumberFit(
        request, requireNonNull(handler.graph().features().get(request.feature)), config);
  }

  /**
   * Removes and returns the pending requests that depend on no other pending request, in the order
   * of their output columns. The features of a shared vocabulary are taken together.
   */
  private List<FitRequest> takeReady() {
    Set<String> waiting = new HashSet<>();
    for (Feature feature : handler.graph().inDependencyOrder()) {
      if (feature.dependencies().stream()
          .anyMatch(name -> pending.containsKey(name) || waiting.contains(name))) {
        waiting.add(feature.name());
      }
    }
    List<FitRequest> ready =
        pending.values().stream()
            .filter(
                request ->
                    (request.vocabulary == null
                            ? Stream.of(request.feature)
                            : request.vocabulary.features.stream())
                        .noneMatch(waiting::contains))
            .sorted(Comparator.comparing(request -> request.feature, ColumnNames::compareBytes))
            .collect(toList());
    if (ready.isEmpty()) {
      throw new FgException(
          "Cannot fit "
              + String.join(", ", pending.keySet())
              + ": a feature reads the ids of a vocabulary to which it is to add words.");
    }
    pending.values().removeAll(ready);
    return ready;
  }

  private void setVocabulary(VocabularyRequest request, List<WordBlock> blocks) {
    String subject = Messages.about(request.features.get(0));
    long added = WordBlock.count(blocks);
    long size = request.oldWords.size() + added;
    if (size == 0) {
      throw new FgException(
          subject
              + (request.minCount() > 1
                  ? "no value occurs 'min_count' (" + request.minCount() + ") times"
                  : "it has no value in any row")
              + ", so the vocabulary would be empty.");
    }
    if (size == 1) {
      scope.warn(subject + "its vocabulary has a single word, so it is constant or nearly so.");
    }
    config.setVocabulary(request, blocks);
    String outcome =
        size
            + " words"
            + (request.sharedName.isEmpty()
                ? ""
                : ", shared as " + Messages.quote(request.sharedName))
            + (added == size ? "" : ", " + added + " of them new")
            + "; ids below "
            + (request.nextId + added)
            + ", and "
            + request.unknownId
            + " for unseen values";
    request.features.forEach(feature -> outcomes.put(feature, outcome));
  }
}
