package io.featuregen.core.operator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.kernel.EngineKernel;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.DialectKeys;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;

/**
 * An {@code overlap_feature} that gives ids: whole-number ratios, flags, or the words that query
 * and title share.
 */
final class DiscreteOverlap implements EngineKernel {
  private enum Method {
    QUERY_COMMON_RATIO,
    TITLE_COMMON_RATIO,
    IS_CONTAIN,
    IS_EQUAL,
    COMMON_WORD,
    DIFF_WORD,
    COMMON_WORD_DIVIDED,
    DIFF_WORD_DIVIDED
  }

  private final Method method;
  private final byte[] joiner;
  private final Terms terms = new Terms();

  private DiscreteOverlap(Method method, String joiner) {
    this.method = method;
    this.joiner = joiner.getBytes(UTF_8);
  }

  static Definition define(SpecReader spec) {
    Method method = spec.choice("method", Method.IS_CONTAIN);
    String joiner = spec.string(DialectKeys.WORD_JOINER, "");
    return new Definition(
        asList(Input.of(spec, "query", InputForm.TEXTS), Input.of(spec, "title", InputForm.TEXTS)),
        () -> new DiscreteOverlap(method, joiner),
        new Output(
                spec.valueType(ValueType.STRING),
                spec.dimension(isDivided(method) ? 0 : 1),
                Shape.CUT)
            .prefixed(spec, true));
  }

  @Override
  public void apply(EngineBatch batch, ColumnBuffer result) {
    terms.reset(batch.input(0), batch.input(1));
    for (int row = 0; row < batch.rows(); row++) {
      if (terms.selectWithinLimit(row, batch)) {
        write(batch.input(0), row, result.values());
      }
      result.endRow();
    }
  }

  private static boolean isDivided(Method method) {
    return method == Method.COMMON_WORD_DIVIDED || method == Method.DIFF_WORD_DIVIDED;
  }

  private void write(ColumnBuffer queries, int row, ValueBuffer result) {
    switch (method) {
      case QUERY_COMMON_RATIO:
        result.addString(Long.toString(10L * terms.shared() / terms.queryLength));
        break;
      case TITLE_COMMON_RATIO:
        result.addString(Long.toString(100L * terms.shared() / terms.titleLength));
        break;
      case IS_CONTAIN:
        result.addString(terms.indexOfQuery() >= 0 ? "1" : "0");
        break;
      case IS_EQUAL:
        result.addString(terms.areEqual() ? "1" : "0");
        break;
      default:
        writeWords(queries, row, result);
    }
  }

  /**
   * Writes the query's words that the title has, or for the {@code diff_word} methods the words
   * that it lacks, in query order.
   */
  private void writeWords(ColumnBuffer queries, int row, ValueBuffer result) {
    boolean common = method == Method.COMMON_WORD || method == Method.COMMON_WORD_DIVIDED;
    int written = 0;
    for (int i = 0; i < terms.queryLength; i++) {
      if (terms.isShared(i) != common) {
        continue;
      }
      if (written++ > 0 && isDivided(method)) {
        result.endText();
      } else if (written > 1) {
        result.append(joiner, 0, joiner.length);
      }
      result.append(queries.values(), queries.start(row) + i);
    }
    if (written > 0) {
      result.endText();
    }
  }
}
