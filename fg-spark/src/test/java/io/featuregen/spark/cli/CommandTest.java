package io.featuregen.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.featuregen.core.testing.Fg;
import io.featuregen.spark.testing.Parts;
import io.featuregen.spark.testing.SharedSpark;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Runs the command in this JVM, on files in a folder of the test's own. */
@ExtendWith(SharedSpark.class)
abstract class CommandTest {
  static final String PRICE =
      "{feature_name: 'p', feature_type: 'raw_feature', expression: 'item:price', default_value:"
          + " '-1'}";
  static final String SHOP =
      "--config ../conf/shop/torcheasyrec.json --input ../conf/shop/samples.csv";

  @TempDir Path folder;

  record Outcome(int status, String out, String err) {
    Outcome succeeds() {
      assertThat(status).as(err).isZero();
      return this;
    }

    Outcome fails(String... parts) {
      assertThat(status).as(out).isNotZero();
      assertThat(err).doesNotContain("\tat ");
      assertThat(parts).allSatisfy(part -> assertThat(err).contains(part));
      return this;
    }
  }

  /** The line is split at spaces, and @ stands for the folder. {@code more} is taken as it is. */
  Outcome fg(String line, String... more) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] arguments =
        Stream.concat(
                Stream.of(line.split(" +")).map(word -> word.replace("@", folder + "/")),
                Stream.of(more))
            .toArray(String[]::new);
    int status = Main.execute(arguments, new PrintWriter(out, true), new PrintWriter(err, true));
    assertThat(out + "" + err).doesNotContainPattern("[\uFDD0-\uFDD3]");
    return new Outcome(status, out.toString(), err.toString());
  }

  /** Runs fg.json on "in", into "out". */
  Outcome run(String options, String... more) {
    return fg("run --config @fg.json --input @in --output @out " + options, more);
  }

  void config(String reserves, String features) {
    write("fg.json", Fg.json("{reserves: [" + reserves + "], features: [" + features + "]}"));
  }

  Path write(String name, String text) {
    return write(name, text.getBytes(UTF_8));
  }

  Path write(String name, byte[] content) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      return Files.write(folder.resolve(name), content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void writeParquet(String name, String query) {
    SharedSpark.spark()
        .sql(query)
        .write()
        .mode("overwrite")
        .parquet(folder.resolve(name).toString());
  }

  String read(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  /** The name of the one part file in a folder. */
  String part(String name) {
    assertThat(Parts.in(folder.resolve(name))).hasSize(1);
    return folder.relativize(Parts.in(folder.resolve(name)).get(0)).toString();
  }

  List<String> rows(String name) {
    return SharedSpark.parquet(folder.resolve(name));
  }

  JsonNode report() throws IOException {
    return new ObjectMapper().readTree(read("out/_fg_report.json"));
  }

  List<String> list(String name) {
    return Stream.of(folder.resolve(name).toFile().list()).sorted().toList();
  }

  static Dataset<Row> sql(String statement) {
    return SharedSpark.spark().sql(statement);
  }
}
