package io.featuregen.core;

import static java.util.Arrays.asList;
import static java.util.Collections.unmodifiableMap;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.dialect.Json;
import io.featuregen.core.dialect.PyfgDialect;
import io.featuregen.core.dialect.RtpDialect;
import io.featuregen.core.error.ConfigException;
import io.featuregen.core.error.Mentions;
import io.featuregen.core.files.ConfigFiles;
import io.featuregen.core.files.FileReader;
import io.featuregen.core.hash.FarmHash;
import io.featuregen.core.hash.HashFunction;
import io.featuregen.core.hash.StdHash;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.spec.ConfigSpec;
import io.featuregen.core.spec.ConfigValue;
import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.tzrec.PipelineConfig;
import java.io.FileNotFoundException;
import java.io.Serializable;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A compiled feature graph, together with the config text, files and options that it was compiled
 * from. The graph itself is not serialized, so each executor compiles it again.
 */
final class CompiledConfig implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The text of an fg.json or of a pipeline.config. The field's name is part of the serialized form
   * of earlier releases.
   */
  private final String json;

  final FgOptions options;
  private final LinkedHashMap<String, byte[]> files;
  private final String[] selection;
  private transient @Nullable Graph graph;

  /**
   * Compiles a config. {@code selection} names the features to write, and may name stubs. If it is
   * empty, all features except stubs are written.
   */
  CompiledConfig(String text, FileReader reader, FgOptions options, List<String> selection) {
    this.json = text;
    boolean binnedByTrainer =
        options.bucketize() == FgOptions.Bucketize.ON
            && !options.isForEasyRec()
            && pipeline().filter(PipelineConfig::expectsUnbinned).isPresent();
    this.options = binnedByTrainer ? options.withBucketize(FgOptions.Bucketize.OFF) : options;
    this.selection = selection.toArray(new String[0]);
    ConfigFiles read = new ConfigFiles(reader);
    this.graph = compile(read);
    this.files = new LinkedHashMap<>(read.contents());
  }

  String text() {
    return json;
  }

  /** A new copy of the pipeline.config, if the config is one. */
  Optional<PipelineConfig> pipeline() {
    return PipelineConfig.recognizes(json)
        ? Optional.of(PipelineConfig.parse(json))
        : Optional.empty();
  }

  /**
   * Returns the config as fg.json text. The label and sample weight columns of a pipeline.config
   * become the {@code reserves}.
   */
  String fgJson(Diagnostics diagnostics) {
    return pipeline()
        .map(
            pipeline -> {
              ObjectNode exported = pipeline.export(diagnostics);
              pipeline.reserves().forEach(exported.putArray("reserves")::add);
              return Json.pretty(exported);
            })
        .orElse(json);
  }

  synchronized Graph graph() {
    if (graph == null) {
      Graph compiled = compile(new ConfigFiles(this::file));
      ConfigException.throwIfAny(compiled.errors());
      graph = compiled;
    }
    return graph;
  }

  Map<String, byte[]> files() {
    return unmodifiableMap(files);
  }

  byte[] file(String name) throws FileNotFoundException {
    byte[] content = files.get(name);
    if (content == null) {
      throw new FileNotFoundException(name);
    }
    return content;
  }

  private Graph compile(ConfigFiles reader) {
    Diagnostics diagnostics = new Diagnostics();
    ConfigValue config = Json.parseConfig(fgJson(diagnostics));
    if (options.dialect() == FgOptions.Dialect.RTP && PipelineConfig.recognizes(json)) {
      throw new ConfigException(
          "A pipeline.config is written for pyfg, so leave out "
              + Mentions.option("dialect", "rtp")
              + ".");
    }
    ConfigSpec spec =
        options.dialect() == FgOptions.Dialect.RTP
            ? RtpDialect.parse(config, diagnostics)
            : PyfgDialect.parse(config, diagnostics);
    if (options.dialect() == FgOptions.Dialect.PYFG) {
      RtpDialect.warnOfSigns(config, diagnostics);
    }
    HashFunction hash =
        options.hash() == FgOptions.Hash.FARM ? FarmHash.INSTANCE : StdHash.INSTANCE;
    Set<String> selected = new HashSet<>(asList(selection));
    return new Graph(
        spec,
        reader,
        hash,
        diagnostics,
        all ->
            all.filter(
                    feature ->
                        selected.isEmpty()
                            ? !feature.isStub() || options.isForEasyRec()
                            : selected.contains(feature.name()))
                .map(this::partThatRuns));
  }

  private Feature partThatRuns(Feature feature) {
    switch (options.bucketize()) {
      case ON:
        return options.isForEasyRec() && !feature.isBinnedByGenerator()
            ? feature.withoutBinner()
            : feature;
      case OFF:
        return feature.withoutBinner();
      case ONLY:
        return feature.onlyBinner();
    }
    throw new AssertionError(options.bucketize());
  }
}
