package io.featuregen.spark.fit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.bucket.Binners;
import io.featuregen.core.bucket.Vocabulary;
import io.featuregen.core.dialect.ConfigDocument;
import io.featuregen.core.error.FgException;
import io.featuregen.core.files.ConfigText;
import io.featuregen.core.files.FileReader;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.storage.Digest;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A config to which the fitted results are added, feature by feature, with its vocabulary files.
 */
final class FittedConfig implements FileReader {
  /**
   * The most words that a vocabulary has inline in a config that is saved. A saved config can have
   * files beside it, so a larger vocabulary goes into a file.
   */
  static final int MAX_INLINE_WORDS = 1000;

  private final FgHandler original;
  private final int maxInlineWords;
  private final ConfigDocument document;
  private final Map<String, byte[]> files;

  FittedConfig(FgHandler handler, int maxInlineWords) {
    this.maxInlineWords = maxInlineWords;
    original = handler;
    document = new ConfigDocument(handler.json(), handler.graph().config());
    document.features().values().forEach(keys -> keys.remove(Graph.FIT));
    files = new HashMap<>(handler.files());
  }

  static ObjectNode removeBinner(ObjectNode keys) {
    keys.remove("bucketize_boundaries");
    return keys.remove(Binners.KEYS);
  }

  /** Returns a copy of the config as fitted so far, for temporary changes. */
  ConfigDocument copy() {
    return new ConfigDocument(document.json(), original.graph().config());
  }

  /**
   * Compiles a config, with access to the original files and the vocabulary files fitted so far.
   */
  FgHandler compile(ConfigDocument config, FgOptions options) {
    return FgHandler.draft(config.json(), this, options).withInputTypes(original.inputTypes());
  }

  @Override
  public byte[] read(String name) {
    return requireNonNull(files.get(name));
  }

  /** Returns a feature's JSON object. Changing that object changes the config. */
  ObjectNode keysOf(String feature) {
    return requireNonNull(document.features().get(feature));
  }

  void setBoundaries(String feature, List<Float> boundaries) {
    ArrayNode array = removeBinner(keysOf(feature)).putArray("boundaries");
    for (float boundary : boundaries) {
      if (Float.isFinite(boundary)) {
        array.add(new BigDecimal(NumberText.of(boundary)));
      } else {
        array.add(boundary);
      }
    }
  }

  /**
   * Sets the vocabulary of a request's features, inline or in a file. A file is named after its
   * content, so that a later fit never changes what an old config reads.
   */
  void setVocabulary(VocabularyRequest request, List<WordBlock> added) {
    ObjectNode binner = JsonNodeFactory.instance.objectNode();
    byte[] content =
        request.oldWords.size() + WordBlock.count(added) <= maxInlineWords
            ? null
            : asFile(request, added);
    if (content == null) {
      request.forEachWord(added, binner.putObject("vocab_dict")::put);
    } else {
      String owner = request.sharedName.isEmpty() ? request.features.get(0) : request.sharedName;
      String name =
          owner.replaceAll("\\W", "_").replaceAll("(.{64}).*", "$1")
              + "_"
              + Digest.of(content).substring(0, 12)
              + ".vocab";
      files.put(name, content);
      binner.put("vocab_file", name);
    }
    binner.put("default_bucketize_value", request.unknownId);
    if (!request.sharedName.isEmpty()) {
      binner.put("shared_name", request.sharedName);
    }
    request.features.forEach(feature -> removeBinner(keysOf(feature)).setAll(binner));
  }

  /**
   * Returns the content of a vocabulary file, or null if the file format cannot hold one of the
   * words.
   */
  private static byte @Nullable [] asFile(VocabularyRequest request, List<WordBlock> added) {
    List<String> unfit = new ArrayList<>();
    AtomicLong size = new AtomicLong();
    request.forEachWord(
        added,
        (word, id) -> {
          if (unfit.isEmpty() && !Vocabulary.fitsInFile(word)) {
            unfit.add(word);
          }
          size.addAndGet(line(word, id).length);
        });
    if (unfit.isEmpty()) {
      ByteBuffer content = ByteBuffer.allocate(Math.toIntExact(size.get()));
      request.forEachWord(added, (word, id) -> content.put(line(word, id)));
      return content.array();
    }
    // In the config, quotes and indentation come on top of each line.
    if (size.get() + 16 * (request.oldWords.size() + WordBlock.count(added))
        > ConfigText.MAX_CHARACTERS / request.features.size()) {
      throw new FgException(
          Messages.about(request.features.get(0))
              + "its vocabulary is too large for the config, and no file can hold the space in "
              + Messages.quote(unfit.get(0))
              + ". Set 'max_size', hash the feature, or replace the spaces first.");
    }
    return null;
  }

  private static byte[] line(String word, long id) {
    return (word + " " + id + "\n").getBytes(UTF_8);
  }
}
