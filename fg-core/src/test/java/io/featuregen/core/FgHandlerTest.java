package io.featuregen.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.featuregen.core.error.BadValueException;
import io.featuregen.core.exec.BadValue;
import io.featuregen.core.exec.Execution;
import io.featuregen.core.plain.PlainRows;
import io.featuregen.core.plan.Layout;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.testing.Fg;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FgHandlerTest {
  @Test
  void travelsWithItsFilesAndOptions(@TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("words"), "a 4\nb c 5\n");
    Files.writeString(
        folder.resolve("fg.json"),
        Fg.config(Fg.feature("id_feature", "expression: 'user:a', vocab_file: 'words'")));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream output = new ObjectOutputStream(bytes)) {
      output.writeObject(FgHandler.load(folder.resolve("fg.json")));
    }
    Files.delete(folder.resolve("words"));
    FgHandler copy =
        (FgHandler)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertThat(Fg.value(copy, "a: ['b c', 'a', 'z']")).isEqualTo("[5, 4, 6]");
  }

  @Test
  void servesManyThreads() {
    FgHandler handler =
        Fg.handler(Fg.feature("combo_feature", "expression: ['user:a', 'const:x'], value_dim: 1"));
    assertThat(
            IntStream.range(0, 2000)
                .parallel()
                .filter(i -> !Fg.value(handler, "a: " + i).equals(i + "_x")))
        .isEmpty();
  }

  @Test
  void wrongInputShowsInTheStatus() {
    FgHandler handler = Fg.handler(Fg.feature("raw_feature", "expression: 'user:a'"));
    FgResult result = handler.process(Map.of("a", List.of("1", "x")));
    assertThat(result.status().ok()).isFalse();
    assertThat(result.status().message())
        .isEqualTo(
            "Feature 'f': bad value in column 'a': 'x' is not a number. It is in row 1, counting"
                + " from 0.");
    assertThatThrownBy(result::lists)
        .isInstanceOf(BadValueException.class)
        .hasMessage(result.status().message());
    assertThat(
            handler.process(Map.of("a", List.of(1, 2), "b", List.of(1, 2, 3))).status().message())
        .contains("'a' has 2 rows");
    assertThat(handler.process(Map.of("a", List.of(Instant.EPOCH))).status().message())
        .contains("of type Instant");
    assertThat(handler.process(Map.of("a", List.of())).lists()).containsEntry("f", List.of());
  }

  @Test
  void debugTextHasSixDigits() {
    FgHandler handler = Fg.handler(Fg.feature("raw_feature", "expression: 'user:a'"));
    assertThat(
            handler
                .process(Map.of("a", List.of(0.78, 1234567.0, 0.00001, 1.0 / 3)))
                .toDebugStrings())
        .containsExactly("f:0.78", "f:1.23457e+06", "f:1e-05", "f:0.333333");
  }

  @Test
  void mergesFeaturesInConfigOrder() {
    FgHandler handler =
        Fg.handler(
            """
            {feature_name: 'z', feature_type: 'id_feature', expression: 'user:z'},
            {feature_name: 'none', feature_type: 'raw_feature', expression: 'const:'},
            {feature_name: 's', feature_type: 'sequence_id_feature', expression: 'user:s', weighted: true}
            """);
    PlainRows rows =
        new PlainRows(
            Map.of(
                "z",
                List.of(List.of("a", "b"), List.of("c\u0003")),
                "s",
                List.of("x:2\u001dy;w:0.5")));
    Plan plan = new Plan(handler.graph(), rows.schema());
    Execution execution = new Execution(plan, Layout.MERGED);
    execution.run(rows.sourceFor(plan), 0, 2, 0);
    assertThat(Fg.text(execution.outputs().get(0).flatten(1).plain(0)))
        .isEqualTo("a␃b␂␂x␅2␄y␅1␃w␅0.5");
    assertThat(execution.badValues())
        .singleElement()
        .extracting(BadValue::message)
        .asString()
        .contains("'c␃' holds one of U+0002");
  }
}
