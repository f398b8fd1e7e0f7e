package io.featuregen.spark.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.plugin.Kernel;
import io.featuregen.core.plugin.Operator;
import io.featuregen.core.plugin.OperatorFactory;
import io.featuregen.core.plugin.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

/**
 * A plug-in that passes its input on. The first process to reach a fifth batch writes its id to the
 * file that the key {@code marker} names, and waits to be killed.
 */
public final class Stall implements OperatorFactory, Operator {
  private Path marker;

  /** Writes a jar that offers this plug-in. */
  public static Path writeJar(Path file) throws IOException {
    String entry = Stall.class.getName().replace('.', '/') + ".class";
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file));
        InputStream code = Stall.class.getResourceAsStream("/" + entry)) {
      jar.putNextEntry(new JarEntry(entry));
      code.transferTo(jar);
      jar.putNextEntry(new JarEntry("META-INF/services/" + OperatorFactory.class.getName()));
      jar.write(Stall.class.getName().getBytes(UTF_8));
    }
    return file;
  }

  @Override
  public String name() {
    return "Stall";
  }

  @Override
  public Operator create(Settings settings) {
    Stall operator = new Stall();
    operator.marker = Path.of(settings.string("marker", ""));
    return operator;
  }

  @Override
  public InputForm inputForm(int input) {
    return InputForm.TEXTS;
  }

  @Override
  public ValueType resultType() {
    return ValueType.STRING;
  }

  @Override
  public Kernel newKernel() {
    AtomicInteger batches = new AtomicInteger();
    return (batch, result) -> {
      if (batches.incrementAndGet() == 5) {
        stallIfFirst();
      }
      result.show(batch.input(0));
    };
  }

  private void stallIfFirst() {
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
