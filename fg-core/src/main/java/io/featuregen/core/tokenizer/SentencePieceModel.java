package io.featuregen.core.tokenizer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.error.FgException;
import java.nio.BufferUnderflowException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Converts a SentencePiece model to a {@code tokenizer.json}. The field numbers come from
 * SentencePiece's protobuf schema.
 */
final class SentencePieceModel {
  private static final String SPACE = "▁";
  private static final int UNIGRAM = 1;
  private static final int BPE = 2;

  // The kinds of piece.
  private static final int NORMAL = 1;
  private static final int UNKNOWN = 2;
  private static final int USER_DEFINED = 4;
  private static final int BYTE = 6;

  private final List<ProtoMessage> pieces = new ArrayList<>();
  private final ProtoMessage trainer;
  private final ProtoMessage normalizer;

  SentencePieceModel(byte[] file) {
    try {
      ProtoMessage model = new ProtoMessage(file);
      model.repeated(1).forEach(piece -> pieces.add(new ProtoMessage(piece)));
      trainer = new ProtoMessage(model.bytes(2));
      normalizer = new ProtoMessage(model.bytes(3));
    } catch (BufferUnderflowException e) {
      throw new FgException("it is not a SentencePiece model", e);
    }
  }

  String toTokenizerJson() {
    long algorithm = trainer.number(3, UNIGRAM);
    int unknown =
        IntStream.range(0, pieces.size()).filter(id -> kind(id) == UNKNOWN).findFirst().orElse(-1);
    if (unknown < 0 || (algorithm != UNIGRAM && algorithm != BPE)) {
      throw new FgException("it is not a SentencePiece model of type unigram or bpe");
    }
    ObjectNode root = JsonNodeFactory.instance.objectNode().put("version", "1.0");
    addNormalizers(root.putObject("normalizer").put("type", "Sequence").putArray("normalizers"));
    ObjectNode model = root.putObject("model").put("byte_fallback", trainer.number(35, 0) != 0);
    if (algorithm == UNIGRAM) {
      describeUnigram(model.put("type", "Unigram").put("unk_id", unknown));
    } else {
      describeBpe(model.put("type", "BPE").put("unk_token", text(unknown)).put("fuse_unk", true));
      addUserDefined(root.putArray("added_tokens"));
    }
    return root.toString();
  }

  private void addNormalizers(ArrayNode steps) {
    if (normalizer.bytes(2).length > 0) {
      steps.addObject().put("type", "Precompiled").put("precompiled_charsmap", normalizer.bytes(2));
    }
    if (normalizer.number(4, 1) != 0) {
      replace(steps, "\\A +| +\\z| +(?= )", "");
    }
    if (normalizer.number(3, 1) != 0) {
      steps.addObject().put("type", "Prepend").put("prepend", SPACE);
    }
    replace(steps, " ", SPACE);
  }

  private void describeUnigram(ObjectNode model) {
    ArrayNode vocabulary = model.putArray("vocab");
    for (int id = 0; id < pieces.size(); id++) {
      vocabulary.addArray().add(text(id)).add(kind(id) == USER_DEFINED ? 0 : score(id));
    }
  }

  /**
   * Writes the vocabulary and merges of a BPE model. SentencePiece stores no merges, but joins the
   * two pieces whose result scores highest, so the merges are derived from the scores.
   */
  private void describeBpe(ObjectNode model) {
    ObjectNode vocabulary = model.putObject("vocab");
    IntStream.range(0, pieces.size()).forEach(id -> vocabulary.put(text(id), id));
    ArrayNode merges = model.putArray("merges");
    IntStream.range(0, pieces.size())
        .filter(id -> kind(id) == NORMAL)
        .boxed()
        .sorted(Comparator.comparingDouble(id -> -score(id)))
        .map(this::text)
        .forEach(
            piece -> {
              for (int cut = 1; cut < piece.length(); cut++) {
                if (vocabulary.has(piece.substring(0, cut))
                    && vocabulary.has(piece.substring(cut))) {
                  merges.addArray().add(piece.substring(0, cut)).add(piece.substring(cut));
                }
              }
            });
  }

  private void addUserDefined(ArrayNode tokens) {
    for (int id = 0; id < pieces.size(); id++) {
      if (kind(id) == USER_DEFINED) {
        ObjectNode token = tokens.addObject().put("id", id).put("content", text(id));
        Stream.of("single_word", "lstrip", "rstrip", "normalized", "special")
            .forEach(flag -> token.put(flag, false));
      }
    }
  }

  private static void replace(ArrayNode steps, String regex, String content) {
    steps
        .addObject()
        .put("type", "Replace")
        .put("content", content)
        .putObject("pattern")
        .put("Regex", regex);
  }

  /**
   * Returns the text of a piece. Control pieces such as {@code </s>} must never match input, so
   * they get a leading space, which normalized text never holds.
   */
  private String text(int id) {
    String text = new String(pieces.get(id).bytes(1), UTF_8);
    return kind(id) == NORMAL || kind(id) == USER_DEFINED || kind(id) == BYTE || kind(id) == UNKNOWN
        ? text
        : " " + text;
  }

  private double score(int id) {
    return Float.intBitsToFloat((int) pieces.get(id).number(2, 0));
  }

  private long kind(int id) {
    return pieces.get(id).number(3, NORMAL);
  }
}
