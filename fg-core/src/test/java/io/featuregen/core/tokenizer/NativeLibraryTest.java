package io.featuregen.core.tokenizer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NativeLibraryTest {
  /** Alibaba Cloud Linux 3, on which EMR runs, has glibc 2.32. */
  @ParameterizedTest
  @ValueSource(strings = {"x86_64", "aarch64"})
  void needsNoNewerGlibcThanEmrHas(String architecture) throws IOException {
    try (InputStream library =
        getClass()
            .getResourceAsStream("/native/lib/linux-" + architecture + "/cpu/libtokenizers.so")) {
      String content = new String(library.readAllBytes(), ISO_8859_1);
      assertThat(
              Pattern.compile("GLIBC_2\\.(\\d+)")
                  .matcher(content)
                  .results()
                  .map(version -> Integer.valueOf(version.group(1))))
          .isNotEmpty()
          .allMatch(minor -> minor <= 32);
    }
  }

  @Test
  void failureToLoadNamesItsCause() {
    assertThat(
            Tokenizer.notLoaded(
                new ExceptionInInitializerError(new UnsatisfiedLinkError("GLIBC_2.18 not found"))))
        .hasMessageContainingAll("does not load on this machine", "GLIBC_2.18 not found");
  }
}
