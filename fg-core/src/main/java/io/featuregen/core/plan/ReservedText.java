package io.featuregen.core.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.stage.Stage;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Messages;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The characters that separate lines, cells or elements in a target, and that text must not hold.
 */
public final class ReservedText implements Serializable {
  private static final long serialVersionUID = 1L;

  private final String everywhere;
  private final String byDepth;
  private final byte @Nullable [] nullMark;
  private final String reason;

  /**
   * Creates a rule about reserved text. Each character of {@code everywhere} and {@code byDepth}
   * stands for one byte.
   *
   * @param everywhere the characters that no text may hold
   * @param byDepth the characters that separate the elements of a list, of a list within that, and
   *     so on
   * @param nullMark the text that would be read back as null, if there is one
   * @param reason completes a sentence about a text that breaks the rule
   */
  public ReservedText(String everywhere, String byDepth, @Nullable String nullMark, String reason) {
    this.everywhere = everywhere;
    this.byDepth = byDepth;
    this.nullMark = nullMark == null ? null : nullMark.getBytes(UTF_8);
    this.reason = reason;
  }

  public String reason() {
    return reason;
  }

  /**
   * Whether a UTF-8 text may be written inside {@code depth} levels of lists. A map counts as two
   * levels.
   */
  public boolean allows(byte[] text, int from, int to, int depth) {
    for (int at = from; at < to; at++) {
      int level = byDepth.indexOf(text[at] & 0xFF);
      if (everywhere.indexOf(text[at] & 0xFF) >= 0 || (level >= 0 && level < depth)) {
        return false;
      }
    }
    return nullMark == null
        || nullMark.length != to - from
        || !Bytes.equal(nullMark, 0, text, from, to - from);
  }

  /** Returns a stage that rejects a feature's texts as bad values if they hold reserved text. */
  public Stage check(Feature feature, Layout layout) {
    int depth = depth(feature, layout);
    return (input, batch) -> {
      ValueBuffer text = input.values();
      for (int row = 0; row < input.rows() && text.type() == ValueType.STRING; row++) {
        for (int i = input.start(row); i < input.end(row); i++) {
          if (!allows(text.bytes(), text.start(i), text.end(i), depth)) {
            batch.reject(row, text.stringAt(i), reason);
          }
        }
      }
      return input;
    };
  }

  /** Returns an error message for each feature whose default holds reserved text. */
  public List<String> problems(Graph graph, Layout layout) {
    List<String> problems = new ArrayList<>();
    for (Feature feature : graph.outputs()) {
      ColumnBuffer row = feature.postProcessing().defaultValue().row();
      ValueBuffer text = row.values();
      if (IntStream.range(row.start(0), row.type() == ValueType.STRING ? row.end(0) : 0)
          .anyMatch(
              i -> !allows(text.bytes(), text.start(i), text.end(i), depth(feature, layout)))) {
        problems.add(Messages.about(feature.name()) + "'default_value' " + reason + ".");
      }
    }
    return problems;
  }

  private static int depth(Feature feature, Layout layout) {
    VectorType type = feature.type();
    return layout.isMerged()
        ? 0
        : (type.isStepped() ? 1 : 0) + (type.isMap() ? 2 : type.isList() ? 1 : 0);
  }
}
