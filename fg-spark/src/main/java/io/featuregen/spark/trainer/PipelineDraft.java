package io.featuregen.spark.trainer;

import static java.util.Collections.emptyMap;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.bucket.Binner;
import io.featuregen.core.bucket.VocabularyBinner;
import io.featuregen.core.dialect.Json;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.prototext.TextMessage;
import io.featuregen.core.spec.Diagnostics;
import io.featuregen.core.spec.SequenceSpec;
import io.featuregen.core.text.Messages;
import io.featuregen.core.tzrec.PipelineConfig;
import io.featuregen.core.tzrec.TextNormalizerBlock;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The features of an fg.json as a pipeline.config. The draft is exported and compiled again, and a
 * feature that this round trip changes is declared by its name alone, so that no export can give it
 * other values.
 */
final class PipelineDraft {
  private final FgHandler handler;
  private final Embeddings embeddings;
  private final Map<String, Feature> features;
  private final Map<String, String> inexpressible = new LinkedHashMap<>();

  PipelineDraft(FgHandler handler, Embeddings embeddings) {
    this.embeddings = embeddings;
    this.handler = handler;
    features = handler.graph().features();
    features
        .values()
        .forEach(
            feature ->
                obviousReason(feature)
                    .ifPresent(reason -> inexpressible.put(feature.name(), reason)));
    PipelineConfig trial =
        write(
            features.keySet().stream()
                .filter(name -> !inexpressible.containsKey(name))
                .collect(toSet()));
    Map<String, Feature> exported =
        trial.message().has(PipelineConfig.FEATURES) ? export(trial) : emptyMap();
    for (Feature feature : handler.graph().inDependencyOrder()) {
      if (!inexpressible.containsKey(feature.name())) {
        difference(feature, exported.get(feature.name()))
            .ifPresent(reason -> inexpressible.put(feature.name(), reason));
      }
    }
  }

  /**
   * Returns the features that the trainer cannot compute, as a map from feature name to the reason.
   */
  Map<String, String> inexpressible() {
    return inexpressible;
  }

  /** Returns a new config that has only the {@code feature_configs} of the named features. */
  PipelineConfig write(Set<String> names) {
    TextMessage root = new TextMessage();
    Map<String, TextMessage> groups = new HashMap<>();
    for (Feature feature : features.values()) {
      if (names.contains(feature.name()) && !isPartOfTokenizer(feature)) {
        SequenceSpec sequence = feature.sequence();
        declare(
            feature,
            sequence == null || !sequence.isGroup()
                ? root.addBlock(PipelineConfig.FEATURES)
                : groups
                    .computeIfAbsent(sequence.prefix(), prefix -> addGroup(root, sequence))
                    .addBlock("features"));
      }
    }
    return new PipelineConfig(root);
  }

  private Optional<String> obviousReason(Feature feature) {
    Binner binner = feature.postProcessing().binner();
    if (handler.options().dialect() == FgOptions.Dialect.RTP) {
      return Optional.of("the RTP dialect");
    }
    if (binner instanceof VocabularyBinner
        && TrainerVocabulary.hasNegativeIds((VocabularyBinner) binner)) {
      return Optional.of("negative ids");
    }
    if (feature.inputs().isEmpty()) {
      return Optional.of("a feature without inputs");
    }
    return FeatureDeclaration.hasCounterpart(feature) || isPartOfTokenizer(feature)
        ? Optional.empty()
        : Optional.of(feature.operator());
  }

  private Map<String, Feature> export(PipelineConfig trial) {
    String json = Json.pretty(trial.export(new Diagnostics()));
    return FgHandler.draft(
            json, name -> requireNonNull(handler.files().get(name)), handler.options())
        .graph()
        .features();
  }

  private Optional<String> difference(Feature feature, @Nullable Feature exported) {
    Optional<String> input =
        feature.dependencies().stream().filter(inexpressible::containsKey).findFirst();
    if (input.isPresent() || exported == null) {
      return Optional.of(
          input.map(name -> "its input " + Messages.quote(name)).orElse(feature.operator()));
    }
    List<String> keys = FeatureTraits.differences(feature, exported);
    return keys.isEmpty() && !exported.hasErrors()
        ? Optional.empty()
        : Optional.of("its " + (keys.isEmpty() ? "settings" : String.join(" and ", keys)));
  }

  private void declare(Feature feature, TextMessage entry) {
    SequenceSpec sequence = feature.sequence();
    boolean flat = sequence != null && !sequence.isGroup();
    boolean computable = !inexpressible.containsKey(feature.name());
    TextMessage settings =
        entry
            .addBlock((flat ? "sequence_" : "") + (computable ? feature.operator() : "id_feature"))
            .add("feature_name", feature.spec().memberName());
    if (computable) {
      new FeatureDeclaration(feature, settings, handler.files()).write();
      normalizerOf(feature)
          .map(PlannedOutput::keysOf)
          .ifPresent(
              stub -> {
                settings
                    .remove("sequence_fields")
                    .set("expression", stub.string("expression"))
                    .addAll("sequence_fields", stub.strings("sequence_fields"));
                TextNormalizerBlock.fill(settings.addBlock("text_normalizer"), stub);
              });
    }
    if (sequence != null && flat) {
      addSteps(settings, sequence);
    }
    if (feature.postProcessing().isSparse()) {
      settings.add("embedding_dim", Embeddings.dimensionOf(feature));
      embeddings.nameOf(feature).ifPresent(name -> settings.add("embedding_name", name));
    }
  }

  private TextMessage addGroup(TextMessage root, SequenceSpec sequence) {
    String name = sequence.prefix().substring(0, sequence.prefix().length() - "__".length());
    TextMessage group =
        addSteps(
            root.addBlock(PipelineConfig.FEATURES)
                .addBlock(PipelineConfig.GROUP)
                .add("sequence_name", name),
            sequence);
    Json.parseConfig(handler.json()).get("features").elements().stream()
        .filter(
            element ->
                element.get("sequence_name").text().equals(name)
                    && element.get("sequence_pk").isScalar())
        .limit(1)
        .forEach(element -> group.add("sequence_pk", element.get("sequence_pk").text()));
    return group;
  }

  private static TextMessage addSteps(TextMessage settings, SequenceSpec sequence) {
    return settings
        .add("sequence_length", sequence.length())
        .add("sequence_delim", sequence.delimiter().toString());
  }

  /**
   * Returns the stub feature that a tokenizer reads, if the stub has the form in which a {@code
   * text_normalizer} block is exported.
   */
  private Optional<Feature> normalizerOf(Feature tokenizer) {
    String name = tokenizer.name() + TextNormalizerBlock.STUB_SUFFIX;
    return Optional.ofNullable(features.get(name))
        .filter(
            stub ->
                tokenizer.operator().equals("tokenize_feature")
                    && tokenizer.dependencies().contains(name)
                    && stub.isStub()
                    && stub.operator().equals("text_normalizer"));
  }

  private boolean isPartOfTokenizer(Feature stub) {
    return Optional.ofNullable(
            features.get(stub.name().replaceFirst(TextNormalizerBlock.STUB_SUFFIX + "$", "")))
        .flatMap(this::normalizerOf)
        .filter(stub::equals)
        .isPresent();
  }
}
