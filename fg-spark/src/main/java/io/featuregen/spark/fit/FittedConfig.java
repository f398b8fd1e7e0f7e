package io.featuregen.spark.fit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.FgHandler;
import io.featuregen.core.bucket.Binners;
import io.featuregen.core.dialect.ConfigDocument;
import io.featuregen.core.files.FileReader;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.storage.Digest;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A config that gains its binners one by one, and the vocabulary files that go with it. */
final class FittedConfig implements FileReader {
  /** For a config that is saved, and so can have files beside it. */
  static final int MAX_INLINE_WORDS = 1000;

  private final int maxInlineWords;

  private final ConfigDocument document;
  private final Map<String, byte[]> files;

  FittedConfig(FgHandler handler, int maxInlineWords) {
    this.maxInlineWords = maxInlineWords;
    document = new ConfigDocument(handler.json(), handler.graph().config());
    files = new HashMap<>(handler.files());
  }

  String json() {
    return document.json();
  }

  @Override
  public byte[] read(String name) {
    return requireNonNull(files.get(name));
  }

  void setBoundaries(String feature, List<Float> boundaries) {
    ArrayNode array = cleared(feature).putArray("boundaries");
    boundaries.forEach(boundary -> array.add(new BigDecimal(NumberText.of(boundary))));
  }

  /**
   * A file is named after its content, so that a later fit never changes what an old config reads.
   */
  void setVocabulary(Request request, List<WordBlock> added) {
    ObjectNode node = cleared(request.feature);
    byte[] content =
        request.oldWords.size() + WordBlock.count(added) <= maxInlineWords
            ? null
            : asFile(request, added);
    if (content == null) {
      request.forEachWord(added, node.putObject("vocab_dict")::put);
    } else {
      String name =
          request.feature.replaceAll("\\W", "_").replaceAll("(.{64}).*", "$1")
              + "_"
              + Digest.of(content).substring(0, 12)
              + ".vocab";
      files.put(name, content);
      node.put("vocab_file", name);
    }
    node.put("default_bucketize_value", request.unknownId);
  }

  /** The content of a vocabulary file; null if a word does not fit on a line. */
  private static byte @Nullable [] asFile(Request request, List<WordBlock> added) {
    AtomicBoolean fits = new AtomicBoolean(true);
    AtomicLong size = new AtomicLong();
    request.forEachWord(
        added,
        (word, id) -> {
          fits.compareAndSet(true, fitsOnALine(word));
          size.addAndGet(line(word, id).length);
        });
    if (!fits.get()) {
      return null;
    }
    ByteBuffer content = ByteBuffer.allocate(Math.toIntExact(size.get()));
    request.forEachWord(added, (word, id) -> content.put(line(word, id)));
    return content.array();
  }

  private static byte[] line(String word, long id) {
    return (word + " " + id + "\n").getBytes(UTF_8);
  }

  private ObjectNode cleared(String feature) {
    return requireNonNull(document.features().get(feature))
        .remove(Binners.KEYS)
        .remove(asList(Graph.FIT, "bucketize_boundaries"));
  }

  /** Whether a vocabulary file gives a word back as it was. */
  private static boolean fitsOnALine(String word) {
    return !word.startsWith("\uFEFF")
        && word.chars()
            .noneMatch(character -> character == '\n' || character == '\r' || character == 0);
  }
}
