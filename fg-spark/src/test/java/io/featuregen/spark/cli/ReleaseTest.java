package io.featuregen.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.spark.testing.ApiSignatures;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

/** What was written against a release, or stored with it, keeps working. */
class ReleaseTest extends CommandTest {
  private static final Path RELEASES = Path.of("src/test/resources/released");

  @ParameterizedTest
  @MethodSource("releases")
  void publicSignaturesAreKept(Path release) throws IOException {
    List<String> released = Files.readAllLines(release.resolve("api.txt"));
    List<String> current = ApiSignatures.current();
    assertThat(current).containsAll(released);
    // A new abstract method would break the plug-ins that implement a released interface.
    assertThat(current)
        .filteredOn(line -> line.matches("public abstract .*\\(.*"))
        .filteredOn(
            line ->
                released.contains(
                    "public abstract interface " + line.replaceAll(".* (\\S+)\\.\\w+\\(.*", "$1")))
        .isNotEmpty()
        .isSubsetOf(released);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void commandsAndFlagsAreKept(Path release) throws IOException {
    CommandLine root = Main.commandLine();
    List<String> current =
        Stream.concat(Stream.of(root), root.getSubcommands().values().stream())
            .flatMap(ReleaseTest::flags)
            .toList();
    assertThat(current).containsAll(Files.readAllLines(release.resolve("flags.txt")));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void fittedConfigGivesTheStoredOutput(Path release) throws IOException {
    copy(release);
    fg("run --config @fitted/fg.json --input @samples.csv --output @out --on-bad-value quarantine")
        .succeeds();
    assertThat(rows("out")).hasSize(1098).isEqualTo(rows("output"));
    assertThat(fg("diff @output @out --key id").succeeds().out()).contains("1,098 rows");
    assertThat(fg("diff @output @out").succeeds().out())
        .containsPattern("0.000 +item")
        .containsPattern("0.000 +price");
  }

  @ParameterizedTest
  @MethodSource("releases")
  void fittedConfigCanBeExtended(Path release) throws IOException {
    copy(release);
    String before = read("fitted/fg.json");
    fg("fit --config @wishes.json --input @samples.csv --on-bad-value default --extend"
            + " @fitted/fg.json --output @fitted/fg.json")
        .succeeds();
    assertThat(read("fitted/fg.json")).isEqualTo(before);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void rejectedRowsCanBeFixedAndRun(Path release) throws IOException {
    copy(release);
    write(part("rejected"), read(part("rejected")).replace(",n.a.", ",1"));
    fg("run --config @fitted/fg.json --input @rejected --output @out").succeeds();
    assertThat(rows("out")).hasSize(2).allMatch(row -> row.matches(".'id':'(7|900)'.*'price':0."));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void storedFoldersCanBeOverwritten(Path release) throws IOException {
    copy(release);
    write("in.csv", "id,item,price\n1,i1,2\n2,i2,x\n");
    fg("run --config @fitted/fg.json --input @in.csv --output @output --rejected @rejected"
            + " --on-bad-value quarantine --overwrite")
        .succeeds();
    assertThat(rows("output")).hasSize(1);
    assertThat(read(part("rejected"))).contains("2,i2,x").doesNotContain("n.a.");
  }

  @Test
  void interruptedPublishingIsFinished() throws IOException {
    copy(RELEASES.resolve("8302914"));
    fg("run --config @fitted/fg.json --input @samples.csv --output @interrupted/output")
        .fails("already exists");
    assertThat(rows("interrupted/output")).isEqualTo(rows("output"));
    assertThat(list("interrupted/output"))
        .containsOnlyOnce("_SUCCESS", "_fg_rejected")
        .doesNotContain("_fg_publishing");
  }

  @Test
  void recordedKitCanBeCompared() throws IOException {
    copy(RELEASES.resolve("8302914"));
    assertThat(fg("probe --compare @kit").succeeds().out())
        .contains("pyfg 0.0-stand-in")
        .doesNotContain("differs");
  }

  @ParameterizedTest
  @MethodSource("releases")
  void storedOutputIsReplacedButNeverSkipped(Path release) throws IOException {
    copy(release);
    assertThat(
            fg("run --config @fitted/fg.json --input @samples.csv --output @output --on-bad-value"
                    + " default --skip-done")
                .succeeds()
                .err())
        .contains("an earlier version");
    assertThat(rows("output")).hasSize(1100);
  }

  static List<Path> releases() throws IOException {
    try (Stream<Path> releases = Files.list(RELEASES)) {
      return releases.toList();
    }
  }

  private static Stream<String> flags(CommandLine command) {
    return command.getCommandSpec().options().stream()
        .flatMap(
            option ->
                Stream.of(option.names())
                    .map(
                        name ->
                            command.getCommandName()
                                + " "
                                + name
                                + (option.arity().min() > 0 ? " VALUE" : "")));
  }

  private void copy(Path release) throws IOException {
    try (Stream<Path> files = Files.walk(release)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        write(release.relativize(file).toString(), Files.readAllBytes(file));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void serializedHandlerWorks(Path release) throws Exception {
    FgOptions options =
        FgOptions.defaults()
            .withOnBadValue(FgOptions.OnBadValue.DEFAULT)
            .withHash(FgOptions.Hash.FARM);
    FgHandler stored;
    try (ObjectInputStream input =
        new ObjectInputStream(Files.newInputStream(release.resolve("handler.ser")))) {
      stored = (FgHandler) input.readObject();
    }
    Map<String, List<?>> rows = Map.of("item", List.of("i1", "i2"), "price", List.of("7", "x"));
    assertThat(stored.options()).isEqualTo(options);
    assertThat(SerializationUtils.roundtrip(stored).process(rows).lists())
        .isEqualTo(FgHandler.load(release.resolve("fitted/fg.json"), options).process(rows).lists())
        .containsEntry("item", List.of(1L, 12L));
  }

  @Test
  void odpsTimeoutOfZeroIsAccepted() {
    fg("check " + SHOP + " --odps-timeout 0").succeeds();
  }
}
