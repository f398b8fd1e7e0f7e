package io.featuregen.core;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.featuregen.core.operator.Operators;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.testing.Fg;
import io.featuregen.core.text.Messages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Runs the examples of the operator reference, and holds the list of choices to the code. */
class OperatorDocsTest {
  private static final Path DOCS = Path.of("../docs");
  private static final Pattern EXAMPLE =
      Pattern.compile(
          "```json\n(.*?)```\n\n\\| Input \\| Result \\|\n\\|---\\|---\\|\n((?:\\|[^\n]*\n)+)",
          Pattern.DOTALL);
  private static final Pattern ROW = Pattern.compile("\\| `(.*)` \\| `(.*)` \\|");

  /** The example features that need no file. */
  static List<String> features() throws IOException {
    return examples()
        .map(example -> example.group(1))
        .filter(feature -> !feature.contains("vocab_file"))
        .toList();
  }

  @TestFactory
  Stream<DynamicTest> examplesGiveWhatTheySay() throws IOException {
    return examples()
        .flatMap(
            example ->
                example
                    .group(2)
                    .replace("\\|", "|")
                    .lines()
                    .map(
                        line ->
                            dynamicTest(
                                line,
                                () -> {
                                  Matcher row = ROW.matcher(line);
                                  assertThat(row.matches()).isTrue();
                                  Fg.expect(
                                      example.group(1).replace("\"conf/", "\"../conf/"),
                                      row.group(1),
                                      row.group(2));
                                })));
  }

  @Test
  void everyOperatorHasAnExample() throws IOException {
    String examples = examples().map(example -> example.group(1)).collect(joining());
    assertThat(Operators.types())
        .allSatisfy(type -> assertThat(examples).contains('"' + type + '"'));
  }

  @Test
  void everyAssumptionIsListed() throws IOException {
    String page = Files.readString(DOCS.resolve("compatibility.md"));
    assertThat(Assumption.values())
        .allSatisfy(choice -> assertThat(page).contains("`" + Messages.name(choice) + "`"));
  }

  private static Stream<MatchResult> examples() throws IOException {
    return EXAMPLE.matcher(Files.readString(DOCS.resolve("operators.md"))).results();
  }
}
