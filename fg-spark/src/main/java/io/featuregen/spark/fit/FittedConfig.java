package io.featuregen.spark.fit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;
import static java.util.Collections.singletonList;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.bucket.Binners;
import io.featuregen.core.config.Config;
import io.featuregen.core.config.Entry;
import io.featuregen.core.config.FileReader;
import io.featuregen.core.config.Json;
import io.featuregen.core.graph.Graph;
import io.featuregen.core.graph.Recipe;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.fs.Digest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A config that gains its binners one by one, and the vocabulary files that go with it. */
final class FittedConfig implements FileReader {
  private static final int MAX_INLINE_WORDS = 1000;

  private final ObjectNode root;
  private final FileReader originals;
  private final Map<String, ObjectNode> features = new HashMap<>();
  private final Map<String, byte[]> files = new LinkedHashMap<>();

  FittedConfig(Recipe recipe) {
    root = Json.parseConfig(recipe.json());
    originals = name -> requireNonNull(recipe.files().get(name));
    Iterator<Entry> entries = recipe.graph().config().entries().iterator();
    for (JsonNode element : root.path("features")) {
      for (JsonNode feature :
          Config.isGroup(element) ? element.path("features") : singletonList(element)) {
        features.put(entries.next().featureName(), (ObjectNode) feature);
      }
    }
  }

  String json() {
    try {
      DefaultPrettyPrinter printer =
          new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n"));
      return new ObjectMapper().writer(printer).writeValueAsString(root) + "\n";
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public byte[] read(String name) throws IOException {
    return files.containsKey(name) ? requireNonNull(files.get(name)) : originals.read(name);
  }

  void setBoundaries(String feature, List<Float> boundaries) {
    ArrayNode array = cleared(feature).putArray("boundaries");
    boundaries.forEach(boundary -> array.add(new BigDecimal(NumberText.of(boundary))));
  }

  /**
   * A file is named after its content, so that a later fit never changes what an old config reads.
   */
  void setVocabulary(String feature, Map<String, Long> words, long unknownId) {
    ObjectNode node = cleared(feature);
    if (words.size() <= MAX_INLINE_WORDS
        || words.keySet().stream().anyMatch(word -> word.contains("\n") || word.contains("\r"))) {
      ObjectNode dictionary = node.putObject("vocab_dict");
      words.forEach(dictionary::put);
    } else {
      byte[] content =
          words.entrySet().stream()
              .map(word -> word.getKey() + " " + word.getValue() + "\n")
              .collect(joining())
              .getBytes(UTF_8);
      String name =
          feature.replaceAll("\\W", "_").replaceAll("(.{64}).*", "$1")
              + "_"
              + Digest.of(content).substring(0, 12)
              + ".vocab";
      files.put(name, content);
      node.put("vocab_file", name);
    }
    node.put("default_bucketize_value", unknownId);
  }

  private ObjectNode cleared(String feature) {
    return requireNonNull(features.get(feature))
        .remove(Binners.KEYS)
        .remove(asList(Graph.FIT, "bucketize_boundaries"));
  }
}
