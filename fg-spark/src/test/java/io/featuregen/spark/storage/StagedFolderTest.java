package io.featuregen.spark.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.testing.CopyingFileSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StagedFolderTest {
  @TempDir Path root;

  @Test
  void runThatWasOvertakenPublishesNothing() throws IOException {
    try (StagedFolder first = folder(root.resolve("out"));
        StagedFolder second = folder(root.resolve("out"))) {
      first.begin();
      second.begin();
      first.add("part-half", new byte[1]);
      second.add("part-whole", new byte[1]);
      assertThatThrownBy(first::publish).hasMessageContaining("Another run");
      second.publish();
    }
    assertThat(root.toFile().list()).containsExactly("out");
    assertThat(root.resolve("out").toFile().list())
        .containsExactlyInAnyOrder("part-whole", "_SUCCESS");
  }

  @Test
  void workingDirectoryIsNoTarget() {
    assertThatThrownBy(
            () ->
                new FolderGuard(folder(Path.of(".")).target(), new Configuration())
                    .requirePlainFolder())
        .hasMessageContaining("working directory");
  }

  /**
   * Each call of an overwrite fails in turn: once, or together with all that follow, as when the
   * driver dies.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void storeThatCopiesAlwaysGivesBackOneWholeOutput(boolean dies) throws IOException {
    String location = CopyingFileSystem.SCHEME + ":" + root.resolve("out");
    Set<Map<String, String>> outcomes = new HashSet<>();
    for (int call = 0; call == 0 || CopyingFileSystem.hasFailed(); call++) {
      CopyingFileSystem.reset();
      publish(location, "old");
      CopyingFileSystem.failAt(call, dies);
      boolean published = catchThrowable(() -> publish(location, "new")) == null;
      CopyingFileSystem.repair();
      if (Files.exists(root.resolve("out/_SUCCESS"))) {
        assertThat(content()).as("call " + call).isIn(files("old"), files("new"));
      }
      try (StagedFolder next = folder(location)) {
        next.begin();
      }
      assertThat(root.resolve("out/_SUCCESS")).exists();
      assertThat(root.toFile().list()).containsExactly("out");
      assertThat(content()).as("call " + call).isIn(files(published ? "new" : "old"), files("new"));
      outcomes.add(content());
    }
    assertThat(outcomes).hasSize(2);
  }

  private void publish(String location, String run) throws IOException {
    try (StagedFolder folder = folder(location)) {
      folder.begin();
      for (Map.Entry<String, String> file : files(run).entrySet()) {
        folder.add(file.getKey(), file.getValue().getBytes(UTF_8));
      }
      folder.publish();
    }
  }

  private static Map<String, String> files(String run) {
    return Map.of(
        "part-0-" + run,
        run + " rows",
        "part-1-" + run,
        "more rows",
        "_fg_report.json",
        run,
        "_fg_rejected/part-" + run,
        run);
  }

  private Map<String, String> content() throws IOException {
    Map<String, String> content = new HashMap<>();
    try (Stream<Path> files = Files.walk(root.resolve("out"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        content.put(root.resolve("out").relativize(file).toString(), Files.readString(file));
      }
    }
    content.keySet().removeAll(List.of("_SUCCESS", StagedFolder.JOURNAL));
    return content;
  }

  private static StagedFolder folder(Object location) throws IOException {
    Configuration conf = new Configuration();
    conf.set("fs.copying.impl", CopyingFileSystem.class.getName());
    return new StagedFolder(Storage.resolve(location.toString(), conf), conf, OptionValues.NONE);
  }
}
