package io.featuregen.spark.fit;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.files.ConfigFiles;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.spec.SpecReader;
import java.util.List;
import java.util.stream.Stream;

/** The {@code fit} keys of a config, and what is wrong with them. */
public final class FitRequests {
  private final Diagnostics diagnostics = new Diagnostics();
  private final List<Request> requests;

  public FitRequests(FgHandler handler) {
    requests =
        readers(handler, diagnostics)
            .filter(spec -> spec.has(Graph.FIT))
            .map(Request::new)
            .collect(toList());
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

  List<Request> all() {
    return requests;
  }
}
