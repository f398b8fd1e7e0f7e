package io.featuregen.spark.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** A {@link Worker} in a JVM of its own, which stays warm between jobs. */
final class WorkerProcess implements AutoCloseable {
  private final Process process;
  private final BufferedReader replies;

  /** {@code command} starts a JVM with its options and class path. */
  WorkerProcess(List<String> command) throws IOException {
    process =
        new ProcessBuilder(
                Stream.concat(command.stream(), Stream.of(Worker.class.getName())).toList())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    replies = process.inputReader(UTF_8);
  }

  Race.Time run(List<String> arguments) throws IOException {
    process.getOutputStream().write((String.join("\t", arguments) + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
    String[] reply =
        replies
            .lines()
            .filter(line -> line.startsWith("took "))
            .findFirst()
            .orElseThrow()
            .split(" ");
    return new Race.Time(Double.parseDouble(reply[1]), Double.parseDouble(reply[2]));
  }

  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    process.onExit().join();
  }
}
