package io.featuregen.spark.probe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.FgHandler;
import io.featuregen.core.dialect.ConfigDocument;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plain.PlainRows;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.plan.Graph;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Messages;
import io.featuregen.spark.option.Options;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a kit: the configs, the test rows and the script that records pyfg's results. Each feature
 * gets a config of its own, so that a feature which pyfg refuses does not hide the others.
 */
public final class KitWriter {
  private final FgHandler handler;
  private final Graph graph;
  private final ConfigDocument config;

  /** The files that the config names, by their path in the kit. */
  private final Map<String, byte[]> files = new LinkedHashMap<>();

  private int rowCount;

  public KitWriter(FgHandler handler) {
    this.handler = handler.checked();
    this.graph = handler.graph();
    this.config = new ConfigDocument(handler.json(), graph.config());
    handler.files().forEach(this::addFile);
  }

  /**
   * Refuses a folder that is not empty, unless it holds an earlier kit and {@code overwrite} is
   * set.
   */
  public static void checkTarget(Path folder, boolean overwrite) throws IOException {
    if (!Files.exists(folder)) {
      return;
    }
    if (Files.isRegularFile(folder.resolve(KitFiles.ROWS))
        && Files.exists(folder.resolve(KitFiles.SCRIPT))) {
      if (!overwrite) {
        throw new FgException(
            folder + " already holds a kit. Pass " + Options.OVERWRITE + " to replace it.");
      }
      return;
    }
    try (Stream<Path> entries = Files.walk(folder, 1)) {
      if (entries.count() > 1 || !Files.isDirectory(folder)) {
        throw new FgException("Cannot write a kit to " + folder + ": name a new or empty folder.");
      }
    }
  }

  /**
   * Writes the kit, and returns how many test rows it holds.
   *
   * @param sample rows of the user's data, by the names that the config gives their columns
   */
  public int write(Path folder, List<Map<String, @Nullable Object>> sample) throws IOException {
    ObjectNode root =
        KitFiles.JSON
            .createObjectNode()
            .put("version", KitFiles.VERSION)
            .put("hash", Messages.name(handler.options().hash()));
    ArrayNode features = root.putArray("features");
    graph.outputs().forEach(feature -> describe(feature, sample, features.addObject()));

    Files.createDirectories(folder);
    Files.deleteIfExists(folder.resolve(KitFiles.RECORDING));
    Files.deleteIfExists(folder.resolve(KitFiles.DIFFERENCES));
    try (InputStream script =
        requireNonNull(KitWriter.class.getResourceAsStream(KitFiles.SCRIPT))) {
      files.put(KitFiles.SCRIPT, Bytes.readAll(script));
    }
    files.put(KitFiles.CONFIG, config.json().getBytes(UTF_8));
    files.put(KitFiles.ROWS, KitFiles.JSON.writeValueAsBytes(root));
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Path path = folder.resolve(file.getKey());
      Files.createDirectories(path.toAbsolutePath().getParent());
      Files.write(path, file.getValue());
    }
    return rowCount;
  }

  private void describe(
      Feature feature, List<Map<String, @Nullable Object>> sample, ObjectNode node) {
    List<Feature> needed = graph.withDependencies(feature);
    node.put("name", feature.name())
        .set("config", config.with(needed.stream().map(Feature::name).collect(toList())));
    EdgeRows edges = new EdgeRows(feature, needed);
    List<TestRows> batches = edges.make();
    TestRows sampled = new TestRows();
    for (Map<String, @Nullable Object> row : sample) {
      Map<String, @Nullable Object> read = new LinkedHashMap<>();
      edges.columns().forEach(column -> read.put(column, row.get(column)));
      sampled.add(read, null);
    }
    batches.add(0, sampled);
    ArrayNode calls = node.putArray("batches");
    for (TestRows rows : batches) {
      if (!rows.columns().isEmpty()
          && Plan.fits(graph, needed, new PlainRows(rows.columns()).schema())) {
        ObjectNode call = calls.addObject().putPOJO("inputs", rows.columns());
        ArrayNode rules = call.putArray("rules");
        IntStream.range(0, rows.size())
            .mapToObj(rows::rule)
            .forEach(rule -> rules.add(rule == null ? null : Messages.name(rule)));
        rowCount += rows.size();
      }
    }
  }

  /**
   * Adds a file that the config names to the kit. The file keeps its name if that is a safe path
   * within the kit. Otherwise it is renamed, in the config too.
   */
  private void addFile(String name, byte[] content) {
    boolean inside =
        name.matches("[^/:\\\\]+(/[^/:\\\\]+)*")
            && !name.contains("..")
            && !KitFiles.ALL.contains(name)
            && !name.endsWith(".py");
    String path =
        inside ? name : "files/" + files.size() + "-" + name.replaceAll(".*/|[^\\w.-]", "");
    files.put(path, content);
    for (ObjectNode feature : config.features().values()) {
      feature.properties().stream()
          .filter(
              key ->
                  key.getValue().asText().equals(name)
                      && !key.getKey().matches("feature_name|default_value"))
          .forEach(key -> key.setValue(feature.textNode(path)));
    }
  }
}
