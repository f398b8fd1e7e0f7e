package io.featuregen.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import io.featuregen.spark.testing.SharedSpark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a cell of a text file means, whoever wrote it and whatever the other rows hold. */
class TextCellsTest extends CommandTest {
  private static final String NAME =
      "{feature_name: 'n', feature_type: 'id_feature', expression: 'item:name', value_dim: 1}";

  @BeforeEach
  void configure() {
    config("", NAME);
  }

  static Stream<Arguments> files() {
    return Stream.of(
        Arguments.of(
            "{'name':7.0}\n{'name':true}\n{'name':NaN}\n{'name':'a'}\n{'name':1e3}"
                .replace('\'', '"'),
            "1000|1|7|a|null"),
        Arguments.of(
            "id\u0001name\n1\u0001\"big cup\n2\u0001b\n3\u0001tv 40\"\n4\u0001\\N",
            "\"big cup|b|null|tv 40\""),
        Arguments.of(
            "id\tname\n1\t\"big cup\n2\tb\n3\ttv 40\"\n4\t\"x\"", "\"big cup|\"x\"|b|tv 40\""),
        Arguments.of("id\tname\n1\t\"a\tb\"\n2\t\"x\"", "a\tb|x"),
        Arguments.of("\"id\"\t\"name\"\n1\t\"x\"", "x"),
        Arguments.of("id,name\n1,\\N\n2,\"\\N\"", "\\N|null"),
        Arguments.of(
            "id,name\n1,\"a\\\\b, c\"\n2,\"7\\\" pad, red\"\n3,\"8\\\"\"",
            "7\" pad, red|8\"|a\\b, c"),
        Arguments.of("id,name\n1,\"C:\\dir\\\"\n2,\"a\\\"\"\nb\"", "C:\\dir\\|a\\\"\nb"),
        Arguments.of("name\na\n\"\"\nb", "a|b|null"),
        Arguments.of("\uFEFFname,id\na,1\n\uFEFFname,id\nb,2\nname,id\nc,3", "a|b|c"),
        Arguments.of("\uFEFF{\"name\":\"a\"}\n\uFEFF{\"name\":\"b\"}", "a|b"));
  }

  @ParameterizedTest
  @MethodSource("files")
  void givesTheSameCellsWhereverItIsSplit(String content, String expected) {
    write("in", content);
    for (String split : List.of("100", "0.000008")) {
      run("--overwrite --split-size " + split).succeeds();
      assertThat(names()).containsExactlyInAnyOrder(expected.split("\\|"));
    }
  }

  @Test
  void nullMarkCanBeAnotherOrNone() {
    write("in", "id,name\n1,\\N\n2,NULL\n");
    run("--null-value NULL").succeeds();
    assertThat(names()).containsExactlyInAnyOrder("\\N", "null");
    run("--overwrite --null-value=").succeeds();
    assertThat(names()).containsExactlyInAnyOrder("\\N", "NULL");
  }

  @Test
  void cutCharacterSpoilsOneRow() {
    byte[] bytes = "id,name\n1,上海\n2,上海\n3,c\n".getBytes(UTF_8);
    bytes[bytes.length - 6] = 'x';
    write("in", bytes);
    run("").fails("Line 3 of", "is not valid UTF-8");
    run("--on-bad-value quarantine").succeeds();
    assertThat(names()).containsExactlyInAnyOrder("上海", "c");
  }

  @Test
  void quoteThatIsNeverClosedSpoilsOneRow() throws IOException {
    write(
        "in",
        compress(
            "gz",
            ("id,name\n0,\"open\n" + ("1," + "x".repeat(999) + "\n").repeat(70_000))
                .getBytes(UTF_8)));
    assertThat(run("--on-bad-value quarantine").succeeds().out())
        .contains("70,000 rows (1 rejected)");
  }

  @Test
  void whatCannotBeToldIsNamed() {
    write("in", "id,name\n1,a\nname,id\nb,2\n");
    run("").fails("Line 3 of", "columns in another order");
    write("in", "id,name\n4711.0,1.0\n,\n4712.0,2.0\n");
    assertThat(run("").succeeds().err())
        .contains("column 'name'", "end in .0", "skipped 1 line")
        .doesNotContain("column 'id'");
    write("in", "Obj\u0001\u0004\u0014avro.codec");
    run("--overwrite").fails("is an Avro file");
  }

  @Test
  void decimalCommaIsAnOption() {
    config("'id'", PRICE);
    write("in", "id;price\n1,5;64,99\n");
    run("").fails("'64,99' is not a number", "--decimal-comma");
    run("--decimal-comma").succeeds();
    assertThat(rows("out")).containsExactly("{'id':'1,5','p':64.99}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gz",
        "bzip2",
        "xz",
        "zstd",
        "lz4-framed",
        "snappy-framed",
        "SnappyCodec",
        "Lz4Codec",
        "DefaultCodec"
      })
  void compressedFileIsReadWholeOrNamed(String codec) throws Exception {
    byte[] text =
        ("id,name\n"
                + IntStream.range(0, 3000)
                    .mapToObj(i -> i + "," + i * 7919 + "\n")
                    .collect(joining()))
            .getBytes(UTF_8);
    String name =
        "in/000000_0" + (codec.endsWith("Codec") ? hadoopCodec(codec).getDefaultExtension() : "");
    byte[] compressed = compress(codec, text);
    write(name, compressed);
    run("").succeeds();
    assertThat(names()).hasSize(3000);
    write(name, Arrays.copyOf(compressed, compressed.length / 2));
    run("--overwrite --on-bad-value quarantine").fails("Cannot read", "000000_0");
  }

  private static byte[] compress(String codec, byte[] text) throws IOException {
    if (codec.equals("zstd")) {
      return Zstd.compress(text);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream output =
        codec.endsWith("Codec")
            ? hadoopCodec(codec).createOutputStream(bytes)
            : new CompressorStreamFactory().createCompressorOutputStream(codec, bytes)) {
      output.write(text);
    } catch (CompressorException e) {
      throw new IOException(e);
    }
    return bytes.toByteArray();
  }

  private static CompressionCodec hadoopCodec(String name) {
    return new CompressionCodecFactory(new Configuration()).getCodecByName(name);
  }

  private List<String> names() {
    return SharedSpark.spark().read().parquet(folder + "/out").collectAsList().stream()
        .map(row -> String.valueOf(row.get(0)))
        .toList();
  }
}
