package io.featuregen.spark.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;

/** Runs shell commands, and with them the job jar, in processes of their own. */
@Timeout(300)
abstract class ProcessTest extends CommandTest {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  /** Added to the environment of each process. */
  final Map<String, String> environment = new HashMap<>();

  /**
   * The commands run in a folder that looks like the project's root, and {@code featuregen} stands
   * for scripts/fg.
   */
  @BeforeEach
  void linkTheProject() throws IOException {
    for (String name : List.of("scripts", "conf", "fg-spark")) {
      Files.createSymbolicLink(folder.resolve(name), ROOT.resolve(name));
    }
    Path bin = Files.createDirectory(folder.resolve("tools"));
    Files.createSymbolicLink(bin.resolve("featuregen"), ROOT.resolve("scripts/fg"));
    environment.put("PATH", bin + ":" + System.getenv("PATH"));
  }

  @AfterEach
  void endLeftoverProcesses() {
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
  }

  Process start(String script) throws IOException {
    ProcessBuilder builder = new ProcessBuilder("bash", "-euc", script).directory(folder.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    builder.environment().putAll(environment);
    return builder
        .redirectOutput(folder.resolve("stdout").toFile())
        .redirectError(folder.resolve("stderr").toFile())
        .start();
  }

  Outcome finish(Process process) throws IOException, InterruptedException {
    return new Outcome(process.waitFor(), read("stdout"), read("stderr"));
  }

  Outcome shell(String script) throws IOException, InterruptedException {
    return finish(start(script));
  }

  /** The code blocks of a page that are in one language. */
  static List<String> blocks(String page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(ROOT.resolve(page)))
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
