package io.featuregen.spark.run;

import static java.util.Arrays.asList;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.FgHandler;
import io.featuregen.core.plugin.OperatorFactory;
import io.featuregen.core.spec.Assumption;
import io.featuregen.spark.storage.Digest;
import io.featuregen.spark.storage.Fingerprint;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.apache.spark.SparkContext;

/** The fingerprint of the code that computes features: our own, and that of plug-ins. */
final class CodeFingerprint {
  private static final Fingerprint OWN = of(FgHandler.class).and(of(CodeFingerprint.class));

  private CodeFingerprint() {}

  /**
   * Returns the fingerprint of our code, and of the plug-ins if the config uses any. A plug-in may
   * call into any other jar that the job was given, so all of the job's jars are then included.
   */
  static Fingerprint of(FgHandler handler) {
    Fingerprint all = OWN;
    if (handler.graph().executionOrder().stream()
        .anyMatch(feature -> feature.assumptions().contains(Assumption.PLUG_IN))) {
      for (OperatorFactory factory : ServiceLoader.load(OperatorFactory.class)) {
        all = all.and(of(factory.getClass()));
      }
      for (URL jar : addedJars()) {
        all = all.and(of(jar));
      }
    }
    return all;
  }

  /** Returns the jars of the class loaders that Spark puts in front of its own class path. */
  private static List<URL> addedJars() {
    List<URL> jars = new ArrayList<>();
    for (ClassLoader loader = Thread.currentThread().getContextClassLoader();
        loader != null && !loader.equals(SparkContext.class.getClassLoader());
        loader = loader.getParent()) {
      if (loader instanceof URLClassLoader) {
        jars.addAll(asList(((URLClassLoader) loader).getURLs()));
      }
    }
    return jars;
  }

  private static Fingerprint of(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    return source == null || source.getLocation() == null
        ? Fingerprint.unknown("the code of " + type.getName() + " cannot be found")
        : of(source.getLocation());
  }

  /**
   * Returns the fingerprint of a jar or a folder of classes. It is made of each file's checksum, so
   * a jar that was only copied or rebuilt keeps its fingerprint.
   */
  private static Fingerprint of(URL location) {
    try {
      Path path = Paths.get(location.toURI());
      return Fingerprint.of(Files.isDirectory(path) ? filesIn(path) : entriesOf(path));
    } catch (IOException
        | URISyntaxException
        | IllegalArgumentException
        | FileSystemNotFoundException e) {
      return Fingerprint.unknown("the code in " + location + " cannot be read");
    }
  }

  private static List<String> entriesOf(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream()
          .filter(entry -> !entry.getName().startsWith("META-INF/maven/"))
          .map(entry -> entry.getName() + " " + entry.getSize() + " " + entry.getCrc())
          .sorted()
          .collect(toList());
    }
  }

  private static List<String> filesIn(Path folder) throws IOException {
    List<String> lines = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).sorted().collect(toList())) {
        lines.add(folder.relativize(file) + " " + Digest.of(Files.readAllBytes(file)));
      }
    }
    return lines;
  }
}
