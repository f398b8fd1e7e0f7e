package io.featuregen.spark.fit;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.FgHandler;
import io.featuregen.core.files.ConfigFiles;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.text.Messages;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The {@code fit} keys of a config, with their errors and warnings. */
public final class FitRequests {
  private final Diagnostics diagnostics = new Diagnostics();
  private final List<FitRequest> requests = new ArrayList<>();

  public FitRequests(FgHandler handler) {
    Map<String, VocabularyRequest> shared = new TreeMap<>();
    readers(handler, diagnostics)
        .filter(spec -> spec.has(Graph.FIT))
        .forEach(
            spec ->
                requests.add(
                    new FitRequest(
                        spec,
                        requireNonNull(handler.graph().features().get(spec.featureName()))
                            .definition()
                            .output(),
                        shared)));
    shared.values().forEach(vocabulary -> checkSharing(vocabulary, handler.graph()));
  }

  static Stream<SpecReader> readers(FgHandler handler, Diagnostics diagnostics) {
    ConfigFiles files = new ConfigFiles(name -> requireNonNull(handler.files().get(name)));
    return handler.graph().config().features().stream()
        .map(spec -> new SpecReader(spec, files, diagnostics));
  }

  public List<String> errors() {
    return diagnostics.errors();
  }

  public List<String> warnings() {
    return diagnostics.warnings();
  }

  List<FitRequest> all() {
    return requests;
  }

  private void checkSharing(VocabularyRequest vocabulary, Graph graph) {
    String shares = "shares the vocabulary " + Messages.quote(vocabulary.sharedName);
    for (String name : vocabulary.features) {
      if (vocabulary.features.size() == 1) {
        diagnostics.warn(Messages.about(name) + "no other feature " + shares + ".");
      } else if (requireNonNull(graph.features().get(name)).postProcessing().hasPrefix()) {
        diagnostics.warn(
            Messages.about(name)
                + "it "
                + shares
                + ", but its prefix gives it words of its own. Set need_prefix to false.");
      }
    }
  }
}
