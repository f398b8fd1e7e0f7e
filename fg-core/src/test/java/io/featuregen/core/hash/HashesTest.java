package io.featuregen.core.hash;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.hash.Hashing;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.testing.Fg;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HashesTest {
  private static final String PROGRAM =
      """
      #include <iostream>
      #include <string>
      int main() {
        for (std::string line; std::getline(std::cin, line);) std::cout << std::hash<std::string>{}(line) << "\\n";
      }
      """;

  @Test
  void publishedValues() {
    ValueBuffer one = values(List.of("1"));
    assertThat(Long.toUnsignedString(StdHash.of(one, 0))).isEqualTo("10159970873491820195");
    assertThat(Long.toUnsignedString(FarmHash.of(one, 0))).isEqualTo("9304157803607034849");
  }

  @Test
  void stdHashAgreesWithTheCompiler(@TempDir Path folder) throws Exception {
    assumeTrue(
        System.getProperty("os.name").equals("Linux") && Files.exists(Path.of("/usr/bin/g++")),
        "needs g++ with libstdc++");
    List<String> texts = texts(200);
    Files.writeString(folder.resolve("hash.cpp"), PROGRAM);
    assertThat(
            new ProcessBuilder("g++", "-o", "hash", "hash.cpp")
                .directory(folder.toFile())
                .start()
                .waitFor())
        .isZero();
    Process process =
        new ProcessBuilder(folder.resolve("hash").toString())
            .redirectInput(Files.write(folder.resolve("texts"), texts).toFile())
            .start();
    ValueBuffer values = values(texts);
    assertThat(process.inputReader().lines())
        .containsExactlyElementsOf(
            IntStream.range(0, texts.size())
                .mapToObj(i -> Long.toUnsignedString(StdHash.of(values, i)))
                .toList());
  }

  @Test
  void farmHashAgreesWithGuava() {
    List<String> texts = texts(600);
    ValueBuffer values = values(texts);
    for (int i = 0; i < texts.size(); i++) {
      assertThat(FarmHash.of(values, i))
          .as(texts.get(i))
          .isEqualTo(Hashing.farmHashFingerprint64().hashString(texts.get(i), UTF_8).asLong());
    }
  }

  @Property(seed = "5", tries = 200)
  void bucketIsTheUnsignedRemainder(@ForAll long size, @ForAll int value) {
    long positive = Math.max(1, size >>> 1);
    long expected =
        Long.remainderUnsigned(StdHash.of(values(List.of(Integer.toString(value))), 0), positive);
    Fg.expect(
        Fg.feature("id_feature", "expression: 'user:a', hash_bucket_size: " + positive),
        "a: " + value,
        "[" + expected + "]");
  }

  /** Five texts of each length in bytes, mixing characters of one to four bytes. */
  private static List<String> texts(int longest) {
    Random random = new Random(1);
    List<String> characters = List.of("I", "é", "中", "😀");
    List<String> texts = new ArrayList<>();
    for (int i = 0; i < 5 * (longest + 1); i++) {
      StringBuilder text = new StringBuilder();
      for (int left = i / 5; left > 0; ) {
        int width = 1 + random.nextInt(Math.min(4, left));
        text.append(
            width == 1
                ? String.valueOf((char) ('0' + random.nextInt(70)))
                : characters.get(width - 1));
        left -= width;
      }
      texts.add(text.toString());
    }
    return texts;
  }

  private static ValueBuffer values(List<String> texts) {
    ValueBuffer values = new ValueBuffer();
    texts.forEach(values::addString);
    return values;
  }
}
