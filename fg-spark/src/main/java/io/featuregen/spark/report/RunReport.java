package io.featuregen.spark.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.featuregen.core.FgFeature;
import io.featuregen.core.FgHandler;
import io.featuregen.core.bucket.Binner;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.error.FgException;
import io.featuregen.core.plan.Feature;
import io.featuregen.core.stats.FeatureStats;
import io.featuregen.core.stats.FeatureStats.Count;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.NumberText;
import io.featuregen.spark.exec.JobCounts;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.Version;
import io.featuregen.spark.storage.Digest;
import io.featuregen.spark.storage.Storage;
import java.io.CharConversionException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** What a run did, as the JSON of {@code _fg_report.json}. */
public final class RunReport {
  public static final String NAME = "_fg_report";

  /** The setting that tells whether another run would give the same output. */
  public static final String FINGERPRINT = "fingerprint";

  /** Raise this only for a change that older readers would misread. */
  private static final int VERSION = 1;

  private static final ObjectMapper MAPPER = new ObjectMapper();

  private final JsonNode root;

  private RunReport(JsonNode root) {
    this.root = root;
  }

  /**
   * Creates the report of a run. {@code about} holds the facts that are not counts, such as the
   * input and the output.
   */
  public static RunReport of(
      FgHandler handler,
      JobCounts counts,
      Instant started,
      Map<String, String> about,
      StructType schema) {
    ObjectNode root = MAPPER.createObjectNode().put("version", VERSION);
    ArrayNode warnings = root.putArray("warnings");
    ObjectNode run = root.putObject("run");
    about.forEach(run::put);
    run.put("featuregen_version", Version.current())
        .put("started", started.truncatedTo(ChronoUnit.SECONDS).toString())
        .put("seconds", Duration.between(started, Instant.now()).toMillis() / 1000.0)
        .put("rows_in", counts.rowsIn())
        .put("rows_out", counts.rowsOut())
        .put("rows_rejected", counts.rowsRejected())
        .put("rows_bad", counts.rowsBad())
        .put("hash", Messages.name(handler.options().hash()))
        .put("bucketize", Messages.name(handler.options().bucketize()))
        .put("config_sha256", Digest.of(handler.text().getBytes(UTF_8)));
    ObjectNode files = run.putObject("files_sha256");
    handler.files().forEach((name, content) -> files.put(name, Digest.of(content)));
    ObjectNode columns = run.putObject("schema");
    Arrays.stream(schema.fields())
        .forEach(field -> columns.put(field.name(), field.dataType().catalogString()));
    ArrayNode features = root.putArray("features");
    for (Feature feature : handler.graph().reported()) {
      FeatureStats stats = counts.feature(feature.name());
      describe(feature, stats, features.addObject());
      for (String warning : Symptoms.of(feature, stats, counts.rowsOut())) {
        warnings.addObject().put("feature", feature.name()).put("message", warning);
      }
    }
    return new RunReport(root);
  }

  /** Reads a report file, or the one in an output folder. */
  public static RunReport read(String location, Configuration conf) throws IOException {
    Path path = Storage.resolve(location, conf);
    FileSystem system = Storage.of(path, conf);
    if (!system.exists(path)) {
      throw new FgException(location + " does not exist.");
    }
    Path file = system.getFileStatus(path).isDirectory() ? new Path(path, NAME + ".json") : path;
    JsonNode root = parse(file, conf);
    if (root == null) {
      throw new FgException(
          location + " is no run report. To compare two tables, pass " + Options.KEY + ".");
    }
    if (root.path("version").asInt() > VERSION) {
      throw new FgException(
          location
              + " is a report of version "
              + root.path("version")
              + ", which needs a newer featuregen.");
    }
    return new RunReport(root);
  }

  /** Reads a report, or returns nothing if the file is missing or is not a report. */
  public static Optional<RunReport> find(Path file, Configuration conf) throws IOException {
    return Optional.ofNullable(parse(file, conf)).map(RunReport::new);
  }

  /** A fact about the run, such as its hash; empty if the report lacks it. */
  public String setting(String key) {
    return run().path(key).asText();
  }

  /**
   * Notes where the run's rows are, and the lines of {@code Target.contents()} that stand for them.
   */
  public void setWritten(String target, List<String> contents) {
    ArrayNode lines =
        ((ObjectNode) root)
            .putObject("written")
            .put("target", Storage.withoutSecrets(target))
            .putArray("contents");
    contents.forEach(lines::add);
  }

  /** The target that {@link #setWritten} has noted; empty if the report has none. */
  public String writtenTarget() {
    return root.path("written").path("target").asText();
  }

  /** The contents that {@link #setWritten} has noted. */
  public List<String> writtenContents() {
    List<String> contents = new ArrayList<>();
    root.path("written").path("contents").forEach(line -> contents.add(line.asText()));
    return contents;
  }

  /** Whether the report comes from a release that did not yet record which files a run wrote. */
  public boolean predatesWritten() {
    return !root.has("written");
  }

  /** The content of the JSON file. */
  public byte[] json() {
    return (root.toPrettyString() + "\n").getBytes(UTF_8);
  }

  /** The report as one HTML page. */
  public String html() {
    return ReportPage.render(root);
  }

