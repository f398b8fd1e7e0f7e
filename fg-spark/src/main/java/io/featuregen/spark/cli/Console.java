package io.featuregen.spark.cli;

import io.featuregen.core.error.Mentions;
import io.featuregen.spark.storage.Storage;
import java.io.PrintWriter;

/** Results go to standard output; progress, warnings and errors to standard error. */
final class Console {
  private final PrintWriter out;
  private final PrintWriter err;

  Console(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  void result(String line) {
    out.println(Storage.withoutSecrets(Mentions.forCommandLine(line)));
    out.flush();
  }

  void note(String line) {
    err.println(Storage.withoutSecrets(Mentions.forCommandLine(line)));
    err.flush();
  }
}
