package io.featuregen.spark.fs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StagedFolderTest {
  @TempDir Path root;

  @Test
  void runThatWasOvertakenPublishesNothing() throws IOException {
    try (StagedFolder first = folder(root.resolve("out"));
        StagedFolder second = folder(root.resolve("out"))) {
      first.begin();
      second.begin();
      Storage.write(Storage.child(first.staging(), "part-half"), new byte[1], new Configuration());
      Storage.write(
          Storage.child(second.staging(), "part-whole"), new byte[1], new Configuration());
      assertThatThrownBy(first::publish).hasMessageContaining("Another run");
      second.publish();
    }
    assertThat(root.toFile().list()).containsExactly("out");
    assertThat(root.resolve("out").toFile().list()).containsExactly("part-whole");
  }

  @Test
  void workingDirectoryIsNoTarget() {
    assertThatThrownBy(() -> folder(Path.of(".")).check())
        .hasMessageContaining("working directory");
  }

  private static StagedFolder folder(Path path) throws IOException {
    return new StagedFolder(
        Storage.resolve(path.toString(), new Configuration()), new Configuration(), true);
  }
}
