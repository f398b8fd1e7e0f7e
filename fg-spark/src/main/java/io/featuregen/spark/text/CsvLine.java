package io.featuregen.spark.text;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One line of a file, kept beyond the reader's next step. */
final class CsvLine {
  final String text;
  final String ending;
  final Supplier<String> place;

  /** What is wrong with its bytes, or null. */
  final @Nullable String fault;

  /** Takes the current line. */
  CsvLine(Lines lines) {
    text = lines.text;
    ending = lines.ending;
    place = lines.place();
    fault = lines.garbled ? lines.garbledReason() : null;
  }
}
