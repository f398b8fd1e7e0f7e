package io.featuregen.spark.exec;

import static java.util.stream.Collectors.joining;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.Spelling;
import io.featuregen.spark.storage.Storage;
import java.io.UncheckedIOException;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.jspecify.annotations.Nullable;

/** Finds the underlying cause of a failure, and explains it. */
public final class Failures {
  private Failures() {}

  /**
   * Returns the exception to throw to the caller for a failure. Spark wraps what a task throws, so
   * our own error may lie deep in the chain of causes.
   */
  public static RuntimeException unwrap(Exception thrown, Spelling spelling) {
    for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
      if (cause instanceof FgException) {
        return spelling.translate((FgException) cause);
      }
      if (cause instanceof AnalysisException) {
        return new FgException(
            ((AnalysisException) cause).getSimpleMessage().trim().replaceFirst("(?s);\n.*", ""),
            cause);
      }
    }
    boolean defect =
        thrown instanceof RuntimeException && !(thrown instanceof UncheckedIOException);
    return defect
        ? (RuntimeException) thrown
        : new FgException(spelling.translate(explain(thrown)), thrown);
  }

  /** Explains any failure in a few lines for the user. */
  public static String explain(Throwable thrown) {
    if (thrown instanceof FgException) {
      return ((FgException) thrown).template();
    }
    Throwable last = thrown;
    while (last.getCause() != null) {
      last = last.getCause();
    }
    if (last instanceof OutOfMemoryError
        || String.valueOf(last.getMessage()).contains("OutOfMemoryError")) {
      return "Out of memory. Give Spark a larger heap (FG_MEMORY=8g for a local run), or lower "
          + Options.BATCH_SIZE
          + ".";
    }
    return Storage.withoutSecrets(
            Stream.of(String.valueOf(last.getMessage()).split("\n", -1))
                .limit(3)
                .filter(line -> !line.startsWith("\tat "))
                .collect(joining("\n")))
        + " ("
        + last.getClass().getSimpleName()
        + ")";
  }

  /** Returns whether a failure, or any of its causes, is an instance of {@code type}. */
  public static boolean isCausedBy(@Nullable Throwable thrown, Class<? extends Throwable> type) {
    return thrown != null && (type.isInstance(thrown) || isCausedBy(thrown.getCause(), type));
  }
}
