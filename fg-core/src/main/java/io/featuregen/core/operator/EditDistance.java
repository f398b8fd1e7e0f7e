package io.featuregen.core.operator;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.plugin.Kernel;
import io.featuregen.core.plugin.Operator;
import io.featuregen.core.plugin.OperatorFactory;
import io.featuregen.core.plugin.Settings;
import io.featuregen.core.text.Levenshtein;
import io.featuregen.core.text.Messages;
import java.util.Locale;
import java.util.stream.IntStream;

/** The stock plug-in {@code EditDistance}: the Levenshtein distance in bytes or characters. */
final class EditDistance implements OperatorFactory {
  static final int MAX_LENGTH = 10_000;

  @Override
  public String name() {
    return "EditDistance";
  }

  @Override
  public Operator create(Settings settings) {
    if (settings.inputNames().size() != 2) {
      settings.reject("expression", "must list 2 inputs, not " + settings.inputNames().size());
    }
    String encoding = settings.string("encoding", "latin").toLowerCase(Locale.ROOT);
    boolean characters = encoding.equals("utf-8") || encoding.equals("utf8");
    if (!characters && !encoding.equals("latin")) {
      settings.reject("encoding", "must be latin or utf-8, not " + Messages.quote(encoding));
    }
    return new Operator() {
      @Override
      public InputForm inputForm(int input) {
        return InputForm.WHOLE_TEXTS;
      }

      @Override
      public ValueType resultType() {
        return ValueType.INT32;
      }

      @Override
      public int dimension() {
        return 1;
      }

      @Override
      public Kernel newKernel() {
        return new Distances(characters);
      }
    };
  }

  private static final class Distances implements Kernel {
    private final boolean characters;
    private final Levenshtein levenshtein = new Levenshtein();
    private final int[][] symbols = new int[2][MAX_LENGTH];

    Distances(boolean characters) {
      this.characters = characters;
    }

    @Override
    public void apply(Batch batch, Column result) {
      for (int row = 0; row < batch.rows(); row++) {
        int left = read(batch, 0, row);
        int right = read(batch, 1, row);
        if (left > 0 && right > 0) {
          result.values().addLong(levenshtein.distance(symbols[0], left, symbols[1], right));
        }
        result.endRow();
      }
    }

    /**
     * Reads the text of one input into its array of symbols, and returns the number of symbols.
     * Returns 0 for a missing or bad text.
     */
    private int read(Batch batch, int side, int row) {
      Column input = batch.input(side);
      if (input.count(row) > 1) {
        batch.reject(
            row,
            IntStream.range(input.start(row), input.end(row))
                .mapToObj(input.values()::stringAt)
                .collect(joining("\u001d")),
            "is a list where one text belongs");
      }
      if (input.count(row) != 1) {
        return 0;
      }
      Values text = input.values();
      int index = input.start(row);
      int length = 0;
      for (int at = text.start(index); at < text.end(index); at++) {
        int value = text.bytes()[at] & 0xFF;
        if (characters && (value & 0xC0) == 0x80 && length > 0) {
          // Equal characters have equal bytes, so there is no need to decode them.
          symbols[side][length - 1] = symbols[side][length - 1] << Byte.SIZE | value;
        } else if (length < MAX_LENGTH) {
          symbols[side][length++] = value;
        } else {
          batch.reject(row, text.stringAt(index), "is longer than the limit of " + MAX_LENGTH);
          return 0;
        }
      }
      return length;
    }
  }
}
