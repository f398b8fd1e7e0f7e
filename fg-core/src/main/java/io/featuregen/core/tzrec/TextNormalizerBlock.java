package io.featuregen.core.tzrec;

import static java.util.Arrays.asList;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.prototext.TextField;
import io.featuregen.core.prototext.TextMessage;
import io.featuregen.core.spec.KeyReader;
import java.util.List;

/** A tokenizer's {@code text_normalizer} block, which fg.json has as a stub of its own. */
public final class TextNormalizerBlock {
  /** The suffix that turns the name of the tokenizer feature into the name of its stub. */
  public static final String STUB_SUFFIX = "__text_norm";

  private static final List<String> OPTIONS =
      asList(
          "TEXT_LOWER2UPPER",
          "TEXT_UPPER2LOWER",
          "TEXT_SBC2DBC",
          "TEXT_CHT2CHS",
          "TEXT_FILTER",
          "TEXT_SPLITCHRS",
          "TEXT_REMOVE_SPACE");

  /**
   * The bit that each of {@link #OPTIONS} adds to {@code parameter}. The last option sets the key
   * {@code remove_space} instead.
   */
  private static final int[] BITS = {2, 4, 8, 16, 32, 512, 0};

  private TextNormalizerBlock() {}

  /** Returns the fg.json keys of the stub for a tokenizer's {@code text_normalizer} block. */
  static ObjectNode toJson(PipelineFeature tokenizer) {
    TextMessage block = tokenizer.settings().block("text_normalizer");
    ObjectNode keys =
        JsonNodeFactory.instance
            .objectNode()
            .put("is_gbk_input", false)
            .put("is_gbk_output", false);
    block.last("max_length").ifPresent(length -> keys.put("max_length", length.asInteger()));
    block
        .last("stop_char_file")
        .ifPresent(file -> keys.put("stop_char_file", tokenizer.path(file.asString())));
    for (TextField option : block.all("norm_options")) {
      int bit = BITS[OPTIONS.indexOf(option.asConstant(OPTIONS, 0))];
      keys.put("parameter", keys.path("parameter").asInt() + bit);
      if (bit == 0) {
        keys.put("remove_space", true);
      }
    }
    return keys;
  }

  /** Fills a {@code text_normalizer} block from the fg.json keys of its stub. */
  public static void fill(TextMessage block, KeyReader stub) {
    if (stub.has("max_length")) {
      block.add("max_length", stub.integer("max_length", 0));
    }
    if (stub.has("stop_char_file")) {
      block.add("stop_char_file", stub.string("stop_char_file"));
    }
    for (int i = 0; i < BITS.length; i++) {
      if (BITS[i] == 0
          ? stub.flag("remove_space", false)
          : (stub.integer("parameter", 0) & BITS[i]) != 0) {
        block.addConstant("norm_options", OPTIONS.get(i));
      }
    }
  }
}
