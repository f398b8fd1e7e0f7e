package io.featuregen.spark.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.testing.CopyingFileSystem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StagedFolderTest {
  @TempDir Path root;

  @AfterEach
  void repairTheStore() {
    CopyingFileSystem.reset();
  }

  @Test
  void runThatWasOvertakenPublishesNothing() throws IOException {
    try (StagedFolder first = folder(root.resolve("out"));
        StagedFolder second = folder(root.resolve("out"))) {
      first.claim(() -> {});
      second.claim(() -> {});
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
  @CsvSource({"copying,false", "copying,true", "swebhdfs,false", "swebhdfs,true"})
  void failureAlwaysLeavesOneWholeOutput(String scheme, boolean dies) throws IOException {
    String location = scheme + ":" + root.resolve("out");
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
        next.clearLeftovers();
      }
      assertThat(root.resolve("out/_SUCCESS")).exists();
      assertThat(root.toFile().list()).containsExactly("out");
      assertThat(content()).as("call " + call).isIn(files(published ? "new" : "old"), files("new"));
      outcomes.add(content());
    }
    assertThat(outcomes).hasSize(2);
  }

  /** At each call of one run in turn, a second run starts and ends. */
  @ParameterizedTest
  @CsvSource({"copying,skips", "copying,writes", "swebhdfs,skips", "swebhdfs,writes"})
  void secondRunAtAnyCallLeavesOneRunsFiles(String scheme, String second) throws IOException {
    String location = scheme + ":" + root.resolve("out");
    Set<String> winners = new HashSet<>();
    AtomicInteger calls = new AtomicInteger();
    for (int call = 0; call <= calls.get(); call++) {
      CopyingFileSystem.reset();
      publish(location, "old");
      int interruptAt = call;
      AtomicBoolean secondSucceeded = new AtomicBoolean();
      calls.set(0);
      CopyingFileSystem.beforeEachCall(
          () -> {
            if (calls.getAndIncrement() == interruptAt) {
              secondSucceeded.set(succeeds(location, second));
            }
          });
      boolean firstSucceeded = succeeds(location, "first");
      CopyingFileSystem.reset();
      boolean secondWrote = secondSucceeded.get() && second.equals("writes");
      List<String> possible =
          Stream.of(firstSucceeded ? "first" : "", secondWrote ? second : "")
              .filter(run -> !run.isEmpty())
              .toList();
      winners.add(assertHoldsOneOf(possible.isEmpty() ? List.of("old") : possible));
      assertThat(firstSucceeded || secondSucceeded.get()).as("one of the runs succeeds").isTrue();
    }
    assertThat(winners).contains("first", second.equals("writes") ? second : "old");
  }

  @ParameterizedTest
  @ValueSource(strings = {"copying", "swebhdfs"})
  void runsThatTakeTurnsAtRandomLeaveOneRunsFiles(String scheme) throws IOException {
    String location = scheme + ":" + root.resolve("out");
    Random random = new Random(20);
    for (int round = 0; round < 40; round++) {
      CopyingFileSystem.reset();
      publish(location, "old");
      CopyingFileSystem.beforeEachCall(
          () -> LockSupport.parkNanos(random.nextInt(8) == 0 ? random.nextInt(4_000_000) : 0));
      long delay = random.nextInt(25_000_000);
      CompletableFuture<Boolean> second =
          CompletableFuture.supplyAsync(
              () -> {
                LockSupport.parkNanos(delay);
                return succeeds(location, "second");
              });
      List<String> possible =
          Stream.of(succeeds(location, "first") ? "first" : "", second.join() ? "second" : "")
              .filter(run -> !run.isEmpty())
              .toList();
      assertHoldsOneOf(possible.isEmpty() ? List.of("old") : possible);
    }
  }

  @Test
  void lockOfAnotherProcessIsRespectedWhileItIsRenewed() throws IOException {
    Path lock = Files.createFile(root.resolve(".out.fg-lock-elsewhere"));
    CopyingFileSystem.beforeEachCall(
        () -> lock.toFile().setLastModified(lock.toFile().lastModified() + 1000));
    assertThatThrownBy(() -> publish("copying:" + root.resolve("out"), "new"))
        .hasMessageContaining("Another run is writing");
    assertThat(root.toFile().list()).containsExactly(".out.fg-lock-elsewhere");
  }

  @Test
  void lockOfADeadProcessExpires() throws IOException {
    Files.createFile(root.resolve(".out.fg-lock-elsewhere"));
    publish(root.resolve("out").toString(), "new");
    assertHoldsOneOf(List.of("new"));
  }

  /** A run may fail only with our message about the other. The run "skips" writes nothing. */
  private boolean succeeds(String location, String run) {
    try (StagedFolder folder = folder(location)) {
      folder.recover();
      if (run.equals("skips")) {
        folder.clearLeftovers();
      } else {
        publish(location, run);
      }
      return true;
    } catch (FgException e) {
      assertThat(e).hasMessageStartingWith("Another run");
      return false;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String assertHoldsOneOf(List<String> runs) throws IOException {
    String winner = Files.readString(root.resolve("out/_fg_report.json"));
    assertThat(winner).isIn(runs);
    assertThat(content()).isEqualTo(files(winner));
    assertThat(root.resolve("out/_SUCCESS")).exists();
    assertThat(root.toFile().list()).containsExactly("out");
    return winner;
  }

  private void publish(String location, String run) throws IOException {
    try (StagedFolder folder = folder(location)) {
      folder.claim(() -> {});
      try {
        for (Map.Entry<String, String> file : files(run).entrySet()) {
          folder.add(file.getKey(), file.getValue().getBytes(UTF_8));
        }
      } catch (IOException e) {
        folder.requireClaim();
        throw e;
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
    conf.set("fs.swebhdfs.impl", CopyingFileSystem.Atomic.class.getName());
    return new StagedFolder(Storage.resolve(location.toString(), conf), conf, OptionValues.NONE);
  }
}
