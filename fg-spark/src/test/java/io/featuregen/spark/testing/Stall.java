package io.featuregen.spark.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.plugin.Operator;
import io.featuregen.core.plugin.OperatorFactory;
import io.featuregen.core.plugin.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

/**
 * A plug-in that passes its input on. The first process to reach a fifth batch writes its id to the
 * file that the key {@code marker} names, and waits to be killed.
 */
public final class Stall extends PassThrough {
  private Path marker;

  /** Writes a jar that offers this plug-in. */
  public static Path writeJar(Path file) throws IOException {
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file))) {
      for (Class<?> type : List.of(Stall.class, PassThrough.class)) {
        String entry = type.getName().replace('.', '/') + ".class";
        jar.putNextEntry(new JarEntry(entry));
        try (InputStream code = type.getResourceAsStream("/" + entry)) {
          code.transferTo(jar);
        }
      }
      jar.putNextEntry(new JarEntry("META-INF/services/" + OperatorFactory.class.getName()));
      jar.write(Stall.class.getName().getBytes(UTF_8));
    }
    return file;
  }

  @Override
  public Operator create(Settings settings) {
    Stall operator = new Stall();
    operator.marker = Path.of(settings.string("marker", ""));
    return operator;
  }

  @Override
  void mishap() {
    try {
      if (marker.toFile().createNewFile()) {
        Files.writeString(marker, ProcessHandle.current().pid() + "\n");
        Thread.sleep(Duration.ofMinutes(5).toMillis());
      }
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