  /**
   * How the run's output differs from a schema. The first release noted only the types of the
   * features.
   */
  public Optional<String> firstSchemaDifference(StructType schema) {
    Map<String, String> theirs = new LinkedHashMap<>();
    run()
        .path("schema")
        .properties()
        .forEach(column -> theirs.put(column.getKey(), column.getValue().asText()));
    Map<String, String> ours = new LinkedHashMap<>();
    Arrays.stream(schema.fields())
        .forEach(field -> ours.put(field.name(), field.dataType().catalogString()));
    if (!run().has("schema")) {
      features().forEach((name, feature) -> theirs.put(name, feature.path("type").asText()));
      theirs.keySet().retainAll(ours.keySet());
      ours.keySet().retainAll(theirs.keySet());
    }
    return Stream.concat(ours.keySet().stream(), theirs.keySet().stream())
        .filter(name -> !Objects.equals(ours.get(name), theirs.get(name)))
        .findFirst()
        .map(
            name ->
                "column "
                    + Messages.quote(name)
                    + " is "
                    + ours.getOrDefault(name, "absent")
                    + " here, and "
                    + theirs.getOrDefault(name, "absent")
                    + " there");
  }

  private static @Nullable JsonNode parse(Path file, Configuration conf) throws IOException {
    try (InputStream input = Storage.of(file, conf).open(file)) {
      JsonNode root = MAPPER.readTree(input);
      return root.path("version").isInt() && root.has("run") ? root : null;
    } catch (FileNotFoundException | CharConversionException | JsonProcessingException e) {
      return null;
    }
  }

  /** The content of {@code name.json} and {@code name.html}. */
  public Map<String, byte[]> files(String name) {
    Map<String, byte[]> files = new LinkedHashMap<>();
    files.put(name + ".json", json());
    files.put(name + ".html", html().getBytes(UTF_8));
    return files;
  }

  public List<String> warnings() {
    List<String> lines = new ArrayList<>();
    root.path("warnings")
        .forEach(
            warning ->
                lines.add(
                    Messages.about(warning.path("feature").asText())
                        + warning.path("message").asText()));
    return lines;
  }

  JsonNode run() {
    return root.path("run");
  }

  Map<String, JsonNode> features() {
    Map<String, JsonNode> features = new LinkedHashMap<>();
    root.path("features").forEach(feature -> features.put(feature.path("name").asText(), feature));
    return features;
  }

  private static void describe(Feature feature, FeatureStats stats, ObjectNode node) {
    node.put("name", feature.name())
        .put("operator", feature.operator())
        .put("type", feature.type().sql())
        .put("stub", feature.isStub())
        .put("count", stats.count(Count.ELEMENTS))
        .put("missing", stats.count(Count.MISSING))
        .put("bad_rows", stats.count(Count.BAD))
        .put("distinct", stats.distinctValues());
    describeForModel(FgFeature.of(feature), node);
    putShare(node, "missing_share", stats.count(Count.MISSING), stats.count(Count.ELEMENTS));
    putShare(node, "hit_rate", stats.count(Count.HITS), stats.count(Count.KEYS));
    putShare(node, "oov_rate", stats.count(Count.UNKNOWN_WORDS), stats.count(Count.WORDS));
    if (feature.sequence() != null) {
      node.put("truncated_rows", stats.count(Count.TRUNCATED));
    }
    if (stats.count(Count.NUMBERS) > 0) {
      boolean narrow = feature.postProcessing().valueType() == ValueType.FLOAT;
      putNumber(node, "min", narrow ? shortest(stats.min()) : stats.min());
      putNumber(node, "mean", stats.mean());
      putNumber(node, "max", narrow ? shortest(stats.max()) : stats.max());
      putNumber(node, "std", stats.standardDeviation());
    }
    Binner binner = feature.postProcessing().binner();
    if (binner != null && binner.kind() == Binner.Kind.RANGE) {
      node.put("out_of_range", stats.count(Count.OUT_OF_RANGE));
    }
    if (binner != null && binner.kind() == Binner.Kind.HASH) {
      node.put("buckets_used_share", stats.usedShare(binner.buckets()));
    }
    if (binner != null && stats.buckets().length > 0) {
      Arrays.stream(stats.buckets())
          .forEach(
              node.putArray(binner.buckets() <= FeatureStats.BARS ? "buckets" : "bucket_groups")
                  ::add);
    }
    long[] lengths = stats.lengths();
    IntStream.range(0, lengths.length)
        .filter(i -> lengths[i] > 0)
        .max()
        .ifPresent(
            last -> Arrays.stream(lengths, 0, last + 1).forEach(node.putArray("lengths")::add));
  }

  private static void describeForModel(FgFeature feature, ObjectNode node) {
    node.put("kind", Messages.name(feature.kind())).put("dimension", feature.dimension());
    feature.embeddingRows().ifPresent(rows -> node.put("embedding_rows", rows));
    feature.maxSteps().ifPresent(steps -> node.put("max_steps", steps));
  }

  private static void putShare(ObjectNode node, String key, long part, long whole) {
    if (whole > 0) {
      node.put(key, (double) part / whole);
    }
  }

  private static void putNumber(ObjectNode node, String key, double value) {
    if (Double.isFinite(value)) {
      node.put(key, value);
    }
  }

  private static double shortest(double widenedFloat) {
    return Double.parseDouble(NumberText.of((float) widenedFloat));
  }
}
